//! Section 7: the nonbasic dart with the least reduced cost·residual capacity, where its residual
//! capacity is the least on its cycle.
//!
//! Each ordered pair of basic clusters has an [`Envelope`] for each choice of the boundary edges by
//! which the tree path between them leaves, since which choice holds can change far away. A query
//! walks the tree of clusters from each one, and asks one envelope per pair: O(k² log m) time. A
//! changed cluster has its envelopes built again in O(z log m) time.
//!
//! **The gap in the paper.** A push changes the residual capacities on the spine of *every* cluster
//! that it crosses, and an envelope's residual capacities include parts of two spines. So it goes
//! stale, though neither of its clusters has changed. Here an envelope remembers the two shifts at
//! which it was built. Its residual capacities have grown by at most the difference, which gives a
//! bound on its best value, and it is built again only if that bound could win. The answer is
//! always exact. The time is the paper's, plus O(log m) for each dart in an envelope that had to be
//! rebuilt.

mod residuals;
mod view;

use super::partition::Partition;
use super::rows::OUT;
use super::{Dart, NONE, Role};
use crate::geometry::Envelope;
use crate::model::Int;
use residuals::{LocalResiduals, Residuals};

pub use view::View;

pub struct Ambivalent<N> {
    residuals: LocalResiduals<N>,
    /// Per cluster of the tails and cluster of the heads.
    groups: Vec<Vec<Option<Box<Group<N>>>>>,
    /// The clusters that have changed, or whose residual capacities have changed otherwise than by
    /// a shift.
    dirty: Vec<u32>,
    /// Builds again only what an exchange changes, as the paper does. Only a test sets this.
    pub trusting: bool,
    pub steps: u64,
}

/// The nonbasic darts from one cluster to another, or to itself.
struct Group<N> {
    members: Vec<Member<N>>,
    /// The greatest residual capacity of a member's own dart.
    widest: N,
    /// At 2·(the tails' boundary edge) + (the heads').
    built: [Option<Built<N>>; 4],
}

struct Member<N> {
    dart: Dart,
    /// From one reference point through the dart to the other.
    length: N,
    /// The runs of its tail and its head.
    runs: [u32; 2],
    /// Of the dart itself, and inside one cluster, of its whole cycle.
    own: Residuals<N>,
}

struct Built<N> {
    envelope: Envelope<N>,
    shifts: [N; 2],
}

/// The tree path from the heads' cluster back to the tails'.
#[derive(Clone)]
struct Between<N> {
    /// Of the tails and of the heads.
    clusters: [u32; 2],
    /// The boundary edge that it uses in each.
    exits: [usize; 2],
    length: N,
    residual: Option<N>,
}

/// The least reduced cost·residual capacity so far, with its dart and that one's reduced cost.
struct Best<N> {
    value: N,
    dart: Option<(Dart, N)>,
}

/// What an envelope can tell of its darts.
enum Reply<N> {
    /// None has a negative reduced cost.
    Nothing,
    Exact(Best<N>),
    /// It is stale, but no value is below this.
    AtLeast(N),
}

impl<N: Int> Ambivalent<N> {
    pub fn new(partition: &Partition<N>) -> Ambivalent<N> {
        let dirty = partition.slots.live().collect();
        Ambivalent {
            residuals: LocalResiduals::new(),
            groups: vec![],
            dirty,
            trusting: false,
            steps: 0,
        }
    }

    /// Notes clusters that an exchange has changed.
    pub fn mark(&mut self, clusters: &[u32]) {
        self.dirty.extend(clusters);
    }

    /// Notes clusters in which a path starts, ends or turns.
    pub fn mark_residuals(&mut self, clusters: &[u32]) {
        if !self.trusting {
            self.mark(clusters);
        }
    }

    /// The nonbasic dart with the least reduced cost·residual capacity and its reduced cost, if
    /// that product is negative.
    pub fn greediest(&mut self, view: &View<N>) -> Option<(Dart, N)> {
        self.refresh(view);
        let mut best = Best { value: N::ZERO, dart: None };
        let mut doubtful = Vec::new();
        for heads in view.partition.slots.live() {
            let within =
                Between { clusters: [heads; 2], exits: [0; 2], length: N::ZERO, residual: None };
            let mut waiting = vec![(within, NONE)];
            while let Some((between, came_from)) = waiting.pop() {
                let tails = between.clusters[0];
                waiting.extend(onward(view, &between, came_from).map(|next| (next, tails)));
                self.steps += 1;
                match self.ask(view, &between) {
                    Reply::Exact(found) if found.value < best.value => best = found,
                    Reply::AtLeast(bound) if bound < best.value => doubtful.push((bound, between)),
                    _ => {}
                }
            }
        }
        // Stale envelopes are built again, the most promising first, until none is left that could win.
        doubtful.sort_by(|a, b| a.0.cmp(&b.0));
        for (bound, between) in doubtful {
            if bound >= best.value {
                break;
            }
            self.build(view, between.clusters, between.exits);
            match self.ask(view, &between) {
                Reply::Exact(found) if found.value < best.value => best = found,
                _ => {}
            }
        }
        best.dart
    }

    fn ask(&mut self, view: &View<N>, between: &Between<N>) -> Reply<N> {
        let Between { clusters, exits, length, residual } = between;
        let Some(group) = &self.groups[clusters[0] as usize][clusters[1] as usize] else {
            return Reply::Nothing;
        };
        let Some(Built { envelope, shifts }) = &group.built[2 * exits[0] + exits[1]] else {
            return Reply::Nothing;
        };
        if envelope.least_cost().plus(length) >= N::ZERO {
            return Reply::Nothing;
        }
        let pushed_since = [0, 1].map(|side| view.paths.shift(clusters[side]).minus(&shifts[side]));
        if pushed_since == [N::ZERO, N::ZERO] || self.trusting {
            let (value, index) = envelope.least(length, residual.as_ref(), &mut self.steps);
            let member = &group.members[index];
            return Reply::Exact(Best {
                value,
                dart: Some((member.dart, member.length.plus(length))),
            });
        }
        let cap = residual.as_ref().map_or(&group.widest, |residual| residual.min(&group.widest));
        let growth = greatest_growth(&pushed_since, *exits).min(cap.clone());
        Reply::AtLeast(bound_after_growth(envelope, length, cap, &growth, &mut self.steps))
    }

    /// Builds again everything that has a dirty cluster in it.
    fn refresh(&mut self, view: &View<N>) {
        let View { partition, pairs, paths, .. } = view;
        let mut dirty = std::mem::take(&mut self.dirty);
        dirty.sort_unstable();
        dirty.dedup();
        let capacity = partition.slots.capacity();
        self.groups.resize_with(capacity, Vec::new);
        for (id, row) in (0..).zip(&mut self.groups) {
            if dirty.contains(&id) {
                row.clear();
            }
            row.resize_with(capacity, || None);
            dirty.iter().for_each(|&other| row[other as usize] = None);
        }
        dirty.retain(|&id| partition.slots.is_live(id));
        dirty.iter().for_each(|&id| self.residuals.measure(view, id, &mut self.steps));

        let mut new = Vec::new();
        for &near in dirty.iter().flat_map(|&id| &partition.cluster(id).runs) {
            for (vertex, (far, way, _)) in
                partition.run(near).vertices.clone().zip(pairs.edges(partition, near))
            {
                self.steps += 1;
                let Role::Nonbasic(dart) = pairs.role(partition.expansion.dart(vertex).edge())
                else {
                    continue;
                };
                let runs = if way == OUT { [near, far] } else { [far, near] };
                let [tail, head] = runs.map(|run| partition.place(run));
                // A dart between two dirty clusters is seen twice, and taken at its tail.
                if way != OUT && dirty.binary_search(&tail.cluster).is_ok() {
                    continue;
                }
                let length = pairs.unscaled(
                    &tail.distance.plus(&partition.expansion.length(dart)).minus(&head.distance),
                );
                let mut own = Residuals::fixed(paths.stored_residual(dart).clone());
                if tail.cluster == head.cluster {
                    // Inside a cluster the length is the reduced cost, and stays so until the
                    // cluster changes.
                    if length >= N::ZERO {
                        continue;
                    }
                    own = own.and(&self.residuals.between(
                        partition,
                        runs[1],
                        runs[0],
                        &mut self.steps,
                    ));
                }
                let group = self.groups[tail.cluster as usize][head.cluster as usize]
                    .get_or_insert_with(|| {
                        new.push([tail.cluster, head.cluster]);
                        Box::new(Group {
                            members: Vec::new(),
                            widest: N::ZERO,
                            built: Default::default(),
                        })
                    });
                group.widest = paths.stored_residual(dart).max(&group.widest).clone();
                group.members.push(Member { dart, length, runs, own });
            }
        }
        for clusters in new {
            let choices = clusters.map(|id| {
                if clusters[0] != clusters[1] && has_spine(partition, id) { 2 } else { 1 }
            });
            for choice in 0..choices[0] * choices[1] {
                self.build(view, clusters, [choice / choices[1], choice % choices[1]]);
            }
        }
    }

    fn build(&mut self, view: &View<N>, clusters: [u32; 2], exits: [usize; 2]) {
        let Some(group) = &mut self.groups[clusters[0] as usize][clusters[1] as usize] else {
            return;
        };
        let shifts = clusters.map(|id| view.paths.shift(id).clone());
        let residual = |Member { runs, own, .. }: &Member<N>| {
            let parts = [
                (own, 0),
                (self.residuals.inward(runs[0], exits[0]), 0),
                (self.residuals.outward(runs[1], exits[1]), 1),
            ];
            let parts = parts.iter().take(if clusters[0] == clusters[1] { 1 } else { 3 });
            parts
                .filter_map(|(residuals, side)| residuals.least(&shifts[*side]))
                .min()
                .expect("the dart itself has a residual")
        };
        let built = &mut group.built[2 * exits[0] + exits[1]];
        let envelope = match built.take() {
            Some(Built { mut envelope, .. }) => {
                envelope.set_residuals(|index| residual(&group.members[index]), &mut self.steps);
                envelope
            }
            None => Envelope::new(
                group.members.iter().map(|member| (member.length.clone(), residual(member))),
                &mut self.steps,
            ),
        };
        *built = Some(Built { envelope, shifts });
    }
}

/// The most by which a member's residual capacity can have grown, given what has been pushed along
/// the spines of the tails' and the heads' cluster. A push gives residual capacity to the paths
/// that run against it.
///
/// ```text
///             first                 second        boundary edges
///               o <------ spine ------ o
///  tails:       in --> tail   tail <-- in         in by the first runs against the spine
///  heads:      out <-- head   head --> out        out by the second runs against it
/// ```
///
/// Within one cluster both exits count as the first, which covers both directions.
fn greatest_growth<N: Int>(
    [along_tails, along_heads]: &[N; 2],
    [enters_by, leaves_by]: [usize; 2],
) -> N {
    let toward_tail = along_tails.negated_if(enters_by == 1);
    let from_head = along_heads.negated_if(leaves_by == 0);
    toward_tail.max(from_head).max(N::ZERO)
}

/// A lower bound on an envelope's values, now that each residual capacity r has grown by at most
/// `growth`. No cycle has more residual capacity than `cap`, which is at least that growth. For a
/// member with a negative reduced cost s,
///
/// ```text
/// s·min(r + growth, cap) = s·min(r, cap − growth) + s·growth
/// ```
///
/// The envelope knows the least first term, and the least s gives the least second one.
fn bound_after_growth<N: Int>(
    envelope: &Envelope<N>,
    length: &N,
    cap: &N,
    growth: &N,
    steps: &mut u64,
) -> N {
    let (before_growth, _) = envelope.least(length, Some(&cap.minus(growth)), steps);
    let least_reduced_cost = envelope.least_cost().plus(length);
    before_growth.plus(&growth.times(&least_reduced_cost))
}

/// Otherwise it has one boundary edge at most, or is one vertex, and all ways out are alike.
fn has_spine<N: Int>(partition: &Partition<N>, id: u32) -> bool {
    partition.cluster(id).boundary.len() == 2
}

/// Extends a path by one cluster in each way but back.
fn onward<'a, N: Int>(
    view: &'a View<N>,
    between: &'a Between<N>,
    came_from: u32,
) -> impl Iterator<Item = Between<N>> + 'a {
    let View { partition, basic, pairs, paths } = view;
    let [at, heads] = between.clusters;
    let exit = move |id: u32, edge| {
        usize::from(has_spine(partition, id) && partition.cluster(id).boundary[1] == edge)
    };
    basic.links[at as usize].iter().filter(move |link| link.neighbour != came_from).map(
        move |link| {
            let leaves_by = exit(at, link.edge);
            let crossed = (at != heads).then(|| paths.spine_residual(at, leaves_by == 1)).flatten();
            let edge = partition
                .expansion
                .dart_of(link.edge)
                .map(|dart| paths.stored_residual(dart).clone());
            Between {
                clusters: [link.neighbour, heads],
                exits: [
                    exit(link.neighbour, link.edge.reversed()),
                    if at == heads { leaves_by } else { between.exits[1] },
                ],
                length: between.length.plus(&pairs.unscaled(&link.distance)),
                residual: [between.residual.clone(), crossed, edge].into_iter().flatten().min(),
            }
        },
    )
}
