//! Section 7: the nonbasic dart with the least reduced cost·residual capacity, where its residual
//! capacity is the least on its cycle.
//!
//! A query walks the tree of clusters from each one, and so meets each ordered pair of clusters with
//! the path between them. It asks that pair's group of darts for its best, unless a bound shows that
//! none can win. A group has an envelope for each choice of the boundary edges by which the path
//! leaves, since which choice holds can change far away.
//!
//! **The gap in the paper.** A push changes the residual capacities on the spine of *every* cluster
//! that it crosses, so the paper's envelopes go stale though neither of their clusters has changed.
//! A [`ShiftingEnvelope`] takes the two shifts as part of the query, and never does.
//!
//! **Cost.** A group is scanned if it is small, or has been asked only a few times since it changed.
//! Both limits are constants. So a query takes O(k² log⁴ m) time, and a changed cluster causes
//! O(z log⁴ m) of scanning and building before it changes again.

mod between;
mod groups;
mod residuals;
mod view;

use super::Dart;
use crate::geometry::{Query, ShiftingEnvelope};
use crate::model::Int;
use between::{Between, Hops, hops};
use groups::Groups;
use residuals::LocalResiduals;

pub use view::View;

/// A scan of this many darts takes about as long as a query.
const SMALL: u32 = 48;

/// Most groups change before they have been asked this often.
const FEW_SCANS: u32 = 16;

/// How a pair of clusters is asked for its best dart. Only tests depart from the usual.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub enum Asking {
    /// By a scan or by its hull, whichever pays.
    #[default]
    Usual,
    /// By its hull, however small or new it is.
    ByHull,
    /// As the paper has it: as if no push had happened since an exchange changed its clusters.
    Stale,
}

pub struct Ambivalent<N> {
    residuals: LocalResiduals<N>,
    groups: Groups<N>,
    /// The clusters that have changed, or whose residual capacities have changed otherwise than by
    /// a shift.
    dirty: Vec<u32>,
    asking: Asking,
    pub steps: u64,
    /// Scratch, per cluster.
    hops: Vec<Hops<N>>,
    /// Scratch: the paths that a query has yet to look at.
    waiting: Vec<Between<N>>,
}

/// The least reduced cost·residual capacity so far, with its dart and that one's reduced cost.
struct Best<N> {
    value: N,
    dart: Option<(Dart, N)>,
}

impl<N: Int> Best<N> {
    /// Whether a cycle with this reduced cost and residual capacity would be better.
    #[inline]
    fn yields_to(&self, reduced_cost: &N, residual: &N) -> bool {
        reduced_cost.times(residual) < self.value
    }

    fn offer(&mut self, value: N, dart: Dart, reduced_cost: N) {
        if value < self.value {
            *self = Best { value, dart: Some((dart, reduced_cost)) };
        }
    }
}

impl<N: Int> Ambivalent<N> {
    pub fn new(view: &View<N>, asking: Asking) -> Ambivalent<N> {
        // A push moves residual capacity between an edge's two darts, and keeps their sum.
        let residuals = view.paths.residuals();
        let widest = residuals.chunks(2).map(|darts| darts[0].plus(&darts[1])).max();
        Ambivalent {
            residuals: LocalResiduals::new(widest.unwrap_or(N::ZERO)),
            groups: Groups::default(),
            dirty: view.partition.slots.live().collect(),
            asking,
            steps: 0,
            hops: vec![],
            waiting: vec![],
        }
    }

    /// Notes clusters that an exchange has changed.
    pub fn mark(&mut self, clusters: &[u32]) {
        self.dirty.extend(clusters);
    }

    /// Notes clusters in which a path starts, ends or turns.
    pub fn mark_residuals(&mut self, clusters: &[u32]) {
        if self.asking != Asking::Stale {
            self.mark(clusters);
        }
    }

    /// The nonbasic dart with the least reduced cost·residual capacity and its reduced cost, if
    /// that product is negative. No dart's reduced cost is below `least_reduced_cost`.
    pub fn greediest(&mut self, view: &View<N>, least_reduced_cost: &N) -> Option<(Dart, N)> {
        self.refresh(view);
        let mut best = Best { value: N::ZERO, dart: None };
        let widest = self.groups.widest(view);
        for heads in view.partition.slots.live() {
            self.waiting.push(Between::within(heads, widest.clone()));
            while let Some(between) = self.waiting.pop() {
                self.steps += 1;
                // A longer path is no wider, so this rules out all the clusters beyond as well.
                if best.yields_to(least_reduced_cost, &between.residual) {
                    between.extend(&self.hops[between.tails as usize], &mut self.waiting);
                    self.ask(view, &between, &mut best);
                }
            }
        }
        best.dart
    }

    /// Follows the dirty clusters.
    fn refresh(&mut self, view: &View<N>) {
        let Ambivalent { residuals, groups, dirty, steps, .. } = self;
        let slots = &view.partition.slots;
        dirty.sort_unstable();
        dirty.dedup();
        dirty.retain(|&id| slots.is_live(id));
        dirty.iter().for_each(|&id| residuals.measure(view, id, steps));
        dirty.drain(..).for_each(|id| groups.gather(view, residuals, id, steps));

        self.hops.resize_with(slots.capacity(), Hops::new);
        slots.live().for_each(|id| self.hops[id as usize] = hops(view, id, &residuals.unlimited));
        *steps += slots.capacity() as u64;
    }

    /// Offers the best dart of the group at the ends of a path.
    #[inline]
    fn ask(&mut self, view: &View<N>, between: &Between<N>, best: &mut Best<N>) {
        let Ambivalent { residuals, groups, steps, asking, .. } = self;
        let (group, row) = groups.get(between.tails, between.heads);
        let could_win = |best: &Best<N>, length: &N, fixed: &N| {
            best.yields_to(&length.plus(&between.length), fixed.min(&between.residual))
        };
        if !could_win(best, &group.least_length, &group.widest) {
            return;
        }
        let query = match asking {
            Asking::Stale => Query { shifts: [N::ZERO, N::ZERO], ..between.query(view) },
            _ => between.query(view),
        };
        let members = group.members(row);
        if (group.count <= SMALL || group.scans < FEW_SCANS) && *asking != Asking::ByHull {
            group.scans = group.scans.saturating_add(1);
            *steps += u64::from(group.count);
            for member in members {
                if could_win(best, &member.length, &member.fixed) {
                    let value = between.terms(view, residuals, member, steps).value(&query);
                    best.offer(value, member.dart, member.length.plus(&between.length));
                }
            }
            return;
        }
        // A cluster with three boundary edges is one vertex, and all its ways out are alike.
        let choice = &mut group.envelopes.get_or_insert_default()[between.enters_by.min(1)]
            [between.leaves_by.min(1)];
        let (envelope, darts) = choice.get_or_insert_with(|| {
            let (terms, darts) = members
                .map(|member| {
                    let terms = between.terms(view, residuals, member, steps);
                    (terms, (member.dart, member.length.clone()))
                })
                .unzip();
            (ShiftingEnvelope::new(terms, steps), darts)
        });
        if let Some((value, item)) = envelope.least(&query, steps) {
            let (dart, length) = &darts[item];
            best.offer(value, *dart, length.plus(&between.length));
        }
    }
}
