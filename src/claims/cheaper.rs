//! Looks for the potentials of a flow that brings none, or for a cheaper flow. Either find is then checked.

use clusterflow_invariants::certificate;

use super::claim::Refusal;
use crate::driver::certified_on_graph;
use crate::model::{ArcId, Error, Network, NodeId, Number, Outcome, Posed, Values};
use crate::prove::{Shown, ShownGraph};
use crate::solver::Options;

/// Potentials for a feasible flow, or a cheaper cycle. Both come from the cheapest change of at
/// most one unit per arc, in the directions in which the arc has room.
pub fn potentials_or_cheaper(
    network: &Network,
    flow: &Values<ArcId>,
) -> Result<Result<Values<NodeId>, Refusal>, Error> {
    let mut changes = network.closed_copy()?;
    for ((id, arc), x) in network.arcs().zip(flow.iter()) {
        let (falls, rises) =
            (x > arc.lower, arc.capacity.as_ref().is_none_or(|capacity| x < *capacity));
        changes.set_arc(id, arc.lower(-i8::from(falls)).capacity(i8::from(rises)))?;
    }
    let solved = certified_on_graph(Posed::min_cost_flow(&changes), &Options::new())?;
    let Outcome::Optimal(best) = solved.answer().outcome.clone() else {
        unreachable!("no change at all is feasible, and every arc is bounded")
    };
    if best.objective == 0 {
        return Ok(Ok(best.potentials));
    }
    if network.has_gains() {
        certificate::cheaper(
            &ShownGraph(network, None),
            &Shown(&flow.column),
            &Shown(&best.flow.column),
        )?;
        return Ok(Err(Refusal::CheaperChange { change: best.flow, saving: -best.objective }));
    }
    let (cycle, cost) = negative_cycle(network, &best.flow);
    let mut change = vec![0; network.arc_count()];
    cycle.iter().for_each(|&(arc, raise)| change[arc] = if raise { 1 } else { -1 });
    certificate::cheaper(
        &ShownGraph(network, None),
        &Shown(&flow.column),
        &Shown(&change.into_iter().map(Number::from).collect()),
    )?;
    let steps = cycle.into_iter().map(|(arc, raise)| (ArcId::new(arc), raise)).collect();
    Ok(Err(Refusal::CheaperCycle { steps, saving: -cost }))
}

/// Takes cycles out of a circulation of −1, 0 and 1 until one has negative cost.
fn negative_cycle(network: &Network, circulation: &Values<ArcId>) -> (Vec<(usize, bool)>, Number) {
    let end = |(arc, raise): (usize, bool), head: bool| {
        network.ends[arc][usize::from(head == raise)] as usize
    };
    let mut leaving = vec![Vec::new(); network.node_count()];
    for (arc, change) in circulation.iter().enumerate().filter(|(_, change)| *change != 0) {
        leaving[end((arc, change > 0), false)].push((arc, change > 0));
    }
    // Per node on the current walk: how many steps lead to it.
    let mut reached = vec![None; network.node_count()];
    let mut walk = Vec::new();
    for mut node in 0..network.node_count() {
        while let Some(step) = leaving[node].pop() {
            reached[node] = Some(walk.len());
            walk.push(step);
            node = end(step, true);
            let Some(start) = reached[node] else { continue };
            let cycle = walk.split_off(start);
            let signed = |&(arc, raise): &(usize, bool)| {
                network.cost.at(arc) * if raise { 1 } else { -1 }.into()
            };
            let cost: Number = cycle.iter().map(signed).sum();
            if cost < 0 {
                return (cycle, cost);
            }
            cycle.into_iter().for_each(|step| reached[end(step, false)] = None);
        }
    }
    (Vec::new(), Number::ZERO)
}
