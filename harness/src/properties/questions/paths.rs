//! Shortest paths from several sources, against Bellman and Ford's algorithm.

use clusterflow::{Arc, Detail, Guess, Network, NodeId, Number, Options, Problem, Rule};
use fastrand::Rng;

use super::{Expected, TOLERANCE, amount};
use crate::Case;
use crate::properties::assemble;

/// The case gives the ends of the arcs. Returns the status.
pub fn paths_from_several_match_bellman_ford(case: &Case, rules: &[Rule]) -> &'static str {
    let (rng, nodes) = (&mut Rng::with_seed(case.seed), case.network.node_count());
    let (least, is_whole) = ([0, 0, -1, -4][rng.usize(..4)], rng.bool());
    let mut length = || {
        let length = amount(rng, least..10, is_whole);
        Number::from_binary(length.to_f64()).expect("it is finite")
    };
    let arcs = case.network.arcs().map(|(_, arc)| Arc::new(arc.from, arc.to).cost(length()));
    let graph = &assemble(vec![Number::ZERO; nodes], arcs);
    let sources: Vec<NodeId> =
        (0..rng.usize(1..5)).map(|_| NodeId::new(rng.usize(..nodes))).collect();
    let problem = &Problem::shortest_paths_from(graph, &sources).expect("it is valid");
    let right = bellman_ford(graph, &sources);
    if least == 0 {
        let guessed = problem
            .solve(&Options::new().tolerance(TOLERANCE).binary_floats(true))
            .expect("it is valid");
        assert_eq!((guessed.guess, guessed.refusals), (Guess::Dijkstra, 0), "{problem:?}");
    }
    let status = if right.is_some() { "optimal" } else { "unbounded" };
    let score = right.as_ref().map(|distances| distances.iter().flatten().cloned().sum());
    let expected = Expected { case, problem, graph, status, score, limit: Number::ZERO };
    expected.is_met(rules, |solution| match (&solution.detail, &right) {
        (Detail::ShortestPaths { distances, parents, .. }, Some(right)) => {
            assert_eq!(distances, right, "{problem:?}");
            for (node, (distance, parent)) in distances.iter().zip(parents).enumerate() {
                let is_start = distance.is_some() && parent.is_none();
                assert!(!is_start || sources.contains(&NodeId::new(node)), "{problem:?}");
            }
        }
        (Detail::NegativeCycle(_), None) => {}
        (detail, _) => panic!("{detail:?}\n{problem:?}"),
    })
}

/// `None` if a negative cycle can be reached.
fn bellman_ford(graph: &Network, sources: &[NodeId]) -> Option<Vec<Option<Number>>> {
    let mut distances = vec![None; graph.node_count()];
    sources.iter().for_each(|source| distances[source.index()] = Some(Number::ZERO));
    for _ in 0..=graph.node_count() {
        let before = distances.clone();
        for (_, arc) in graph.arcs() {
            let offered = distances[arc.from.index()].as_ref().map(|before| before + &arc.cost);
            let known = &mut distances[arc.to.index()];
            *known = known.take().into_iter().chain(offered).min();
        }
        if distances == before {
            return Some(distances);
        }
    }
    None
}
