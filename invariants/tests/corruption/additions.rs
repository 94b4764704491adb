//! Whole answers, with own demands or several sources of paths.

use clusterflow_invariants::answer::{self, Detail, Evidence};
use clusterflow_invariants::moves::{self, Entry};
use clusterflow_invariants::question::Question;
use clusterflow_invariants::quick::{Labelled, near_paths};
use clusterflow_invariants::split::Additions;
use clusterflow_invariants::{Exact, Network, Place, Property};

use super::{fails, graph, numbers};

type Lists<'a> = [&'a [i64]; 2];

fn optimal(flow: Lists, potentials: Lists, objective: i64) -> Evidence<Vec<Exact>> {
    let (flow, potentials) = (flow.map(numbers), potentials.map(numbers));
    Evidence::Optimal { flow, potentials, objective: objective.into(), tolerance: None }
}

fn own_demand(node: usize, demand: i64) -> Additions {
    Additions { own_demands: vec![(node, demand.into())], ..Additions::default() }
}

/// Node 1 has 10 more supply than demand, and has to take 3.
fn works_and_town() -> Network {
    graph(&[50, 10], &[(0, 1, 3, None, 1)])
}

#[test]
fn a_node_with_both_makes_what_it_lacks() {
    let check = |additions: &Additions, made: i64, shipped: i64| {
        let (evidence, detail) =
            (&optimal([&[3], &[made]], [&[0, 0], &[0]], 3), &Detail::Shipped(shipped.into()));
        answer::check_with(&works_and_town(), Question::AtMost, additions, evidence, detail)
    };
    assert_eq!(check(&own_demand(1, 10), 7, 10), Ok(()));
    fails(check(&own_demand(1, 10), 7, 3), Property::Application, Place::Whole);
    fails(check(&own_demand(1, 10), 6, 9), Property::Conservation, Place::Node(1));
    fails(check(&own_demand(1, 2), -1, 2), Property::Bounds, Place::Arc(1));
    fails(check(&own_demand(1, 0), 0, 3), Property::Shape, Place::Node(1));
    fails(check(&own_demand(2, 10), 7, 10), Property::Shape, Place::Node(2));
}

#[test]
fn what_it_makes_does_not_count_against_its_capacity() {
    let check = |most: i64| {
        let additions = &Additions { node_capacities: vec![(1, most.into())], ..own_demand(1, 10) };
        let evidence = &optimal([&[3], &[3, 7]], [&[0, 0], &[0, 0]], 3);
        answer::check_with(&works_and_town(), Question::AtMost, additions, evidence, &Detail::None)
    };
    assert_eq!(check(3), Ok(()));
    fails(check(2), Property::Bounds, Place::Arc(1));
}

#[test]
fn what_it_can_make_for_itself_must_be_shipped() {
    let check = |made: i64| {
        let evidence = &optimal([&[], &[made]], [&[0], &[0]], 0);
        answer::check_with(
            &graph(&[1], &[]),
            Question::MostShipped,
            &own_demand(0, 4),
            evidence,
            &Detail::None,
        )
    };
    assert_eq!(check(4), Ok(()));
    fails(check(3), Property::Application, Place::Node(0));
}

#[test]
fn its_supply_and_its_demand_each_move_on_their_own() {
    let measured = |net: i64, additions: &Additions, entry: Entry| {
        let (given, moved) = (&graph(&[0, 0], &[]), &graph(&[0, net], &[]));
        let limit = |asked| if asked == entry { 0.01 } else { 0.0 };
        moves::largest_with(
            Question::AtMost,
            (given, &own_demand(1, 100)),
            (moved, additions),
            &[],
            &limit,
        )
    };
    assert_eq!(measured(1, &own_demand(1, 100), Entry::Supply(2)), Ok(0.01));
    assert_eq!(measured(1, &own_demand(1, 99), Entry::Supply(1)), Ok(0.01));
    fails(measured(0, &own_demand(1, 101), Entry::Supply(1)), Property::Shape, Place::Node(2));
    fails(measured(0, &own_demand(1, 101), Entry::Supply(2)), Property::Shape, Place::Node(1));
    fails(measured(0, &Additions::default(), Entry::Supply(1)), Property::Shape, Place::Whole);
}

/// The sources are 0 and 1, and the second is nearer by way of the first.
fn depots() -> Network {
    graph(&[0; 3], &[(0, 1, 0, None, -1), (0, 2, 0, None, 5), (1, 2, 0, None, 3)])
}

#[test]
fn a_distance_is_from_the_nearest_source() {
    let check = |sources: &[usize], evidence, distances: [i64; 3], parents: [Option<usize>; 3]| {
        let additions =
            &Additions { terminals: [sources.to_vec(), Vec::new()], ..Additions::default() };
        let distances = numbers(&distances).into_iter().map(Some).collect();
        let detail = &Detail::ShortestPaths { distances, parents: parents.to_vec() };
        answer::check_with(&depots(), Question::ShortestPaths(0), additions, &evidence, detail)
    };
    let right = || optimal([&[2, 0, 1], &[3, 0]], [&[0, -1, 2], &[0]], 1);
    let parents = [None, Some(0), Some(2)];
    assert_eq!(check(&[0, 1], right(), [0, -1, 2], parents), Ok(()));
    fails(check(&[0, 2], right(), [0, -1, 2], parents), Property::Slackness, Place::Arc(4));
    fails(check(&[0, 3], right(), [0, -1, 2], parents), Property::Shape, Place::Node(3));
    fails(
        check(&[0, 1], right(), [0, 0, 3], [None, None, Some(2)]),
        Property::Application,
        Place::Arc(0),
    );
    fails(
        check(&[0, 1], right(), [0, -1, 2], [None, None, Some(2)]),
        Property::Application,
        Place::Node(1),
    );
    // The feed's arcs are no part of an answer.
    fails(
        check(&[0, 1], right(), [0, -1, 2], [Some(3), Some(0), Some(2)]),
        Property::Shape,
        Place::Whole,
    );
}

#[test]
fn in_floats_too() {
    let passes = |others: &[usize], labels: [f64; 3], parents: [Option<u32>; 3], flow: [i64; 2]| {
        let sources = &[&[0], others].concat();
        let paths = Labelled {
            sources,
            nearest: &labels,
            rests: &[0.0; 3],
            parents: &parents,
            flow: &flow,
        };
        near_paths(&[[0, 2], [1, 2]], [5.0, 3.0].map(Some).into_iter(), paths, 0.0)
    };
    assert!(passes(&[1], [0.0, 0.0, 3.0], [None, None, Some(1)], [0, 1]));
    assert!(!passes(&[], [0.0, 0.0, 3.0], [None, None, Some(1)], [0, 1]));
    assert!(!passes(&[1], [0.0, -1.0, 2.0], [None, None, Some(1)], [0, 1]));
    assert!(!passes(&[1], [0.0, f64::INFINITY, 5.0], [None, None, Some(0)], [1, 0]));
    assert!(!passes(&[1, 2], [0.0, 0.0, 3.0], [None, None, Some(1)], [0, 1]));
    assert!(!passes(&[1, 3], [0.0, 0.0, 3.0], [None, None, Some(1)], [0, 1]));
}
