//! Shows the commonest answers to the checks that take one pass.

use clusterflow_invariants::quick::{self, Cut, Labelled};

use super::details::indices;
use crate::model::{
    Candidate, Detail, Network, Number, Optimal, Outcome, Posed, Question, Supplies,
};
use crate::solver::{Options, accurate_sum};

/// `None` leaves the candidate for the general checks to judge. Otherwise it has passed, with any slips of its paths.
pub fn passes(problem: Posed, candidate: &Candidate, options: &Options) -> Option<Vec<f64>> {
    let (Outcome::Optimal(best), false) = (&candidate.outcome, problem.needs_wider_graph()) else {
        return None;
    };
    let (graph, flow) = (problem.graph, best.flow.column.listed()?);
    let has_passed = match (problem.question, &candidate.detail) {
        (Question::Flow(Supplies::Exact), Detail::None) => {
            let (supplies, potentials) = (graph.supply.listed()?, best.potentials.column.listed()?);
            quick::optimal(
                in_machine_integers(graph)?,
                supplies,
                flow,
                potentials,
                best.objective.to_i128()?,
            )
        }
        (Question::MaxFlow { sources, sinks }, Detail::MinimumCut { source_side, arcs }) => {
            let cut = Cut { source_side: &graph.node_set(source_side), arcs: &indices(arcs) };
            let (ends, potentials) =
                ([sources[0].index(), sinks[0].index()], best.potentials.column.listed()?);
            quick::max_flow(
                in_machine_integers(graph)?,
                ends,
                flow,
                potentials,
                cut,
                best.objective.to_i64()?,
            )
        }
        (Question::ShortestPaths { source }, Detail::ShortestPaths { distances, parents }) => {
            let labels = &labels(graph, best, distances)?;
            let parents =
                &parents.iter().map(|arc| arc.map(|arc| arc.index() as u32)).collect::<Vec<_>>();
            let paths = Labelled { source: source.index(), labels, parents, flow };
            let lengths = (0..graph.arc_count()).map(|arc| graph.cost.float(arc));
            let may_round = best.potentials.column.listed().is_none();
            let tolerance = if may_round { options.tolerance_of_paths() } else { 0.0 };
            let slips = quick::slips(&graph.ends, lengths, paths, tolerance)?;
            if tolerance > 0.0 {
                // A sum of terms of one sign has no more error than they have.
                let is_sum = labels.iter().all(|&label| label >= 0.0)
                    && finite_sum(labels)? == best.objective;
                return is_sum.then_some(slips);
            }
            distances.iter().flatten().cloned().sum::<Number>() == best.objective
        }
        _ => false,
    };
    has_passed.then(Vec::new)
}

/// `None` if it has gains or free nodes, or a bound or a cost is not kept as a machine integer.
pub fn in_machine_integers(graph: &Network) -> Option<quick::Arcs<'_>> {
    let (lower, capacity, cost) =
        (graph.lower.listed()?, graph.capacity.listed()?, graph.cost.listed()?);
    let (nodes, ends, unlimited) = (graph.node_count(), &graph.ends, &graph.unlimited);
    (!graph.has_gains()).then_some(quick::Arcs { nodes, ends, lower, capacity, unlimited, cost })
}

pub fn finite_sum(floats: &[f64]) -> Option<Number> {
    Number::from_binary(accurate_sum(floats.iter().copied().filter(|float| float.is_finite())))
}

/// The distances as floats, if the potentials are the same.
fn labels(graph: &Network, best: &Optimal, distances: &[Option<Number>]) -> Option<Vec<f64>> {
    let potentials = &best.potentials.column;
    let label = |(node, distance): (usize, &Option<Number>)| match distance {
        None => Some(f64::INFINITY),
        Some(distance) => {
            distance.as_float().filter(|&label| potentials.float(node) == Some(label))
        }
    };
    ([distances.len(), potentials.len()] == [graph.node_count(); 2]).then_some(())?;
    distances.iter().enumerate().map(label).collect()
}
