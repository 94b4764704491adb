//! Tests of the checks themselves. Each takes a valid state, built here without the solver, corrupts
//! it in one way, and expects just that violation at just that place.

mod abandonment;
mod additions;
mod against_kernel;
mod answers;
mod applications;
mod bases;
mod certificates;
mod clusterings;
mod edits;
mod exact;
mod floats;
mod gains;
mod gates;
mod matched;
mod matrices;
mod moves;
mod pairings;
mod paths;
mod plans;
mod potentials;
mod profits;
mod questions;
mod quick;
mod rounded_flows;
mod screening;
mod slackness;
mod sparse;
mod tolerance;

use clusterflow_invariants::{Arc, Exact, Network, Place, Property, Violation};
use dashu_ratio::RBig;

fn numbers(values: &[i64]) -> Vec<Exact> {
    values.iter().map(|&value| value.into()).collect()
}

/// From, to, lower bound, capacity and cost.
type Row = (usize, usize, i64, Option<i64>, i64);

/// A network with the supplies that `flow` meets.
fn network(nodes: usize, rows: &[Row], flow: &[i64]) -> Network {
    let mut supplies = vec![0; nodes];
    for (&(from, to, ..), flow) in rows.iter().zip(flow) {
        supplies[from] += flow;
        supplies[to] -= flow;
    }
    let arc = |&(from, to, lower, capacity, cost): &Row| {
        Arc::new(from, to, lower.into(), capacity.map(Exact::from), cost.into())
    };
    Network::new(numbers(&supplies), rows.iter().map(arc).collect())
}

fn graph(supplies: &[i64], rows: &[Row]) -> Network {
    Network::new(numbers(supplies), network(supplies.len(), rows, &[]).arcs)
}

#[track_caller]
fn fails<T>(result: Result<T, Violation>, property: Property, place: Place) {
    let violation = result.err().expect("the check should fail");
    assert_eq!((violation.property, violation.place), (property, place), "{violation}");
}

#[test]
fn arithmetic_is_exact_across_the_edge_of_64_bits() {
    let edges = [i64::MIN, i64::MIN + 1, -(1 << 32), -1, 0, 1, 3, 1 << 32, i64::MAX];
    let big = |value: i128| Exact::from(RBig::from(value));
    for (a, b) in edges.into_iter().flat_map(|a| edges.map(|b| (a, b))) {
        let (wide_a, wide_b) = (i128::from(a), i128::from(b));
        for (x, y) in
            [(a.into(), b.into()), (big(wide_a), Exact::from(b)), (Exact::from(a), big(wide_b))]
        {
            let found = [&x + &y, &x - &y, &x * &y, -&x].map(|result| result.to_string());
            assert_eq!(
                found,
                [wide_a + wide_b, wide_a - wide_b, wide_a * wide_b, -wide_a]
                    .map(|result| result.to_string())
            );
            assert_eq!((x.partial_cmp(&y), x == y), (Some(a.cmp(&b)), a == b));
        }
    }
}

#[test]
fn a_violation_names_the_pivot_the_property_and_the_place() {
    let empty = clusterflow_invariants::certificate::feasible(&Network::default(), &numbers(&[1]));
    let mut violation = empty.unwrap_err();
    assert_eq!(violation.to_string(), "Shape fails: 1 flows where 0 belong");
    violation = violation.at_pivot(7);
    for (place, words) in [
        (Place::Node(2), "node 3"),
        (Place::Arc(2), "arc 3"),
        (Place::Vertex(2), "vertex 3"),
        (Place::Cluster(2, 4), "cluster 5 of level 3"),
        (Place::Pair(2, 4, 6), "clusters 5 and 7 of level 3"),
    ] {
        violation.place = place;
        assert_eq!(
            violation.to_string(),
            format!("pivot 7: Shape fails at {words}: 1 flows where 0 belong")
        );
    }
}
