//! The quick check of a maximum flow whose capacities were rounded down.

use clusterflow_invariants::quick::{Cut, FloatArcs, InSteps, near_max_flow};

/// Steps are quarters. The source is node 0 and the sink is node 2, and the cut is before the sink unless it `is_early`.
fn with(capacity: [f64; 3], flow: [i64; 3], is_early: bool, tolerance: f64) -> Option<f64> {
    let arcs = FloatArcs {
        nodes: 3,
        ends: &[[0, 1], [1, 2], [0, 2]],
        capacity: &capacity,
        unlimited: &[false; 3],
    };
    let (potentials, value) = (&[0, i64::from(is_early), 1], i128::from(flow[1] + flow[2]));
    let cut = Cut { source_side: &[true, !is_early, false], arcs: &[usize::from(!is_early), 2] };
    let steps = InSteps { exponent: -2, at_terminals: &[], potentials, value };
    near_max_flow(arcs, [&[0], &[2]], (&flow, steps), cut, tolerance)
}

#[test]
fn the_flow_is_a_maximum_in_steps_and_the_value_is_that_of_the_true_cut() {
    let capacity = [200.0, 100.125, 0.0];
    assert_eq!(with(capacity, [400, 400, 0], false, 0.01), Some(100.125));
    assert_eq!(with(capacity, [400, 400, 0], false, 0.002), None);
    assert_eq!(with(capacity, [400, 400, 0], true, 0.5), None);
    for flow in [[399, 399, 0], [401, 401, 0], [401, 400, 0], [400, 400, 1]] {
        assert_eq!(with(capacity, flow, false, 0.5), None, "{flow:?}");
    }
    assert_eq!(with([200.0, 100.0, 0.0], [400, 400, 0], false, 0.0), Some(100.0));
}

#[test]
fn a_huge_arc_in_the_cut_excuses_no_wrong_cut_elsewhere() {
    let huge = 1_i64 << 50;
    assert_eq!(with([0.1, 0.2, huge as f64], [0, 0, 4 * huge], false, 1e-9), None);
    assert!(
        with([2e9, 1e9 + 0.125, huge as f64], [4e9 as i64, 4e9 as i64, 4 * huge], false, 1e-9)
            .is_some()
    );
}

#[test]
fn each_of_several_terminals_is_on_its_side() {
    let with = |source_side: &[bool], cut: &[usize], at_terminals: &[i128], flow: [i64; 2]| {
        let arcs = FloatArcs {
            nodes: 3,
            ends: &[[0, 2], [1, 2]],
            capacity: &[1.0, 2.0],
            unlimited: &[false; 2],
        };
        let potentials = &source_side.iter().map(|&is| i64::from(!is)).collect::<Vec<_>>();
        let steps =
            InSteps { exponent: 0, at_terminals, potentials, value: (flow[0] + flow[1]).into() };
        near_max_flow(arcs, [&[0, 1], &[2]], (&flow, steps), Cut { source_side, arcs: cut }, 1e-9)
    };
    assert_eq!(with(&[true, true, false], &[0, 1], &[1, 2, 3], [1, 2]), Some(3.0));
    assert_eq!(with(&[true, false, false], &[0], &[1, 0, 1], [1, 0]), None);
    assert_eq!(with(&[true, true, false], &[0, 1], &[1, 2], [1, 2]), None);
}
