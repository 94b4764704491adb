//! The quick checks of shortest paths in floats.

use clusterflow_invariants::Exact;
use clusterflow_invariants::quick::{self, Labelled, Paths, slips};

use super::numbers;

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

/// The slips of an answer about one arc, which leaves the source.
fn over_one_arc(lengths: &[f64], paths: Labelled) -> Option<Vec<f64>> {
    slips(&[[0, 1]], lengths.iter().copied().map(Some), paths, 0.0)
}

const ONE_ARC: Labelled =
    Labelled { source: 0, labels: &[0.0, 3.0], parents: &[None, Some(0)], flow: &[1] };

#[test]
fn the_source_is_at_zero_and_has_no_parent() {
    assert_eq!(over_one_arc(&[3.0], ONE_ARC), Some(vec![0.0; 2]));
    assert_eq!(over_one_arc(&[3.0], Labelled { labels: &[1.0, 4.0], ..ONE_ARC }), None);
    assert_eq!(over_one_arc(&[3.0], Labelled { parents: &[Some(0); 2], ..ONE_ARC }), None);
    assert_eq!(over_one_arc(&[3.0], Labelled { source: 2, ..ONE_ARC }), None);
}

#[test]
fn each_list_has_one_entry_per_node_or_arc() {
    assert_eq!(over_one_arc(&[3.0], Labelled { parents: &[None, Some(0), None], ..ONE_ARC }), None);
    assert_eq!(over_one_arc(&[3.0], Labelled { flow: &[1, 0], ..ONE_ARC }), None);
    // With the arc left out, its head would seem to be out of reach.
    let unreached = Labelled { labels: &[0.0, f64::INFINITY], parents: &[None; 2], ..ONE_ARC };
    assert_eq!(over_one_arc(&[], unreached), None);
}

#[test]
fn no_slip_is_too_small_for_a_tolerance_of_zero() {
    let with = |last: f64| {
        let (labels, parents) = (&[0.0, 1e300, 1e300], &[None, Some(0), Some(1)]);
        let paths = Labelled { source: 0, labels, parents, flow: &[2, 1] };
        slips(&[[0, 1], [1, 2]], [Some(1e300), Some(last)].into_iter(), paths, 0.0)
    };
    assert_eq!(with(0.0), Some(vec![0.0; 3]));
    assert_eq!(with(5e-324), None);
}

/// The source has an arc of each length to a node of its own, and the first of those nodes has a loop.
#[allow(deprecated)]
fn star_passes(lengths: &[i64], round: f64, objective: i64, tolerance: Option<f64>) -> bool {
    let (leaves, whole) = (lengths.len() as u32, [&[0], lengths].concat());
    let ends: Vec<[u32; 2]> = (1..=leaves).map(|leaf| [0, leaf]).chain([[1, 1]]).collect();
    let distances: Vec<f64> = whole.iter().map(|&distance| distance as f64).collect();
    let paths = Paths {
        source: 0,
        distances: &distances,
        parents: &(0..=leaves).map(|node| node.checked_sub(1)).collect::<Vec<_>>(),
        flow: &[vec![1; lengths.len()], vec![0]].concat(),
        potentials: &numbers(&whole),
        objective: &objective.into(),
    };
    let floats = [&distances[1..], &[round]].concat().into_iter().map(Some);
    let tolerance = tolerance.and_then(Exact::binary);
    quick::shortest_paths(whole.len(), &ends, floats, &paths, tolerance.as_ref())
}

#[test]
fn the_objective_of_paths_is_the_sum_of_their_lengths() {
    for objective in [-7, 0, 6, 7, 8] {
        assert_eq!(star_passes(&[3, 4], 0.0, objective, None), objective == 7);
    }
}

#[test]
fn a_saving_that_rounding_hides_is_measured_by_the_mean_length() {
    let with = |lengths| star_passes(lengths, -f64::EPSILON / 4.5, 1, Some(f64::EPSILON));
    assert!(with(&[1, 0, 0, 0]));
    assert!(!with(&[1, 0, 0, 0, 0]));
}
