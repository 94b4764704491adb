//! Dijkstra's algorithm, against the rules.

use clusterflow::{Arc, Detail, Guess, NodeId, Number, Options, Problem, Rule, Solution};

use super::{answer, assemble, parts};
use crate::Case;

/// On a case's arcs, with the magnitudes of their costs as lengths, `auto` gets a named rule's distances: exactly,
/// and in floats. Returns whether it did so by Dijkstra's algorithm each time.
pub fn guessed_paths_are_shortest(case: &Case) -> [bool; 2] {
    let (supplies, arcs) = parts(&case.network);
    let nodes = supplies.len().max(1);
    let source = NodeId::new(case.seed as usize % nodes);
    [0.0, 1e-12].map(|tolerance| {
        let length = |arc: &Arc| match tolerance {
            0.0 => arc.cost.abs(),
            _ => Number::from_binary(arc.cost.abs().to_f64() / 7.0).unwrap_or_default(),
        };
        let plain = arcs.iter().map(|arc| Arc::new(arc.from, arc.to).cost(length(arc)));
        let graph = assemble(vec![Number::ZERO; nodes], plain);
        let problem = Problem::shortest_paths(&graph, source).expect("it is valid");
        let shown = case.with(problem.reduced().clone());
        let _replay = shown.replay(Rule::Auto);

        let solve = |options| problem.solve(&options).expect("it is valid");
        let in_binary = case.seed.is_multiple_of(2);
        let guessed = solve(Options::new().tolerance(tolerance).binary_floats(in_binary));
        let basis = guessed.outcome.basis().expect("it has an optimum").clone();
        let [cold, warm] = [Options::new(), Options::new().warm_start(basis)]
            .map(|options| solve(options.rule(Rule::Block)));
        assert_eq!(answer(&warm.outcome), answer(&cold.outcome));
        if tolerance == 0.0 {
            assert_eq!(answer(&guessed.outcome), answer(&cold.outcome));
            assert_eq!((distances(&guessed), warm.pivots), (distances(&cold), 0));
        }
        for (near, exact) in distances(&guessed).iter().zip(distances(&cold)) {
            let [near, exact] = [near, exact].map(|distance| distance.as_ref().map(Number::to_f64));
            let is_near = |(near, exact): (f64, f64)| (near - exact).abs() <= 1e-9 * exact;
            assert!(near == exact || near.zip(exact).is_some_and(is_near), "{near:?}, {exact:?}");
        }
        guessed.guess == Guess::Dijkstra && guessed.refusals == 0
    })
}

fn distances(solution: &Solution) -> &[Option<Number>] {
    let Detail::ShortestPaths { distances, .. } = &solution.detail else {
        panic!("it has no paths")
    };
    distances
}
