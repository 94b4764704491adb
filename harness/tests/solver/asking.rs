//! A goal, several sources, a cost limit, partners and own demands: their arguments, their floats and their files.

use clusterflow::formats::{self, Document};
use clusterflow::{
    Arc, Columns, Detail, Error, Goal, Network, NodeId, Number, Options, Precision, Problem,
    Solution, Supplies,
};

fn float(float: f64) -> Number {
    Number::from_binary(float).unwrap()
}

fn in_floats(problem: Result<Problem, Error>) -> Solution {
    problem.unwrap().solve(&Options::new().floats(Precision::Double).binary_floats(true)).unwrap()
}

#[track_caller]
fn is_refused<T>(result: Result<T, Error>, cause: &str) {
    let error = result.err().expect("it should be refused").to_string();
    assert!(error.contains(cause), "{error}");
}

#[test]
fn what_does_not_fit_a_question_is_refused() {
    let graph = &Columns::new([2, -3], [0, 0], [1, 1], [1, 2]).build().unwrap();
    let [a, b, none] = [0, 1, 2].map(NodeId::new);
    let flow = || Problem::min_cost_flow(graph, Supplies::AtMost).unwrap();
    let pairs = || Problem::assignment(graph, &[a], Goal::Least).unwrap();
    let paths = || Problem::shortest_paths_from(graph, &[a, b]).unwrap();
    is_refused(Problem::shortest_paths_from(graph, &[]), "need a source");
    is_refused(Problem::shortest_paths_from(graph, &[a, none]), "the graph has no");
    is_refused(paths().with_goal(Goal::Greatest), "has a goal");
    is_refused(paths().with_node_capacities([(a, 1)]), "no capacities");
    is_refused(flow().with_cost_limit(1), "only an assignment");
    is_refused(
        Problem::partial_assignment(graph, &[a], Goal::Least).unwrap().with_cost_limit(1),
        "partial",
    );
    is_refused(pairs().with_node_capacities([(a, -1)]), "whole number from 0 up");
    is_refused(pairs().with_node_capacities([(a, float(1.5))]), "whole number from 0 up");
    is_refused(pairs().with_node_capacities([(a, 2), (b, 2)]), "the same pair");
    is_refused(pairs().with_node_capacities([(none, 2)]), "the graph has no");
    is_refused(pairs().with_own_demands([(a, 1)]), "no demands");
    is_refused(flow().with_own_demands([(a, 0)]), "not positive");
    is_refused(flow().with_own_demands([(b, 3)]), "no supply");
    is_refused(flow().with_own_demands([(a, 1), (a, 1)]), "two demands");
    is_refused(flow().with_own_demands([(none, 1)]), "the graph has no");
    let mut free = Network::new();
    free.add_free_node();
    is_refused(
        Problem::min_cost_flow(&free, Supplies::AtMost).unwrap().with_own_demands([(a, 1)]),
        "no balance",
    );
}

/// Stored bases depend on it.
#[test]
fn what_changes_nothing_leaves_the_reduced_network_as_it_is() {
    let graph = &Columns::new([2, -2], [0], [1], [1]).build().unwrap();
    let [a, b] = [0, 1].map(NodeId::new);
    let exact = Problem::min_cost_flow(graph, Supplies::Exact).unwrap();
    assert_eq!(exact.with_own_demands([(a, 5)]).unwrap().reduced(), graph);
    let one = Problem::shortest_paths(graph, a).unwrap();
    assert_eq!(Problem::shortest_paths_from(graph, &[a, a]).unwrap().reduced(), one.reduced());
    let plain = Problem::assignment(graph, &[a], Goal::Least).unwrap();
    assert_eq!(plain.clone().with_node_capacities([(b, 1)]).unwrap().reduced(), plain.reduced());
}

#[test]
fn a_capacity_may_be_huge() {
    let graph = &Columns::new([0; 3], [0, 0], [1, 2], [1, 2]).build().unwrap();
    let huge: Number = "1e40".parse().unwrap();
    let problem = Problem::assignment(graph, &[NodeId::new(0)], Goal::Least).unwrap();
    let problem = problem.with_node_capacities([(NodeId::new(0), &huge)]).unwrap();
    assert_eq!(problem.solve(&Options::new()).unwrap().outcome.objective(), Some(&3.into()));
    let problem = problem.with_node_capacities([(NodeId::new(1), &huge)]).unwrap();
    assert!(matches!(
        problem.solve(&Options::new()).unwrap().detail,
        Detail::TooFewPartners { .. }
    ));
}

/// A cycle through three nodes, whose costs would sum to 0 but for their rounding.
fn cycle(costs: [f64; 3]) -> Network {
    Columns::new([0; 3], [0, 1, 2], [1, 2, 0], costs.map(float)).build().unwrap()
}

#[test]
fn a_cycle_that_only_rounding_makes_earn_is_mended() {
    let (earning, losing) = (&cycle([0.1, 0.2, -0.3]), &cycle([-0.1, -0.2, 0.3]));
    for supplies in [Supplies::Exact, Supplies::AtMost, Supplies::MaxFlow] {
        let greatest = |graph| Problem::min_cost_flow(graph, supplies)?.with_goal(Goal::Greatest);
        let limited = greatest(earning).unwrap().with_node_capacities(Vec::<(NodeId, u8)>::new());
        for mended in [in_floats(greatest(earning)), in_floats(limited)] {
            assert_eq!(mended.outcome.objective(), Some(&Number::ZERO));
            assert!(mended.moved > 0.0 && mended.moved < 1e-15 && mended.refusals == 0);
        }
        assert_eq!(in_floats(greatest(losing)).moved, 0.0);
    }
    let mended = in_floats(Problem::shortest_paths_from(losing, &[0, 1].map(NodeId::new)));
    assert!(mended.outcome.objective().is_some() && mended.moved > 0.0 && mended.refusals == 0);
}

#[test]
fn an_own_supply_and_demand_move_though_their_difference_is_zero() {
    // Whole numbers stay, so only the first node can make up for the hair that the second lacks.
    let mut network = Network::new();
    let [maker, town] = [Number::ZERO, float(-1e-18)].map(|supply| network.add_node(supply));
    network.add_arc(Arc::new(maker, town).cost(1)).unwrap();
    let problem = Problem::min_cost_flow(&network, Supplies::AtMost).unwrap();
    let solution = in_floats(problem.clone().with_own_demands([(maker, float(0.3))]));
    assert!(
        solution.outcome.objective().is_some() && solution.moved > 0.0 && solution.refusals == 0
    );
    assert_eq!(in_floats(problem.with_own_demands([(maker, 3)])).outcome.status(), "infeasible");
}

/// Its answers pass `check`, as JSON and as text, and it can be drawn. Returns the objective.
fn answered(document: &Document) -> String {
    let problem = document.problem().unwrap();
    for tolerance in [1e-9, 0.0] {
        let solution = &problem.solve(&Options::new().tolerance(tolerance)).unwrap();
        let (mut json, mut text) = (Vec::new(), Vec::new());
        formats::write_json(&mut json, document, solution).unwrap();
        formats::write_text(&mut text, document, solution).unwrap();
        formats::draw_flow(Vec::new(), document, solution).unwrap();
        for answer in
            [json, text].iter().take(if solution.outcome.objective().is_some() { 2 } else { 1 })
        {
            let verdict =
                formats::check_solution_with_tolerance(&answer[..], document, tolerance).unwrap();
            assert!(verdict.is_accepted(), "{verdict:?}\n{}", String::from_utf8_lossy(answer));
        }
    }
    let outcome = problem.solve(&Options::new()).unwrap().outcome;
    outcome.objective().map_or(outcome.status().to_owned(), Number::to_string)
}

fn read(file: &str) -> Document {
    formats::read_problem(file.as_bytes()).unwrap()
}

fn accepts(document: &Document, answer: &str) -> bool {
    let verdicts = [0.0, 1e-9].map(|tolerance| {
        formats::check_solution_with_tolerance(answer.as_bytes(), document, tolerance)
            .unwrap()
            .is_accepted()
    });
    assert_eq!(verdicts[0], verdicts[1], "{answer}");
    verdicts[0]
}

#[test]
fn a_file_of_flows_keeps_its_goal() {
    let mut document = read("p min 2 2\nn 1 12\nn 2 -10\na 1 2 0 10 0.1\na 1 2 0 7 5\n");
    document.set_goal(Goal::Greatest).unwrap();
    assert_eq!(answered(&document), "infeasible");
    document.set_supplies(Supplies::AtMost).unwrap();
    assert_eq!(answered(&document), "35.3");
    assert!(accepts(&document, "f 1 2 10\n") && !accepts(&document, "f 1 2 10\nf 1 2 0\n"));
}

#[test]
fn a_plan_gives_its_total_to_the_parallel_arcs_that_earn_most() {
    let mut document = read("from,to,cost,capacity\nA,B,1,9\nA,B,5,7\nA,B,3,9\n");
    document.read_supplies("node,supply\nA,10\nB,-10\n".as_bytes()).unwrap();
    document.set_goal(Goal::Greatest).unwrap();
    assert_eq!(answered(&document), "44");
    assert!(accepts(&document, "from,to,flow\nA,B,10\n"));
    assert!(accepts(&document, "from,to,flow\nA,B,3\nA,B,7\n"));
}

#[test]
fn a_file_of_paths_takes_several_sources() {
    let mut document = read("p sp 4 3\na 1 3 5\na 2 3 -1\na 3 4 4.1\n");
    document.set_terminals(&["1", "2", "1"], &[]).unwrap();
    assert_eq!(answered(&document), "2.1");
    assert!(accepts(&document, "d 1 0 -\nd 2 0 -\nd 3 -1 2\nd 4 3.1 3\n"));
    assert!(!accepts(&document, "d 1 0 -\nd 3 5 1\nd 4 9.1 3\n"));
    assert!(!accepts(&document, "d 1 0 -\nd 2 0 -\nd 3 -1 1\nd 4 3.1 3\n"));
    document.set_terminals(&["2", "3"], &[]).unwrap();
    assert!(accepts(&document, "d 2 0 -\nd 3 -1 2\nd 4 3.1 3\n"));
    assert!(!accepts(&document, "d 2 0 -\nd 3 -1 -\nd 4 3.1 3\n"));
    let mut looped = read("p sp 3 2\na 2 3 1\na 3 2 -2\n");
    looped.set_terminals(&["1", "3"], &[]).unwrap();
    assert_eq!(answered(&looped), "unbounded");
}

#[test]
fn a_file_of_pairs_takes_a_cost_limit() {
    let mut document = read("p asn 4 3\nn 1\nn 2\na 1 3 2.1\na 2 4 5\na 2 3 9\n");
    document.set_cost_limit(4).unwrap();
    assert_eq!(answered(&document), "2.1");
    is_refused(document.set_partial(true), "give one of the two");
    // The second pair costs just the limit.
    document.set_cost_limit(5).unwrap();
    assert!(
        accepts(&document, "s 2.1\nf 1 3 1\n") && accepts(&document, "s 7.1\nf 1 3 1\nf 2 4 1\n")
    );
    assert!(!accepts(&document, "s 2.1\nf 1 3 1\nf 2 4 1\n"));
    document.set_goal(Goal::Greatest).unwrap();
    assert_eq!(answered(&document), "9");
}
