//! The guess for a maximum flow. The pivots would hide a wrong one, so what it leaves to them is counted.

use std::collections::BTreeMap;
use std::sync::Mutex;

use clusterflow::generate::{Family, Recipe};
use clusterflow::{
    Arc, Detail, Goal, Guess, Network, NodeId, Number, Options, Problem, Rule, Solution, Supplies,
};
use clusterflow_harness::properties::{assemble, parts};
use clusterflow_harness::{Case, properties, with_proptest};

#[test]
fn it_leaves_no_pivot_and_agrees_with_the_rules() {
    with_proptest(1500, |case: &Case| properties::a_guessed_maximum_flow_is_optimal(case));
}

#[test]
fn it_serves_where_costs_make_no_difference() {
    static SERVED: Mutex<BTreeMap<&str, u32>> = Mutex::new(BTreeMap::new());
    with_proptest(3000, |case: &Case| {
        if let Some(status) = properties::a_costless_guess_is_optimal(case) {
            *SERVED.lock().unwrap().entry(status).or_default() += 1;
        }
    });
    let served = SERVED.lock().unwrap();
    assert!(served["optimal"] > 1000 && served["infeasible"] > 100, "{served:?}");
}

#[test]
fn it_ships_the_most_and_matches_the_most_in_a_few_passes() {
    let (supplies, arcs) =
        parts(&Recipe::new(Family::Grid).nodes(1 << 12).seed(1).build().unwrap());
    let flooded = assemble(
        supplies.iter().map(|supply| supply * &50.into()),
        arcs.into_iter().map(|arc| arc.cost(0)),
    );
    let rng = &mut fastrand::Rng::with_seed(1);
    let pair =
        |pair: usize| Arc::new(NodeId::new(pair / 3), NodeId::new(rng.usize(2000..4000))).cost(1);
    let pairs = assemble(vec![Number::ZERO; 4000], (0..6000).map(pair));
    let left: Vec<NodeId> = (0..2000).map(NodeId::new).collect();
    for problem in [
        Problem::min_cost_flow(&flooded, Supplies::MaxFlow).unwrap(),
        Problem::partial_assignment(&pairs, &left, Goal::Least).unwrap(),
    ] {
        let [guessed, named] = [Rule::Auto, Rule::Block]
            .map(|rule| problem.solve(&Options::new().rule(rule)).unwrap());
        assert_eq!((guessed.guess, guessed.pivots), (Guess::Pseudoflow, 0));
        assert_eq!(guessed.outcome.objective(), named.outcome.objective());
        if let Detail::Shipped(_) = named.detail {
            assert_eq!(guessed.detail, named.detail);
        }
        let each = guessed.work.guess_steps / problem.reduced().arc_count() as u64;
        assert!((1..100).contains(&each), "{each}");
    }
}

/// From the first node to the last.
fn solved(
    nodes: usize,
    arcs: impl IntoIterator<Item = (usize, usize, Number)>,
) -> (Solution, usize) {
    let mut graph = Network::new();
    (0..nodes).for_each(|_| _ = graph.add_node(0));
    for (from, to, capacity) in arcs {
        graph.add_arc(Arc::new(NodeId::new(from), NodeId::new(to)).capacity(capacity)).unwrap();
    }
    let problem = Problem::max_flow(&graph, NodeId::new(0), NodeId::new(nodes - 1)).unwrap();
    let solution = problem.solve(&Options::new()).unwrap();
    if nodes < 2000 {
        let plain = problem.solve(&Options::new().rule(Rule::Block)).unwrap();
        assert_eq!(
            (plain.outcome.objective(), plain.work.guess_steps),
            (solution.outcome.objective(), 0)
        );
    }
    (solution, graph.arc_count())
}

#[test]
fn its_work_grows_little_faster_than_the_arcs_on_its_own_bad_cases() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for shape in ["path", "narrowing path", "star", "ladder", "grid", "huge capacities"] {
        let [small, large] = [32, 128].map(|side| {
            let nodes = side * side;
            let steps = match shape {
                "ladder" => vec![1, 2],
                "grid" | "huge capacities" => vec![1, side],
                _ => vec![1],
            };
            let along = steps.iter().flat_map(|step| {
                (0..nodes - step).flat_map(move |node| [(node, node + step), (node + step, node)])
            });
            let ends: Vec<_> = match shape {
                "star" => (2..nodes - 1)
                    .flat_map(|leaf| [(1, leaf), (leaf, nodes - 1)])
                    .chain([(0, 1); 99])
                    .collect(),
                _ => along.collect(),
            };
            let mut capacity = |from: usize| match shape {
                "narrowing path" => (nodes - from).into(),
                "huge capacities" => format!("{}e{}", rng.u8(1..), rng.u8(..60)).parse().unwrap(),
                _ => rng.u32(1..1000).into(),
            };
            let (solution, arcs) =
                solved(nodes, ends.into_iter().map(|(from, to)| (from, to, capacity(from))));
            let each = solution.work.guess_steps as f64 / arcs as f64;
            println!("{shape}, {nodes} nodes: {each:.1} steps an arc");
            assert_eq!(solution.pivots, 0, "{shape}, {nodes}");
            each
        });
        assert!(1.0 < large && large < 3.0 * small, "{shape}: {small}, then {large}");
    }
}

#[test]
fn a_circulation_is_guessed_as_a_maximum_flow_just_if_it_is_one() {
    type Change = fn(Arc) -> Arc;
    let changes: [(Change, i64, i64); 6] = [
        (|arc| arc, 0, -10),
        (|arc| arc, 1, -8),
        (|arc| arc.cost(2), 0, 0),
        (|arc| arc.capacity(3), 0, -6),
        (|arc| arc.lower(1), 0, -10),
        (|arc| Arc::new(arc.to, arc.to).cost(-2), 0, i64::MIN),
    ];
    for (index, (change, supply, cost)) in changes.into_iter().enumerate() {
        let mut network = Network::new();
        let [source, middle, sink] = [supply, 0, -supply].map(|supply| network.add_node(supply));
        network.add_arc(Arc::new(source, middle).capacity(5)).unwrap();
        network.add_arc(Arc::new(middle, sink).capacity(7)).unwrap();
        network.add_arc(change(Arc::new(sink, source).cost(-2))).unwrap();
        let solution = network.solve().unwrap();
        assert_eq!(
            solution.outcome.objective().map_or(Some(i64::MIN), |cost| cost.to_i64()),
            Some(cost)
        );
        assert_eq!(solution.guess == Guess::Pseudoflow, index == 0, "{index}");
    }
}
