//! The inner loops, one at a time: `cargo bench -p clusterflow-benches`.

use std::time::Duration;

use clusterflow::check::Claim;
use clusterflow::generate::{Family, Recipe};
use clusterflow::{Network, Options, Rule, Vectors, formats};
use divan::Bencher;
use divan::counter::{BytesCount, ItemsCount};

fn main() {
    divan::Divan::default().max_time(Duration::from_secs(3)).config_with_args().main();
}

fn netgen(family: Family) -> Network {
    Recipe::new(family).nodes(1 << 12).build().expect("the size is in range")
}

/// An instance with short cycles, where pricing takes most of the time.
#[divan::bench(args = [Vectors::Portable, Vectors::Avx2, Vectors::Widest])]
fn pricing(bencher: Bencher, vectors: Vectors) {
    let network = netgen(Family::Netgen);
    bencher.bench(|| network.solve_with(&Options::new().vectors(vectors)));
}

/// A grid, where walking cycles and shifting potentials do.
#[divan::bench]
fn tree_updates(bencher: Bencher) {
    let network = netgen(Family::Grid);
    bencher.bench(|| network.solve());
}

/// The default order is about 950 here.
#[divan::bench(args = [200, 400, 800, 1600, 3200])]
fn clustered_pivots_by_order(bencher: Bencher, order: usize) {
    let (network, pivots) = (netgen(Family::Netgen), 3000);
    let options = Options::new().rule(Rule::Dantzig).cluster_size(order).max_pivots(pivots);
    bencher.counter(ItemsCount::new(pivots)).bench(|| network.solve_with(&options));
}

#[divan::bench]
fn reading(bencher: Bencher) {
    let mut file = Vec::new();
    formats::write_problem(&mut file, &netgen(Family::NetgenDense))
        .expect("memory takes every write");
    bencher.counter(BytesCount::of_slice(&file)).bench(|| formats::read_problem(&file[..]));
}

#[divan::bench]
fn certificate(bencher: Bencher) {
    let network = netgen(Family::NetgenDense);
    let claim = Claim::of(&network.solve().expect("it is valid").outcome);
    bencher.counter(ItemsCount::new(network.arc_count())).bench(|| network.check(&claim));
}
