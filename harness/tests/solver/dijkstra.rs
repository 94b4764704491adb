//! Dijkstra's algorithm. The reduction would hide a wrong one, so the guess that an answer names is looked at.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use clusterflow::{Columns, Guess, NodeId, Number, Options, Problem, Rule, Solution};
use clusterflow_harness::{Case, properties, with_proptest};

#[test]
fn it_agrees_with_the_rules_and_its_answers_stand() {
    static COUNTS: [AtomicUsize; 2] = [const { AtomicUsize::new(0) }; 2];
    with_proptest(800, |case: &Case| {
        for (count, stood) in COUNTS.iter().zip(properties::guessed_paths_are_shortest(case)) {
            count.fetch_add(stood.into(), Relaxed);
        }
    });
    let [exactly, in_floats] = COUNTS.each_ref().map(|count| count.load(Relaxed));
    assert!(exactly > 400 && in_floats > 780, "{exactly}, {in_floats}");
}

fn solved(arcs: &[(usize, usize, Number)], options: &Options) -> Solution {
    let nodes = 1 + arcs.iter().map(|arc| arc.0.max(arc.1)).max().unwrap();
    let (tails, heads) = (arcs.iter().map(|arc| arc.0), arcs.iter().map(|arc| arc.1));
    let lengths = arcs.iter().map(|arc| arc.2.clone());
    let graph = Columns::new(vec![0; nodes], tails, heads, lengths).build().unwrap();
    Problem::shortest_paths(&graph, NodeId::new(0)).unwrap().solve(options).unwrap()
}

#[test]
fn it_follows_each_arc_about_once_on_its_own_bad_cases() {
    let path = (0..5000).map(|node| (node, node + 1, 3)).collect::<Vec<_>>();
    let star = (1..5000).flat_map(|leaf| [(0, leaf, 1 << 40), (leaf, 0, 0)]).collect();
    // Each node that is settled brings all later ones nearer, and some of them within its own level.
    let later = |from| (from + 1..150).map(move |to| (from, to, 2 * (to - from) as i64 - 1));
    let bundles = (0..5000).map(|arc| (arc / 50, arc / 50 + 1, 50 - arc as i64 % 50)).collect();
    for (arcs, again) in
        [(path, 0), (star, 0), (bundles, 0), ((0..150).flat_map(later).collect(), 1019)]
    {
        let arcs: Vec<_> = arcs.into_iter().map(|(from, to, x)| (from, to, x.into())).collect();
        let solution = solved(&arcs, &Options::new());
        assert_eq!(
            (solution.guess, solution.work.guess_steps),
            (Guess::Dijkstra, arcs.len() as u64 + again)
        );
    }
}

/// Most arcs are long, so all the short ones lie within one level, and others are beyond the last.
#[test]
fn it_follows_no_arc_more_than_twice_however_the_lengths_are_spread() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for (short, long) in [(1.0, 1e9), (1e-300, 1e-290), (1e200, 1.0), (1.0, 30.0)] {
        let mut arc = |scale: f64| {
            (rng.usize(..200), rng.usize(..200), Number::from_binary(scale * rng.f64()).unwrap())
        };
        let mut arcs: Vec<_> = (0..1000).map(|_| arc(short)).collect();
        arcs.extend((0..2000).map(|_| arc(long)).filter(|arc| arc.0 != 0));
        let solution = solved(&arcs, &Options::new().tolerance(1e-9).binary_floats(true));
        let steps = solution.work.guess_steps as usize;
        assert_eq!(solution.refusals, 0, "{short}");
        assert!(solution.guess == Guess::Dijkstra && steps <= 2 * arcs.len(), "{short}: {steps}");
        let exact = solved(&arcs, &Options::new().rule(Rule::Block));
        let [found, exact] =
            [solution, exact].map(|solution| solution.outcome.objective().unwrap().to_f64());
        assert!((found / exact - 1.0).abs() < 1e-9, "{short}");
    }
}

#[test]
fn long_sums_and_negative_lengths_with_no_cycle_need_no_pivots() {
    for ([first, second], guess) in
        [([1_i64 << 53, 1], Guess::Dijkstra), ([1, -1], Guess::TopologicalOrder)]
    {
        let arcs = [(0, 1, first.into()), (1, 2, second.into())];
        let [guessed, plain] =
            [Rule::Auto, Rule::Block].map(|rule| solved(&arcs, &Options::new().rule(rule)));
        assert_eq!((guessed.guess, guessed.detail), (guess, plain.detail));
    }
}

#[test]
fn what_floats_would_get_wrong_is_left_to_the_reduction() {
    let float = |float: f64| Number::from_binary(float).unwrap();
    for (lengths, tolerance) in [
        ([float(0.1), float(0.7)], 0.0),
        ([float(0.1), float(0.7)], 1e-18),
        ([float(f64::MAX), float(f64::MAX)], 1e-9),
    ] {
        let [first, second] = lengths;
        let arcs = [(0, 1, first), (1, 2, second)];
        let options = Options::new().tolerance(tolerance).binary_floats(true);
        let [guessed, plain] =
            [options.clone(), options.rule(Rule::Block)].map(|o| solved(&arcs, &o));
        assert_eq!((guessed.guess, guessed.detail), (Guess::PathsToDemand, plain.detail));
    }
}
