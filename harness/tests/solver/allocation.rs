//! A pivot allocates nothing of its own. The lists of a cluster outlive it, and grow now and then.

use clusterflow::generate::{Family, Recipe};
use clusterflow::{Options, Rule};

#[test]
fn most_pivots_allocate_nothing() {
    let network = Recipe::new(Family::Netgen).nodes(4096).build().unwrap();
    for rule in [Rule::Block, Rule::Dantzig, Rule::Dual] {
        let [early, late] = [3000, 6000].map(|pivots| {
            let options = Options::new().rule(rule).max_pivots(pivots);
            let solve = || assert_eq!(network.solve_with(&options).unwrap().pivots, pivots);
            allocation_counter::measure(solve).count_total
        });
        println!("{rule}: {early}, then {late}");
        assert!(early > 0 && late - early < 600, "{rule}: {} in 3000 pivots", late - early);
    }
}

/// Their hulls are built anew for each changed pair of clusters, of which there are O(m^(1/3)).
#[test]
fn a_pivot_with_hulls_allocates_for_its_changed_pairs_alone() {
    for (family, rule) in [(Family::Netgen, Rule::Greedy), (Family::NetgenGains, Rule::Dantzig)] {
        let [small, large] = [1 << 8, 1 << 12].map(|nodes| {
            let network = Recipe::new(family).nodes(nodes).build().unwrap();
            let [early, late] = [50, 150].map(|pivots| {
                let options = Options::new().rule(rule).max_pivots(pivots);
                allocation_counter::measure(|| {
                    assert_eq!(network.solve_with(&options).unwrap().pivots, pivots)
                })
                .count_total
            });
            (late - early) as f64 / 100.0
        });
        let exponent = (large / small).log(16.0);
        println!("{family}, {rule}: {small:.0} and {large:.0} a pivot, exponent {exponent:.2}");
        assert!(exponent <= 0.55, "{family}, {rule}: {small} and {large}");
    }
}
