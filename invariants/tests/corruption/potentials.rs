//! Another solver's potentials, held against an optimum. The tolerance is a thousandth.

use clusterflow_invariants::Exact;
use clusterflow_invariants::Place::{Arc, Node};
use clusterflow_invariants::Property::*;
use clusterflow_invariants::question::Question::{AtMost, Balanced, MaxFlow, MostShipped};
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

#[test]
fn each_term_of_a_reduced_cost_adds_to_its_rounding() {
    // The terms are about 3000, 1000, 4·1000 and the mean cost, so 10 is rounding and 11 is not.
    let margins = Margins { mean_cost: 2500.into(), ..margins(0) };
    let with = |cost| {
        let mut graph = graph(&[5, -20], &[(0, 1, 0, Some(8), cost)]);
        graph.arcs[0].gain = 4.into();
        potentials(&graph, Balanced, &numbers(&[5]), &numbers(&[1000, 1000]), &margins)
    };
    assert_eq!([with(2990), with(3010)], [Ok(()), Ok(())]);
    fails(with(2989), Slackness, Arc(0));
    fails(with(3011), Slackness, Arc(0));
}

#[test]
fn the_gap_of_a_maximum_flow_is_measured_by_the_rise_between_its_terminals() {
    let pipes = graph(&[0; 3], &[(0, 1, 0, Some(11), 0), (1, 2, 0, Some(5), 0)]);
    let with = |y: [i64; 3], gap| {
        potentials(&pipes, MaxFlow([0, 2]), &numbers(&[5, 5]), &numbers(&y), &margins(gap))
    };
    assert_eq!(with([7, 7, 17], 0), Ok(()));
    fails(with([7, 7, 6], HUGE), Slackness, Node(2));
    // Half of the rise is on the arc with room for 6.
    assert_eq!(with([7, 12, 17], 3), Ok(()));
    fails(with([7, 12, 17], 2), Slackness, Arc(0));
}

#[test]
fn sources_are_measured_from_the_highest_that_has_supply_left() {
    let with = |cost: i64, gap| {
        let shops = graph(&[3, 9, -3], &[(0, 2, 0, None, cost), (1, 2, 0, None, 20)]);
        let y = numbers(&[-cost, -20, 0]);
        potentials(&shops, MostShipped, &numbers(&[3, 0]), &y, &margins(gap))
    };
    assert_eq!([with(10, 0), with(20, 0)], [Ok(()), Ok(())]);
    // Each of the three units would be cheaper by 2 from the other source.
    assert_eq!(with(22, 6), Ok(()));
    fails(with(22, 5), Slackness, Node(0));
}

#[test]
fn a_spent_source_may_be_above_one_that_still_ships() {
    let shops = graph(&[3, 9, -4], &[(0, 2, 0, None, 10), (1, 2, 0, None, 20)]);
    let (flow, y) = (numbers(&[3, 1]), numbers(&[-10, -20, 0]));
    assert_eq!(potentials(&shops, MostShipped, &flow, &y, &margins(0)), Ok(()));
}
