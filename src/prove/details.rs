//! Shows a natural answer to its check.

use clusterflow_invariants::question::Question as Asks;
use clusterflow_invariants::{Exact, Place, Problem, Property, Values, Violation, applications};

use crate::model::{ArcId, Detail, Network, Number};

/// Checks it beside a certified flow and its objective, if there is an optimum. `graph` has the nodes of `given` first.
pub fn check_detail(
    given: &Network,
    graph: &impl Problem,
    asks: Asks,
    detail: &Detail,
    optimum: Option<(&impl Values, &Exact)>,
) -> Result<(), Violation> {
    match (detail, asks, optimum) {
        (Detail::None, ..) => Ok(()),
        (
            Detail::Shipped(total),
            Asks::Balanced | Asks::AtMost | Asks::MostShipped,
            Some((flow, _)),
        ) => applications::shipped(graph, flow, &total.to_exact()),
        (Detail::MinimumCut { source_side, arcs }, Asks::MaxFlow(ends), Some((flow, value))) => {
            let side = given.node_set(source_side);
            applications::max_flow(graph, ends, flow, &side, value)?;
            applications::cut_arcs(graph, &side, &indices(arcs))
        }
        (Detail::ShortestPaths { distances, parents }, Asks::ShortestPaths(source), Some(_)) => {
            let exactly = |distance: &Option<Number>| distance.as_ref().map(Number::to_exact);
            let distances: Vec<_> = distances.iter().map(exactly).collect();
            let parents: Vec<_> = parents.iter().map(|parent| parent.map(ArcId::index)).collect();
            applications::shortest_paths(graph, source, &distances, &parents)
        }
        (Detail::NegativeCycle(arcs), Asks::ShortestPaths(source), None) => {
            applications::negative_cycle(graph, source, &indices(arcs))
        }
        (
            Detail::Matching(arcs),
            Asks::Assignment { .. } | Asks::MostMatched { .. },
            Some((flow, _)),
        ) => applications::matching(graph, flow, &indices(arcs)),
        (Detail::TooFewPartners { nodes, partners }, Asks::Assignment { left, .. }, None) => {
            applications::crowded_side(
                graph,
                left,
                &given.node_set(nodes),
                &given.node_set(partners),
            )
        }
        _ => {
            let cause = "this problem and status have no such thing".to_owned();
            Err(Violation::new(Property::Application, Place::Whole, cause))
        }
    }
}

pub fn indices(arcs: &[ArcId]) -> Vec<usize> {
    arcs.iter().map(|arc| arc.index()).collect()
}
