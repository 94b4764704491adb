//! Shows the commonest answers to the checks on lists of machine numbers.

use clusterflow_invariants::quick::{self, Cut, FloatArcs, InSteps, Labelled, Tree};

use super::shown::{indices, places};
use crate::model::{
    ArcId, Candidate, Column, Detail, Digits, Goal, Network, Number, Optimal, Outcome, Posed,
    Question, Supplies,
};

/// Anything but `Some(true)` leaves the candidate for the general checks to judge.
pub fn passes(problem: Posed, candidate: &Candidate, tolerance: f64) -> Option<bool> {
    let (Outcome::Optimal(best), []) = (&candidate.outcome, problem.node_capacities) else {
        return None;
    };
    let (graph, flow, potentials) =
        (problem.graph, best.flow.column.listed()?, best.potentials.column.listed());
    Some(match (problem.question, &candidate.detail) {
        (Question::Flow(Supplies::Exact, Goal::Least), Detail::None) => {
            let (supplies, cost) = (graph.supply.listed()?, best.objective.to_i128()?);
            quick::optimal(in_machine_integers(graph)?, supplies, flow, potentials?, cost)
        }
        (Question::MaxFlow { sources, sinks }, Detail::MinimumCut { source_side, arcs }) => {
            let ([source], [sink]) = (&sources[..], &sinks[..]) else { return None };
            let cut = Cut { source_side: &graph.node_set(source_side), arcs: &indices(arcs) };
            let (ends, value) = ([source.index(), sink.index()], best.objective.to_i128()?);
            quick::max_flow(in_machine_integers(graph)?, ends, flow, potentials?, cut, value)
        }
        (Question::ShortestPaths { sources }, Detail::ShortestPaths { distances, parents })
            if sources.len() == 1 && potentials.is_some() && graph.cost.listed().is_some() =>
        {
            let whole =
                |x: &Option<Number>| x.as_ref().map_or(Some(None), |x| x.to_i64().map(Some));
            let distances = &distances.iter().map(whole).collect::<Option<Vec<_>>>()?;
            let parents: Vec<_> = parents.iter().map(|arc| arc.map(ArcId::index)).collect();
            let tree = Tree { source: sources[0].index(), distances, parents: &parents };
            let sum = best.objective.to_i128()?;
            quick::exact_paths(in_machine_integers(graph)?, tree, flow, potentials?, sum)
        }
        (Question::ShortestPaths { sources }, Detail::ShortestPaths { distances, parents }) => {
            let nearest = &labels(graph, best, distances)?;
            let (rests, tolerance) = match &candidate.digits {
                Digits::Rests(rests) => (rests.get(..nearest.len())?, tolerance),
                _ => (&vec![0.0; nearest.len()][..], 0.0),
            };
            let narrow = |arc: &Option<ArcId>| u32::try_from((*arc)?.index()).ok();
            let (sources, parents) =
                (&places(sources), &parents.iter().map(narrow).collect::<Vec<_>>());
            let paths = Labelled { sources, nearest, rests, parents, flow };
            let is_sum = match tolerance > 0.0 {
                true => quick::is_near_sum(paths, best.objective.to_f64(), tolerance),
                false => distances.iter().flatten().cloned().sum::<Number>() == best.objective,
            };
            let lengths = (0..graph.arc_count()).map(|arc| graph.cost.float(arc));
            is_sum && quick::near_paths(&graph.ends, lengths, paths, tolerance)
        }
        _ => false,
    })
}

/// The capacity of the cut, if the flow in steps of 2^`exponent` passes.
pub fn in_steps(problem: Posed, found: &Candidate, exponent: i32, tolerance: f64) -> Option<f64> {
    let Posed { graph, question, node_capacities: [], .. } = problem else { return None };
    let Question::MaxFlow { sources, sinks } = question else { return None };
    let Outcome::Optimal(best) = &found.outcome else { return None };
    let Detail::MinimumCut { source_side, arcs } = &found.detail else { return None };
    let capacity = &graph.capacity.floats()?;
    (!graph.has_gains() && graph.lower.first_not_zero().is_none()).then_some(())?;
    let cut = Cut { source_side: &graph.node_set(source_side), arcs: &indices(arcs) };
    let (nodes, ends) = (graph.node_count(), [&places(sources)[..], &places(sinks)]);
    let arcs = FloatArcs { nodes, ends: &graph.ends, capacity, unlimited: &graph.unlimited };
    let at_terminals = &found.added.flow.iter().map(|x| x.to_i128()).collect::<Option<Vec<_>>>()?;
    let (potentials, value) = (best.potentials.column.listed()?, best.objective.to_i128()?);
    let steps = InSteps { exponent, at_terminals, potentials, value };
    match &best.flow.column {
        Column::Wide(flow) => quick::near_max_flow(arcs, ends, (flow, steps), cut, tolerance),
        flow => quick::near_max_flow(arcs, ends, (flow.listed()?, steps), cut, tolerance),
    }
}

/// `None` if it has gains or free nodes, or a bound or a cost is not kept as a machine integer.
pub fn in_machine_integers(graph: &Network) -> Option<quick::Arcs<'_>> {
    let Network { ends, unlimited, lower, capacity, cost, .. } = graph;
    let [lower, capacity, cost] = [lower.listed()?, capacity.listed()?, cost.listed()?];
    let nodes = graph.node_count();
    (!graph.has_gains()).then_some(quick::Arcs { nodes, ends, lower, capacity, unlimited, cost })
}

/// The distances as floats, if the potentials are the same.
fn labels(graph: &Network, best: &Optimal, distances: &[Option<Number>]) -> Option<Vec<f64>> {
    let (potentials, mut labels) = (&best.potentials.column, vec![f64::INFINITY; distances.len()]);
    ([distances.len(), potentials.len()] == [graph.node_count(); 2]).then_some(())?;
    for (node, distance) in distances.iter().enumerate() {
        let Some(known) = distance else { continue };
        labels[node] =
            known.as_any_float().filter(|&label| potentials.float(node) == Some(label))?;
    }
    Some(labels)
}
