//! Section 5: the cheapest nonbasic dart across the cut that a tree edge defines, in O(z + m/z) time.
//!
//! The paper splits the clusters above the edge and reads the answer off the top pair. The same
//! pairs can be read without changing anything. Let B be the basic cluster at the edge's tail. The
//! siblings of B's ancestors, one per level at most, cover all other vertices, and each lies wholly
//! on one side of the cut. So a dart across the cut either has an end in B, and a scan of B finds
//! it, or is in the row of the lower of the two siblings that hold its ends.

use std::hint::select_unpredictable;

use super::expansion::Edge;
use super::pairs::Pairs;
use super::partition::Partition;
use super::rows::{IN, OUT, lesser};
use super::topology::Topology;
use super::{Dart, NONE};
use crate::model::Int;

/// Scratch for the query.
#[derive(Default)]
pub struct Cut<N> {
    /// Per level and cluster.
    marks: Vec<Vec<Mark<N>>>,
    /// Per level: the ancestor of B, and its sibling with that one's side.
    ancestors: Vec<(u32, Option<(u32, bool)>)>,
    /// The boundary edges of the ancestors so far, each with the side of its outer end.
    frontier: Vec<(Edge, bool)>,
    /// Per run of B: whether the cut edge is between it and the reference point.
    below: Vec<bool>,
    pub steps: u64,
}

#[derive(Clone)]
struct Mark<N> {
    /// Whether the cluster is on the side of the cut edge's head. Meaningless for ancestors of B.
    beyond: bool,
    /// From the top cluster's reference point to this one's.
    distance: N,
}

impl<N: Int> Cut<N> {
    /// The least key of a nonbasic dart that crosses the cut in the direction of `across`, with the
    /// length of its whole cycle.
    pub fn least_key(
        &mut self,
        partition: &Partition<N>,
        topology: &Topology<N>,
        pairs: &mut Pairs<N>,
        across: Dart,
    ) -> N {
        let edge = partition.expansion.edge(across);
        let home = partition.cluster_of(edge.inner);
        self.find_runs_below(partition, home, across);
        self.find_siblings(partition, topology, edge);
        self.mark_clusters(partition, topology);

        let mut best = pairs.absent();
        let mut offer = |here: &Mark<N>, there: &Mark<N>, way: usize, key: &N| {
            let rise = here.distance.minus(&there.distance);
            let key = select_unpredictable(way == IN, key.minus(&rise), key.plus(&rise));
            let crosses = (here.beyond != there.beyond) & (here.beyond == (way == IN));
            best = select_unpredictable(crosses, lesser(key, best.clone()), best.clone());
        };
        let mut steps = 0;
        let tail_below = self.below[partition.run_of(edge.inner) as usize];
        let mark_of = |run: u32| {
            let place = partition.place(run);
            let Mark { beyond, distance } = &self.marks[0][place.cluster as usize];
            let beyond = if place.cluster == home {
                self.below[run as usize] != tail_below
            } else {
                *beyond
            };
            Mark { beyond, distance: distance.plus(&place.distance) }
        };
        topology.for_each_basic(pairs.base, self.ancestors[pairs.base].0, &mut |basic| {
            for (run, edges) in pairs.edges(partition, basic) {
                let here = mark_of(run);
                for (far, way, key) in edges {
                    offer(&here, &mark_of(far), way, key);
                    steps += 1;
                }
            }
        });
        for (level, &(ancestor, sibling)) in self.ancestors.iter().enumerate().skip(pairs.base) {
            let Some((sibling, _)) = sibling else { continue };
            let (row, marks) = (pairs.row(level, sibling), &self.marks[level]);
            let here = &marks[sibling as usize];
            let way = if here.beyond { IN } else { OUT };
            for other in topology.slots(partition, level).live().filter(|&other| other != ancestor)
            {
                offer(here, &marks[other as usize], way, &row[other as usize][way]);
            }
            steps += row.len() as u64;
        }
        self.steps += steps;
        best
    }

    fn find_runs_below(&mut self, partition: &Partition<N>, home: u32, across: Dart) {
        for &id in &partition.cluster(home).runs {
            let run = partition.run(id);
            let below = run.parent != NONE
                && (run.up.edge() == across.edge() || self.below[run.parent as usize]);
            self.below.resize(self.below.len().max(id as usize + 1), false);
            self.below[id as usize] = below;
            self.steps += 1;
        }
    }

    /// A sibling is on the side of the boundary edge by which it hangs on, and so are its own edges.
    fn find_siblings(&mut self, partition: &Partition<N>, topology: &Topology<N>, cut: Edge) {
        let below = |vertex: u32| self.below[partition.run_of(vertex) as usize];
        let mut id = partition.cluster_of(cut.inner);
        self.frontier.clear();
        self.frontier.extend(
            (partition.cluster(id).boundary.iter())
                .map(|&edge| (edge, edge == cut || below(edge.inner) != below(cut.inner))),
        );
        self.ancestors.clear();
        for pair in topology.levels().windows(2) {
            let parent = pair[0].parent[id as usize];
            let sibling = pair[1].children[parent as usize].sibling(id);
            let joint = pair[0].links[id as usize].iter().find(|link| link.neighbour == sibling);
            let side =
                joint.and_then(|joint| self.frontier.iter().rfind(|known| known.0 == joint.edge));
            let side = side.map(|&(_, beyond)| (sibling, beyond));
            if let Some((_, beyond)) = side {
                self.frontier
                    .extend(pair[0].links[sibling as usize].iter().map(|link| (link.edge, beyond)));
            }
            self.ancestors.push((id, side));
            id = parent;
            self.steps += self.frontier.len() as u64;
        }
        self.ancestors.push((id, None));
    }

    fn mark_clusters(&mut self, partition: &Partition<N>, topology: &Topology<N>) {
        let levels = topology.levels();
        let blank = Mark { beyond: false, distance: N::ZERO };
        self.marks.resize_with(self.marks.len().max(levels.len()), Vec::new);
        for (level, &(ancestor, sibling)) in self.ancestors.iter().enumerate().rev() {
            let (lower, upper) = self.marks.split_at_mut(level + 1);
            let marks = &mut lower[level];
            marks.resize(topology.slots(partition, level).capacity(), blank.clone());
            self.steps += marks.len() as u64;
            let Some(above) = levels.get(level + 1) else {
                marks[ancestor as usize] = blank.clone();
                continue;
            };
            for (children, mark) in above.children.iter().zip(&upper[0]) {
                let [first, second] = children.ids;
                if first != NONE {
                    let distance = mark.distance.plus(&children.gap);
                    marks[second as usize] = Mark { beyond: mark.beyond, distance };
                    marks[first as usize] = mark.clone();
                }
            }
            if let Some((sibling, beyond)) = sibling {
                marks[sibling as usize].beyond = beyond;
            }
        }
    }
}
