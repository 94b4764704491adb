//! A rule that is asked for by name keeps its pivots, and does no more work unnoticed.
//!
//! `pinned/` holds records of earlier runs, and is no oracle. A change that is meant to move a count rewrites
//! them with `PIN=1`, and the difference shows what moved.

use std::ops::ControlFlow;

use clusterflow::generate::{Family, Recipe};
use clusterflow::{Network, Options, Pivot, Rule, Vectors};

use crate::block::assignment;
use clusterflow_harness::Hooked;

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
    is_recorded(rule.name(), on_each_family(rule, |options| options));
}

fn on_each_family(rule: Rule, vary: impl Fn(Options) -> Options) -> String {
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
            let record = record(&network, vary(Options::new().rule(rule)));
            lines.push(format!("{family} {nodes} {arcs}: {record}\n"));
        }
    }
    lines.concat()
}

fn is_recorded(name: &str, lines: String) {
    let path = format!("{}/tests/solver/pinned/{name}.txt", env!("CARGO_MANIFEST_DIR"));
    if std::env::var_os("PIN").is_some() {
        std::fs::write(&path, &lines).unwrap();
    }
    assert_eq!(lines, std::fs::read_to_string(path).unwrap().replace('\r', ""));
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

#[test]
fn bland() {
    let mut lines = on_each_family(Rule::Dual, Options::always_bland);
    let network = Recipe::new(Family::Gains).nodes(16).arcs(60).seed(3).build().unwrap();
    lines += &(record(&network, Options::new().rule(Rule::Block).always_bland()) + "\n");
    is_recorded("bland", lines);
}

#[test]
fn auto_with_gains() {
    let network = Recipe::new(Family::NetgenGains).nodes(128).arcs(1024).seed(3).build().unwrap();
    is_recorded("auto-with-gains", record(&network, Options::new()) + "\n");
}

#[test]
fn block_under_the_partition() {
    is_recorded(
        "block-partitioned",
        on_each_family(Rule::Block, |options| options.partitions(true)),
    );
}

#[test]
fn block_with_a_reserve() {
    let mut rng = fastrand::Rng::with_seed(1);
    let places: Vec<usize> = (0..600).map(|_| rng.usize(..1000)).collect();
    let networks = [
        Recipe::new(Family::Netgen).nodes(400).arcs(40_000).seed(3).build().unwrap(),
        assignment(100, |left, right| (left + 1) * (right + 1)),
        assignment(300, |left, right| (left + 600 - right).pow(2)),
        assignment(300, |left, right| places[left].abs_diff(places[300 + right]).pow(2)),
        assignment(120, |left, right| places[left].abs_diff(places[300 + right]) / 50),
    ];
    let line = |network| record(network, Options::new().rule(Rule::Block)) + "\n";
    is_recorded("block-reserve", networks.iter().map(line).collect());
}

/// The twins' steps are what the rules' are compared with.
#[test]
fn twins() {
    let mut lines = String::new();
    for family in [Family::Ties, Family::Random, Family::Gains] {
        let network = Recipe::new(family).nodes(16).arcs(60).seed(3).build().unwrap();
        for rule in Rule::all_for(&network) {
            let record = record(&network, Options::new().rule(rule).reference(true));
            lines += &format!("{family} {rule}: {record}\n");
        }
    }
    is_recorded("twins", lines);
}
