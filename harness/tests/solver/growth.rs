//! The paper's bounds, in counted steps and pivots. Nothing here reads a clock.

use std::ops::ControlFlow;

use clusterflow::generate::{Family, Recipe};
use clusterflow::internals::two_thirds_power;
use clusterflow::{Arc, Network, NodeId, Number, Options, Rule};
use clusterflow_harness::Hooked;
use clusterflow_harness::properties::assemble;
use fastrand::Rng;

/// The same at every size, since the worst of more pivots is worse.
const PIVOTS: u64 = 400;

/// The mean and the greatest number of steps in a pivot.
fn steps(network: &Network, options: Options) -> [f64; 2] {
    let mut steps = Vec::new();
    let observer = |pivot: &clusterflow::Pivot| {
        steps.push(pivot.steps as f64);
        ControlFlow::Continue(())
    };
    network.solve_observed(&options.max_pivots(PIVOTS), observer).unwrap();
    assert!(steps.len() >= 100, "only {} pivots", steps.len());
    [steps.iter().sum::<f64>() / steps.len() as f64, steps.into_iter().fold(0.0, f64::max)]
}

/// The exponents of the mean and the worst, between two sizes that are 64 times apart.
fn exponents(small: [f64; 2], large: [f64; 2]) -> [f64; 2] {
    [0, 1].map(|index| (large[index] / small[index]).log(64.0))
}

fn sparse(arcs: usize) -> Network {
    Recipe::new(Family::Netgen).nodes(arcs / 8).build().unwrap()
}

/// A quarter of all pairs of nodes have an arc, and many of those want to be full.
fn dense(arcs: usize) -> Network {
    let (nodes, rng) = (2 * arcs.isqrt(), &mut Rng::with_seed(1));
    let arc = |_| {
        let [from, to] = [(); 2].map(|()| NodeId::new(rng.usize(..nodes)));
        Arc::new(from, to).capacity(rng.u32(1..1000)).cost(rng.i32(-2000..8000))
    };
    assemble(vec![Number::ZERO; nodes], (0..arcs).map(arc))
}

/// The first tree is one path through all nodes, and every other arc skips a random part of it, so
/// cycles and moved subtrees have Θ(n) nodes.
fn long_path(arcs: usize) -> Network {
    let (nodes, rng) = (arcs / 2, &mut Rng::with_seed(1));
    let mut supplies = vec![Number::ZERO; nodes];
    (supplies[0], supplies[nodes - 1]) = (1_000_000.into(), (-1_000_000).into());
    let arc = |from, to| Arc::new(NodeId::new(from), NodeId::new(to));
    let path: Vec<Arc> = (1..nodes).map(|to| arc(to - 1, to).cost(rng.u32(1..100))).collect();
    let skips = (0..nodes).map(|_| {
        let [a, b] = [(); 2].map(|()| rng.usize(..nodes));
        arc(a.min(b), a.max(b)).capacity(rng.u32(1..20_000)).cost(rng.usize(..=40 * a.abs_diff(b)))
    });
    assemble(supplies, path.into_iter().chain(skips))
}

#[test]
fn dantzig_and_dual_pivots_grow_no_faster_than_m_to_the_055() {
    type Maker = fn(usize) -> Network;
    for (name, make) in [("sparse", sparse as Maker), ("dense", dense), ("long path", long_path)] {
        let networks = [1 << 11, 1 << 17].map(make);
        for rule in [Rule::Dantzig, Rule::Dual] {
            let [small, large] =
                networks.each_ref().map(|network| steps(network, Options::new().rule(rule)));
            let found = exponents(small, large);
            println!("{name}, {rule}: {small:.0?} to {large:.0?}, exponents {found:.2?}");
            assert!(found.iter().all(|&exponent| exponent <= 0.55), "{name}, {rule}: {found:?}");
        }
    }
}

#[test]
fn the_same_count_shows_the_twin_to_be_linear() {
    let twin = || Options::new().rule(Rule::Dantzig).reference(true);
    let found = exponents(steps(&sparse(1 << 11), twin()), steps(&sparse(1 << 17), twin()));
    assert!(found.iter().all(|&exponent| exponent >= 0.9), "{found:?}");
}

#[test]
fn minor_cycles_grow_no_faster_than_k_to_the_055_and_not_with_m() {
    let list = |length| Options::new().rule(Rule::CandidateList).candidates(length);
    let networks = [1 << 12, 1 << 18].map(long_path);
    let in_k = exponents(steps(&networks[1], list(1 << 8)), steps(&networks[1], list(1 << 14)));
    // A contracted graph reaches its full size only where k is far below n.
    let in_m = exponents(steps(&networks[0], list(1 << 5)), steps(&networks[1], list(1 << 5)));
    println!("exponents in k {in_k:.2?}, in m {in_m:.2?}");
    assert!(in_k.iter().all(|&exponent| exponent <= 0.55), "{in_k:?}");
    assert!(in_m.iter().all(|&exponent| exponent <= 0.05), "{in_m:?}");
}

#[test]
fn hull_based_pivots_grow_no_faster_than_m_to_the_08() {
    let with_gains =
        |arcs: usize| Recipe::new(Family::NetgenGains).nodes(arcs / 8).build().unwrap();
    let [plain, gains, dense, path] =
        [sparse, with_gains, dense, long_path].map(|make| [1 << 10, 1 << 16].map(make));
    for (name, networks, rule) in [
        ("gains", &gains, Rule::Dantzig),
        ("gains", &gains, Rule::DantzigPlanar),
        ("long path as if with gains", &path, Rule::Dantzig),
        ("sparse", &plain, Rule::Greedy),
        ("dense", &dense, Rule::Greedy),
        ("long path", &path, Rule::Greedy),
    ] {
        let options =
            if rule == Rule::Greedy { Options::new() } else { Options::new().as_if_gains() };
        // At the paper's order the worst pivot keeps to the bound too. The default order is twice that,
        // which is faster, but leaves the smaller size so few clusters that only the mean is held to it.
        for papers in [true, false] {
            let [small, large] = networks.each_ref().map(|network| {
                let order = two_thirds_power(network.arc_count() + network.node_count());
                steps(
                    network,
                    papers
                        .then_some(order)
                        .into_iter()
                        .fold(options.clone().rule(rule), Options::cluster_size),
                )
            });
            let found @ [mean, worst] = exponents(small, large);
            println!(
                "{name}, {rule}, the paper's order {papers}: {small:.0?} to {large:.0?}, exponents {found:.2?}"
            );
            assert!(mean <= 0.8 && (worst <= 0.8 || !papers), "{name}, {rule}: {found:?}");
        }
    }
}

/// All flow is on one path. Each pivot takes a unit off the whole of it, and so changes what every other
/// arc would save; and each of those, beside one arc of the path, is always just short of the best.
fn every_push_moves_every_saving(arcs: usize) -> Network {
    let (nodes, flow) = (arcs / 2, 10_000);
    let mut supplies = vec![Number::ZERO; nodes];
    (supplies[0], supplies[nodes - 1]) = (flow.into(), (-flow).into());
    let arc = |from, to| Arc::new(NodeId::new(from), NodeId::new(to));
    let path = (1..nodes).map(|to| arc(to - 1, to).cost(100));
    let beside = (1..nodes).map(|to| arc(to - 1, to).capacity(flow - 1).cost(99));
    let length = 100 * (nodes as i64 - 1);
    let bypasses =
        (0..100).map(|unit| arc(0, nodes - 1).capacity(1).cost(length - (flow + 1 - unit)));
    assemble(supplies, path.chain(beside).chain(bypasses))
}

#[test]
fn no_push_makes_the_greedy_rule_rebuild_its_envelopes() {
    let [small, large] = [1 << 10, 1 << 16].map(|arcs| {
        let mut steps = Vec::new();
        let observer = |pivot: &clusterflow::Pivot| {
            assert!(pivot.amount == 1, "it is a bypass");
            steps.push(pivot.steps as f64);
            ControlFlow::Continue(())
        };
        let options = Options::new().rule(Rule::Greedy).max_pivots(100);
        every_push_moves_every_saving(arcs).solve_observed(&options, observer).unwrap();
        // By then the envelopes are built.
        let late = &steps[50..100];
        [late.iter().sum::<f64>() / 50.0, late.iter().copied().fold(0.0, f64::max)]
    });
    let found = exponents(small, large);
    println!("{small:.0?} to {large:.0?}, exponents {found:.2?}");
    assert!(found.iter().all(|&exponent| exponent <= 0.75), "{found:?}");
}
