//! The cuts of pictures, and maximum flows in floats.

use clusterflow::{
    Arc, Detail, Guess, Network, NodeId, Number, Options, Precision, Problem, Rule, Solution,
};
use clusterflow_harness::Hooked;
use fastrand::Rng;

type Weight = fn(&mut Rng) -> f64;

/// The source and the sink are the last two nodes.
fn picture(side: usize, weight: Weight, seed: u64) -> Network {
    let (rng, pixels, mut graph) = (&mut Rng::with_seed(seed), side * side, Network::new());
    (0..pixels + 2).for_each(|_| _ = graph.add_node(0));
    let mut link = |from: usize, to: usize, capacity: f64| {
        let arc = Arc::new(NodeId::new(from), NodeId::new(to));
        graph.add_arc(Number::from_binary(capacity).into_iter().fold(arc, Arc::capacity)).unwrap();
    };
    for pixel in 0..pixels {
        link(pixels, pixel, f64::from(rng.u8(..9)));
        link(pixel, pixels + 1, f64::from(rng.u8(..9)));
        for other in [pixel + 1, pixel + side].into_iter().filter(|&other| other < pixels) {
            let capacity = weight(rng);
            link(pixel, other, capacity);
            link(other, pixel, capacity);
        }
    }
    graph
}

fn posed(graph: &Network) -> Problem<'_> {
    let [source, sink] = [2, 1].map(|back| NodeId::new(graph.node_count() - back));
    Problem::max_flow(graph, source, sink).unwrap().with_cut_nearest_sink()
}

fn value(solution: &Solution) -> f64 {
    solution.outcome.objective().unwrap().to_f64()
}

const FLOATS: [Weight; 4] = [
    Rng::f64,
    |rng| (-200.0 * rng.f64() * rng.f64()).exp(),
    |rng| if rng.u8(..5) == 0 { 1e18 } else { rng.f64() },
    |rng| if rng.u8(..5) == 0 { f64::INFINITY } else { rng.f64() },
];

#[test]
fn a_large_picture_is_cut_by_search_trees_in_a_few_passes() {
    let graph = picture(80, |rng| f64::from(rng.u8(..6)), 1);
    let [trees, named] = [Rule::Auto, Rule::Block]
        .map(|rule| posed(&graph).solve(&Options::new().rule(rule)).unwrap());
    assert_eq!(
        (trees.guess, trees.refusals, &trees.detail),
        (Guess::SearchTrees, 0, &named.detail)
    );
    assert!(trees.work.guess_steps < 10 * graph.arc_count() as u64);
    let again = posed(&graph)
        .solve(&Options::new().warm_start(trees.outcome.basis().unwrap().clone()))
        .unwrap();
    assert_eq!(again.outcome.objective(), named.outcome.objective());
}

#[test]
fn floats_of_any_range_need_no_exact_solve() {
    let mut by_trees = 0;
    for (weight, seed) in FLOATS.into_iter().cycle().zip(0..24) {
        let graph = picture(9, weight, seed);
        let (floats, exact) = (
            Options::new().floats(Precision::Double),
            posed(&graph).solve(&Options::new()).unwrap(),
        );
        for options in [floats.clone(), floats.as_if_large()] {
            let found = posed(&graph).solve(&options).unwrap();
            assert_eq!((found.refusals, found.work.exact_rounds, found.pivots), (0, 0, 0));
            by_trees += usize::from(found.guess == Guess::SearchTrees);
            assert!((value(&found) / value(&exact) - 1.0).abs() < 1e-12, "{seed}");
            let Detail::MinimumCut { arcs, .. } = &found.detail else { panic!() };
            let cut: Number =
                arcs.iter().map(|&arc| graph.arc(arc).unwrap().capacity.unwrap()).sum();
            assert!((cut.to_f64() / value(&exact) - 1.0).abs() < 1e-12, "{seed}");
        }
    }
    assert!(by_trees >= 18, "{by_trees}");
}

#[test]
fn a_flow_in_rounded_capacities_has_its_paths_and_its_sensitivity() {
    for weight in FLOATS {
        let (graph, options) = (picture(9, weight, 1), &Options::new().floats(Precision::Double));
        let (problem, exact) = (posed(&graph), &Options::new());
        let found = problem.solve(options).unwrap();
        let carried: Number =
            problem.paths(&found, options).unwrap().into_iter().map(|path| path.flow).sum();
        assert!((carried.to_f64() / value(&found) - 1.0).abs() < 1e-11);
        let worth = problem.sensitivity(&found, options).unwrap().capacity_value;
        let truly =
            problem.sensitivity(&problem.solve(exact).unwrap(), exact).unwrap().capacity_value;
        // Where only the finest arcs decide it, floats may see a tie.
        let differ = worth.iter().zip(&truly).filter(|(worth, truly)| worth != truly).count();
        assert!(differ <= graph.arc_count() / 10, "{differ}");
    }
}

#[test]
fn seeds_of_a_huge_weight_need_no_second_search() {
    let [plain, seeded] = [9.5, 1e10].map(|weight| {
        let mut graph = picture(80, Rng::f64, 1);
        for pixel in (0..80 * 80).step_by(97) {
            let ends = if pixel % 2 == 0 { [80 * 80, pixel] } else { [pixel, 80 * 80 + 1] };
            let [from, to] = ends.map(NodeId::new);
            graph
                .add_arc(Arc::new(from, to).capacity(Number::from_binary(weight).unwrap()))
                .unwrap();
        }
        let found = posed(&graph).solve(&Options::new().floats(Precision::Double)).unwrap();
        let exact = posed(&graph).solve(&Options::new()).unwrap();
        assert!((value(&found) / value(&exact) - 1.0).abs() < 1e-12);
        found.work.guess_steps
    });
    assert!(2 * seeded < 3 * plain, "{seeded} and {plain}");
}

#[test]
fn many_huge_arcs_into_one_node_overflow_nothing() {
    for side in [9, 80] {
        let mut graph = picture(side, Rng::f64, 1);
        let heavy = Arc::new(NodeId::new(side * side), NodeId::new(0))
            .capacity(Number::from_binary(1e30).unwrap());
        (0..40).for_each(|_| _ = graph.add_arc(heavy.clone()).unwrap());
        let found = posed(&graph).solve(&Options::new().floats(Precision::Double)).unwrap();
        let exact = posed(&graph).solve(&Options::new()).unwrap();
        assert!((value(&found) / value(&exact) - 1.0).abs() < 1e-12);
        assert_eq!((found.refusals, found.work.exact_rounds), (0, 0));
    }
}
