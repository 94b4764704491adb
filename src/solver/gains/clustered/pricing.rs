//! The entering arc of Theorem 4, from a table of all pairs of clusters.
//!
//! As in `cluster::pairs`, a changed cluster writes one row, and a pair is current in the row of
//! whichever of its two clusters changed last.
//!
//! The paper asks every pair at every pivot. Here a pair keeps a bound on its reduced costs, which is
//! loosened as far as its clusters' parameters drift, and it is asked only if that bound could win.

use super::pair::Pair;
use super::points::{Parameters, Point, Points};
use super::potentials::Potentials;
use super::tree::TetheredTree;
use crate::cluster::Dart;
use crate::model::Real;

/// How the pairs are asked.
#[derive(Clone, Copy, PartialEq)]
pub enum Search {
    /// By scans, until hulls pay.
    Usual,
    /// By hulls from the start, so that a checked run checks those.
    ByHull,
    /// By a scan of every pair, whatever its bound. This is the planar rule's twin.
    Exhaustive,
}

pub struct Pricing<F> {
    pub points: Points<F>,
    search: Search,
    /// Per cluster.
    rows: Vec<Row<F>>,
    /// Per cluster: when its row was written, or `FREE`.
    written: Vec<u64>,
    /// Counts the rows that were written.
    now: u64,
    /// Per cluster: the parameters at which the bounds hold.
    anchors: Vec<[F; 2]>,
    /// Scratch, per cluster: how far its parameters have just moved.
    drifts: Vec<F>,
    /// Scratch: the clusters for which that is not 0.
    drifted: Vec<usize>,
    /// Scratch: a row's points, each after its other cluster.
    unsorted: Vec<(u32, Point<F>)>,
}

/// The time of a free slot. It is later than all, so that no row holds a current pair with one.
const FREE: u64 = u64::MAX;

struct Row<F> {
    /// None of its current pairs' bounds is less.
    bound: F,
    /// Per cluster.
    pairs: Vec<Pair<F>>,
    points: Vec<Point<F>>,
}

impl<F: Real> Pricing<F> {
    pub fn new(points: Points<F>, search: Search) -> Pricing<F> {
        let (rows, written, anchors, drifts, drifted, unsorted) = Default::default();
        Pricing { points, search, rows, written, now: 0, anchors, drifts, drifted, unsorted }
    }

    /// Writes the rows of the changed clusters, and follows the parameters of the others.
    pub fn update(&mut self, tree: &TetheredTree<F>, potentials: &Potentials<F>, steps: &mut u64) {
        let (slots, clusters) = (&tree.partition.slots, tree.partition.slots.capacity());
        self.rows.resize_with(clusters, || Row { bound: F::ZERO, pairs: vec![], points: vec![] });
        self.written.resize(clusters, FREE);
        self.anchors.resize(clusters, [F::ZERO, F::ZERO]);
        slots.changed().iter().for_each(|&id| self.written[id as usize] = FREE);
        self.find_drifts(potentials, steps);
        self.loosen_bounds(steps);
        for id in slots.fresh() {
            self.now += 1;
            self.written[id as usize] = self.now;
            self.anchors[id as usize] = potentials.parameters(id as usize).map(F::clone);
            self.gather(tree, potentials, id, steps);
            self.measure(potentials, id as usize, steps);
        }
    }

    /// A dart of least reduced cost, if that is negative.
    pub fn cheapest(&mut self, potentials: &Potentials<F>, steps: &mut u64) -> Option<Dart> {
        let bound = |id: usize| &self.rows[id].bound;
        let likeliest =
            self.live().reduce(|best, id| if bound(id) < bound(best) { id } else { best });
        let (mut least, mut best) = (F::ZERO, None);
        let asks_all = self.search == Search::Exhaustive;
        *steps += self.rows.len() as u64;
        for id in likeliest.filter(|_| !asks_all).into_iter().chain(0..self.rows.len()) {
            if self.written[id] == FREE || !(asks_all || self.rows[id].bound < least) {
                continue;
            }
            let Row { bound, pairs, points } = &mut self.rows[id];
            *bound = F::ZERO;
            *steps += pairs.len() as u64;
            for (other, pair) in current(&self.written, id, pairs) {
                if asks_all || pair.bound < least {
                    if pair.wants_hulls() && !asks_all {
                        pair.build_hulls(points, steps);
                    }
                    let dart = pair.ask(points, &parameters(potentials, id, other), steps);
                    if pair.bound < least {
                        (least, best) = (pair.bound.clone(), dart);
                    }
                }
                *bound = bound.clone().lesser(pair.bound.clone());
            }
        }
        best
    }

    /// Visits every dart whose reduced cost is below `threshold`, with that cost.
    pub fn each_below(
        &mut self,
        threshold: &F,
        potentials: &Potentials<F>,
        steps: &mut u64,
        mut visit: impl FnMut(Dart, F),
    ) {
        let rows = self.rows.iter_mut().enumerate().filter(|(id, _)| self.written[*id] != FREE);
        for (id, Row { pairs, points, .. }) in rows.filter(|(_, row)| row.bound < *threshold) {
            *steps += pairs.len() as u64;
            let pairs = current(&self.written, id, pairs);
            for (other, pair) in pairs.filter(|(_, pair)| pair.bound < *threshold) {
                let parameters = parameters(potentials, id, other);
                *steps += pair.places.len() as u64;
                pair.bound = F::ZERO;
                for point in pair.points(points) {
                    let reduced_cost = point.reduced_cost(&parameters);
                    if reduced_cost < *threshold {
                        pair.bound = pair.bound.clone().lesser(reduced_cost.clone());
                        visit(point.dart, reduced_cost);
                    }
                }
            }
        }
    }

    /// Each hull's answer and its arcs, for the checks.
    pub fn answers(&self, potentials: &Potentials<F>) -> Vec<(usize, Vec<usize>)> {
        let mut answers = Vec::new();
        for id in self.live() {
            let Row { pairs, points, .. } = &self.rows[id];
            for (other, pair) in current(&self.written, id, pairs) {
                let parameters = parameters(potentials, id, other);
                for ((_, dart), points) in pair.answers(points, &parameters, &mut 0) {
                    answers.push((dart.edge(), points.iter().map(|at| at.dart.edge()).collect()));
                }
            }
        }
        answers
    }

    fn live(&self) -> impl Iterator<Item = usize> {
        (0..self.written.len()).filter(|&id| self.written[id] != FREE)
    }

    fn find_drifts(&mut self, potentials: &Potentials<F>, steps: &mut u64) {
        self.drifted.clear();
        self.drifts.clear();
        self.drifts.resize(self.written.len(), F::ZERO);
        *steps += self.written.len() as u64;
        for id in (0..self.written.len()).filter(|&id| self.written[id] != FREE) {
            let (now, anchors) = (potentials.parameters(id), &self.anchors[id]);
            let [first, second] = [0, 1].map(|piece| now[piece].minus(&anchors[piece]).magnitude());
            self.drifts[id] = first.greater(second);
            if self.drifts[id] != F::ZERO {
                self.anchors[id] = now.map(F::clone);
                self.drifted.push(id);
            }
        }
    }

    fn loosen_bounds(&mut self, steps: &mut u64) {
        let Pricing { rows, written, drifts, drifted, .. } = self;
        for (id, Row { bound, pairs, .. }) in rows.iter_mut().enumerate() {
            let mut loosen = |other: usize| {
                if written[other] <= written[id] {
                    pairs[other].loosen([&drifts[id], &drifts[other]]);
                    *bound = bound.clone().lesser(pairs[other].bound.clone());
                }
                *steps += 1;
            };
            if drifts[id] != F::ZERO {
                (0..written.len()).for_each(loosen);
            } else if written[id] != FREE {
                drifted.iter().for_each(|&other| loosen(other));
            }
        }
    }

    /// Lists a cluster's darts with those whose rows have been written, by a counting sort on the other
    /// cluster.
    fn gather(
        &mut self,
        tree: &TetheredTree<F>,
        potentials: &Potentials<F>,
        id: u32,
        steps: &mut u64,
    ) {
        let Pricing { rows, written, unsorted, .. } = self;
        let Row { pairs, points, .. } = &mut rows[id as usize];
        pairs.clear();
        pairs.resize_with(written.len(), || Pair::EMPTY);
        let is_written = |other: u32| written[other as usize] != FREE;
        self.points.of_cluster(tree, potentials, id, is_written, |other, point| {
            pairs[other as usize].places.end += 1;
            unsorted.push((other, point));
        });
        let mut start = 0;
        for Pair { places, .. } in pairs.iter_mut() {
            let count = places.end;
            *places = start..start;
            start += count;
        }
        *steps += (pairs.len() + tree.partition.cluster(id).size + unsorted.len()) as u64;
        points.resize(unsorted.len(), Point::NONE);
        for (other, point) in unsorted.drain(..) {
            let end = &mut pairs[other as usize].places.end;
            points[*end as usize] = point;
            *end += 1;
        }
    }

    /// Gives bounds to a row that has just been gathered.
    fn measure(&mut self, potentials: &Potentials<F>, id: usize, steps: &mut u64) {
        let Row { bound, pairs, points } = &mut self.rows[id];
        *bound = F::ZERO;
        for (other, pair) in
            pairs.iter_mut().enumerate().filter(|(_, pair)| !pair.places.is_empty())
        {
            pair.measure(points, &parameters(potentials, id, other));
            *bound = bound.clone().lesser(pair.bound.clone());
            if self.search == Search::ByHull {
                pair.build_hulls(points, steps);
            }
        }
    }
}

/// The current ones among the pairs of a cluster's row, each after its other cluster.
fn current<P>(
    written: &[u64],
    id: usize,
    pairs: impl IntoIterator<Item = P>,
) -> impl Iterator<Item = (usize, P)> {
    pairs.into_iter().enumerate().filter(move |&(other, _)| written[other] <= written[id])
}

fn parameters<F: Real>(potentials: &Potentials<F>, id: usize, other: usize) -> Parameters<'_, F> {
    [potentials.parameters(id), potentials.parameters(other)]
}
