//! The check that floats with gains must pass.

use clusterflow_invariants::Exact;
use clusterflow_invariants::Place::{Arc, Whole};
use clusterflow_invariants::Property::*;
use clusterflow_invariants::question::Question::{AtMost, Balanced, MostShipped};
use clusterflow_invariants::tolerance::with_gains;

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
    for (supply, bound, lost) in [(2000, 0, 1), (1999, 0, -1), (HUGE, 1999, 1)] {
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
