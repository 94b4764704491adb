//! Counted work from the first pivot to the last, since late pivots need not be like early ones.

use std::ops::ControlFlow;

use clusterflow::generate::{Family, Recipe};
use clusterflow::{Options, Pivot, Rule, Solution};

/// A solve of NETGEN-8, and the steps of each pivot.
fn solve(family: Family, arcs: usize, rule: Rule) -> (Solution, Vec<u64>) {
    let (network, mut steps) = (Recipe::new(family).nodes(arcs / 8).build().unwrap(), Vec::new());
    let observer = |pivot: &Pivot| {
        steps.push(pivot.steps);
        ControlFlow::Continue(())
    };
    let solution = network.solve_observed(&Options::new().rule(rule), observer).unwrap();
    assert_eq!(solution.outcome.status(), "optimal");
    assert_eq!(solution.work.exact_pivots, 0, "the steps of block search would be counted");
    (solution, steps)
}

fn mean(steps: &[u64]) -> f64 {
    steps.iter().sum::<u64>() as f64 / steps.len() as f64
}

#[test]
fn steps_keep_to_their_bounds_to_the_end() {
    // With hulls the steps are held to m^(2/3) log m, here from 2^9 to 2^13 arcs.
    let with_hulls = 2.0 / 3.0 + (13.0_f64 / 9.0).log(16.0);
    for (family, rule, most) in [
        (Family::Netgen, Rule::Dantzig, 0.55),
        (Family::Netgen, Rule::Dual, 0.55),
        (Family::Netgen, Rule::DualScaling, 0.55),
        (Family::Netgen, Rule::CandidateList, 0.55),
        (Family::Netgen, Rule::Multilevel, 0.55),
        (Family::Netgen, Rule::Greedy, with_hulls),
        (Family::NetgenGains, Rule::Dantzig, with_hulls),
        (Family::NetgenGains, Rule::DantzigPlanar, with_hulls),
    ] {
        // With fewer arcs there are too few clusters for their share of a pivot to show.
        let smallest = if family == Family::Netgen { 1 << 11 } else { 1 << 9 };
        let [small, large] = [smallest, 16 * smallest].map(|arcs| {
            let (solution, steps) = solve(family, arcs, rule);
            let major = solution.work.major_steps as f64 / steps.len() as f64;
            [mean(&steps) + major, mean(&steps[3 * steps.len() / 4..])]
        });
        let found = [0, 1].map(|at| (large[at] / small[at]).log(16.0));
        println!(
            "{family}, {rule}: all pivots and the last quarter: {large:.0?}, exponents {found:.2?}"
        );
        assert!(found.iter().all(|&exponent| exponent <= most), "{family}, {rule}: {found:?}");
    }
}

#[test]
fn a_major_cycle_serves_many_pivots_and_sends_keep_to_their_bound() {
    let (Solution { pivots, work, .. }, _) = solve(Family::Netgen, 1 << 13, Rule::CandidateList);
    println!("{pivots} pivots, {work:?}");
    assert!((2..pivots / 20).contains(&work.major_cycles), "{work:?}");
    // Each capacitated arc is a node of the transshipment problem, and no supply there is above 2^16. The
    // bound is that of the manual: 3N sends in each of log(2NB) phases.
    let (nodes, (Solution { work, .. }, _)) =
        (9_u64 << 10, solve(Family::Netgen, 1 << 13, Rule::DualScaling));
    let phases = u64::from((2 * nodes).ilog2()) + 16;
    assert!((nodes..3 * nodes * phases).contains(&work.sends), "{work:?}");
}
