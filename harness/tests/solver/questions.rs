//! Greatest flows, own demands, several sources, and assignments with capacities or a cost limit.

use std::collections::BTreeMap;

use clusterflow::Rule;
use clusterflow_harness::{Case, Input, properties};

/// Runs a property under every rule, and checks that it meets each of the `outcomes` often.
fn holds(cases: u64, property: fn(&Case, &[Rule]) -> &'static str, outcomes: &[&str]) {
    let mut counts = BTreeMap::<&str, usize>::new();
    for seed in 0..cases {
        *counts.entry(property(&Input::<Case>::seeded(seed).get(), Rule::ALL)).or_default() += 1;
    }
    assert!(outcomes.iter().all(|outcome| counts.get(outcome) > Some(&5)), "{counts:?}");
}

#[test]
fn flows_with_a_goal_and_own_demands_match_their_linear_programs() {
    holds(150, properties::flows_match_their_programs, &["optimal", "infeasible", "unbounded"]);
}

#[test]
fn assignments_with_capacities_and_a_cost_limit_match_brute_force() {
    holds(600, properties::pairs_match_brute_force, &["optimal", "infeasible", "invalid"]);
}

#[test]
fn paths_from_several_sources_match_bellman_ford() {
    holds(200, properties::paths_from_several_match_bellman_ford, &["optimal", "unbounded"]);
}

#[test]
fn in_floats_they_match_the_networks_that_spell_them_out() {
    holds(
        3000,
        properties::floats_match_what_is_spelled_out,
        &["optimal", "infeasible", "unbounded", "moved"],
    );
}
