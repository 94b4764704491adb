//! The exact finish would hide any fault of the pivots in floating point, or on rounded costs.
//! So they are judged apart.

use std::ops::ControlFlow;

use clusterflow::generate::{Family, Recipe};
use clusterflow::internals::Asking;
use clusterflow::{Arc, Network, Number, Options, Pivot, Rule};
use clusterflow_harness::Hooked;

const RULES: [Rule; 4] = [Rule::Block, Rule::Dantzig, Rule::DantzigPlanar, Rule::Greedy];

#[test]
fn they_leave_next_to_nothing_for_the_exact_finish() {
    // With this seed, rounding leaves a rate that is not quite 0 on an arc above a component's cycle.
    let network = Recipe::new(Family::NetgenGains).nodes(1024).seed(2).build().unwrap();
    for rule in RULES {
        let solution = network.solve_with(&Options::new().rule(rule)).unwrap();
        let (all, exact) = (solution.pivots, solution.work.exact_pivots);
        assert!(all > 1000 && exact <= 2, "{rule}: {exact} of {all} pivots were exact");
    }
}

#[test]
fn up_to_a_tie_for_the_leaving_arc_they_are_those_of_a_checked_run() {
    let mut network = Recipe::new(Family::NetgenGains).nodes(40).build().unwrap();
    // Rounding may settle a tie either way. This leaves none for the entering arc.
    let rng = &mut fastrand::Rng::with_seed(1);
    for (id, arc) in network.arcs().collect::<Vec<_>>() {
        let gain = &arc.gain + &format!("{}e-7", rng.u32(1..10_000)).parse().unwrap();
        network.set_arc(id, arc.gain(gain)).unwrap();
    }
    for rule in RULES {
        let [rounded, checked] = [false, true].map(|checked| {
            let mut pivots = Vec::new();
            let observer = |pivot: &Pivot| {
                pivots.push((
                    [pivot.entering, pivot.leaving],
                    [&pivot.score, &pivot.amount].map(|value| value.to_f64()),
                ));
                ControlFlow::Continue(())
            };
            let solution = network
                .solve_observed(&Options::new().rule(rule).check_invariants(checked), observer);
            assert_eq!(
                solution.unwrap().work.exact_pivots,
                if checked { pivots.len() as u64 } else { 0 }
            );
            pivots
        });
        let tie = rounded.iter().zip(&checked).position(|(near, exact)| near.0 != exact.0);
        let compared = tie.map_or(checked.len(), |tie| tie + 1);
        assert!(compared > 40, "{rule}: {compared}");
        for (near, exact) in rounded.iter().zip(&checked).take(compared) {
            let is_close = |at: usize| (near.1[at] - exact.1[at]).abs() <= 1e-8 * exact.1[at].abs();
            assert!(
                near.0[0] == exact.0[0] && is_close(0) && is_close(1),
                "{rule}: {near:?} and {exact:?}"
            );
        }
    }
}

/// In large clusters most pairs live long enough for hulls. Rounding may settle a tie either way.
#[test]
fn hulls_and_bounds_find_the_reduced_costs_of_a_scan() {
    let network = Recipe::new(Family::NetgenGains).nodes(2048).build().unwrap();
    let usual = Options::new().rule(Rule::Dantzig).max_pivots(1000);
    let scan = usual.clone().reference(true).twin_in_floats();
    let [scanned, rest @ ..] = [scan, usual.clone(), usual.asking(Asking::ByHull)].map(|options| {
        let mut pivots = Vec::new();
        let observer = |pivot: &Pivot| {
            pivots.push(([pivot.entering, pivot.leaving], pivot.score.to_f64()));
            ControlFlow::Continue(())
        };
        network.solve_observed(&options, observer).unwrap();
        pivots
    });
    for pivots in rest {
        let same = pivots.iter().zip(&scanned).take_while(|(a, b)| a.0 == b.0).count();
        println!("{same} pivots are the same");
        assert!(same >= 100, "{same}");
        for (a, b) in pivots.iter().zip(&scanned).take(same + 1) {
            assert!((a.1 - b.1).abs() <= 1e-8 * b.1.abs(), "{a:?} and {b:?}");
        }
    }
}

/// A chain of stores that leak, each of which may buy at its own price and has a demand.
fn leaky_chain(length: usize) -> Network {
    let (rng, mut network) = (&mut fastrand::Rng::with_seed(1), Network::new());
    let mut float =
        |least: f64, most: f64| Number::from_binary(least + (most - least) * rng.f64()).unwrap();
    let nodes: Vec<_> = (0..length).map(|_| network.add_node(float(-9.0, 0.0))).collect();
    for (step, &node) in nodes.iter().enumerate() {
        let price = float(0.0, 10.0) + (10 + step / 10).into();
        network.add_arc(Arc::new(node, node).cost(price).capacity(20).gain(2)).unwrap();
        let kept = nodes.get(step + 1).map(|&next| Arc::new(node, next).gain(float(0.9999, 1.0)));
        kept.into_iter().for_each(|arc| _ = network.add_arc(arc.capacity(300)).unwrap());
    }
    network
}

#[test]
fn under_a_tolerance_their_answer_stands_unless_it_is_refused() {
    for network in [leaky_chain(400), Recipe::new(Family::NetgenGains).nodes(512).build().unwrap()]
    {
        let exact = network.solve().unwrap().outcome.objective().unwrap().to_f64();
        for (tolerance, finishes) in [(1e-9, 0), (1e-20, 1)] {
            let solution = network.solve_with(&Options::new().tolerance(tolerance)).unwrap();
            assert_eq!(solution.work.exact_rounds, finishes, "{tolerance}");
            assert!((solution.outcome.objective().unwrap().to_f64() / exact - 1.0).abs() < 1e-12);
        }
    }
}

#[test]
fn pivots_on_rounded_costs_leave_next_to_nothing_and_change_no_answer() {
    let (rng, plain) = (&mut fastrand::Rng::with_seed(1), Recipe::new(Family::Netgen).nodes(512));
    // With one cost so huge, the first level sees nothing of the others.
    for huge in ["1", "1e60", "-1e60"] {
        let mut network = plain.build().unwrap();
        for (id, arc) in network.arcs().collect::<Vec<_>>() {
            let cost = if id.index() == 7 { huge.parse() } else { Number::try_from(rng.f64()) };
            network.set_arc(id, arc.cost(cost.unwrap())).unwrap();
        }
        let [auto, block] = [Rule::Auto, Rule::Block]
            .map(|rule| network.solve_with(&Options::new().rule(rule)).unwrap());
        assert_eq!(auto.outcome.objective(), block.outcome.objective());
        assert!(auto.pivots > 300 && auto.work.exact_pivots == 0, "{:?}", auto.work);
    }
}

/// A ring with chords, in which three nodes of a thousand have any flow to speak of.
#[test]
fn the_default_rule_does_not_wander_among_nodes_with_no_flow() {
    let (nodes, rng) = (1500, &mut fastrand::Rng::with_seed(1));
    let mut network = Network::new();
    let supply = |node| {
        [(0, 200), (700, -10), (1000, -10)].iter().find(|it| it.0 == node).map_or(0, |it| it.1)
    };
    let ids: Vec<_> = (0..nodes).map(|node| network.add_node(supply(node))).collect();
    for node in 0..nodes {
        network.add_arc(Arc::new(ids[node], ids[(node + 1) % nodes]).cost(500)).unwrap();
    }
    for _ in 0..3500 {
        let gain: Number = ["0.85", "0.9", "0.95", "0.98", "1"][rng.usize(..5)].parse().unwrap();
        let arc = Arc::new(ids[rng.usize(..nodes)], ids[rng.usize(..nodes)]);
        network.add_arc(arc.cost(rng.u8(1..100)).capacity(rng.u8(10..50)).gain(gain)).unwrap();
    }
    let problem =
        clusterflow::Problem::min_cost_flow(&network, clusterflow::Supplies::AtMost).unwrap();
    let solution = problem.solve(&Options::new().max_pivots(40_000)).unwrap();
    assert_eq!((solution.outcome.status(), solution.work.exact_pivots), ("optimal", 0));
}
