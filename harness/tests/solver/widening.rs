//! Capacities on nodes, and several sources and sinks.

use std::collections::BTreeMap;
use std::sync::Mutex;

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
