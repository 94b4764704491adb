//! Sensitivity, paths and shortages.

use std::collections::BTreeMap;
use std::sync::Arc as Shared;
use std::sync::atomic::AtomicBool;

use clusterflow::generate::{Family, Recipe};
use clusterflow::{
    Columns, Error, Limit, Network, NodeId, Number, Options, Precision, Problem, Rule, Sensitivity,
    Supplies,
};
use clusterflow_harness::Input;
use clusterflow_harness::properties::{Scenario, analyses_agree_with_solving_again};

fn float(value: f64) -> Number {
    Number::from_binary(value).unwrap()
}

fn sensitivity(network: &Network, supplies: Supplies, options: &Options) -> Sensitivity {
    let problem = Problem::min_cost_flow(network, supplies).unwrap();
    problem.sensitivity(&problem.solve(options).unwrap(), options).unwrap()
}

#[test]
fn every_analysis_agrees_with_solving_again() {
    let mut seen = BTreeMap::new();
    for seed in (0..800).chain([4247]) {
        let scenario = Input::<Scenario>::seeded(seed).get();
        let found = std::panic::catch_unwind(|| analyses_agree_with_solving_again(&scenario));
        let status = found.unwrap_or_else(|_| panic!("seed {seed}: {scenario:?}"));
        *seen.entry((status, scenario.network.has_gains())).or_insert(0) += 1;
    }
    for status in ["optimal", "infeasible"] {
        assert!([false, true].iter().all(|&gains| seen[&(status, gains)] > 30), "{seen:?}");
    }
}

#[test]
fn prices_are_the_same_under_every_rule() {
    for family in [Family::Ties, Family::Gains] {
        let mut compared = 0;
        for seed in 0..40 {
            let network = Recipe::new(family).seed(seed).build().unwrap();
            if network.solve().unwrap().outcome.objective().is_none() {
                continue;
            }
            let of_the_problem = |rule| {
                let it = sensitivity(&network, Supplies::Exact, &Options::new().rule(rule));
                (it.price_up, it.price_down, it.capacity_value, it.unique)
            };
            let first = of_the_problem(Rule::Auto);
            assert!(Rule::all_for(&network).into_iter().all(|rule| of_the_problem(rule) == first));
            compared += 1;
        }
        assert!(compared > 10, "{family}: {compared}");
    }
}

/// A tenth of each number, as a float, is not quite what was meant.
#[test]
fn floats_give_the_values_of_the_numbers_that_were_meant() {
    let mut compared = 0;
    for seed in 0..600 {
        let Scenario { network, .. } = Input::<Scenario>::seeded(seed).get();
        let tenth = |number: &Number| float(number.to_f64() / 10.0);
        let mut rounded = network.clone();
        network.nodes().for_each(|(node, supply)| _ = rounded.set_supply(node, tenth(&supply)));
        for (id, mut arc) in network.arcs() {
            (arc.lower, arc.capacity) = (tenth(&arc.lower), arc.capacity.as_ref().map(tenth));
            (arc.cost, arc.gain) = (tenth(&arc.cost), float(arc.gain.to_f64()));
            rounded.set_arc(id, arc).unwrap();
        }
        let problem = Problem::min_cost_flow(&network, Supplies::AtMost).unwrap();
        let solution = problem.solve(&Options::new()).unwrap();
        let Ok(exact) = problem.sensitivity(&solution, &Options::new()) else { continue };
        let options = Options::new().floats(Precision::Double).binary_floats(true);
        let near = sensitivity(&rounded, Supplies::AtMost, &options);
        let savings =
            |it: &Sensitivity| it.capacity_value.iter().cloned().map(Some).collect::<Vec<_>>();
        let all =
            |it: &Sensitivity| [it.price_up.clone(), it.price_down.clone(), savings(it)].concat();
        for (exact, near) in all(&exact).into_iter().zip(all(&near)) {
            let gap =
                exact.as_ref().zip(near.as_ref()).map(|(a, b)| a.to_f64() / 10.0 - b.to_f64());
            assert!(
                gap.map_or(exact == near, |gap| gap.abs() < 1e-9),
                "{seed}: {exact:?}, {near:?} in {network:?}"
            );
        }
        compared += 1;
    }
    assert!(compared > 200, "{compared}");
}

#[test]
fn a_huge_cost_hides_no_small_price() {
    let costs = [1e18, 0.25, 0.75].map(float);
    let columns = Columns::new([1, 5, -6], [0, 1, 1], [1, 2, 2], costs);
    let network = columns.capacities([None, Some(6), None]).build().unwrap();
    let found = sensitivity(&network, Supplies::Exact, &Options::new().floats(Precision::Double));
    assert_eq!((&found.price_up[2], &found.cost_max[1]), (&Some(float(0.75)), &Some(float(0.75))));
}

#[test]
fn a_flow_that_is_not_an_optimum_is_refused() {
    let network =
        Columns::new([2, -2], [0, 0], [1, 1], [1, 4]).capacities([Some(2); 2]).build().unwrap();
    let problem = Problem::min_cost_flow(&network, Supplies::Exact).unwrap();
    for (flow, cause) in [
        (vec![1, 1], "not optimal"),
        (vec![1, 0], "supplies and bounds"),
        (vec![3, -1], "supplies and bounds"),
        (vec![2], "1 numbers for the 2 arcs"),
    ] {
        let refused = problem.sensitivity_of(&flow.into_iter().collect(), &Options::new());
        assert!(refused.unwrap_err().to_string().contains(cause), "{cause}");
    }
}

#[test]
fn a_long_analysis_hears_an_interrupt() {
    let network = Recipe::new(Family::Netgen).nodes(30_000).arcs(120_000).build().unwrap();
    let problem = Problem::min_cost_flow(&network, Supplies::Exact).unwrap();
    let solution = problem.solve(&Options::new()).unwrap();
    let options = Options::new().interrupt(Shared::new(AtomicBool::new(true)));
    assert!(matches!(problem.sensitivity(&solution, &options), Err(Error::Stopped)));
}

#[test]
fn rounding_leaves_no_path_of_its_own() {
    let supplies = [0.1, 0.2, 0.0, -0.3].map(float);
    let network = Columns::new(supplies, [0, 1, 2], [2, 2, 3], [1; 3]).build().unwrap();
    let problem = Problem::min_cost_flow(&network, Supplies::Exact).unwrap();
    let options = Options::new().floats(Precision::Double).binary_floats(true);
    let paths = problem.paths(&problem.solve(&options).unwrap(), &options).unwrap();
    let found: Vec<_> =
        paths.iter().map(|path| (path.nodes[0].index(), path.nodes.len())).collect();
    assert_eq!(found, [(0, 3), (1, 3)]);
}

#[test]
fn a_node_that_supplies_itself_has_a_path_and_a_price() {
    // The second node can make 20 and needs 10, and must take 3 from the first.
    let network = Columns::new([50, 10], [0], [1], [1]).lower([3]).build().unwrap();
    let problem = Problem::min_cost_flow(&network, Supplies::AtMost).unwrap();
    let (problem, options) =
        (problem.with_own_demands([(NodeId::new(1), 10)]).unwrap(), Options::new());
    let solution = problem.solve(&options).unwrap();
    let paths = problem.paths(&solution, &options).unwrap();
    let found: Vec<_> = paths.iter().map(|path| (path.nodes.len(), path.flow.to_i64())).collect();
    assert_eq!(found, [(2, Some(3)), (1, Some(7))]);
    assert_eq!(problem.sensitivity(&solution, &options).unwrap().price_up[1], Some(Number::ZERO));

    let short = Columns::new([1, -10], [0], [1], [1]).build().unwrap();
    let problem = Problem::min_cost_flow(&short, Supplies::AtMost).unwrap();
    let found =
        problem.with_own_demands([(NodeId::new(1), 30)]).unwrap().diagnose(&options).unwrap();
    let [first, second] = [0, 1].map(|node| Limit::Supply(NodeId::new(node)));
    assert_eq!(found.shortages[0].means, [(first, 1.into()), (second, 20.into())]);
}
