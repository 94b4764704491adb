//! What the ways of posing a problem refuse.

use clusterflow::{
    Arc, Columns, Error, ErrorKind, Goal, Matrix, MatrixProblem, Network, NodeId, Options, Problem,
    Rule, Supplies, Unfit,
};

#[track_caller]
fn refused<T>(result: Result<T, Error>, words: &str) {
    let Err(Error::Invalid(message)) = result else { panic!("it is accepted") };
    assert!(message.contains(words), "{message}");
}

fn path() -> Network {
    Columns::new([0; 3], [0, 1], [1, 2], [1; 2]).capacities([Some(4); 2]).build().unwrap()
}

#[test]
fn nodes_must_be_the_graphs_own_and_named_once() {
    let (graph, [a, b, c, beyond]) = (path(), [0, 1, 2, 3].map(NodeId::new));
    refused(Problem::shortest_paths(&graph, beyond), "has no");
    refused(Problem::max_flow(&graph, a, beyond), "has no");
    refused(Problem::assignment(&graph, &[beyond], Goal::Least), "has no");
    refused(Problem::max_flow_between(&graph, &[a, b], &[b, c]), "both a source and a sink");
    let limited = |nodes: [NodeId; 2]| {
        Problem::max_flow(&graph, a, c)?.with_node_capacities(nodes.map(|node| (node, 1)))
    };
    refused(limited([b, b]), "two capacities");
    refused(limited([b, beyond]), "has no");

    let (mut forced, mut free) = (path(), path());
    forced.add_arc(Arc::new(a, c).lower(1)).unwrap();
    free.add_free_node();
    for graph in [&forced, &free] {
        refused(Problem::max_flow_between(graph, &[a, b], &[c]), "cannot have");
    }
    refused(Problem::shortest_paths(&free, a), "gains");
}

#[test]
fn an_option_that_does_not_fit_has_a_type() {
    let (plain, mut lossy) = (path(), path());
    lossy.add_arc(Arc::new(NodeId::new(2), NodeId::new(0)).gain(2)).unwrap();
    let other = Columns::new([0; 2], [0], [1], [1]).build().unwrap().solve().unwrap();
    let stale = Options::new().warm_start(other.outcome.basis().unwrap().clone());
    for network in [&plain, &lossy] {
        let problem = Problem::min_cost_flow(network, Supplies::Exact).unwrap();
        let own = network.solve().unwrap().outcome.basis().unwrap().clone();
        assert_eq!(problem.validate(&Options::new().warm_start(own)), Ok(()));
        assert!(matches!(problem.validate(&stale), Err(Unfit::Basis(_))));
        assert_eq!(
            problem.validate(&Options::new().threads(0)),
            Err(Unfit::Zero("number of threads"))
        );
        let dual = problem.validate(&Options::new().rule(Rule::Dual));
        assert_eq!(matches!(dual, Err(Unfit::Rule { rule: "dual", .. })), network.has_gains());
        refused(problem.solve(&stale), &problem.validate(&stale).unwrap_err().to_string());
    }
    let problem =
        MatrixProblem::assignment(Matrix::by_rows(&[1.0, f64::NAN], [1, 2]).unwrap(), Goal::Least);
    assert_eq!(
        (problem.validate(&stale), problem.invalid_pair()),
        (Err(Unfit::BasisForMatrix), Some([0, 1]))
    );
    refused(problem.warm_start(&[[0, 2]], &[0.0; 3]), "1 by 2");
}

#[test]
fn a_table_of_costs_must_have_its_shape() {
    let posed =
        |rows: &[&[i64]]| Network::transportation([3], [1, 2], rows.iter().map(|row| row.to_vec()));
    assert_eq!(posed(&[&[4, 5]]).unwrap().solve().unwrap().outcome.objective(), Some(&14.into()));
    for (rows, row) in [
        (&[][..], "row 0"),
        (&[&[4][..]], "row 0"),
        (&[&[4, 5, 6]], "row 0"),
        (&[&[4, 5], &[4, 5]], "row 1"),
    ] {
        refused(posed(rows), row);
    }
}

#[test]
fn each_list_goes_to_its_place_and_a_fault_names_it() {
    let base = || Columns::new([1, -1], [0, 1], [1, 1], [4, 5]);
    let network = base().capacities([None, Some(-1)]).lower([0, -2]).gains([3, 1]).build().unwrap();
    let [a, b] = [0, 1].map(NodeId::new);
    let arcs = [Arc::new(a, b).cost(4).gain(3), Arc::new(b, b).cost(5).lower(-2).capacity(-1)];
    assert!(network.arcs().map(|(_, arc)| arc).eq(arcs) && network.supply(b) == Some((-1).into()));
    for (columns, message) in [
        (Columns::new([0], [0, 1], [0, 0], [1, 1]), "tails[1] is 1, but there are 1 supplies"),
        (Columns::new([0], [0], [7], [1]), "heads[0] is 7"),
        (Columns::new([0], [0, 0], [0, 0], [1]), "costs[1] is missing"),
        (base().lower([0, 0, 0]), "lower[2] is one too many"),
        (base().capacities([Some(1), Some(-1)]), "capacities[1] is -1, below the lower bound 0"),
        (base().gains([0, 1]), "gains[0] is 0"),
    ] {
        let error = columns.build().unwrap_err();
        assert!(
            error.kind() == ErrorKind::Invalid && error.to_string().starts_with(message),
            "{error}"
        );
    }
}
