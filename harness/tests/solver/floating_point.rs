//! With gains, the exact finish would hide any fault of the floating-point pivots. So they are judged apart.

use std::ops::ControlFlow;

use clusterflow::generate::{Family, Recipe};
use clusterflow::internals::Asking;
use clusterflow::{Options, Pivot, Rule};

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
