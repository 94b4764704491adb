//! A quick estimate of the optimal potentials, for problems with many negative costs.
//!
//! Filling every such arc and repairing the balances takes a pivot or more for each arc that should
//! not have been filled. A few sweeps of coordinate ascent on the dual get most arcs right at once:
//! each node in turn takes the price at which the arcs that are worth filling balance it best.

use crate::cluster::Dart;
use crate::model::Int;
use crate::solver::basis::Instance;

/// More sweeps save few more pivots, and cost more than those.
const SWEEPS: usize = 2;

/// A price per node. Each is within a quarter of the longest path, so reduced costs fit the width.
pub fn estimate<N: Int>(instance: &Instance<N>) -> Vec<N> {
    let Instance { ends, cost, capacity, .. } = instance;
    let mut around = vec![Vec::new(); instance.nodes()];
    // Per node: its excess if its price were so low that every arc out was full and every arc in empty.
    let mut lowest = instance.supply.clone();
    for arc in (0..instance.real).filter(|&arc| ends[arc][0] != ends[arc][1]) {
        // An unlimited arc counts as empty; the pivots will see to it.
        let weight =
            if instance.is_unlimited(&capacity[arc]) { N::ZERO } else { capacity[arc].clone() };
        let from = ends[arc][0] as usize;
        lowest[from] = lowest[from].minus(&weight);
        for dart in [Dart::new(arc, false), Dart::new(arc, true)] {
            around[dart.tail(ends) as usize].push((
                dart.head(ends),
                dart.length(cost),
                weight.clone(),
            ));
        }
    }
    let limit = instance.longest_path.shifted_down(2);
    let mut prices = vec![N::ZERO; instance.nodes()];
    let mut breaks = Vec::new();
    for _ in 0..SWEEPS {
        for (node, around) in around.iter().enumerate() {
            // As the price rises past its break, an arc out empties or an arc in fills.
            breaks.clear();
            breaks.extend(around.iter().map(|(other, length, weight)| {
                (prices[*other as usize].minus(length), weight.clone())
            }));
            breaks.sort_unstable_by(|a, b| a.0.cmp(&b.0));
            let mut excess = lowest[node].clone();
            let balancing = breaks.iter().position(|(_, weight)| {
                excess = excess.plus(weight);
                excess >= N::ZERO
            });
            if let Some(at) = balancing {
                // Between this break and the neighbour on the side that leaves the smaller imbalance.
                let side = if excess.shifted_up(1) <= breaks[at].1 {
                    at + 1
                } else {
                    at.saturating_sub(1)
                };
                let between =
                    breaks[at].0.plus(&breaks[side.min(breaks.len() - 1)].0).shifted_down(1);
                prices[node] = between.clamp(limit.negated(), limit.clone());
            }
        }
    }
    prices
}
