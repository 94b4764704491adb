//! The greedy rule with gains. It is exact, and uses the clusters only to save ratio tests.
//!
//! A pair whose bound shows no improving arc is passed over whole. Each improving arc gets a bound
//! on its amount, from its capacity and from the residual capacities between each of its ends and
//! that cluster's spine. Ratio tests are then made in the order of the bounds, until none is left
//! that could win. In the worst case that is all of them, at O(z + k) each.

use std::cmp::Ordering;

use super::flows::{Flows, lesser};
use super::potentials::Potentials;
use super::pricing::Pricing;
use super::tree::TetheredTree;
use crate::cluster::Dart;
use crate::model::Real;
use crate::solver::gains::instance::Blocking;

/// An improving dart.
pub struct Candidate<F> {
    dart: Dart,
    reduced_cost: F,
    /// Its pivot cannot change the cost by less than this. `None` is no bound.
    bound: Option<F>,
}

/// Every improving dart, in the order of their bounds.
pub fn candidates<F: Real>(
    tree: &TetheredTree<F>,
    potentials: &Potentials<F>,
    flows: &Flows<F>,
    pricing: &mut Pricing<F>,
    steps: &mut u64,
) -> Vec<Candidate<F>> {
    let mut candidates = Vec::new();
    pricing.each_below(&tree.instance.threshold, potentials, steps, |dart, reduced_cost| {
        let bound = most_flow(tree, potentials, flows, dart)
            .map(|amount| reduced_cost.times(&amount).clamped());
        candidates.push(Candidate { dart, reduced_cost, bound });
    });
    // No bound sorts first. Clamped numbers are never NaN.
    candidates.sort_by(|a, b| a.bound.partial_cmp(&b.bound).unwrap_or(Ordering::Equal));
    candidates
}

/// The candidate whose pivot lowers the cost most, if any lowers it.
pub fn best_of<F: Real>(
    candidates: Vec<Candidate<F>>,
    mut ratio_test: impl FnMut(Dart) -> Option<Blocking<F>>,
) -> Option<Dart> {
    let (mut least_change, mut best) = (F::ZERO, None);
    for Candidate { dart, reduced_cost, bound } in candidates {
        if bound.is_some_and(|bound| bound >= least_change) {
            break;
        }
        let Some(blocking) = ratio_test(dart) else { return Some(dart) };
        let change = reduced_cost.times(&blocking.amount);
        if change < least_change {
            (least_change, best) = (change, Some(dart));
        }
    }
    best
}

/// A bound on the amount of a dart's pivot.
fn most_flow<F: Real>(
    tree: &TetheredTree<F>,
    potentials: &Potentials<F>,
    flows: &Flows<F>,
    dart: Dart,
) -> Option<F> {
    let (arc, runs) = (dart.edge(), tree.runs_of(dart.edge()));
    let closing_arcs =
        runs.iter().filter_map(|&run| tree.closing.get(potentials.top(run) as usize));
    let closing_ends = closing_arcs.flat_map(|&arc| tree.runs_of(arc));
    let mut most = tree.instance.capacity[arc].clone();
    for (side, excess) in [F::ONE, tree.instance.gain[arc].clone()].into_iter().enumerate() {
        // The way to the spine carries just this end's excess, unless another starts in the cluster.
        let (run, mut other_ends) = (runs[side], closing_ends.clone().chain([runs[1 - side]]));
        if other_ends.all(|other| tree.cluster_of(other) != tree.cluster_of(run)) {
            let is_drawn_from_spine = (side == 0) != dart.is_backward();
            let per_unit = excess.times(potentials.slope(run));
            most = lesser(
                most,
                flows.reach(run, is_drawn_from_spine).map(|reach| reach.over(&per_unit)),
            );
        }
    }
    most
}
