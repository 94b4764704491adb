//! Flows of the greatest profit.

use clusterflow_invariants::moves::{self, Step};
use clusterflow_invariants::question::{self, Question};
use clusterflow_invariants::split::Additions;
use clusterflow_invariants::{Exact, Network, Place, Property, Violation, tolerance};

use super::{fails, graph, numbers};

const ALL: [Question; 3] =
    [Question::BalancedProfit, Question::AtMostProfit, Question::MostShippedProfit];

fn optimal(
    graph: &Network,
    question: Question,
    flow: &[i64],
    potentials: &[i64],
    objective: i64,
) -> Result<(), Violation> {
    question::optimal(graph, question, &numbers(flow), &numbers(potentials), &objective.into())
}

fn two_ways() -> Network {
    graph(&[10, -10], &[(0, 1, 0, None, 1), (0, 1, 0, None, 5)])
}

#[test]
fn the_dearest_flow_passes_and_the_cheapest_does_not() {
    for question in ALL {
        assert_eq!(optimal(&two_ways(), question, &[0, 10], &[0, -5], 50), Ok(()));
        fails(
            optimal(&two_ways(), question, &[0, 10], &[0, -5], -50),
            Property::Objective,
            Place::Whole,
        );
        fails(
            optimal(&two_ways(), question, &[10, 0], &[0, 1], 10),
            Property::Slackness,
            Place::Arc(0),
        );
        fails(
            optimal(&two_ways(), question, &[10, 0], &[0, -1], 10),
            Property::Slackness,
            Place::Arc(1),
        );
    }
}

#[test]
fn the_most_is_shipped_even_at_a_loss() {
    let loss = graph(&[10, -10], &[(0, 1, 0, None, -1)]);
    assert_eq!(optimal(&loss, Question::MostShippedProfit, &[10], &[-1, 0], -10), Ok(()));
    fails(
        optimal(&loss, Question::MostShippedProfit, &[0], &[0, 0], 0),
        Property::Application,
        Place::Node(1),
    );
}

#[test]
fn a_ray_must_earn() {
    for question in ALL {
        let unbounded = |cost| {
            let looped = graph(&[0], &[(0, 0, 0, None, cost)]);
            question::unbounded(&looped, question, &numbers(&[0]), &numbers(&[1]))
        };
        assert_eq!(unbounded(1), Ok(()));
        fails(unbounded(0), Property::Ray, Place::Whole);
        assert_eq!(unbounded(-1).unwrap_err().detail, "the ray earns -1, which is not positive");
    }
}

#[test]
fn floats_with_gains_are_held_to_the_greatest_profit() {
    let within = |flow: &[i64], potentials: &[i64], objective: i64| {
        let (flow, potentials) = (&numbers(flow), &numbers(potentials));
        tolerance::with_gains(
            &two_ways(),
            ALL[0],
            flow,
            potentials,
            &objective.into(),
            &Exact::decimal(1, -9),
        )
    };
    assert_eq!(within(&[0, 10], &[0, -5], 50), Ok(()));
    fails(within(&[0, 10], &[0, -5], -50), Property::Objective, Place::Whole);
    fails(within(&[10, 0], &[0, -5], 10), Property::Slackness, Place::Arc(0));
}

#[test]
fn costs_move_only_on_a_cycle_that_earns() {
    let measured = |question, cost: i64| {
        let [given, moved] = [cost, cost - 1].map(|cost| graph(&[0], &[(0, 0, 0, None, cost)]));
        let (none, cycle): (_, Vec<Step>) = (&Additions::default(), vec![(0, false)]);
        moves::largest_with(question, (&given, none), (&moved, none), &[cycle], &|_| 0.1)
    };
    assert_eq!(measured(Question::BalancedProfit, 100), Ok(0.01));
    fails(measured(Question::BalancedProfit, -100), Property::Shape, Place::Whole);
    fails(measured(Question::Balanced, 100), Property::Shape, Place::Whole);
}
