//! Capacities on nodes and several terminals, against networks that spell them out in another way.

use clusterflow::check::Claim;
use clusterflow::{Arc, Network, NodeId, Number, Options, Problem, Rule, Supplies};
use fastrand::Rng;

use super::{answer, assemble, parts};
use crate::Case;

/// Returns the status of each of the two problems that was posed.
pub fn node_capacities_are_split_nodes(case: &Case) -> Vec<&'static str> {
    let (network, rng) = (&case.network, &mut Rng::with_seed(case.seed));
    if network.nodes().any(|(node, _)| network.is_free(node)) {
        return Vec::new();
    }
    let _replay = case.replay(Rule::Auto);
    let mut capacities = Vec::new();
    for (node, _) in network.nodes() {
        capacities.extend(rng.bool().then(|| (node, Number::from(rng.u32(..12)))));
    }
    let supplies = [Supplies::Exact, Supplies::AtMost, Supplies::MaxFlow][rng.usize(..3)];
    let mut statuses = Vec::new();
    if let Ok(problem) = Problem::min_cost_flow(network, supplies)
        .and_then(|it| it.with_node_capacities(capacities.clone()))
    {
        let split = split(network, &capacities);
        let expected =
            Problem::min_cost_flow(&split, supplies).and_then(|it| it.solve(&Options::new()));
        statuses.push(agrees(&problem, answer(&expected.expect("it is valid").outcome)));
    }
    if network.node_count() >= 4 {
        statuses.push(most_that_arrives(network, &capacities));
    }
    statuses
}

/// Each node keeps its arcs out and its supply, and a new one before it takes its arcs in.
fn split(network: &Network, capacities: &[(NodeId, Number)]) -> Network {
    let (supplies, arcs) = parts(network);
    let lowest: Number = arcs.iter().map(|arc| -(&arc.lower * &arc.gain).abs()).sum();
    let before = |node: NodeId| NodeId::new(supplies.len() + node.index());
    let through =
        network.nodes().map(|(node, _)| match capacities.iter().find(|(at, _)| *at == node) {
            Some((_, capacity)) => Arc::new(before(node), node).lower(&lowest).capacity(capacity),
            None => Arc::new(before(node), node),
        });
    let is_limited = |node: NodeId| capacities.iter().any(|(at, _)| *at == node);
    let redirected = arcs.into_iter().map(|mut arc| {
        arc.to = if is_limited(arc.to) { before(arc.to) } else { arc.to };
        arc
    });
    let zeros = vec![Number::ZERO; supplies.len()];
    assemble(supplies.iter().cloned().chain(zeros), redirected.chain(through))
}

/// From the first two nodes to the next two. A loop of gain 2 makes flow, and one of gain 1/2 takes it away.
fn most_that_arrives(network: &Network, capacities: &[(NodeId, Number)]) -> &'static str {
    let (supplies, arcs) = parts(network);
    let bare = arcs.into_iter().map(|arc| {
        let capacity = arc.capacity.map(|capacity| capacity - arc.lower);
        capacity.into_iter().fold(Arc::new(arc.from, arc.to).gain(arc.gain), Arc::capacity)
    });
    let graph = assemble(vec![Number::ZERO; supplies.len()], bare);
    let [a, b, c, d] = [0, 1, 2, 3].map(NodeId::new);
    let mut looped = split(&graph, capacities);
    let half: Number = "1/2".parse().expect("it is a number");
    let loops = [a, b].map(|source| Arc::new(source, source).gain(2));
    for arc in
        loops.into_iter().chain([c, d].map(|sink| Arc::new(sink, sink).gain(&half).cost(-&half)))
    {
        looped.add_arc(arc).expect("it is valid");
    }
    let (status, cost) = answer(&looped.solve().expect("it is valid").outcome);
    let problem = Problem::max_flow_between(&graph, &[a, b], &[c, d])
        .and_then(|it| it.with_node_capacities(capacities.to_vec()));
    agrees(&problem.expect("it is valid"), (status, cost.map(|cost| -cost)))
}

/// Its answer is also accepted as a claim, with its potentials and without.
fn agrees(problem: &Problem, expected: (&'static str, Option<Number>)) -> &'static str {
    let outcome = problem.solve(&Options::new()).expect("it is valid").outcome;
    assert_eq!(answer(&outcome), expected);
    let claim = Claim::of(&outcome);
    let is_accepted = |claim: &Claim| problem.check(claim).expect("it is valid").is_accepted();
    assert!(is_accepted(&claim));
    if let Claim::Optimal { flow, .. } = claim {
        assert!(is_accepted(&Claim::flow(flow.to_vec())));
        assert!(!is_accepted(&Claim::flow(flow.iter().chain([Number::ZERO]))));
    }
    expected.0
}
