//! Shows the commonest answers to the checks on lists of machine numbers.

use clusterflow_invariants::quick::{self, Cut, Labelled, Tree};

use super::shown::{indices, places};
use crate::model::{
    ArcId, Candidate, Detail, Goal, Network, Number, Optimal, Outcome, Posed, Question, Supplies,
    finite_sum,
};
use crate::solver::Options;

/// `None` leaves the candidate for the general checks to judge. Otherwise it has passed, with any slips of its paths.
pub fn passes(problem: Posed, candidate: &Candidate, options: &Options) -> Option<Vec<f64>> {
    let (Outcome::Optimal(best), []) = (&candidate.outcome, problem.node_capacities) else {
        return None;
    };
    let (graph, flow, potentials) =
        (problem.graph, best.flow.column.listed()?, best.potentials.column.listed());
    let has_passed = match (problem.question, &candidate.detail) {
        (Question::Flow(Supplies::Exact, Goal::Least), Detail::None) => {
            let (supplies, cost) = (graph.supply.listed()?, best.objective.to_i128()?);
            quick::optimal(in_machine_integers(graph)?, supplies, flow, potentials?, cost)
        }
        (Question::MaxFlow { sources, sinks }, Detail::MinimumCut { source_side, arcs }) => {
            let ([source], [sink]) = (&sources[..], &sinks[..]) else { return None };
            let cut = Cut { source_side: &graph.node_set(source_side), arcs: &indices(arcs) };
            let (ends, value) = ([source.index(), sink.index()], best.objective.to_i64()?);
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
            let labels = &labels(graph, best, distances)?;
            let parents: Vec<_> = parents.iter().map(|arc| Some((*arc)?.index() as u32)).collect();
            let paths = Labelled { source: sources[0].index(), labels, parents: &parents, flow };
            let lengths = (0..graph.arc_count()).map(|arc| graph.cost.float(arc));
            let tolerance = potentials.map_or(options.tolerance_of_paths(), |_| 0.0);
            let slips =
                quick::slips_from(&places(sources), &graph.ends, lengths, paths, tolerance)?;
            if tolerance > 0.0 {
                // A sum of terms of one sign has no more error than they have.
                let has_one_sign = labels.iter().all(|&label| label >= 0.0);
                return (has_one_sign && finite_sum(labels)? == best.objective).then_some(slips);
            }
            distances.iter().flatten().cloned().sum::<Number>() == best.objective
        }
        _ => false,
    };
    has_passed.then(Vec::new)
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
    let potentials = &best.potentials.column;
    let label = |(node, distance): (usize, &Option<Number>)| match distance {
        None => Some(f64::INFINITY),
        Some(known) => known.as_float().filter(|&label| potentials.float(node) == Some(label)),
    };
    ([distances.len(), potentials.len()] == [graph.node_count(); 2]).then_some(())?;
    distances.iter().enumerate().map(label).collect()
}
