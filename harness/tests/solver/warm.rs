//! What a warm start saves, and which bases it refuses.

use clusterflow::generate::{Family, Recipe};
use clusterflow::{Arc, ArcId, Network, NodeId, Options, Rule};
use clusterflow_harness::{Case, Decode};
use fastrand::Rng;

#[test]
fn one_change_in_a_thousand_takes_a_tenth_of_the_pivots() {
    let original = Recipe::new(Family::Netgen).nodes(1 << 14).seed(13502460).build().unwrap();
    let basis = original.solve().unwrap().outcome.basis().unwrap().clone();
    type Change = fn(Arc, &mut Rng) -> Arc;
    let changes: [(Change, Rule); 2] = [
        (|arc, rng| arc.capacity(rng.u32(1..=1000)), Rule::Dual),
        (|arc, rng| arc.cost(rng.u32(1..=10_000)), Rule::Block),
    ];
    for (change, rule) in changes {
        let (mut network, rng) = (original.clone(), &mut Rng::with_seed(1));
        for _ in 0..network.arc_count() / 1000 {
            let id = ArcId::new(rng.usize(..network.arc_count()));
            network.set_arc(id, change(network.arc(id).unwrap(), rng)).unwrap();
        }
        // Most of a cold solve by `auto` is no pivots.
        let cold = network.solve_with(&Options::new().rule(Rule::Block)).unwrap();
        let warm = network.solve_with(&Options::new().warm_start(basis.clone())).unwrap();
        println!("{rule}: {} pivots warm, {} cold", warm.pivots, cold.pivots);
        assert_eq!((warm.outcome.objective(), warm.rule), (cold.outcome.objective(), rule));
        assert!(warm.pivots > 0 && 10 * warm.pivots <= cold.pivots);
    }
}

#[test]
fn a_stopped_run_resumes_with_the_pivots_that_it_had_left() {
    let case = Case::from_bytes(&[]).with(Recipe::new(Family::Netgen).nodes(200).build().unwrap());
    let unnumbered = |trace: &str| {
        trace.lines().map(|line| line.split_once(',').unwrap().1.to_owned()).collect::<Vec<_>>()
    };
    for rule in [Rule::Dantzig, Rule::Dual] {
        let options = || Options::new().rule(rule);
        let (_, whole) = case.trace(&options());
        let (stopped, first) = case.trace(&options().max_pivots(40));
        assert_eq!((stopped.outcome.status(), stopped.pivots), ("stopped", 40));
        let (_, rest) = case.trace(&options().warm_start(stopped.outcome.basis().unwrap().clone()));
        assert_eq!(unnumbered(&(first + &rest)), unnumbered(&whole), "{rule}");
    }
}

#[test]
fn a_basis_of_another_network_is_refused_with_the_cause() {
    let make = |nodes, arcs| Recipe::new(Family::Ties).nodes(nodes).arcs(arcs).build().unwrap();
    let options =
        Options::new().warm_start(make(8, 20).solve().unwrap().outcome.basis().unwrap().clone());
    let mut rewired: Network = make(8, 20);
    rewired.set_arc(ArcId::new(3), Arc::new(NodeId::new(7), NodeId::new(7))).unwrap();
    for (network, cause) in
        [(make(9, 20), "it has 8 nodes"), (make(8, 19), "it has 20 arcs"), (rewired, "other ends")]
    {
        let message = network.solve_with(&options).unwrap_err().to_string();
        assert!(
            message.starts_with("the basis does not fit") && message.contains(cause),
            "{message}"
        );
    }
}

#[test]
fn auto_gives_up_on_dual_pivots_when_the_basis_is_far_off() {
    let network = Recipe::new(Family::Netgen).build().unwrap();
    let first = network.solve_with(&Options::new().rule(Rule::Dual).max_pivots(0)).unwrap().outcome;
    let options = Options::new().warm_start(first.basis().unwrap().clone());
    let warm = network.solve_with(&options).unwrap();
    assert_eq!(
        (warm.rule, warm.outcome.objective()),
        (Rule::Block, network.solve().unwrap().outcome.objective())
    );
    // The budget is 128 pivots here, and a caller's limit holds on either side of it.
    for (limit, rule) in [(100, Rule::Dual), (128, Rule::Dual), (200, Rule::Block)] {
        let stopped = network.solve_with(&options.clone().max_pivots(limit)).unwrap();
        assert_eq!(
            (stopped.outcome.status(), stopped.pivots, stopped.rule),
            ("stopped", limit, rule)
        );
    }
}
