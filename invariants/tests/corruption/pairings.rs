//! Assignments with capacities or a cost limit.

use clusterflow_invariants::answer::{self, Detail};
use clusterflow_invariants::question::{self, Pairing, Question, Size};
use clusterflow_invariants::split::Additions;
use clusterflow_invariants::{Exact, Network, Place, Property, Violation, moves};

use super::{fails, graph, numbers};

/// The first two nodes are on the left.
fn pairing(capacities: [i64; 4], size: Size) -> Pairing {
    let capacities = numbers(&capacities).into_iter().enumerate().collect();
    Pairing { left: vec![true, true, false, false], capacities, greatest: false, size }
}

fn complete() -> Network {
    graph(
        &[0; 4],
        &[(0, 2, 0, None, 1), (0, 3, 0, None, 6), (1, 2, 0, None, 2), (1, 3, 0, None, 9)],
    )
}

fn optimal(
    pairing: &Pairing,
    flow: [i64; 4],
    potentials: [i64; 4],
    objective: i64,
) -> Result<(), Violation> {
    let (flow, potentials) = (&numbers(&flow), &numbers(&potentials));
    question::optimal(&complete(), Question::Pairs(pairing), flow, potentials, &objective.into())
}

#[test]
fn a_node_has_no_more_partners_than_its_capacity() {
    let both =
        |capacities| optimal(&pairing(capacities, Size::Filled), [1, 0, 1, 0], [-1, -2, 0, 0], 3);
    assert_eq!(both([1, 1, 2, 1]), Ok(()));
    fails(both([1, 1, 1, 2]), Property::Conservation, Place::Node(2));
    fails(both([1, 0, 2, 1]), Property::Conservation, Place::Node(1));
    fails(both([1, 1, 2, -1]), Property::Shape, Place::Node(3));
}

#[test]
fn the_side_with_the_smaller_total_is_filled() {
    let both =
        |capacities| optimal(&pairing(capacities, Size::Filled), [1, 0, 1, 0], [0, 0, 2, 0], 3);
    assert_eq!(both([2, 2, 2, 0]), Ok(()));
    fails(both([2, 2, 2, 1]), Property::Conservation, Place::Node(3));
}

#[test]
fn a_pair_is_chosen_at_most_once() {
    let twice = optimal(&pairing([2, 0, 2, 2], Size::Filled), [2, 0, 0, 0], [-1, 0, 0, 0], 2);
    fails(twice, Property::Bounds, Place::Arc(0));
    assert_eq!(
        optimal(&pairing([2, 0, 2, 2], Size::Filled), [1, 1, 0, 0], [-6, 0, 0, 0], 7),
        Ok(())
    );
}

#[test]
fn the_most_pairs_count_the_capacities() {
    let most =
        |capacities| optimal(&pairing(capacities, Size::Most), [1, 0, 0, 0], [-1, -1, 0, 0], 1);
    assert_eq!(most([1, 1, 1, 0]), Ok(()));
    fails(most([1, 1, 2, 0]), Property::Application, Place::Node(2));
}

#[test]
fn under_a_cost_limit_just_the_pairs_that_pay_are_chosen() {
    let limited = |limit: i64| pairing([1; 4], Size::Limited(limit.into()));
    assert_eq!(optimal(&limited(5), [1, 0, 0, 0], [0, 0, -4, 0], 1), Ok(()));
    fails(optimal(&limited(5), [1, 0, 0, 0], [0, 0, -4, 0], -4), Property::Objective, Place::Whole);
    fails(optimal(&limited(5), [0; 4], [0; 4], 0), Property::Slackness, Place::Arc(0));
    fails(optimal(&limited(5), [0; 4], [0, 0, -4, 0], 0), Property::Slackness, Place::Node(2));
    // These potentials prove the best full assignment, whose second pair does not pay.
    fails(optimal(&limited(5), [0, 1, 1, 0], [0, 0, -3, 1], 8), Property::Slackness, Place::Arc(0));
    fails(
        optimal(&limited(5), [0, 1, 1, 0], [1, 0, -3, 2], 8),
        Property::Slackness,
        Place::Node(3),
    );
    let greatest = &Pairing { greatest: true, ..limited(5) };
    assert_eq!(optimal(greatest, [0, 0, 0, 1], [0, 0, 0, -4], 9), Ok(()));
    fails(optimal(greatest, [1, 0, 0, 0], [0, 0, -4, 0], 1), Property::Slackness, Place::Arc(0));
}

#[test]
fn a_neighbour_offers_no_more_than_its_capacity_or_its_arcs() {
    let crowded = |capacities, size, nodes: [u8; 4], partners: [u8; 4]| {
        let [nodes, partners] =
            [nodes, partners].map(|set| set.iter().map(|&is| is == 1).collect());
        let (pairing, stated) =
            (&pairing(capacities, size), &Detail::TooFewPartners { nodes, partners });
        answer::detail(&complete(), Question::Pairs(pairing), stated, None::<(&Vec<Exact>, _)>)
    };
    let (first, right) = ([1, 0, 0, 0], [0, 0, 1, 1]);
    assert_eq!(crowded([3, 1, 9, 9], Size::Filled, first, right), Ok(()));
    assert_eq!(crowded([2, 1, 9, 0], Size::Filled, first, right), Ok(()));
    fails(crowded([2, 1, 9, 9], Size::Filled, first, right), Property::Application, Place::Whole);
    fails(crowded([3, 1, 1, 1], Size::Filled, first, right), Property::Application, Place::Node(0));
    fails(
        crowded([3, 1, 9, 9], Size::Filled, first, [0, 0, 1, 0]),
        Property::Application,
        Place::Arc(1),
    );
    fails(
        crowded([3, 1, 9, 9], Size::Filled, first, [0, 1, 1, 1]),
        Property::Application,
        Place::Node(1),
    );
    fails(crowded([3, 1, 9, 9], Size::Most, first, right), Property::Application, Place::Whole);
}

#[test]
fn a_cut_counts_each_pair_once() {
    let short = |capacities, by: i64| {
        let (pairing, multipliers) = (&pairing(capacities, Size::Filled), &numbers(&[1, 0, 0, 0]));
        question::infeasible(&complete(), Question::Pairs(pairing), multipliers, Some(&by.into()))
    };
    assert_eq!(short([3, 1, 9, 9], 1), Ok(()));
    fails(short([2, 1, 9, 9], 0), Property::Farkas, Place::Whole);
}

#[test]
fn nothing_of_an_assignment_moves() {
    let (pairing, same) = (&pairing([1; 4], Size::Filled), (&complete(), &Additions::default()));
    fails(
        moves::largest_with(Question::Pairs(pairing), same, same, &[], &|_| 0.1),
        Property::Shape,
        Place::Whole,
    );
}
