//! The least change to the supplies, the demands and the bounds that makes a problem feasible.

use super::limits::{Limit, Limits};
use crate::analysis::side_solve::optimum;
use crate::model::{Arc, Error, Network, NodeId, Number, Real};
use crate::solver::Watch;

/// A change to one number of a problem.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// The number.
    pub limit: Limit,
    /// Whether it rises, or falls.
    pub is_rise: bool,
    /// By how much, which is positive.
    pub amount: Number,
}

/// A change that may be made: flow on the `arc`, of which each unit that arrives or leaves is a unit of change.
struct Remedy {
    limit: Limit,
    is_rise: bool,
    arc: Arc,
}

/// Of equal sums, that is preferred which leaves the demands alone, and then the supplies.
const RANKS: usize = 3;

pub fn least_change(limits: &Limits, watch: &Watch) -> Result<Vec<Change>, Error> {
    let (mut elastic, hub) = limits.elastic()?;
    let remedies: Vec<Remedy> = of_arcs(limits).chain(of_nodes(limits, hub)).collect();
    let first = elastic.arc_count();
    for remedy in &remedies {
        let price = remedy.price(&elastic) * remedy.change_for_each_unit();
        elastic.add_arc(remedy.arc.clone().cost(price))?;
    }
    let flow = optimum(&elastic, None, watch)?.flow;
    let used = remedies.iter().zip(flow.iter().skip(first)).filter(|(_, x)| *x != 0);
    let changes = used.map(|(remedy, x)| Change {
        limit: remedy.limit,
        is_rise: remedy.is_rise,
        amount: x * remedy.change_for_each_unit(),
    });
    Ok(changes.collect())
}

/// More capacity is a second arc, and a lesser lower bound one that takes flow back.
fn of_arcs(limits: &Limits) -> impl Iterator<Item = Remedy> {
    limits.network.arcs().flat_map(|(id, Arc { from, to, lower, capacity, gain, .. })| {
        let beside = Arc::new(from, to).gain(&gain);
        let back = Arc::new(to, from).gain(Number::ONE.over(&gain));
        let back = if lower > 0 { back.capacity(&lower * &gain) } else { back };
        let more = limits.of_capacity(id).filter(|_| capacity.is_some());
        let less = limits.of_lower(id).filter(|_| lower != 0);
        let more = more.map(|limit| Remedy { limit, is_rise: true, arc: beside });
        more.into_iter().chain(less.map(|limit| Remedy { limit, is_rise: false, arc: back }))
    })
}

/// A supply or a demand may grow, and one that must be met may shrink to nothing.
fn of_nodes(limits: &Limits, hub: NodeId) -> impl Iterator<Item = Remedy> {
    limits.balanced().flat_map(move |(node, supply)| {
        let (from, to) = if supply > 0 { (hub, node) } else { (node, hub) };
        let limit = limits.of_node(node, &supply);
        let more = limit.map(|limit| Remedy { limit, is_rise: true, arc: Arc::new(from, to) });
        let arc = Arc::new(to, from).capacity(supply.abs());
        let less = limit.filter(|_| !limits.is_optional(&supply));
        more.into_iter().chain(less.map(|limit| Remedy { limit, is_rise: false, arc }))
    })
}

impl Remedy {
    /// Bounds apply where an arc's flow leaves, which is where flow that is taken back arrives.
    fn change_for_each_unit(&self) -> Number {
        if self.is_rise { Number::ONE } else { self.arc.gain.clone() }
    }

    /// With no gains, the ranks round a cycle cannot outweigh one unit. With gains they could, and so do not count.
    fn price(&self, network: &Network) -> Number {
        let rank = match self.limit {
            _ if network.has_gains() => return Number::ONE,
            Limit::Demand(_) => 2,
            Limit::Supply(_) => 1,
            _ => 0,
        };
        (RANKS * network.node_count() + rank).into()
    }
}
