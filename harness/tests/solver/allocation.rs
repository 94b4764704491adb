//! A pivot allocates nothing of its own. The lists of a cluster outlive it, and grow now and then.

use clusterflow::formats::{self, Document};
use clusterflow::generate::{Family, Recipe};
use clusterflow::{Number, Options, Rule};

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
        assert!(early > 0 && late < early + 600, "{rule}: {early}, then {late}");
    }
}

/// Few pairs of clusters live long enough to get a hull, and the others are kept in flat lists.
#[test]
fn a_pivot_with_hulls_allocates_a_few_times_at_any_size() {
    for (family, rule) in [(Family::Netgen, Rule::Greedy), (Family::NetgenGains, Rule::Dantzig)] {
        for nodes in [1 << 8, 1 << 12] {
            let network = Recipe::new(family).nodes(nodes).build().unwrap();
            let [early, late] = [nodes as u64 / 4, nodes as u64].map(|pivots| {
                let options = Options::new().rule(rule).max_pivots(pivots);
                let solve = || assert_eq!(network.solve_with(&options).unwrap().pivots, pivots);
                allocation_counter::measure(solve).count_total
            });
            let each = (late - early) as f64 / (0.75 * nodes as f64);
            println!("{family}, {rule}, {nodes} nodes: {each:.1} a pivot");
            assert!(each <= 20.0, "{family}, {rule}, {nodes} nodes: {each}");
        }
    }
}

#[test]
fn floats_and_long_decimals_take_no_allocation_for_each_arc() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let floats: Vec<f64> = (0..300 * 300).map(|_| rng.f64()).collect();
    let arc = |(at, cost)| format!("a {} {} {cost}\n", 1 + at / 300, 301 + at % 300);
    let left: String = (1..=300).map(|node| format!("n {node}\n")).collect();
    let file = format!(
        "p asn 600 90000\n{left}{}",
        floats.iter().enumerate().map(arc).collect::<String>()
    );
    let decimals = || {
        let document = formats::read_problem(file.as_bytes()).unwrap();
        assert_eq!(document.problem().unwrap().solve(&Options::new()).unwrap().tolerance, None);
    };
    let binary = || {
        let pair = |(at, &cost)| (at / 300, at % 300, Number::from_binary(cost).unwrap());
        let document =
            Document::transportation([1; 300], [1; 300], floats.iter().enumerate().map(pair));
        document.unwrap().network.solve_with(&Options::new().tolerance(1e-12)).unwrap();
    };
    for count in [allocation_counter::measure(decimals), allocation_counter::measure(binary)] {
        assert!(count.count_total < 20 * 600, "{count:?}");
    }
}
