//! The guess for a maximum flow. The pivots would hide a wrong one, so what it leaves to them is counted.

use clusterflow::{Arc, Network, NodeId, Number, Options, Problem, Rule, Solution};
use clusterflow_harness::{Case, properties, with_proptest};

#[test]
fn it_leaves_no_pivot_and_agrees_with_the_rules() {
    with_proptest(1500, |case: &Case| properties::a_guessed_maximum_flow_is_optimal(case));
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
