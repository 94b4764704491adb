//! Each step of a solve in floats, on the smallest problem that needs it.

use clusterflow::{
    Arc, Detail, Network, NodeId, Number, Options, Outcome, Precision, Problem, Solution, Supplies,
};

const INF: f64 = f64::INFINITY;
const THIRD: f64 = 1.0 / 3.0;

fn float(float: f64) -> Number {
    Number::from_binary(float).unwrap()
}

/// Each arc is its ends, its lower bound and capacity, and its cost.
fn network(supplies: &[f64], arcs: &[(usize, usize, [f64; 2], f64)]) -> Network {
    let mut network = Network::new();
    let nodes: Vec<_> = supplies.iter().map(|&supply| network.add_node(float(supply))).collect();
    for &(from, to, [lower, capacity], cost) in arcs {
        let mut arc = Arc::new(nodes[from], nodes[to]).lower(float(lower)).cost(float(cost));
        arc.capacity = Number::from_binary(capacity);
        network.add_arc(arc).unwrap();
    }
    network
}

fn floats() -> Options {
    Options::new().floats(Precision::Double).binary_floats(true)
}

fn solved(network: &Network, supplies: Supplies) -> Solution {
    Problem::min_cost_flow(network, supplies).unwrap().solve(&floats()).unwrap()
}

/// Each must be a float.
fn flow(solution: &Solution) -> Vec<f64> {
    let flow = match &solution.outcome {
        Outcome::Optimal(best) => &best.flow,
        Outcome::Unbounded(found) => &found.flow,
        other => panic!("it is {}", other.status()),
    };
    assert!(flow.iter().all(|x| float(x.to_f64()) == x), "{flow:?}");
    flow.to_f64s()
}

#[track_caller]
fn has_moved_by_a_hair(solution: &Solution) {
    assert!(solution.moved > 0.0 && solution.moved < 1e-15, "{}", solution.moved);
    assert_eq!((solution.tolerance, solution.refusals), (Some(1e-12), 0));
}

const OPEN: [f64; 2] = [0.0, INF];

#[test]
fn supplies_move_to_meet_a_whole_demand() {
    let graph = network(&[THIRD, THIRD, THIRD, -1.0], &[0, 1, 2].map(|from| (from, 3, OPEN, 3.0)));
    for supplies in [Supplies::Exact, Supplies::AtMost] {
        let solution = solved(&graph, supplies);
        has_moved_by_a_hair(&solution);
        assert!(flow(&solution).iter().all(|x| (x - THIRD).abs() < 2e-16));
        assert_eq!(solution.outcome.objective(), Some(&3.into()));
    }
}

#[test]
fn a_flow_at_a_bound_that_moved_is_at_the_given_one() {
    for (bounds, count, each) in [([0.0, THIRD], 3, THIRD), ([0.1, 0.5], 10, 0.1)] {
        let solution =
            solved(&network(&[1.0, -1.0], &vec![(0, 1, bounds, 1.0); count]), Supplies::Exact);
        has_moved_by_a_hair(&solution);
        assert_eq!(flow(&solution), vec![each; count]);
    }
    // No float is near enough to be taken for this bound.
    let mut graph = network(&[1.0, -1.0], &[(0, 1, OPEN, 2.0)]);
    let (sevenths, [from, to]) = ("2/7".parse::<Number>().unwrap(), [0, 1].map(NodeId::new));
    graph.add_arc(Arc::new(from, to).capacity(&sevenths)).unwrap();
    graph.add_arc(Arc::new(from, to).lower(-&sevenths).cost(9)).unwrap();
    graph.add_arc(Arc::new(from, to).lower(&sevenths).cost(9)).unwrap();
    let Outcome::Optimal(best) = solved(&graph, Supplies::Exact).outcome else { panic!() };
    assert_eq!(best.flow.to_vec(), [float(5.0 / 7.0), sevenths.clone(), -&sevenths, sevenths]);
}

#[test]
fn the_capacity_of_a_node_moves_as_that_of_an_arc_does() {
    let arcs: Vec<_> =
        (1..4).flat_map(|middle| [(0, middle, OPEN, 1.0), (middle, 4, OPEN, 1.0)]).collect();
    let graph = network(&[1.0, 0.0, 0.0, 0.0, -1.0], &arcs);
    let through = |most: f64| {
        let problem = Problem::min_cost_flow(&graph, Supplies::Exact).unwrap();
        problem
            .with_node_capacities((1..4).map(|node| (NodeId::new(node), float(most))))
            .unwrap()
            .solve(&floats())
            .unwrap()
    };
    has_moved_by_a_hair(&through(THIRD));
    assert_eq!(through(THIRD).outcome.objective(), Some(&2.into()));
    assert_eq!((through(0.3333).outcome.status(), through(0.3333).tolerance), ("infeasible", None));
}

#[test]
fn a_cycle_that_rounding_made_negative_is_free() {
    for most in [INF, 1e18] {
        let graph = network(
            &[0.0; 3],
            &[(0, 1, 0.3), (1, 2, -0.1), (2, 0, -0.2)]
                .map(|(from, to, cost)| (from, to, [0.0, most], cost)),
        );
        let limited = Problem::min_cost_flow(&graph, Supplies::Exact)
            .unwrap()
            .with_node_capacities([(NodeId::new(1), 1_i64 << 60)]);
        for solution in
            [solved(&graph, Supplies::Exact), limited.unwrap().solve(&floats()).unwrap()]
        {
            has_moved_by_a_hair(&solution);
            assert_eq!(flow(&solution), [0.0; 3]);
        }
        let paths =
            Problem::shortest_paths(&graph, NodeId::new(0)).unwrap().solve(&floats()).unwrap();
        has_moved_by_a_hair(&paths);
        assert_eq!(flow(&paths), [2.0, 1.0, 0.0]);
    }
}

#[test]
fn rounding_error_pays_no_huge_cost() {
    let arcs = [(0, 2, 1.0), (1, 2, 1.0), (3, 4, 1.0), (3, 5, 1.0), (0, 4, 1e18)];
    let graph = network(
        &[0.1, 0.2, -0.3, 0.3, -0.1, -0.2],
        &arcs.map(|(from, to, cost)| (from, to, OPEN, cost)),
    );
    for supplies in [Supplies::Exact, Supplies::AtMost] {
        let solution = solved(&graph, supplies);
        has_moved_by_a_hair(&solution);
        assert!(
            flow(&solution)[4] == 0.0
                && (solution.outcome.objective().unwrap().to_f64() - 0.6).abs() < 1e-15
        );
    }
}

#[test]
fn flow_that_circles_for_nothing_is_taken_out_before_it_erases_any() {
    let graph = network(&[0.1, -0.1], &[(0, 1, [0.0, 1e18], -1.0), (1, 0, [0.0, 1e18], 1.0)]);
    assert_eq!(flow(&solved(&graph, Supplies::Exact)), [0.1, 0.0]);
}

#[test]
fn the_flow_of_an_unbounded_problem_is_rounded_only_if_a_number_has_moved() {
    let mut arcs = [0, 1, 2].map(|from| (from, 3, OPEN, 0.0)).to_vec();
    arcs.extend([(0, 1, [0.0, 1e18], -1.0), (1, 0, [0.0, 1e18], -1.0), (3, 3, OPEN, -1.0)]);
    let moved = solved(&network(&[THIRD, THIRD, THIRD, -1.0], &arcs), Supplies::Exact);
    has_moved_by_a_hair(&moved);
    assert!(moved.outcome.status() == "unbounded" && flow(&moved).iter().all(|&x| x < 1.0));
    let exact = solved(&network(&[0.5, 0.25, 0.25, -1.0], &arcs), Supplies::Exact);
    assert_eq!((exact.outcome.status(), exact.tolerance, exact.moved), ("unbounded", None, 0.0));
}

#[test]
fn a_total_and_a_distance_are_the_floats_nearest_to_the_exact_ones() {
    let graph = network(&[1.0, -0.1, -0.2], &[(0, 1, OPEN, 1.0), (0, 2, OPEN, 1.0)]);
    assert_eq!(solved(&graph, Supplies::AtMost).detail, Detail::Shipped(float(0.1 + 0.2)));

    let road =
        network(&[0.0; 101], &(0..100).map(|from| (from, from + 1, OPEN, 0.1)).collect::<Vec<_>>());
    let problem = Problem::shortest_paths(&road, NodeId::new(0)).unwrap();
    let solution = problem.solve(&floats()).unwrap();
    let Detail::ShortestPaths { distances, .. } = &solution.detail else { panic!() };
    assert!((0..=100).map(|arcs| Some(float(f64::from(arcs) * 0.1))).eq(distances.iter().cloned()));
    assert_eq!((solution.refusals, solution.outcome.objective()), (0, Some(&505.into())));

    let stopped = solution.clone().into_stopped(&floats());
    assert_eq!(
        (stopped.outcome.status(), stopped.outcome.basis()),
        ("stopped", solution.outcome.basis())
    );
    assert_eq!((stopped.detail, stopped.tolerance), (Detail::None, None));
    assert_eq!(
        solved(&network(&[0.1 + 0.2, -0.3], &[(0, 1, OPEN, 1.0)]), Supplies::Exact)
            .into_stopped(&floats())
            .moved,
        0.0
    );
}
