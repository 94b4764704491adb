//! Answers in floats, and the judging of other solvers' floats.

use std::collections::BTreeMap;

use clusterflow_harness::{Case, Input, properties, with_proptest};

/// Each of the cases comes up at least three times, on so many seeded inputs.
fn assert_reaches(inputs: u64, property: fn(&Case) -> Vec<&'static str>, cases: &[&str]) {
    let mut counts = BTreeMap::new();
    for case in (0..inputs).flat_map(|seed| property(&Input::seeded(seed).get())) {
        *counts.entry(case).or_insert(0) += 1;
    }
    println!("{counts:#?}");
    for case in cases {
        assert!(counts.get(case) >= Some(&3), "{case}: {counts:#?}");
    }
}

#[test]
fn an_answer_in_floats_is_the_exact_one_but_for_rounding() {
    with_proptest(1500, |case| drop(properties::answers_in_floats_keep_the_promise(case)));
}

#[test]
fn answers_in_floats_meet_every_kind_hazard_and_repair() {
    let cases = [
        "exact supplies",
        "supplies that may be left",
        "maximum flow",
        "several terminals",
        "shortest paths",
        "assignment",
        "gains",
        "node capacities",
        "single precision",
        "subnormals",
        "gates on new arcs",
        "gates out of a node",
        "markets joined by gates",
        "a penalty or a reward",
        "negative lower bounds",
        "a forced cycle",
        "a free cycle",
        "a cycle of tenths",
        "capacities of 1e18",
        "a paid gate",
        "dust on a gate",
        "only rounded",
        "nothing moved",
        "made feasible",
        "made bounded",
        "infeasible",
        "unbounded",
    ];
    assert_reaches(2000, properties::answers_in_floats_keep_the_promise, &cases);
}

#[test]
fn check_refuses_padded_claims_and_accepts_honest_ones() {
    with_proptest(600, |case| drop(properties::claims_in_floats_are_judged_fairly(case)));
}

#[test]
fn claims_meet_every_lie_padding_and_honest_solver() {
    let cases = [
        "too little",
        "too dear",
        "an optimum where it is infeasible",
        "an optimum where it is unbounded",
        "a free cycle",
        "a cancelling cycle",
        "a hair on a dear arc",
        "huge potentials",
        "a stated objective",
        "an optimum with noise",
        "the flow of minilp",
    ];
    assert_reaches(400, properties::claims_in_floats_are_judged_fairly, &cases);
}
