//! Problems on a matrix: their answers, and the work that their guesses take and leave.

use std::collections::BTreeMap;

use clusterflow::{ErrorKind, Goal, Matrix, MatrixProblem, Options, Plan};
use clusterflow_harness::{Input, properties, with_proptest};

#[test]
fn a_matrix_gets_the_answer_of_its_network() {
    with_proptest(500, |grid| drop(properties::matrices_match_their_networks(grid)));
}

#[test]
fn generated_matrices_reach_every_way_to_an_answer() {
    let mut counts = BTreeMap::new();
    for seed in 0..300 {
        let Plan { solution, .. } =
            properties::matrices_match_their_networks(&Input::seeded(seed).get());
        let way =
            (solution.outcome.status(), solution.work.exact_rounds.min(2), solution.pivots > 0);
        *counts.entry(way).or_insert(0) += 1;
    }
    for way in [
        ("optimal", 0, false),
        ("optimal", 0, true),
        ("optimal", 1, true),
        ("optimal", 2, true),
        ("infeasible", 1, true),
    ] {
        assert!(counts.get(&way) >= Some(&3), "{way:?}: {counts:?}");
    }
}

fn floats() -> Options {
    Options::new().tolerance(1e-12)
}

/// Costs of a named kind, row by row.
fn costs(kind: &str, [rows, columns]: [usize; 2]) -> Vec<f64> {
    let rng = &mut fastrand::Rng::with_seed(1);
    let mut coordinate = || if kind == "repeated" { rng.u8(..5).into() } else { rng.f64() };
    let points: Vec<_> = (0..rows + columns).map(|_| [coordinate(), coordinate()]).collect();
    let entry = |index: usize| {
        let ([x, y], [u, v]) = (points[index / columns], points[rows + index % columns]);
        let distance = (x - u).hypot(y - v);
        match kind {
            "clouds" | "repeated" => (x - u - 0.3).powi(2) + (y - 2.0 * v).powi(2),
            "gated" if distance > 0.08 => 1e15,
            "gated" => distance,
            "uniform" => rng.f64(),
            "ties" => rng.u8(..10).into(),
            "spread" => -(10_f64.powf(30.0 * rng.f64() - 15.0)),
            _ => panic!("there is no {kind}"),
        }
    };
    (0..rows * columns).map(entry).collect()
}

/// They sum to 1, but for rounding.
fn masses(count: usize) -> Vec<clusterflow::Number> {
    let rng = &mut fastrand::Rng::with_seed(count as u64);
    let weights: Vec<f64> = (0..count).map(|_| (rng.f64() - 0.1).max(0.0)).collect();
    let total: f64 = weights.iter().sum();
    weights.iter().filter_map(|weight| clusterflow::Number::from_binary(weight / total)).collect()
}

fn passes(plan: &Plan, [rows, columns]: [usize; 2]) -> f64 {
    plan.solution.work.entries as f64 / (rows * columns) as f64
}

#[test]
fn a_guess_leaves_nothing_to_finish_after_a_few_passes() {
    for kind in ["clouds", "repeated", "gated", "uniform", "ties", "spread"] {
        for shape @ [rows, columns] in [[600, 600], [500, 640], [3000, 40]] {
            let costs = costs(kind, shape);
            let matrix = Matrix::by_rows(&costs, shape).unwrap();
            let transport =
                MatrixProblem::transport(matrix, masses(rows), masses(columns)).unwrap();
            for problem in [transport, MatrixProblem::assignment(matrix, Goal::Least)] {
                let plan = problem.solve(&floats()).unwrap();
                let (passes, pivots) = (passes(&plan, shape), plan.solution.pivots as usize);
                let context = format!("{kind}, {shape:?}: {passes:.1} passes, {pivots} pivots");
                println!("{context}");
                assert_eq!(
                    (plan.solution.outcome.status(), plan.solution.work.exact_rounds),
                    ("optimal", 0),
                    "{context}"
                );
                assert!(passes < 30.0 && pivots < 12 * (rows + columns), "{context}");
            }
        }
    }
}

#[test]
fn an_easy_or_solved_assignment_takes_about_one_pass() {
    for (kind, shape) in [("uniform", [100, 2000]), ("uniform", [2000, 100]), ("ties", [700, 700])]
    {
        let costs = costs(kind, shape);
        let problem =
            MatrixProblem::assignment(Matrix::by_rows(&costs, shape).unwrap(), Goal::Least);
        let plan = problem.solve(&floats()).unwrap();
        assert!(passes(&plan, shape) < 1.2 && plan.solution.pivots == 0, "{kind}, {shape:?}");
    }
    let (shape, costs) = ([600, 600], costs("clouds", [600, 600]));
    let matrix = Matrix::by_rows(&costs, shape).unwrap();
    let transport = MatrixProblem::transport(matrix, masses(600), masses(600)).unwrap();
    for problem in [transport, MatrixProblem::assignment(matrix, Goal::Least)] {
        let cold = problem.solve(&floats()).unwrap();
        let warm = problem.warm_start(&cold.pairs, &cold.prices).unwrap().solve(&floats()).unwrap();
        assert!(cold.solution.pivots > 600 && warm.solution.pivots < 10);
        assert!(passes(&warm, shape) < 0.6 * passes(&cold, shape));
    }
}

#[test]
fn memory_grows_with_the_rows_and_columns_alone() {
    for size in [300, 1200] {
        let costs: Vec<f32> =
            costs("clouds", [size; 2]).into_iter().map(|cost| cost as f32).collect();
        let matrix = Matrix::by_columns(&costs, [size; 2]).unwrap();
        let problem = MatrixProblem::transport(matrix, masses(size), masses(size)).unwrap();
        let peak =
            allocation_counter::measure(|| drop(problem.solve(&floats()).unwrap())).bytes_max;
        assert!(peak < 3000 * 2 * size as u64, "{size}: {peak}");
    }
}

#[test]
fn threads_change_nothing() {
    let (shape, costs) = ([1801, 1800], costs("repeated", [1801, 1800]));
    let matrix = Matrix::by_rows(&costs, shape).unwrap();
    let problem = MatrixProblem::transport(matrix, masses(1801), masses(1800)).unwrap();
    let [one, three] = [1, 3].map(|threads| problem.solve(&floats().threads(threads)).unwrap());
    assert_eq!(
        (one.pairs, one.prices, one.solution.pivots),
        (three.pairs, three.prices, three.solution.pivots)
    );
}

#[test]
fn bad_input_is_refused_with_its_place() {
    let message = |error: clusterflow::Error| {
        assert_eq!(error.kind(), ErrorKind::Invalid);
        error.to_string()
    };
    assert!(message(Matrix::by_rows(&[1, 2, 3], [2, 2]).unwrap_err()).contains("2 by 2"));
    assert!(Matrix::by_rows::<u8>(&[], [usize::MAX, 0]).is_err());
    for (entry, name) in [(f64::NAN, "NaN"), (f64::NEG_INFINITY, "-inf")] {
        let costs = [1.0, 2.0, 3.0, 4.0, entry, 6.0];
        let matrix = Matrix::by_columns(&costs, [2, 3]).unwrap();
        // The entry is where no mass goes, or where none can.
        let transports =
            [[1, 1, 0], [1, 5, 0]].map(|b| MatrixProblem::transport(matrix, [1, 1], b).unwrap());
        for problem in
            transports.into_iter().chain([MatrixProblem::partial_assignment(matrix, Goal::Least)])
        {
            let found = message(problem.solve(&floats()).unwrap_err());
            assert_eq!(found, format!("the cost in row 0, column 2 is {name}"));
        }
    }
    let matrix = Matrix::by_rows(&[1, 2], [1, 2]).unwrap();
    assert!(
        message(MatrixProblem::transport(matrix, [1], [2, -1]).unwrap_err()).contains("column 1")
    );
    assert!(message(MatrixProblem::transport(matrix, 0.., [1, 1]).unwrap_err()).contains("row"));
    let problem = MatrixProblem::assignment(matrix, Goal::Least);
    assert!(message(problem.solve(&Options::new().threads(0)).unwrap_err()).contains("threads"));
    assert!(problem.clone().warm_start(&[[1, 0]], &[0.0; 3]).is_err());
    assert!(problem.warm_start(&[], &[0.0; 2]).is_err());
}
