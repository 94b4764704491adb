//! The quick checks of shortest paths in floats.

use clusterflow_invariants::Exact;
use clusterflow_invariants::quick::{self, Labelled, Paths, is_near_sum, near_paths};

use super::numbers;

const INF: f64 = f64::INFINITY;

fn passes(ends: &[[u32; 2]], lengths: &[f64], paths: Labelled, tolerance: f64) -> bool {
    near_paths(ends, lengths.iter().copied().map(Some), paths, tolerance)
}

#[test]
fn a_label_is_the_sum_along_its_path_in_two_floats() {
    let (ends, lengths) = (&[[0, 1], [1, 2], [0, 2], [3, 2]], [0.1, 0.2, 1.0, 0.0]);
    let (sum, rest) = (0.1 + 0.2, -(2.0_f64.powi(-55)));
    let right = Labelled {
        sources: &[0],
        nearest: &[0.0, 0.1, sum, INF],
        rests: &[0.0, 0.0, rest, 0.0],
        parents: &[None, Some(0), Some(1), None],
        flow: &[2, 1, 0, 0],
    };
    assert!(passes(ends, &lengths, right, 1e-15));
    assert!(!passes(ends, &lengths, right, 1e-16) && !passes(ends, &lengths, right, 0.0));
    for label in [sum.next_up(), sum.next_down(), INF, f64::NAN] {
        assert!(
            !passes(ends, &lengths, Labelled { nearest: &[0.0, 0.1, label, INF], ..right }, 0.5),
            "{label}"
        );
    }
    for wrong in [
        Labelled { rests: &[0.0; 4], ..right },
        Labelled { nearest: &[0.0, 0.1, sum, 9.0], ..right },
        Labelled { parents: &[None, Some(0), Some(2), None], ..right },
        Labelled { parents: &[None, Some(0), Some(1), Some(3)], ..right },
        Labelled { flow: &[1, 1, 0, 0], ..right },
    ] {
        assert!(!passes(ends, &lengths, wrong, 0.5), "{wrong:?}");
    }
    assert!(!passes(ends, &[0.1, 0.2, 0.3, 0.0], right, 0.5));
    assert!(!passes(ends, &[0.1, 0.2, 1.0, f64::NAN], right, 0.5));
    assert!(is_near_sum(right, 0.4, 1e-15) && !is_near_sum(right, 0.4 + 1e-15, 1e-15));
}

#[test]
fn what_rounding_took_counts_where_a_negative_length_cancels_the_rest() {
    let ends = &[[0, 1], [1, 2], [2, 3], [3, 4], [4, 5]];
    let with = |last: [f64; 2], nearest: [f64; 2], rests: [f64; 2]| {
        let paths = Labelled {
            sources: &[0],
            nearest: &[0.0, 1e300, 1e300, 1e300, nearest[0], nearest[1]],
            rests: &[0.0, 0.0, 1e100, 1e100, rests[0], rests[1]],
            parents: &[None, Some(0), Some(1), Some(2), Some(3), Some(4)],
            flow: &[5, 4, 3, 2, 1],
        };
        passes(ends, &[1e300, 1e100, 1.0, last[0], last[1]], paths, 1e-9)
    };
    assert!(with([0.0, 0.0], [1e300; 2], [1e100; 2]));
    assert!(with([-1e300, 0.0], [1e100; 2], [0.0; 2]));
    // The distance is 1.
    assert!(!with([-1e300, -1e100], [1e100, 0.0], [0.0; 2]));
}

const ONE_ARC: Labelled = Labelled {
    sources: &[0],
    nearest: &[0.0, 3.0],
    rests: &[0.0; 2],
    parents: &[None, Some(0)],
    flow: &[1],
};

fn passes_on_one_arc(paths: Labelled) -> bool {
    passes(&[[0, 1]], &[3.0], paths, 0.0)
}

#[test]
fn the_source_is_at_zero_and_has_no_parent() {
    assert!(passes_on_one_arc(ONE_ARC));
    assert!(!passes_on_one_arc(Labelled { nearest: &[1.0, 4.0], ..ONE_ARC }));
    assert!(!passes_on_one_arc(Labelled { parents: &[Some(0); 2], ..ONE_ARC }));
    assert!(!passes_on_one_arc(Labelled { sources: &[2], ..ONE_ARC }));
}

#[test]
fn each_list_has_one_entry_per_node_or_arc() {
    assert!(!passes_on_one_arc(Labelled { parents: &[None, Some(0), None], ..ONE_ARC }));
    assert!(!passes_on_one_arc(Labelled { rests: &[0.0], ..ONE_ARC }));
    assert!(!passes_on_one_arc(Labelled { flow: &[1, 0], ..ONE_ARC }));
    // With the arc left out, its head would seem to be out of reach.
    let unreached = Labelled { nearest: &[0.0, INF], parents: &[None; 2], ..ONE_ARC };
    assert!(!passes(&[[0, 1]], &[], unreached, 0.0));
}

#[test]
fn no_rest_is_too_small_for_a_tolerance_of_zero() {
    let with = |last: f64, rest: f64| {
        let (nearest, parents) = (&[0.0, 1e300, 1e300], &[None, Some(0), Some(1)]);
        let paths =
            Labelled { sources: &[0], nearest, rests: &[0.0, 0.0, rest], parents, flow: &[2, 1] };
        passes(&[[0, 1], [1, 2]], &[1e300, last], paths, 0.0)
    };
    assert!(with(0.0, 0.0) && !with(5e-324, 0.0) && !with(5e-324, 5e-324));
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
