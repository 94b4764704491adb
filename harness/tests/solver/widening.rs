//! Capacities on nodes, and several sources and sinks.

use std::collections::BTreeMap;
use std::sync::Mutex;

use clusterflow::{Columns, Detail, NodeId, Options, Problem, Rule};
use clusterflow_harness::{Case, properties, with_proptest};

#[test]
fn they_give_the_answers_of_split_nodes() {
    static COUNTS: Mutex<BTreeMap<&str, usize>> = Mutex::new(BTreeMap::new());
    with_proptest(600, |case: &Case| {
        for status in properties::node_capacities_are_split_nodes(case) {
            *COUNTS.lock().unwrap().entry(status).or_default() += 1;
        }
    });
    let counts = COUNTS.lock().unwrap();
    assert!(counts.len() == 3 && counts.values().all(|&count| count > 10), "{counts:?}");
}

#[test]
fn the_cut_between_several_terminals_is_the_one_nearest_the_sinks() {
    let graph = Columns::new([0; 4], [0, 1, 2], [2, 2, 3], [0; 3])
        .capacities([2, 2, 4].map(Some))
        .build()
        .unwrap();
    let [a, b, middle, sink] = [0, 1, 2, 3].map(NodeId::new);
    for &rule in Rule::ALL {
        let solution = Problem::max_flow_between(&graph, &[a, b], &[sink])
            .unwrap()
            .solve(&Options::new().rule(rule));
        let Detail::MinimumCut { source_side, .. } = solution.unwrap().detail else { panic!() };
        assert_eq!(source_side, [a, b, middle], "{rule}");
    }
}

/// Stored bases depend on it.
#[test]
fn an_empty_list_of_capacities_widens_a_maximum_flow_too() {
    let graph = Columns::new([0; 2], [0], [1], [0]).capacities([Some(4)]).build().unwrap();
    let problem = Problem::max_flow(&graph, NodeId::new(0), NodeId::new(1)).unwrap();
    let problem = problem.with_node_capacities(Vec::<(NodeId, i64)>::new()).unwrap();
    assert_eq!([problem.reduced().node_count(), problem.reduced().arc_count()], [4, 4]);
    assert_eq!(problem.solve(&Options::new()).unwrap().outcome.objective(), Some(&4.into()));
}
