//! A quick way to accept an assignment under a tolerance. Trackers solve a tiny one for every frame, and
//! the general check would take longer than the solve.
//!
//! The pairs are a matching that covers the smaller side, so every balance is exact. No node of the larger
//! side has a term in the gap, so the gap is the sum of the pairs' positive reduced costs.

use std::cmp::Ordering;

use crate::tolerance::arithmetic::Arithmetic;
use crate::tolerance::enclosure::Enclosure;
use crate::{Arc, Exact, Network, Values};

/// True only if `tolerance::optimal` accepts the `listed` pairs as an assignment, or one of them has a reduced
/// cost below minus its allowance, which the pass over the matrix finds.
pub fn is_surely_optimal(
    [rows, columns]: [usize; 2],
    listed: &Network,
    flow: &impl Values,
    potentials: &impl Values,
    [objective, tolerance]: [&Exact; 2],
) -> bool {
    let pairs = rows.min(columns);
    if [listed.arcs.len(), flow.count(), potentials.count()] != [pairs, pairs, rows + columns] {
        return false;
    }
    let mut is_matched = vec![false; rows + columns];
    let [mut cost, mut turnover, mut gap] = [Enclosure::ZERO; 3];
    for (index, Arc { from, to, cost: own, .. }) in listed.arcs.iter().enumerate() {
        if flow.at(index) != Exact::ONE || is_matched[*from] || is_matched[*to] {
            return false;
        }
        (is_matched[*from], is_matched[*to]) = (true, true);
        let [own, from, to] = [own, &potentials.at(*from), &potentials.at(*to)].map(Enclosure::of);
        cost = cost.plus(&own);
        turnover = turnover.plus(&own.magnitude());
        gap = gap.plus(&own.plus(&from).minus(&to).positive_part());
    }
    // Only a matched row may be above 0, and only a matched column below.
    let is_slack = |node: usize| match potentials.at(node).cmp(&Exact::ZERO) {
        Ordering::Equal => true,
        order => is_matched[node] && order.is_gt() == (node < rows),
    };
    let mut larger_side = if rows > columns { 0..rows } else { rows..rows + columns };
    let allowed = Enclosure::of(tolerance).times(&turnover);
    (rows == columns || larger_side.all(is_slack))
        && gap.is_surely_at_most(&allowed)
        && cost.minus(&Enclosure::of(objective)).magnitude().is_surely_at_most(&allowed)
}
