//! Looks for the potentials of a flow that brings none, or for a cheaper flow. Either find is then checked.

use clusterflow_invariants::certificate;

use super::claim::Refusal;
use crate::cluster::Dart;
use crate::driver::certified_on_graph;
use crate::model::{ArcId, Error, Network, NodeId, Number, Outcome, Posed, Values};
use crate::prove::{Shown, ShownGraph};
use crate::reduce::moves::cycles::{Carried, lengths, take_out};
use crate::solver::{Options, Stage, Watch};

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
    let check_cheaper = |change: &Values<ArcId>| {
        certificate::cheaper(
            &ShownGraph(network, None),
            &Shown(&flow.column),
            &Shown(&change.column),
        )
    };
    if network.has_gains() {
        check_cheaper(&best.flow)?;
        return Ok(Err(Refusal::CheaperChange { change: best.flow, saving: -best.objective }));
    }
    let (cycle, mut change) = (negative_cycle(network, &best.flow)?, vec![0; network.arc_count()]);
    cycle.iter().for_each(|dart| change[dart.edge()] = if dart.is_backward() { -1 } else { 1 });
    let change = change.into_iter().collect();
    check_cheaper(&change)?;
    let steps = cycle.iter().map(|dart| (ArcId::new(dart.edge()), !dart.is_backward())).collect();
    Ok(Err(Refusal::CheaperCycle { steps, saving: -network.cost_of(&change) }))
}

/// The first cycle of negative cost that a circulation of −1, 0 and 1 is taken apart into.
fn negative_cycle(network: &Network, circulation: &Values<ArcId>) -> Result<Vec<Dart>, Error> {
    let darts = circulation
        .used()
        .map(|arc| Dart::new(arc.index(), circulation.column.at(arc.index()) < 0));
    let mut carried: Vec<_> = darts.map(|dart| Carried { dart, amount: Number::ONE }).collect();
    let (options, mut found) = (Options::new(), Vec::new());
    take_out(network, &mut carried, &Watch::start(&options, Stage::Checking), |cycle| {
        if found.is_empty() && lengths(&network.cost, cycle).sum() < 0 {
            found = cycle.to_vec();
        }
        Ok(())
    })?;
    Ok(found)
}
