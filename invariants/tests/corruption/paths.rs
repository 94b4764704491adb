//! The quick checks of shortest paths in floats.

use clusterflow_invariants::quick::{Labelled, slips};

#[test]
fn labels_are_never_above_a_distance_nor_far_below() {
    let (ends, below) = ([[0, 1], [1, 2], [0, 2], [3, 2]], 0.3_f64);
    let with = |lengths: [f64; 4],
                labels: [f64; 4],
                parents: [Option<u32>; 4],
                flow: [i64; 4],
                tolerance| {
        let paths = Labelled { source: 0, labels: &labels, parents: &parents, flow: &flow };
        slips(&ends, lengths.map(Some).into_iter(), paths, tolerance)
    };
    let (lengths, labels) = ([0.1, 0.2, 1.0, 0.0], [0.0, 0.1, below, f64::INFINITY]);
    let (parents, flow) = ([None, Some(0), Some(1), None], [2, 1, 0, 0]);
    let slip = (below.next_up() - below) / 2.0;
    assert_eq!(with(lengths, labels, parents, flow, 2e-16), Some(vec![0.0, 0.0, slip, 0.0]));
    assert_eq!(with(lengths, labels, parents, flow, 1.8e-16), None);
    for label in [below.next_up(), below.next_down(), f64::INFINITY, f64::NAN] {
        assert_eq!(
            with(lengths, [0.0, 0.1, label, f64::INFINITY], parents, flow, 0.5),
            None,
            "{label}"
        );
    }
    assert_eq!(with([0.1, 0.2, below.next_down(), 0.0], labels, parents, flow, 0.5), None);
    assert_eq!(with(lengths, [0.0, 0.1, below, 9.0], parents, flow, 0.5), None);
    assert_eq!(with(lengths, labels, [None, Some(0), Some(2), None], flow, 0.5), None);
    assert_eq!(with(lengths, labels, [None, Some(0), Some(1), Some(3)], flow, 0.5), None);
    assert_eq!(with(lengths, labels, parents, [1, 1, 0, 0], 0.5), None);
    assert_eq!(with([0.1, 0.2, 1.0, f64::NAN], labels, parents, flow, 0.5), None);
}

#[test]
fn slips_add_up_along_a_path() {
    let (steps, tiny) = (1000, 1e-17);
    let ends: Vec<[u32; 2]> = (0..steps).map(|node| [node, node + 1]).collect();
    let labels: Vec<f64> = (0..=steps).map(|node| f64::from(node.min(1))).collect();
    let parents: Vec<Option<u32>> = (0..=steps).map(|node| node.checked_sub(1)).collect();
    let flow: Vec<i64> = (1..=steps).rev().map(i64::from).collect();
    let with = |tolerance| {
        let lengths = (0..steps).map(|arc| Some(if arc == 0 { 1.0 } else { tiny }));
        slips(
            &ends,
            lengths,
            Labelled { source: 0, labels: &labels, parents: &parents, flow: &flow },
            tolerance,
        )
    };
    assert!(with(2.1e-14).is_some() && with(1.9e-14).is_none());
}
