//! Problems between points. Later methods would hide a poor guess, so its work is counted.

use std::sync::Mutex;
use std::time::Duration;

use clusterflow::{
    Goal, Matrix, MatrixProblem, Metric, Number, Options, Outcome, Plan, Points, Precision,
};
use clusterflow_harness::properties::{self, Scatter};
use clusterflow_harness::{Hooked, with_proptest};
use fastrand::Rng;

#[test]
fn they_get_the_answer_and_the_doubts_of_their_matrix() {
    /// Those that are optimal, those that are not, and those with a doubt.
    static COUNTS: Mutex<[usize; 3]> = Mutex::new([0; 3]);
    with_proptest(1000, |scatter: &Scatter| {
        let (status, doubted) = properties::points_match_their_matrix(scatter);
        let mut counts = COUNTS.lock().unwrap();
        counts[usize::from(status != "optimal")] += 1;
        counts[2] += usize::from(doubted > 0);
    });
    let counts = COUNTS.lock().unwrap();
    assert!(counts[0] > 500 && counts[1] > 5 && counts[2] > 30, "{counts:?}");
}

type Coordinate = fn(&mut Rng, usize) -> f64;

/// The columns are shifted, and spread less.
fn points(count: usize, dimensions: usize, coordinate: Coordinate) -> Points {
    let rng = &mut Rng::with_seed(1);
    let [x, y] = [1.0, 0.5].map(|spread| {
        let all = (0..count * dimensions)
            .map(|index| 2.0 * spread + spread * coordinate(rng, index / dimensions));
        all.collect::<Vec<_>>()
    });
    Points::new(&x, &y, dimensions, Metric::SqEuclidean).unwrap()
}

fn uniform(points: &Points) -> MatrixProblem<'_> {
    let [rows, columns] = points.shape();
    MatrixProblem::transport(Matrix::of_points(points), vec![columns; rows], vec![rows; columns])
        .unwrap()
}

fn solved(problem: &MatrixProblem) -> Plan {
    let plan = problem.solve(&Options::new().floats(Precision::Double)).unwrap();
    assert_eq!((plan.solution.outcome.status(), plan.solution.work.exact_rounds), ("optimal", 0));
    plan
}

#[test]
fn in_the_plane_the_work_for_each_point_hardly_grows() {
    let shapes: [Coordinate; 3] = [
        |rng, _| rng.f64(),
        |rng, point| rng.f64() + 1e3 * (point % 4) as f64,
        |rng, _| 1e8 + f64::from(rng.u16(..1000)),
    ];
    for (shape, coordinate) in shapes.into_iter().enumerate() {
        for count in [1000, 8000] {
            let solution = solved(&uniform(&points(count, 2, coordinate))).solution;
            let [entries, pivots] =
                [solution.work.entries, solution.pivots].map(|work| work / count as u64);
            assert!(entries < 6000 && pivots < 30, "{shape}, {count}: {entries}, {pivots}");
        }
    }
}

#[test]
fn clusters_so_far_apart_that_one_float_cannot_hold_a_price_take_few_passes() {
    let shapes: [Coordinate; 2] = [
        |rng, point| rng.f64() + 1e8 * (point % 4) as f64,
        |rng, point| rng.f64() + 1e12 * (point % 4) as f64,
    ];
    for coordinate in shapes {
        let solution = solved(&uniform(&points(4000, 2, coordinate))).solution;
        let [entries, pivots] = [solution.work.entries, solution.pivots].map(|work| work / 4000);
        assert!(entries < 8 * 4000 && pivots < 50, "{entries}, {pivots}");
    }
}

#[test]
fn with_a_mass_or_a_cost_limit_the_work_stays_small() {
    let points = points(6000, 2, |rng, _| 8.0 * rng.f64());
    let (costs, ones) = (Matrix::of_points(&points), vec![1; 6000]);
    let part = MatrixProblem::partial_transport(costs, ones.clone(), ones, 2000).unwrap();
    for problem in
        [part, MatrixProblem::assignment(costs, Goal::Least).with_cost_limit(0.02).unwrap()]
    {
        let plan = solved(&problem);
        assert!(
            plan.solution.work.entries < 4000 * 6000 && (500..3000).contains(&plan.pairs.len())
        );
    }
}

#[test]
fn equal_points_count_as_one() {
    let plan = solved(&uniform(&points(20_000, 2, |rng, _| f64::from(rng.u8(..5)))));
    assert!(plan.solution.work.entries < 100_000 && (20_000..20_050).contains(&plan.pairs.len()));
}

#[test]
fn in_many_dimensions_the_last_rounds_read_few_rows() {
    let solution = solved(&uniform(&points(1200, 24, |rng, _| rng.f64()))).solution;
    assert!(solution.work.entries < 5 * 1200 * 1200, "{}", solution.work.entries);
}

#[test]
fn so_they_do_in_clusters_that_are_too_far_apart_for_single_precision() {
    let solution =
        solved(&uniform(&points(1200, 24, |rng, point| rng.f64() + 1e3 * (point % 4) as f64)))
            .solution;
    assert!(solution.work.entries < 12 * 1200 * 1200, "{}", solution.work.entries);
}

#[test]
fn a_warm_start_saves_pivots_after_a_small_move_and_costs_none_after_a_large_one() {
    let before = solved(&uniform(&points(3000, 2, |rng, _| rng.f64())));
    let moves: [(Coordinate, u64); 2] =
        [(|rng, point| rng.f64() + 1e-4 * (point % 3) as f64, 2), (|rng, _| 1.0 - rng.f64(), 1)];
    for (coordinate, saving) in moves {
        let moved = points(3000, 2, coordinate);
        let warm = uniform(&moved).warm_start(&before.pairs, &before.prices).unwrap();
        let [warm, cold] = [warm, uniform(&moved)].map(|problem| solved(&problem).solution);
        assert_eq!(warm.outcome.objective(), cold.outcome.objective());
        assert!(saving * warm.pivots <= cold.pivots, "{} and {}", warm.pivots, cold.pivots);
    }
}

#[test]
fn threads_change_nothing_and_a_time_limit_stops_it() {
    let points = points(5000, 2, |rng, _| rng.f64());
    let [one, two] =
        [1, 2].map(|threads| uniform(&points).solve(&Options::new().threads(threads)).unwrap());
    assert_eq!((one.pairs, one.solution.pivots), (two.pairs, two.solution.pivots));
    let stopped = uniform(&points).solve(&Options::new().time_limit(Duration::ZERO)).unwrap();
    assert_eq!(stopped.solution.outcome.status(), "stopped");
}

#[test]
fn a_spoiled_plan_never_passes_its_proof() {
    let spoil = |outcome: &mut Outcome, _: &mut _| {
        if let Outcome::Optimal(best) = outcome {
            best.potentials = best
                .potentials
                .iter()
                .enumerate()
                .map(|(node, y)| y - Number::from(u8::from(node == 7)))
                .collect();
        }
    };
    for dimensions in [2, 9] {
        let points = points(200, dimensions, |rng, _| rng.f64());
        assert!(uniform(&points).solve(&Options::new().spoil(spoil, u64::MAX)).is_err());
    }
}

#[test]
fn an_unfit_point_is_named() {
    let refusal = |x: &[f64], metric| Points::new(&[1, 2], x, 2, metric).unwrap_err().to_string();
    assert_eq!(
        refusal(&[1.0, 2.0, f64::NAN, 0.0], Metric::Euclidean),
        "y[1, 0] is NaN, and must be finite"
    );
    assert!(refusal(&[1.0, -1e200], Metric::Cityblock).starts_with("y[0, 1] is -1e200"));
    assert!(refusal(&[1.0, 2.0, 0.0, -0.0], Metric::Cosine).starts_with("y[1] is zero"));
    assert!(
        refusal(&[1.0, 2.0, 3.0], Metric::SqEuclidean).contains("its point 1 has fewer than 2")
    );
    assert!(Points::new(&[i64::MAX - 1], &[0], 1, Metric::Cityblock).is_err());
}
