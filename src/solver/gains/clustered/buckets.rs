//! The hulls of Theorem 4.
//!
//! The reduced cost of an arc between two pieces is x·s + y·t + z, where s and t are the pieces'
//! parameters and the point (x, y, z) is known inside the two clusters. So a 3-dimensional hull per
//! pair finds the pair's best arc, whatever s and t have become.
//!
//! The planar variant divides each reduced cost by the worth of a unit at the arc's tail. Then x is
//! 1, 0 or −1, and the arcs with one x need only a planar hull.

use super::potentials::Potentials;
use super::tree::TetheredTree;
use crate::cluster::Dart;
use crate::geometry::Hull;
use crate::model::{Real, State};

pub struct Buckets<F> {
    /// Per cluster: its pairs with itself and with the clusters that have not changed since.
    rows: Vec<Vec<Bucket<F>>>,
    planar: bool,
    /// Looks at every point in place of asking the hull. This is the planar rule's twin.
    scans: bool,
}

/// The nonbasic darts between two pieces.
pub struct Bucket<F> {
    pieces: [u32; 2],
    pub darts: Vec<Dart>,
    hull: Hull<F>,
}

impl<F: Real> Bucket<F> {
    /// The reduced cost of one of its darts, in the rule's measure.
    pub fn reduced_cost(&self, index: usize, potentials: &Potentials<F>) -> F {
        let [s, t] = self.pieces.map(|piece| potentials.parameter(piece));
        self.hull.value(index, s, t)
    }
}

impl<F: Real> Buckets<F> {
    pub fn new(planar: bool, scans: bool) -> Buckets<F> {
        Buckets { rows: Vec::new(), planar, scans }
    }

    /// Each bucket, with its best dart and that one's reduced cost.
    pub fn bests<'a>(
        &'a self,
        potentials: &'a Potentials<F>,
        steps: &'a mut u64,
    ) -> impl Iterator<Item = (&'a Bucket<F>, Dart, F)> {
        self.rows.iter().flatten().map(move |bucket| {
            let (index, reduced_cost) = if self.scans {
                *steps += bucket.darts.len() as u64;
                let all = (1..bucket.darts.len())
                    .map(|index| (index, bucket.reduced_cost(index, potentials)));
                all.fold((0, bucket.reduced_cost(0, potentials)), |best, next| {
                    if next.1 < best.1 { next } else { best }
                })
            } else {
                let [s, t] = bucket.pieces.map(|piece| potentials.parameter(piece));
                bucket.hull.least(s, t, steps)
            };
            (bucket, bucket.darts[index], reduced_cost)
        })
    }

    /// A dart of least reduced cost, if that is negative.
    pub fn cheapest(&self, potentials: &Potentials<F>, steps: &mut u64) -> Option<Dart> {
        let least = |best: (F, _), (_, dart, reduced_cost)| {
            if reduced_cost < best.0 { (reduced_cost, Some(dart)) } else { best }
        };
        self.bests(potentials, steps).fold((F::ZERO, None), least).1
    }

    /// Each bucket's answer and its arcs, for the checks.
    pub fn answers(&self, potentials: &Potentials<F>) -> Vec<(usize, Vec<usize>)> {
        let arcs = |bucket: &Bucket<F>| bucket.darts.iter().map(|dart| dart.edge()).collect();
        self.bests(potentials, &mut 0)
            .map(|(bucket, dart, _)| (dart.edge(), arcs(bucket)))
            .collect()
    }

    /// Builds again every bucket that has a changed cluster in it.
    pub fn update(
        &mut self,
        tree: &TetheredTree<F>,
        potentials: &Potentials<F>,
        state: &[State],
        steps: &mut u64,
    ) {
        let TetheredTree { instance, partition, .. } = tree;
        let mut changed = vec![false; partition.slots.capacity()];
        partition.slots.changed().iter().for_each(|&id| changed[id as usize] = true);
        self.rows.resize_with(changed.len(), Vec::new);
        for row in &mut self.rows {
            *steps += row.len() as u64;
            row.retain(|bucket| !bucket.pieces.iter().any(|&piece| changed[piece as usize / 2]));
        }
        let mut items = Vec::new();
        for id in partition.slots.fresh() {
            for &near in &partition.cluster(id).runs {
                for (vertex, &far) in
                    partition.run(near).vertices.clone().zip(partition.far_runs(near))
                {
                    *steps += 1;
                    let (leaving, other) = (partition.expansion.dart(vertex), tree.cluster_of(far));
                    // An arc between two changed clusters is seen twice, and taken once.
                    let again =
                        changed[other as usize] && (other, leaving.reversed()) < (id, leaving);
                    if let Some(dart) =
                        instance.nonbasic(leaving.edge(), state[leaving.edge()]).filter(|_| !again)
                    {
                        let runs = if leaving.is_backward() { [far, near] } else { [near, far] };
                        items.push(self.item(tree, potentials, dart, runs));
                    }
                }
            }
            items.sort_unstable_by_key(|item| (item.0, item.1));
            for chunk in items.chunk_by(|a, b| a.0 == b.0) {
                let hull = Hull::new(chunk.iter().map(|item| item.2.clone()), steps);
                self.rows[id as usize].push(Bucket {
                    pieces: chunk[0].0.0,
                    darts: chunk.iter().map(|item| item.1).collect(),
                    hull,
                });
            }
            items.clear();
        }
    }

    /// A dart's bucket and point, given the runs at its arc's tail and head.
    fn item(
        &self,
        tree: &TetheredTree<F>,
        potentials: &Potentials<F>,
        dart: Dart,
        runs: [u32; 2],
    ) -> (([u32; 2], u8), Dart, [F; 3]) {
        let ([from, to], arc) = (runs.map(|run| potentials.local(run)), dart.edge());
        let [x, y] =
            [from, to].map(|local| if local.constant { F::ZERO } else { local.affine[1].clone() });
        let z = tree.instance.reduced_cost(arc, &from.affine[0], &to.affine[0]);
        let [x, y, z] = [x, y.times(&tree.instance.gain[arc]).negated(), z]
            .map(|value| value.negated_if(dart.is_backward()));
        if self.planar {
            let class = if from.constant { 2 } else { u8::from(dart.is_backward()) };
            return (
                ([from.piece, to.piece], class),
                dart,
                [x, y, z].map(|value| value.over(&potentials.unit(runs[0]))),
            );
        }
        match from.piece.cmp(&to.piece) {
            std::cmp::Ordering::Less => (([from.piece, to.piece], 0), dart, [x, y, z]),
            std::cmp::Ordering::Equal => (([from.piece; 2], 0), dart, [x.plus(&y), F::ZERO, z]),
            std::cmp::Ordering::Greater => (([to.piece, from.piece], 0), dart, [y, x, z]),
        }
    }
}
