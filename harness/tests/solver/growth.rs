//! The paper's bounds, in counted steps and pivots. Nothing here reads a clock.

use std::ops::ControlFlow;

use clusterflow::generate::{Family, Recipe};
use clusterflow::internals::two_thirds_power;
use clusterflow::{Arc, Network, NodeId, Number, Options, Rule};
use clusterflow_harness::properties::{assemble, parts};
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
fn dual_scaling_pivots_do_not_grow_with_the_supplies() {
    let rng = &mut Rng::with_seed(3);
    let (_, arcs) = parts(&Recipe::new(Family::Dense).nodes(24).build().unwrap());
    let arcs: Vec<Arc> =
        arcs.iter().map(|arc| Arc::new(arc.from, arc.to).cost(rng.u32(1..1000))).collect();
    // The nodes, with the root.
    let n = 25.0_f64;
    for spread in [false, true] {
        let mut counts = Vec::new();
        for digits in [1, 2, 5, 10, 20, 40, 60] {
            // Supplies of one size, or of every size up to it, with no round digits to end early on.
            let supply = |node: usize| {
                let digits = if spread { 1 + (digits - 1) * node / 22 } else { digits };
                let text: String = (0..digits).map(|_| rng.char('1'..='9')).collect();
                text.parse::<Number>().unwrap() * if node.is_multiple_of(2) { 1 } else { -1 }.into()
            };
            let mut supplies: Vec<Number> = (0..23).map(supply).collect();
            supplies.push(-supplies.iter().cloned().sum::<Number>());
            let options = Options::new().rule(Rule::DualScaling).check_invariants(true);
            let solution = assemble(supplies, arcs.clone()).solve_with(&options).unwrap();
            assert_eq!(solution.outcome.status(), "optimal");
            let phases = (n * (2.0 * n.log2() + 8.0))
                .min((2.0 * n * n * 10_f64.powi(digits as i32)).log2() + 2.0);
            assert!(solution.pivots as f64 <= 3.0 * n * n * phases);
            counts.push(solution.pivots);
        }
        println!("spread {spread}: {counts:?}");
        assert!(counts[6] <= 2 * counts[3], "{counts:?}");
    }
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
