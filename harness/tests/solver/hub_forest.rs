//! The guess for a forest with a hub. The pivots would hide a wrong one, so it must leave them nothing.

use std::collections::BTreeMap;

use clusterflow::{Arc, Guess, Network, NodeId, Number, Options, Precision, Rule};
use clusterflow_harness::properties::{answer, assemble};
use fastrand::Rng;

const NODES: usize = 300;

/// The hub is node 0. Each scale makes the numbers wider, and small ranges make many ties.
fn forest_with_hub(rng: &mut Rng) -> Network {
    let (reach, range, unlimited) = ([1, 3, NODES][rng.usize(..3)], rng.i64(1..50), rng.u8(..3));
    let [cost_scale, flow_scale]: [Number; 2] =
        [(); 2].map(|_| ["1", "1", "1e20", "1e40"][rng.usize(..4)].parse().unwrap());
    let mut ends = Vec::new();
    for node in 1..NODES {
        let parent = rng.usize(node.saturating_sub(reach)..node);
        for other in [parent, parent, parent, 0, 0, node] {
            if rng.u8(..3) > 0 {
                ends.push(if rng.bool() { [node, other] } else { [other, node] });
            }
        }
    }
    let (mut supplies, is_bounded) = (vec![0; NODES], rng.u8(..8) > 0);
    let mut arcs = Vec::new();
    for [from, to] in ends {
        let (lower, width) = (rng.i64(-1..2), rng.i64(0..=range));
        let flow = lower + rng.i64(0..=width);
        supplies[from] += flow;
        supplies[to] -= flow;
        let (is_unlimited, cost) = (rng.u8(..4) < unlimited, rng.i64(-range..=range));
        let cost = if is_unlimited && is_bounded { cost.abs() / 2 } else { cost };
        let arc = Arc::new(NodeId::new(from), NodeId::new(to))
            .cost(&cost_scale * &cost.into())
            .lower(&flow_scale * &lower.into());
        arcs.push(if is_unlimited {
            arc
        } else {
            arc.capacity(&flow_scale * &(lower + width).into())
        });
    }
    if rng.u8(..4) == 0 {
        supplies[0] -= range;
        supplies[rng.usize(1..NODES)] += range;
    }
    assemble(supplies.into_iter().map(|supply| &flow_scale * &supply.into()), arcs)
}

#[test]
fn it_finds_an_optimal_basis_just_where_there_is_one() {
    let mut statuses = BTreeMap::new();
    for seed in 0..200 {
        let network = forest_with_hub(&mut Rng::with_seed(seed));
        let [guessed, named] = [Rule::Auto, Rule::Block]
            .map(|rule| network.solve_with(&Options::new().rule(rule)).unwrap());
        assert_eq!(answer(&guessed.outcome), answer(&named.outcome), "{seed}");
        *statuses.entry(guessed.outcome.status()).or_insert(0) += 1;
        if guessed.outcome.status() == "optimal" {
            assert_eq!((guessed.guess, guessed.pivots), (Guess::DynamicProgramming, 0), "{seed}");
        }
    }
    assert!(statuses.len() == 3 && statuses["optimal"] > 100, "{statuses:?}");
}

/// The dual of the rising fit to a random walk, which has many ties.
fn isotonic_regression(points: usize) -> Network {
    let (rng, hub, mut value) = (&mut Rng::with_seed(1), NodeId::new(points), 0);
    let mut arcs = Vec::new();
    for point in 0..points {
        value += rng.i32(-2..=2);
        let (node, cost) =
            (NodeId::new(point), Number::from_binary(f64::from(value) / 10.0).unwrap());
        arcs.push(Arc::new(hub, node).cost(-&cost).capacity(1));
        arcs.push(Arc::new(node, hub).cost(cost).capacity(1));
        arcs.extend((point > 0).then(|| Arc::new(NodeId::new(point - 1), node)));
    }
    assemble(vec![Number::ZERO; points + 1], arcs)
}

#[test]
fn isotonic_regression_takes_a_few_steps_for_each_point() {
    for points in [1000, 10_000] {
        let options = Options::new().floats(Precision::Double);
        let solution = isotonic_regression(points).solve_with(&options).unwrap();
        assert_eq!((solution.outcome.status(), solution.pivots), ("optimal", 0));
        assert!((2..200).contains(&(solution.work.guess_steps / points as u64)));
    }
}

#[test]
fn one_arc_that_closes_a_cycle_of_the_forest_ends_it() {
    let mut network = isotonic_regression(NODES);
    network.add_arc(Arc::new(NodeId::new(5), NodeId::new(7))).unwrap();
    assert_eq!(network.solve().unwrap().guess, Guess::PathsToDemand);
}
