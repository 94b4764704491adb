//! Another solver's potentials, held against an optimum. The tolerance is a thousandth.

use clusterflow_invariants::Exact;
use clusterflow_invariants::Place::{Arc, Node};
use clusterflow_invariants::Property::*;
use clusterflow_invariants::question::Question::{AtMost, Balanced, MaxFlow};
use clusterflow_invariants::tolerance::{Margins, potentials};

use super::{fails, graph, numbers};

const HUGE: i64 = 1_000_000_000_000;

fn margins(gap: i64) -> Margins {
    Margins {
        tolerance: Exact::decimal(1, -3),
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
