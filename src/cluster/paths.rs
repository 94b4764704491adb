//! The dynamic tree operations of Theorem 1, on the partition: the least residual capacity along a
//! path, and adding along a path.
//!
//! The proof allows this or Sleator and Tarjan's trees. The partition is used because its
//! O(z + m/z) bound holds for every single pivot, where that of splay trees is amortized.
//!
//! A path crosses a cluster from one boundary edge to the other, along its *spine*. Each spine
//! keeps its least residual capacity in both directions, and a *shift*: the amount pushed along it
//! that has not yet been written to its darts. Only in the at most three clusters where a path
//! starts, ends or turns is it followed dart by dart.

use super::expansion::Edge;
use super::partition::{Partition, Run};
use super::routes::{Routes, common_suffix};
use super::topology::Topology;
use super::{Dart, Half};
use crate::model::Int;

/// The residual capacities of all darts.
#[derive(Default)]
pub struct Paths<N> {
    /// Per dart. On a spine, the shift has yet to be applied.
    residuals: Vec<N>,
    /// Per basic cluster.
    spines: Vec<Spine<N>>,
    /// The selected path, as the ways from its start and from its end up to the apex.
    halves: [Vec<Step>; 2],
    /// The clusters in which the selected path is listed dart by dart.
    pub followed: Vec<u32>,
    routes: Routes,
    /// Scratch: the darts by which a path inside a cluster descends.
    descent: Vec<Step>,
    pub steps: u64,
}

/// A residual capacity and its dart, in the order in which ties are settled.
type Least<N> = Option<(N, Dart)>;

#[derive(Clone, Default)]
struct Spine<N> {
    /// From the second boundary edge up to the first. Empty unless there are exactly two.
    darts: Vec<Dart>,
    /// The amount pushed along `darts`.
    shift: N,
    /// Over `darts` and over their reverses, without the shift.
    least: [Least<N>; 2],
    /// Over the cluster's other darts. Only the dual method needs it, so it is found on demand.
    aside: Option<Least<N>>,
}

#[derive(Clone, Copy, PartialEq)]
enum Step {
    Dart(Dart),
    /// The spine of a cluster, and whether against its direction.
    Spine(u32, bool),
}

impl Step {
    fn reversed_if(self, reverse: bool) -> Step {
        match self {
            Step::Dart(dart) => Step::Dart(turned(dart, reverse)),
            Step::Spine(cluster, against) => Step::Spine(cluster, against != reverse),
        }
    }
}

fn turned(dart: Dart, reverse: bool) -> Dart {
    if reverse { dart.reversed() } else { dart }
}

fn push_dart<N: Int>(residuals: &mut [N], dart: Dart, amount: &N) {
    residuals[dart.index()] = residuals[dart.index()].minus(amount);
    residuals[dart.reversed().index()] = residuals[dart.reversed().index()].plus(amount);
}

impl<N: Int> Spine<N> {
    /// The true value of a residual capacity that is stored for one direction.
    fn shifted(&self, residual: &N, against: bool) -> N {
        residual.minus(&self.shift.negated_if(against))
    }

    fn least(&self, against: bool) -> Least<N> {
        let least = self.least[usize::from(against)].as_ref();
        least.map(|(residual, dart)| (self.shifted(residual, against), *dart))
    }
}

impl<N: Int> Paths<N> {
    /// A structure with no spines yet. The first [`update`](Self::update) finds them all.
    pub fn new(residuals: Vec<N>) -> Paths<N> {
        Paths { residuals, ..Paths::default() }
    }

    /// Finds the spines of the clusters that are marked as changed.
    pub fn update(&mut self, partition: &Partition<N>) {
        self.spines.resize(partition.slots.capacity(), Spine::default());
        for &id in partition.slots.changed() {
            self.settle(id);
            self.spines[id as usize].darts.clear();
        }
        for id in partition.slots.fresh() {
            if let [_, second] = partition.cluster(id).boundary[..] {
                let mut run = partition.run(partition.run_of(second.inner));
                while run.depth > 0 {
                    self.spines[id as usize].darts.push(run.up);
                    run = partition.run(run.parent);
                }
            }
            self.summarize(id);
        }
    }

    /// Writes a spine's shift to its darts. Its summary is stale until [`summarize`](Self::summarize).
    fn settle(&mut self, id: u32) {
        let spine = &mut self.spines[id as usize];
        let shift = std::mem::replace(&mut spine.shift, N::ZERO);
        if shift != N::ZERO {
            spine.darts.iter().for_each(|&dart| push_dart(&mut self.residuals, dart, &shift));
            self.steps += spine.darts.len() as u64;
        }
    }

    fn summarize(&mut self, id: u32) {
        let spine = &mut self.spines[id as usize];
        spine.least = [false, true].map(|against| {
            least(&self.residuals, spine.darts.iter().map(|&dart| turned(dart, against)))
        });
        spine.aside = None;
        self.steps += spine.darts.len() as u64;
    }

    /// Selects the path between two vertices, and finds where it comes nearest to `root`.
    pub fn select(
        &mut self,
        partition: &Partition<N>,
        topology: &Topology<N>,
        ends: [u32; 2],
        root: u32,
    ) {
        let mut routes = std::mem::take(&mut self.routes);
        let starts = ends.map(|end| partition.cluster_of(end));
        self.steps += routes.find(topology, starts, partition.cluster_of(root));
        let meeting = routes.meeting();
        let link = |from: u32, to: u32| {
            let links = &topology.levels()[0].links[from as usize];
            links.iter().find(|link| link.neighbour == to).expect("a route joins neighbours").edge
        };
        let toward_root = meeting.get(1).map_or(root, |&next| link(meeting[0], next).inner);

        self.followed.clear();
        for (side, mut at) in ends.into_iter().enumerate() {
            self.halves[side].clear();
            let route = routes.way(side);
            for (position, pair) in route.windows(2).enumerate() {
                let exit = link(pair[0], pair[1]);
                if position == 0 {
                    self.follow(partition, side, at, exit.inner);
                } else if let [_, second] = partition.cluster(pair[0]).boundary[..] {
                    self.halves[side].push(Step::Spine(pair[0], exit == second));
                }
                self.halves[side].extend(partition.expansion.dart_of(exit).map(Step::Dart));
                at = exit.outer;
            }
            self.follow(partition, side, at, toward_root);
            self.steps += route.len() as u64;
        }
        let beyond_apex = common_suffix(&self.halves[0], &self.halves[1]);
        self.halves.iter_mut().for_each(|half| half.truncate(half.len() - beyond_apex));
        self.routes = routes;
    }

    /// Adds to a half the darts of the path between two vertices of one cluster.
    fn follow(&mut self, partition: &Partition<N>, side: usize, from: u32, to: u32) {
        let id = partition.cluster_of(from);
        if !self.followed.contains(&id) {
            self.followed.push(id);
            self.settle(id);
            self.summarize(id);
        }
        let (mut from, mut to) = (partition.run_of(from), partition.run_of(to));
        while from != to {
            let (start, end) = (partition.run(from), partition.run(to));
            if start.depth >= end.depth {
                self.halves[side].push(Step::Dart(start.up));
                from = start.parent;
            } else {
                self.descent.push(Step::Dart(end.up.reversed()));
                to = end.parent;
            }
            self.steps += 1;
        }
        self.halves[side].extend(self.descent.drain(..).rev());
    }

    /// The last dart of least residual capacity on a half of the selected path.
    pub fn bottleneck(&mut self, half: Half) -> Option<(Dart, N)> {
        let down = half == Half::Down;
        let steps = &self.halves[usize::from(down)];
        self.steps += steps.len() as u64;
        let residuals =
            steps.iter().map(|step| step.reversed_if(down)).filter_map(|step| match step {
                Step::Dart(dart) => Some((step, self.residuals[dart.index()].clone())),
                Step::Spine(id, against) => {
                    Some((step, self.spines[id as usize].least(against)?.0))
                }
            });
        let (step, residual) = last_least(residuals, down)?;
        let dart = match step {
            Step::Dart(dart) => dart,
            Step::Spine(id, against) => {
                let darts = &self.spines[id as usize].darts;
                self.steps += darts.len() as u64;
                let darts = darts.iter().map(|&dart| turned(dart, against));
                last_least(darts.map(|dart| (dart, &self.residuals[dart.index()])), against)?.0
            }
        };
        Some((dart, residual))
    }

    /// Pushes `amount` along the selected path.
    pub fn push(&mut self, amount: &N) {
        for (half, down) in self.halves.iter().zip([false, true]) {
            self.steps += half.len() as u64;
            for step in half {
                match step.reversed_if(down) {
                    Step::Dart(dart) => push_dart(&mut self.residuals, dart, amount),
                    Step::Spine(id, against) => {
                        let shift = &mut self.spines[id as usize].shift;
                        *shift = shift.plus(&amount.negated_if(against));
                    }
                }
            }
        }
        for index in 0..self.followed.len() {
            self.summarize(self.followed[index]);
        }
    }

    /// Pushes `amount` along a dart outside the tree.
    pub fn push_outside(&mut self, dart: Dart, amount: &N) {
        push_dart(&mut self.residuals, dart, amount);
    }

    /// The tree dart that is first by (residual capacity, dart).
    pub fn tightest(&mut self, partition: &Partition<N>) -> Option<(Dart, N)> {
        let candidates = partition.slots.live().flat_map(|id| {
            let cluster = partition.cluster(id);
            let Spine { darts, aside, .. } = &mut self.spines[id as usize];
            let aside = aside.get_or_insert_with(|| {
                self.steps += cluster.runs.len() as u64;
                let runs = cluster.runs[1..].iter().map(|&run| partition.run(run));
                let darts = runs.filter(|run| !leads_along(darts, run));
                least(&self.residuals, darts.flat_map(|run| [run.up, run.up.reversed()]))
            });
            let aside = aside.clone();
            let exits = cluster
                .boundary
                .iter()
                .filter_map(|&edge: &Edge| partition.expansion.dart_of(edge));
            let spine = &self.spines[id as usize];
            [aside, spine.least(false), spine.least(true), least(&self.residuals, exits)]
        });
        let tightest = candidates.flatten().min();
        self.steps += partition.slots.capacity() as u64;
        tightest.map(|(residual, dart)| (dart, residual))
    }

    /// A dart's residual capacity, without the shift if it is on a spine.
    pub fn stored_residual(&self, dart: Dart) -> &N {
        &self.residuals[dart.index()]
    }

    pub fn shift(&self, id: u32) -> &N {
        &self.spines[id as usize].shift
    }

    /// The least residual capacity along a spine, or against it.
    pub fn spine_residual(&self, id: u32, against: bool) -> Option<N> {
        self.spines[id as usize].least(against).map(|(residual, _)| residual)
    }

    /// Whether the dart up from a run, which is not the first, is on its cluster's spine.
    pub fn is_on_spine(&self, id: u32, run: &Run) -> bool {
        leads_along(&self.spines[id as usize].darts, run)
    }

    /// The residual capacity of every dart.
    pub fn residuals(&self) -> Vec<N> {
        let mut residuals = self.residuals.clone();
        for spine in &self.spines {
            spine.darts.iter().for_each(|&dart| push_dart(&mut residuals, dart, &spine.shift));
        }
        residuals
    }
}

/// A spine's dart from depth d is the d-th from its end.
fn leads_along(spine: &[Dart], run: &Run) -> bool {
    spine.len().checked_sub(run.depth as usize).is_some_and(|at| spine[at] == run.up)
}

fn least<N: Int>(residuals: &[N], darts: impl Iterator<Item = Dart>) -> Least<N> {
    darts
        .map(|dart| (&residuals[dart.index()], dart))
        .min()
        .map(|(residual, dart)| (residual.clone(), dart))
}

/// The last item of least residual capacity along a way, which `items` list from its end if `backward`.
fn last_least<T, R: Ord>(
    items: impl DoubleEndedIterator<Item = (T, R)>,
    backward: bool,
) -> Option<(T, R)> {
    // Among equals, `min_by` keeps the first that it meets.
    let by_residual = |a: &(T, R), b: &(T, R)| a.1.cmp(&b.1);
    if backward { items.min_by(by_residual) } else { items.rev().min_by(by_residual) }
}
