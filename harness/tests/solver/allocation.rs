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
