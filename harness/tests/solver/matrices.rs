//! Problems on a matrix: their answers, and the work that their guesses take and leave.

use std::collections::BTreeMap;

use clusterflow::formats::Document;
use clusterflow::{
    ErrorKind, Goal, Guess, Matrix, MatrixProblem, Number, Options, Plan, Rule, Supplies, Unfit,
};
use clusterflow_harness::{Input, properties, with_proptest};

#[test]
fn a_matrix_gets_the_answer_of_its_network() {
    with_proptest(500, |grid| drop(properties::matrices_match_their_networks(grid)));
}

#[test]
fn so_does_one_with_a_cost_limit_capacities_or_a_mass() {
    with_proptest(600, |grid: &properties::Grid| {
        drop(properties::matrices_match_their_networks(&grid.gated()))
    });
}

#[test]
fn generated_matrices_reach_every_way_to_an_answer() {
    let mut counts = BTreeMap::new();
    for seed in 0..600 {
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
fn masses(count: usize) -> Vec<Number> {
    let rng = &mut fastrand::Rng::with_seed(count as u64);
    let weights: Vec<f64> = (0..count).map(|_| (rng.f64() - 0.1).max(0.0)).collect();
    let total: f64 = weights.iter().sum();
    weights.iter().filter_map(|weight| Number::from_binary(weight / total)).collect()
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

#[test]
fn a_network_that_came_as_a_matrix_is_guessed_as_one_and_few_pivots_are_left() {
    for kind in ["clouds", "gated", "uniform", "ties"] {
        for shape @ [rows, columns] in [[90, 90], [70, 110], [110, 70]] {
            let costs = costs(kind, shape);
            let decimal = |index: usize| Number::try_from(costs[index]).unwrap();
            let pairs =
                || (0..costs.len()).map(|index| (index / columns, index % columns, decimal(index)));
            let mut documents = vec![Document::assignment(shape, pairs()).unwrap(); 3];
            documents[1].set_goal(Goal::Greatest).unwrap();
            documents[2].set_partial(true).unwrap();
            for (supplies, more) in
                [(Supplies::Exact, 0), (Supplies::AtMost, 5), (Supplies::MaxFlow, -5)]
            {
                let (a, b) = (vec![columns as i64 + more; rows], vec![rows; columns]);
                documents.push(Document::transportation(a, b, pairs()).unwrap());
                documents.last_mut().unwrap().set_supplies(supplies).unwrap();
            }
            for (index, document) in documents.iter().enumerate() {
                let solve =
                    |rule| document.problem().unwrap().solve(&Options::new().rule(rule)).unwrap();
                let [guessed, plain] = [Rule::Auto, Rule::Block].map(solve);
                let context = format!(
                    "{kind}, {shape:?}, {index}: {} pivots, not {}",
                    guessed.pivots, plain.pivots
                );
                assert_eq!(guessed.outcome.objective(), plain.outcome.objective(), "{context}");
                // Beside a gate, floats do not tell the small costs apart, and may give up.
                let is_as_matrix =
                    matches!(guessed.guess, Guess::AugmentingPaths | Guess::CheapestPairs);
                assert!(kind == "gated" || (is_as_matrix && guessed.pivots <= 3), "{context}");
            }
        }
    }
}

#[test]
fn a_sparse_matrix_makes_the_pivots_of_its_network_and_starts_from_its_basis() {
    let (size, rng) = (300, &mut fastrand::Rng::with_seed(1));
    let pairs = (0..size * size).map(|index| (index / size, index % size, rng.i32(..) >> 20));
    let pairs: Vec<_> =
        pairs.filter(|&(row, column, cost)| row == column || cost % 40 == 0).collect();
    let (places, entries): (Vec<_>, Vec<_>) =
        pairs.iter().map(|&(_, column, cost)| (column as u32, cost)).unzip();
    let starts: Vec<_> = (0..=size).map(|row| pairs.partition_point(|pair| pair.0 < row)).collect();
    let problem = MatrixProblem::assignment(
        Matrix::sparse(&entries, &places, &starts, [size; 2]).unwrap(),
        Goal::Least,
    );
    let document = Document::assignment([size; 2], pairs).unwrap();
    for options in [Rule::Block, Rule::Dantzig, Rule::Dual].map(|rule| Options::new().rule(rule)) {
        let (found, plain) = (
            problem.solve(&options).unwrap().solution,
            document.problem().unwrap().solve(&options).unwrap(),
        );
        assert_eq!(
            (found.pivots, found.guess, found.outcome.basis()),
            (plain.pivots, plain.guess, plain.outcome.basis())
        );
        let stopped =
            problem.solve(&options.clone().max_pivots(found.pivots - 9)).unwrap().solution;
        let resumed = problem
            .solve(&options.warm_start(stopped.outcome.basis().unwrap().clone()))
            .unwrap()
            .solution;
        assert_eq!(
            (stopped.outcome.status(), resumed.outcome.objective()),
            ("stopped", plain.outcome.objective())
        );
        assert!(resumed.pivots < found.pivots / 2);
    }
    let other = Document::assignment([1, 1], [(0, 0, 1)])
        .unwrap()
        .problem()
        .unwrap()
        .solve(&Options::new())
        .unwrap();
    let options = Options::new().warm_start(other.outcome.basis().unwrap().clone());
    assert!(
        matches!(problem.validate(&options), Err(Unfit::Basis(_)))
            && problem.solve(&options).is_err()
    );
    assert!(problem.warm_start(&[], &vec![0.0; 2 * size]).is_err());
}

#[test]
fn a_sparse_matrix_that_is_misshapen_is_refused_with_its_place() {
    for (columns, starts, words) in [
        (&[0, 1][..], &[0, 2, 3][..], "3 entries"),
        (&[0, 1, 0], &[0, 3], "starts"),
        (&[0, 1, 0], &[1, 2, 3], "starts"),
        (&[0, 1, 0], &[0, 4, 3], "starts"),
        (&[0, 1, 0], &[0, 1, 2], "starts"),
        (&[1, 1, 0], &[0, 2, 3], "row 0"),
        (&[0, 1, 2], &[0, 2, 3], "row 1"),
    ] {
        let message = Matrix::sparse(&[1, 2, 3], columns, starts, [2, 2]).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
    let matrix = Matrix::sparse(&[1.0, f64::NAN], &[0, 2], &[0, 1, 2], [2, 3]).unwrap();
    let problem = MatrixProblem::assignment(matrix.transposed(), Goal::Least);
    assert_eq!(
        problem.solve(&floats()).unwrap_err().to_string(),
        "the cost in row 2, column 1 is NaN"
    );
    assert!(matches!(problem.validate(&floats()), Err(Unfit::Cost { pair: [2, 1], .. })));
}

#[test]
fn the_plan_of_a_small_transport_saves_pivots_and_that_of_other_costs_is_left_aside() {
    for shape @ [rows, columns] in [[30, 45], [45, 30], [200, 150]] {
        let rng = &mut fastrand::Rng::with_seed(1);
        let mut drawn = |count: usize| -> Vec<f64> { (0..count).map(|_| rng.f64()).collect() };
        let (old, other) = (drawn(rows * columns), drawn(rows * columns));
        let near: Vec<f64> = old.iter().zip(&other).map(|(old, more)| old + more / 200.0).collect();
        let [a, b] = shape.map(|count| {
            let weights = drawn(count);
            let total: f64 = weights.iter().sum();
            Vec::from_iter(
                weights.iter().map(|weight| Number::from_binary(weight / total).unwrap()),
            )
        });
        for stored in [Matrix::by_rows, Matrix::by_columns] {
            let posed = |costs| {
                MatrixProblem::transport(stored(costs, shape).unwrap(), a.clone(), b.clone())
                    .unwrap()
            };
            let first = posed(&old).solve(&floats()).unwrap();
            let [same, near, other] = [&old, &near, &other].map(|costs| {
                let warm = posed(costs).warm_start(&first.pairs, &first.prices).unwrap();
                let [cold, warm] =
                    [posed(costs), warm].map(|it| it.solve(&floats()).unwrap().solution);
                assert_eq!(
                    (warm.outcome.objective(), warm.refusals),
                    (cold.outcome.objective(), 0)
                );
                [cold.pivots, warm.pivots]
            });
            assert!(same[1] == 0 && 3 * near[1] < near[0], "{shape:?}: {same:?}, {near:?}");
            assert_eq!(other[0], other[1], "{shape:?}");
        }
    }
}
