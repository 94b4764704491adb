//! The memory that a solve asks for beforehand is about what it then takes.

use clusterflow::generate::{Family, Recipe};
use clusterflow::internals::bytes_needed;
use clusterflow::{Arc, Network, Number, Options, Rule};

fn changed(mut network: Network, change: impl Fn(usize, Arc) -> Arc) -> Network {
    for (id, arc) in network.arcs().collect::<Vec<_>>() {
        network.set_arc(id, change(id.index(), arc)).unwrap();
    }
    network
}

#[test]
fn the_need_is_not_below_the_peak_nor_far_above_it() {
    let make = |family, nodes| Recipe::new(family).nodes(nodes).build().unwrap();
    let netgen = || make(Family::Netgen, 3000);
    let [wide, huge] = ["1e20", "1e999"].map(|text| text.parse::<Number>().unwrap());
    let lone = {
        let mut network = Network::new();
        let nodes: Vec<_> = (0..20_000).map(|_| network.add_node(0)).collect();
        network.add_arc(Arc::new(nodes[0], nodes[1]).cost(&huge)).unwrap();
        network
    };
    for (name, network) in [
        ("sparse", netgen()),
        ("dense", make(Family::NetgenDense, 1000)),
        ("grid", make(Family::Grid, 10_000)),
        ("random", make(Family::Random, 6000)),
        ("fractions", make(Family::Fractions, 6000)),
        (
            "128 bits",
            changed(netgen(), |_, arc| Arc::new(arc.from, arc.to).cost(&arc.cost * &wide)),
        ),
        (
            "huge costs",
            changed(netgen(), |_, arc| Arc::new(arc.from, arc.to).cost(&arc.cost * &huge)),
        ),
        (
            "a huge capacity",
            changed(netgen(), |at, arc| if at == 0 { arc.capacity(&huge) } else { arc }),
        ),
        ("one arc", lone),
        ("gains", make(Family::NetgenGains, 3000)),
    ] {
        for rule in Rule::all_for(&network) {
            let pivots = if matches!(rule, Rule::Auto) { u64::MAX } else { 50 };
            let options = Options::new().rule(rule).max_pivots(pivots);
            let peak = allocation_counter::measure(|| drop(network.solve_with(&options))).bytes_max;
            let ratio = bytes_needed(&network, &options).unwrap() as f64 / peak as f64;
            // How many numbers get as long as the longest cannot be told beforehand.
            let most = if name.contains("huge") || name == "one arc" { 5.0 } else { 3.0 };
            assert!((1.0..most).contains(&ratio), "{name}, {rule}: {ratio:.2} times {peak}");
        }
    }
}
