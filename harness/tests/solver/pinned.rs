//! A rule that is asked for by name keeps its pivots, and does no more work unnoticed.
//!
//! `pinned/` holds records of earlier runs, and is no oracle. A change that is meant to move a count rewrites
//! them with `PIN=1`, and the difference shows what moved.

use std::ops::ControlFlow;

use clusterflow::generate::{Family, Recipe};
use clusterflow::{Network, Options, Pivot, Rule, Vectors};

fn record(network: &Network, options: Options) -> String {
    let (mut hash, mut steps) = (0_u32, 0);
    let observer = |pivot: &Pivot| {
        for arc in [pivot.entering, pivot.leaving] {
            hash = (hash ^ arc as u32).wrapping_mul(0x0100_0193);
        }
        steps += pivot.steps;
        ControlFlow::Continue(())
    };
    let solution = network.solve_observed(&options.vectors(Vectors::Portable), observer).unwrap();
    let (pivots, degenerate, work) = (solution.pivots, solution.degenerate_pivots, solution.work);
    let others = [work.major_cycles, work.major_steps, work.sends, work.exact_pivots];
    format!("{pivots} pivots ({degenerate} degenerate) {hash:08x}, {steps} steps, {others:?}")
}

fn keeps_its_record(rule: Rule) {
    let mut lines = Vec::new();
    for (family, nodes, arcs) in [
        (Family::Ties, 30, 120),
        (Family::Wide, 30, 120),
        (Family::Path, 150, 500),
        (Family::Netgen, 96, 4000),
        (Family::Netgen, 256, 2048),
        (Family::Gains, 30, 150),
        (Family::GainChains, 30, 90),
        (Family::NetgenGains, 128, 1024),
    ] {
        let network = Recipe::new(family).nodes(nodes).arcs(arcs).seed(3).build().unwrap();
        if Rule::all_for(&network).contains(&rule) {
            let record = record(&network, Options::new().rule(rule));
            lines.push(format!("{family} {nodes} {arcs}: {record}\n"));
        }
    }
    let path = format!("{}/tests/solver/pinned/{rule}.txt", env!("CARGO_MANIFEST_DIR"));
    if std::env::var_os("PIN").is_some() {
        std::fs::write(&path, lines.concat()).unwrap();
    }
    assert_eq!(lines.concat(), std::fs::read_to_string(path).unwrap().replace('\r', ""));
}

macro_rules! records {
    ($($name:ident $rule:ident),*) => {$(
        #[test]
        fn $name() {
            keeps_its_record(Rule::$rule);
        }
    )*};
}
records!(
    block Block, dantzig Dantzig, dantzig_planar DantzigPlanar, candidate_list CandidateList,
    multilevel Multilevel, dual Dual, dual_scaling DualScaling, greedy Greedy
);
