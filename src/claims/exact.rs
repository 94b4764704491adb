//! The verdict on a claim, in exact numbers. Plain minimum cost flow has checks of its own, which speak of supplies.

use clusterflow_invariants::question::{self, Question as Asks};
use clusterflow_invariants::{Violation, certificate};

use super::cheaper::potentials_or_cheaper;
use super::claim::{Claim, Refusal, Verdict};
use crate::model::{ArcId, Basis, Error, NodeId, Number, Posed, Values};
use crate::prove::{Shown, ShownGraph, ShownQuestion};
use crate::reduce::AsFlow;

pub fn check(problem: AsFlow, claim: &Claim) -> Result<Verdict, Error> {
    let (graph, shown) =
        (&ShownGraph(problem.posed.graph, None), ShownQuestion::new(problem.posed));
    let judged = match claim {
        Claim::Optimal { flow, objective, potentials } => {
            return optimum(problem, shown.asks(), flow, objective.clone(), potentials.clone());
        }
        Claim::Infeasible { multipliers, shortfall } => {
            let (multipliers, shortfall) =
                (&Shown(&multipliers.column), shortfall.as_ref().map(Number::to_exact));
            let checked = match (shown.asks(), &shortfall) {
                (Asks::Balanced, Some(shortfall)) => {
                    certificate::short_by(graph, multipliers, shortfall)
                }
                (Asks::Balanced, None) => certificate::infeasible(graph, multipliers).map(drop),
                (asks, _) => question::infeasible(graph, asks, multipliers, shortfall.as_ref()),
            };
            checked.map(|()| Verdict::Infeasible)
        }
        Claim::Unbounded { flow, ray } => {
            unbounded(problem.posed, flow, ray).map(|()| Verdict::Unbounded)
        }
        Claim::Unusable(cause) => Ok(Verdict::Refused(Refusal::Unusable(cause.clone()))),
    };
    Ok(judged.unwrap_or_else(Verdict::broken))
}

pub fn unbounded(
    problem: Posed,
    flow: &Values<ArcId>,
    ray: &Values<ArcId>,
) -> Result<(), Violation> {
    let (graph, flow, ray) =
        (&ShownGraph(problem.graph, None), &Shown(&flow.column), &Shown(&ray.column));
    match ShownQuestion::new(problem).asks() {
        Asks::Balanced => certificate::unbounded(graph, flow, ray),
        asks => question::unbounded(graph, asks, flow, ray),
    }
}

fn optimum(
    problem: AsFlow,
    asks: Asks,
    flow: &Values<ArcId>,
    objective: Option<Number>,
    potentials: Option<Values<NodeId>>,
) -> Result<Verdict, Error> {
    let (graph, shown) = (&ShownGraph(problem.posed.graph, None), &Shown(&flow.column));
    let is_feasible = match asks {
        Asks::Balanced => certificate::feasible(graph, shown).map(drop),
        _ => question::feasible(graph, asks, shown),
    };
    if let Err(violation) = is_feasible {
        return Ok(Verdict::broken(violation));
    }
    // The reduction only helps to look for potentials, which are then judged like anyone's.
    let potentials = match potentials {
        Some(given) => given,
        None => match potentials_or_cheaper(problem.network, &problem.with_helpers(flow))? {
            Ok(found) => problem.without_hub(&found),
            Err(cheaper) => return Ok(Verdict::Refused(cheaper)),
        },
    };
    let objective = objective.unwrap_or_else(|| problem.objective_of(flow));
    let (proof, stated) = (&Shown(&potentials.column), &objective.to_exact());
    let is_optimal = match asks {
        Asks::Balanced => certificate::optimal(graph, shown, proof, stated),
        _ => question::optimal(graph, asks, shown, proof, stated),
    };
    Ok(is_optimal.map_or_else(Verdict::broken, |()| Verdict::optimal(objective, potentials)))
}

/// Checks that a feasible flow is that of a basis. If the flow `is_rounded`, what it leaves to the helper arcs is not at
/// their bounds, and flow that circled may be gone.
pub fn check_bounds(
    problem: AsFlow,
    basis: &Basis,
    flow: &Values<ArcId>,
    is_rounded: bool,
) -> Result<(), Violation> {
    let flow = problem.with_helpers(flow);
    let network = problem.network;
    let is_excused = |arc: usize, at_capacity: bool| {
        let bound = if at_capacity { &network.capacity } else { &network.lower }.at(arc);
        let x = flow.column.at(arc);
        arc >= problem.posed.graph.arc_count() || (x.abs() < bound.abs() && x * bound >= 0)
    };
    certificate::at_bounds(&ShownGraph(network, None), &Shown(&flow.column), |arc| {
        basis.at_capacity(arc).filter(|&at_capacity| !(is_rounded && is_excused(arc, at_capacity)))
    })
}
