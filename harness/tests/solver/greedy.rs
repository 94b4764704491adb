//! The gap in section 7 of the paper, and the greedy rule with gains.

use std::ops::ControlFlow;

use clusterflow::generate::{Family, Recipe};
use clusterflow::internals::Asking;
use clusterflow::invariants::{Place, Property};
use clusterflow::{Error, Options, Rule, formats};
use clusterflow_harness::Hooked;

/// No instance is smaller. A wrong pick needs a tree arc whose room has changed, an earlier pivot that
/// changed it, and two arcs to pick from; the arc that left in that pivot cannot be one of them.
const SMALLEST: &str =
    "p min 2 4\nn 1 2\nn 2 -2\na 1 2 0 6 -2\na 2 1 0 7 0\na 2 1 0 3 -3\na 1 2 0 3 -3\n";

#[test]
fn the_papers_version_picks_a_wrong_pivot_on_two_nodes_and_four_arcs() {
    let network = formats::read_problem(SMALLEST.as_bytes()).unwrap().network;
    let options = Options::new().rule(Rule::Greedy).cluster_size(6).check_invariants(true);
    assert_eq!(network.solve_with(&options).unwrap().outcome.status(), "optimal");
    let Err(Error::Check(violation)) = network.solve_with(&options.asking(Asking::Stale)) else {
        panic!("it was right")
    };
    assert_eq!(
        (violation.pivot, violation.property, violation.place),
        (Some(2), Property::BestEntering, Place::Arc(3))
    );
}

#[test]
fn with_gains_floating_point_makes_the_exact_pivots() {
    let network = Recipe::new(Family::NetgenGains).nodes(256).build().unwrap();
    let totals = |reference| {
        let mut totals = Vec::new();
        let observer = |pivot: &clusterflow::Pivot| {
            totals.push((&pivot.score * &pivot.amount).to_f64());
            ControlFlow::Continue(())
        };
        network
            .solve_observed(
                &Options::new().rule(Rule::Greedy).reference(reference).max_pivots(40),
                observer,
            )
            .unwrap();
        totals
    };
    // In floating point, too, the pruned search finds the best pivot.
    for (clustered, twin) in totals(false).into_iter().zip(totals(true)) {
        assert!((clustered - twin).abs() <= 1e-9 * twin.abs(), "{clustered} and {twin}");
    }
}
