//! Supplies that need not balance. What a node does not ship or receive goes over a helper arc to or from the hub.

use super::helpers::{AsFlow, Evidence, ToFlow};
use crate::model::{Arc, Detail, Error, Goal, Network, Number, Supplies};

pub fn apply(graph: &Network, supplies: Supplies, goal: Goal) -> Result<ToFlow, Error> {
    let ships_most = supplies == Supplies::MaxFlow;
    // One more unit shipped always wins.
    let penalty = if ships_most { graph.above_any_path() } else { Number::ZERO };
    let mut reduction = ToFlow::toward(goal, graph, read)?;
    let hub = reduction.add_hub();
    for (node, supply) in graph.nodes() {
        if supply > 0 {
            reduction.add_helper(Arc::new(node, hub).capacity(supply).cost(&penalty), node)?;
        } else if supply < 0 && ships_most {
            reduction.add_helper(Arc::new(hub, node).capacity(-supply), node)?;
        }
    }
    Ok(reduction)
}

fn read(problem: AsFlow, evidence: Evidence) -> Detail {
    match evidence {
        Evidence::Optimum { flow, .. } => Detail::Shipped(problem.shipped(flow)),
        _ => Detail::None,
    }
}
