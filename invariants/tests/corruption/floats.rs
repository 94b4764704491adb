//! The checks that floats must pass: with gains, of rounded paths, and of another solver's potentials.

use clusterflow_invariants::Place::{Arc, Node, Whole};
use clusterflow_invariants::Property::*;
use clusterflow_invariants::question::Question::{AtMost, Balanced, MaxFlow, MostShipped};
use clusterflow_invariants::quick::{Labelled, slips};
use clusterflow_invariants::tolerance::{Margins, potentials, with_gains};
use clusterflow_invariants::{Exact, Network};

use super::{fails, graph, numbers};

const HUGE: i64 = 1_000_000_000_000;

fn thousandth() -> Exact {
    Exact::decimal(1, -3)
}

#[test]
fn a_huge_cycle_hides_no_supply_or_bound() {
    let with = |supply: i64, bound: i64, lost: i64| {
        let graph = graph(
            &[supply, -supply],
            &[(0, 1, 0, None, 0), (1, 0, -bound, None, 0), (0, 0, 0, Some(HUGE), 0)],
        );
        let flow = numbers(&[HUGE + supply - lost, HUGE, 0]);
        with_gains(&graph, Balanced, &flow, &numbers(&[0, 0]), &Exact::ZERO, &thousandth())
    };
    assert_eq!(with(2001, 0, 1), Ok(()));
    for (supply, bound, lost) in [(1999, 0, 1), (1999, 0, -1), (HUGE, 1999, 1)] {
        fails(with(supply, bound, lost), Conservation, Whole);
    }
}

#[test]
fn a_huge_cycle_does_not_make_a_source_look_spent() {
    let graph = graph(&[100, 0], &[(0, 1, 0, None, 0), (1, 0, 0, None, 0)]);
    let with = |y| {
        with_gains(
            &graph,
            AtMost,
            &numbers(&[HUGE; 2]),
            &numbers(&[y; 2]),
            &Exact::ZERO,
            &thousandth(),
        )
    };
    assert_eq!(with(0), Ok(()));
    fails(with(5), Conservation, Whole);
}

#[test]
fn an_unlimited_arc_has_no_allowance() {
    let with = |question, cost| {
        let graph = graph(&[1, -1], &[(0, 1, 0, None, HUGE), (1, 1, 0, None, cost)]);
        with_gains(
            &graph,
            question,
            &numbers(&[1, 0]),
            &numbers(&[0, HUGE]),
            &HUGE.into(),
            &thousandth(),
        )
    };
    assert_eq!(with(Balanced, 0), Ok(()));
    fails(with(Balanced, -1), Slackness, Arc(1));
    fails(with(MostShipped, 0), Shape, Whole);
}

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

fn margins(gap: i64) -> Margins {
    Margins {
        tolerance: thousandth(),
        largest_potential: 1000.into(),
        mean_cost: Exact::ZERO,
        gap: gap.into(),
    }
}

#[test]
fn potentials_may_be_off_by_their_rounding_or_by_a_small_gap() {
    let graph = graph(&[5, -5], &[(0, 1, 0, Some(8), 1000)]);
    let with = |y: [i64; 2], gap| {
        potentials(&graph, Balanced, &numbers(&[5]), &numbers(&y), &margins(gap))
    };
    assert_eq!(with([0, 1002], 0), Ok(()));
    // Three more units could go, and five fewer.
    assert_eq!([with([0, 1003], 9), with([0, 997], 15)], [Ok(()), Ok(())]);
    fails(with([0, 1003], 8), Slackness, Arc(0));
    fails(with([0, 997], 14), Slackness, Arc(0));
    fails(with([HUGE, HUGE + 1004], 0), Slackness, Arc(0));
}

#[test]
fn potentials_must_suit_unlimited_arcs_ranges_and_terminals() {
    let graph = graph(&[9, -5], &[(0, 1, 0, None, 10)]);
    let with = |question, y: [i64; 2], gap| {
        potentials(&graph, question, &numbers(&[5]), &numbers(&y), &margins(gap))
    };
    fails(with(AtMost, [0, 11], HUGE), Slackness, Arc(0));
    assert_eq!([with(AtMost, [0, 10], 0), with(AtMost, [1, 11], 4)], [Ok(()), Ok(())]);
    fails(with(AtMost, [1, 11], 3), Slackness, Node(0));
    fails(with(MaxFlow([0, 1]), [0, 0], HUGE), Slackness, Node(1));
}
