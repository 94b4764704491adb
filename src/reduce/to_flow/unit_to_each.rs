//! Shortest paths with negative arcs: the source sends one unit to each node that it can reach.

use super::helpers::{AsFlow, Evidence, ToFlow};
use crate::model::{ArcId, Detail, Network, NodeId, Number, Question, Values};
use crate::reduce::search::reach;

pub fn apply(graph: &Network, source: NodeId) -> ToFlow {
    let reached = reach(graph, source, |_| true).0;
    let others = reached.iter().filter(|&&reached| reached).count().saturating_sub(1);
    let supply = |node: usize| {
        if node == source.index() { others.into() } else { (-i8::from(reached[node])).into() }
    };
    let mut reduction = ToFlow::of(graph, read);
    reduction.network.supply = (0..graph.node_count()).map(supply).collect();
    // A negative cycle that cannot be reached must not count.
    reduction
        .network
        .set_open(graph.ends.iter().map(|&[from, _]| reached[from as usize]).collect());
    reduction
}

fn read(AsFlow { posed, .. }: AsFlow, evidence: Evidence) -> Detail {
    match (posed.question, evidence) {
        (Question::ShortestPaths { sources }, Evidence::Optimum { flow, potentials }) => {
            paths(posed.graph, sources[0], flow, potentials)
        }
        (_, Evidence::Ray(ray)) => negative_cycle(posed.graph, ray),
        _ => Detail::None,
    }
}

fn paths(
    graph: &Network,
    source: NodeId,
    flow: &Values<ArcId>,
    potentials: &Values<NodeId>,
) -> Detail {
    let (reached, parents) = reach(graph, source, |arc| flow.get(arc) != Some(Number::ZERO));
    let level = potentials.get(source).unwrap_or_default();
    let distances: Vec<_> = potentials
        .iter()
        .zip(reached)
        .map(|(potential, reached)| reached.then(|| &potential - &level))
        .collect();
    Detail::ShortestPaths { distances, parents }
}

/// The arcs of a ray, which is one simple cycle, in order.
fn negative_cycle(graph: &Network, ray: &Values<ArcId>) -> Detail {
    let Some(first) = ray.used().next() else {
        return Detail::None;
    };
    let ends = |arc: ArcId| graph.ends[arc.index()].map(|node| node as usize);
    let mut leaving = vec![first; graph.node_count()];
    ray.used().for_each(|arc| leaving[ends(arc)[0]] = arc);
    let round = std::iter::successors(Some(first), |&arc| Some(leaving[ends(arc)[1]]));
    Detail::NegativeCycle(round.take(ray.used().count()).collect())
}
