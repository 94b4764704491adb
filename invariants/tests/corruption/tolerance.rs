//! The tolerance is a thousandth, and each fault is tried at its very limit and one unit beyond.
#![allow(deprecated)]

use clusterflow_invariants::Place::{Arc, Node, Whole};
use clusterflow_invariants::Property::*;
use clusterflow_invariants::question::Question::{self, Balanced};
use clusterflow_invariants::tolerance::{cut, distances, feasible, optimal, shipped};
use clusterflow_invariants::{Exact, Network, Violation};

use super::{fails, graph, numbers};

fn within() -> Exact {
    &Exact::ONE / &1000.into()
}

fn best(
    graph: &Network,
    question: Question,
    flow: &[i64],
    y: &[i64],
    objective: i64,
) -> Result<(), Violation> {
    optimal(graph, question, &numbers(flow), &numbers(y), &objective.into(), &within())
}

fn balances(graph: &Network, flow: &[i64]) -> Result<(), Violation> {
    feasible(graph, Balanced, &numbers(flow), &within())
}

#[test]
fn bounds_have_no_tolerance() {
    let pipe = graph(&[9000, -9000], &[(0, 1, 9000, Some(9000), 1)]);
    assert_eq!(balances(&pipe, &[9000]), Ok(()));
    fails(balances(&pipe, &[9001]), Bounds, Arc(0));
    fails(balances(&pipe, &[8999]), Bounds, Arc(0));
    fails(balances(&pipe, &[]), Shape, Whole);
}

#[test]
fn a_balance_is_measured_by_the_flow_through_its_own_node() {
    let pipe = |supply, demand: i64| graph(&[supply, -demand], &[(0, 1, 0, None, 1)]);
    assert_eq!(balances(&pipe(5005, 4995), &[5000]), Ok(()));
    fails(balances(&pipe(5006, 5000), &[5000]), Conservation, Node(0));
    fails(balances(&pipe(4994, 5000), &[5000]), Conservation, Node(0));
    fails(balances(&pipe(5000, 5006), &[5000]), Conservation, Node(1));

    let rows = [(0, 1, 0, None, 1), (2, 3, 0, None, 1), (2, 2, 0, None, 0)];
    let apart = graph(&[1 << 50, -(1 << 50), 1, -1], &rows);
    assert_eq!(balances(&apart, &[1 << 50, 1, 0]), Ok(()));
    // Neither a large flow elsewhere nor one round a loop excuses a small supply.
    fails(balances(&apart, &[1 << 50, 0, 1 << 50]), Conservation, Node(2));
}

#[test]
fn with_gains_what_arrives_counts() {
    let mut pipe = graph(&[1000, -2002], &[(0, 1, 0, None, 1), (1, 1, 0, None, 0)]);
    pipe.arcs[0].gain = 2.into();
    pipe.arcs[1].gain = 3.into();
    assert_eq!(balances(&pipe, &[1000, 0]), Ok(()));
    assert_eq!(balances(&pipe, &[1000, 2]), Ok(()));
    fails(balances(&pipe, &[1000, 3]), Conservation, Node(1));
    pipe.free.push(0);
    assert_eq!(best(&pipe, Balanced, &[1001, 0], &[0, 0], 1001).map_err(|v| v.place), Err(Arc(0)));
    pipe.arcs[0].cost = 0.into();
    assert_eq!(best(&pipe, Balanced, &[1001, 0], &[0, 0], 0), Ok(()));
    pipe.arcs.pop();
    fails(best(&pipe, Balanced, &[1001], &[2, 1], 0), Slackness, Node(0));
}

#[test]
fn the_gap_is_measured_by_the_costs_that_are_paid() {
    let rows = [(0, 1, 0, Some(999), 1), (0, 1, 0, None, 2), (0, 1, 0, None, 1 << 50)];
    let roads = graph(&[999, -999], &rows);
    assert_eq!(best(&roads, Balanced, &[998, 1, 0], &[0, 1], 1000), Ok(()));
    fails(best(&roads, Balanced, &[997, 2, 0], &[0, 1], 1001), Slackness, Arc(1));
    assert_eq!(best(&roads, Balanced, &[998, 1, 0], &[0, 2], 1000), Ok(()));
    fails(best(&roads, Balanced, &[997, 2, 0], &[0, 2], 1001), Slackness, Arc(0));
    // Large potentials excuse nothing either.
    let high = [1 << 60, (1 << 60) + 1];
    assert_eq!(best(&roads, Balanced, &[998, 1, 0], &high, 1000), Ok(()));
    fails(best(&roads, Balanced, &[997, 2, 0], &high, 1001), Slackness, Arc(1));
    fails(best(&roads, Balanced, &[998, 1, 0], &[0], 1000), Shape, Whole);

    for (objective, holds) in [(998, false), (999, true), (1001, true), (1002, false)] {
        let verdict = best(&roads, Balanced, &[998, 1, 0], &[0, 1], objective);
        assert_eq!(verdict.map_err(|v| v.property), if holds { Ok(()) } else { Err(Objective) });
    }
}

#[test]
fn an_unlimited_arc_has_an_allowance_and_a_limited_one_has_none() {
    let check = |capacity, cost| {
        let roads = graph(&[5, -5], &[(0, 1, 0, None, 1001), (0, 1, 0, capacity, cost)]);
        best(&roads, Balanced, &[5, 0], &[0, 1001], 5005)
    };
    assert_eq!(check(None, 999), Ok(()));
    fails(check(None, 998), Slackness, Arc(1));
    assert_eq!(check(Some(5), 1000), Ok(()));
    fails(check(Some(6), 1000), Slackness, Arc(1));
}

#[test]
fn a_source_with_supply_left_counts_in_the_gap() {
    let shops = graph(&[999, 999, -999], &[(0, 2, 0, None, 1), (1, 2, 0, None, 2)]);
    assert_eq!(best(&shops, Question::AtMost, &[998, 1], &[1, 0, 2], 1000), Ok(()));
    fails(best(&shops, Question::AtMost, &[997, 2], &[1, 0, 2], 1001), Slackness, Node(0));
    fails(best(&shops, Question::AtMost, &[997, 2], &[0, -1, 1], 1001), Slackness, Node(1));
    let total = |total: i64| {
        shipped(
            &shops,
            Question::AtMost,
            &numbers(&[999, 0]),
            &total.into(),
            &(&within() * &2.into()),
        )
    };
    assert_eq!([total(998), total(1000)], [Ok(()), Ok(())]);
    fails(total(997), Application, Whole);
    fails(total(1001), Application, Whole);
}

#[test]
fn room_within_the_margins_ships_no_more() {
    let check = |supply, capacity| {
        let pipe = graph(&[supply, -9000], &[(0, 1, 0, capacity, 0)]);
        best(&pipe, Question::MostShipped, &[2000], &[0, 0], 0)
    };
    assert_eq!([check(2002, None), check(9000, Some(2002))], [Ok(()), Ok(())]);
    fails(check(2003, None), Application, Node(1));
    fails(check(9000, Some(2003)), Application, Node(1));
}

#[test]
fn a_maximum_flow_and_its_cut_may_differ_by_the_tolerance() {
    let pipes = |narrow| graph(&[0; 3], &[(0, 1, 0, None, 9), (1, 2, 0, Some(narrow), 9)]);
    let check =
        |narrow, y: &[i64]| best(&pipes(narrow), Question::MaxFlow([0, 2]), &[2000; 2], y, 2000);
    assert_eq!([check(2002, &[0, 0, 1]), check(2002, &[0, 0, 50])], [Ok(()), Ok(())]);
    fails(check(2003, &[0, 0, 1]), Slackness, Arc(1));
    fails(check(2000, &[0, 0, 0]), Slackness, Node(2));

    let side =
        |side: &[bool], value: i64| cut(&pipes(2000), [0, 2], side, &value.into(), &within());
    assert_eq!([1998, 2002].map(|value| side(&[true, true, false], value)), [Ok(()), Ok(())]);
    fails(side(&[true, true, false], 1997), Application, Whole);
    fails(side(&[true, true, false], 2003), Application, Whole);
    fails(side(&[true, false, false], 2000), Application, Arc(0));
    fails(side(&[true, true, true], 0), Application, Whole);
}

#[test]
fn a_distance_may_be_off_by_the_tolerance_at_each_arc() {
    let roads = graph(&[0; 3], &[(0, 1, 0, None, 1000), (1, 2, 0, None, 2000)]);
    let check = |far: i64| {
        let known = [0, 1000, far].map(|distance| Some(distance.into()));
        distances(&roads, 0, &known, &[None, Some(0), Some(1)], &within())
    };
    assert_eq!([check(2997), check(3003)], [Ok(()), Ok(())]);
    fails(check(3004), Application, Arc(1));
    fails(check(2996), Application, Node(2));
}

#[test]
fn a_matching_has_no_margins() {
    let left = &[true, false, false];
    let jobs = |cost| graph(&[0; 3], &[(0, 1, 0, None, 1000), (0, 2, 0, None, cost)]);
    let [least, greatest] = [false, true].map(|greatest| Question::Assignment { left, greatest });
    assert_eq!(best(&jobs(999), least, &[1, 0], &[-999, 0, 0], 1000), Ok(()));
    fails(best(&jobs(998), least, &[1, 0], &[-998, 0, 0], 1000), Slackness, Arc(0));
    assert_eq!(best(&jobs(1001), greatest, &[1, 0], &[1001, 0, 0], 1000), Ok(()));
    fails(best(&jobs(998), least, &[1, 0], &[-1000, 0, -2], 1000), Slackness, Node(2));
    let nearly_all = &Exact::from(999) / &1000.into();
    fails(feasible(&jobs(9), least, &numbers(&[1, 1]), &nearly_all), Conservation, Node(0));
}

#[test]
fn only_the_rise_between_the_terminals_scales_the_gap() {
    let check = |capacity| {
        let pipe = graph(&[0; 2], &[(0, 1, 0, Some(capacity), 0)]);
        best(&pipe, Question::MaxFlow([0, 1]), &[2000], &[50, 51], 2000)
    };
    assert_eq!(check(2002), Ok(()));
    fails(check(2003), Slackness, Arc(0));
}

#[test]
fn the_sources_that_ship_most_are_measured_from_their_own_level() {
    let shops = graph(&[9, 9, -9], &[(0, 2, 0, None, 1), (1, 2, 0, None, 5)]);
    let check = |flow: &[i64], cost| best(&shops, Question::MostShipped, flow, &[-1, -5, 0], cost);
    assert_eq!(check(&[9, 0], 9), Ok(()));
    fails(check(&[0, 9], 45), Slackness, Node(1));
}

#[test]
fn a_node_on_the_way_adds_no_margin_to_the_total() {
    let chain = graph(&[1000, 0, -1000], &[(0, 1, 0, None, 0), (1, 2, 0, None, 0)]);
    let flow = numbers(&[1000; 2]);
    let check = |total: i64| shipped(&chain, Question::AtMost, &flow, &total.into(), &within());
    assert_eq!(check(1001), Ok(()));
    fails(check(1002), Application, Whole);
}
