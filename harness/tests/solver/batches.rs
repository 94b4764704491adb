//! Many problems in one call.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use clusterflow::{
    Distance, Error, Goal, Matrix, MatrixProblem, Options, Plan, Precision, assignment_batch,
    pairwise_transport, solve_batch_packed, transport_batch,
};
use fastrand::Rng;

fn floats(count: usize) -> Vec<f64> {
    let rng = &mut Rng::with_seed(1);
    (0..count).map(|_| rng.f64()).collect()
}

fn matrices(entries: &[f64], shape: [usize; 2]) -> Vec<Matrix<'_>> {
    entries.chunks(shape[0] * shape[1]).map(|own| Matrix::by_rows(own, shape).unwrap()).collect()
}

fn contents(plan: &Plan) -> String {
    format!("{:?} {:?}", plan.pairs, plan.solution.outcome)
}

#[test]
fn each_plan_is_the_one_that_its_problem_gets_alone_on_any_number_of_threads() {
    let mut entries = floats(2000 * 60);
    entries[7 * 60..][..60].fill(f64::INFINITY);
    for shape in [[6, 10], [20, 3]] {
        let (costs, options) =
            (matrices(&entries, shape), Options::new().floats(Precision::Double));
        let alone = |&costs| {
            contents(&MatrixProblem::assignment(costs, Goal::Least).solve(&options).unwrap())
        };
        let expected: Vec<_> = costs.iter().map(alone).collect();
        for threads in [1, 3] {
            let plans =
                assignment_batch(&costs, Goal::Least, &options.clone().threads(threads)).unwrap();
            assert_eq!(plans.iter().map(contents).collect::<Vec<_>>(), expected);
            assert_eq!(plans[7].solution.outcome.status(), "infeasible");
        }
    }
}

#[test]
fn a_plan_that_was_packed_comes_back_whole() {
    let rng = &mut Rng::with_seed(1);
    let entries: Vec<f64> = (0..1500 * 24)
        .map(|_| [rng.f64(), f64::from(rng.u8(..9)), f64::INFINITY][rng.usize(..3)])
        .collect();
    let whole: Vec<i64> = (0..1500 * 24).map(|_| rng.i64(-9..9)).collect();
    let own = |index: usize| {
        let (at, shape) = (24 * index..24 * index + 24, [[4, 6], [12, 2], [1, 24]][index % 3]);
        if index % 5 < 3 {
            Matrix::by_rows(&entries[at], shape)
        } else {
            Matrix::by_columns(&whole[at], shape)
        }
    };
    let costs: Vec<Matrix> = (0..1500).map(|index| own(index).unwrap()).collect();
    fn pose(index: usize, costs: Matrix) -> Result<MatrixProblem, Error> {
        let [rows, columns] = costs.shape();
        match index % 4 {
            0 => Ok(MatrixProblem::assignment(costs, Goal::Greatest)),
            1 => MatrixProblem::assignment(costs, Goal::Least).with_cost_limit(0.5),
            2 => Ok(MatrixProblem::partial_assignment(costs, Goal::Least)),
            _ => MatrixProblem::transport(
                costs,
                vec![columns as u8; rows],
                vec![rows as u8; columns],
            ),
        }
    }
    let all_of =
        |plan: Plan| format!("{} {:?} {:?}", contents(&plan), plan.prices, plan.solution.detail);
    for options in [Options::new().threads(1), Options::new().floats(Precision::Double).threads(3)]
    {
        let packed = solve_batch_packed(&costs, pose, &options).unwrap();
        assert_eq!((packed.len(), packed.endings().count()), (1500, 1500));
        for (index, ending) in packed.endings().enumerate() {
            let alone = pose(index, costs[index]).unwrap().solve(&options).unwrap();
            assert_eq!(
                ending,
                (alone.solution.outcome.status(), alone.solution.outcome.objective())
            );
            assert_eq!(packed.get(index).map(all_of), Some(all_of(alone)), "{index}");
        }
        assert!(
            packed.get(1500).is_none()
                && packed.endings().any(|(status, _)| status == "infeasible")
        );
    }
    assert!(solve_batch_packed(&[], pose, &Options::new()).unwrap().is_empty());
}

#[test]
fn the_first_problem_that_is_at_fault_is_named() {
    let mut entries = floats(3000 * 36);
    (entries[1500 * 36 + 8], entries[1501 * 36], entries[2999 * 36]) =
        (f64::NAN, f64::NAN, f64::NAN);
    for threads in [1, 2] {
        let failed = assignment_batch(
            &matrices(&entries, [6, 6]),
            Goal::Least,
            &Options::new().threads(threads),
        );
        assert_eq!(
            failed.unwrap_err().to_string(),
            "problem 1500: the cost in row 1, column 2 is NaN"
        );
    }
    let costs = matrices(&entries[..2], [1, 1]);
    let failed = transport_batch(&[[1], [-1]], &[[1], [1]], &costs, &Options::new()).unwrap_err();
    assert_eq!(failed.to_string(), "problem 1: the mass of row 0 is negative");
    assert!(transport_batch(&[[1]], &[[1], [1]], &costs, &Options::new()).is_err());
}

#[test]
fn a_batch_that_is_stopped_keeps_what_it_has_found() {
    let entries = floats(320 * 9);
    let (costs, shares) = (matrices(&entries, [3, 3]), Arc::new(Mutex::new(Vec::new())));
    let seen = Arc::clone(&shares);
    let options = Options::new().threads(1).progress(Duration::ZERO, move |progress| {
        seen.lock().unwrap().extend(progress.share);
        if progress.share < Some(0.5) { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    let optima = |options: &Options| {
        let plans = assignment_batch(&costs, Goal::Least, options).unwrap();
        assert_eq!(plans.len(), 320);
        plans.iter().filter(|plan| plan.solution.outcome.status() != "stopped").count()
    };
    assert_eq!([optima(&options), optima(&Options::new().time_limit(Duration::ZERO))], [160, 0]);
    assert!(shares.lock().unwrap().is_sorted());
}

#[test]
fn a_distance_is_that_of_the_transport_on_all_bins() {
    let rng = &mut Rng::with_seed(1);
    let histograms: Vec<u8> = (0..8 * 9).map(|_| rng.u8(..3)).collect();
    for (huge, spread) in [(0, i64::MIN..20), ((1 << 60) + 1, i64::MIN..20), (1 << 53, -3..2)] {
        let entries: Vec<i64> = (0..81).map(|_| huge + rng.i64(spread.clone())).collect();
        let (costs, sides) = (
            Matrix::by_rows(&entries, [9, 9]).unwrap(),
            Matrix::by_rows(&histograms, [8, 9]).unwrap(),
        );
        let found = pairwise_transport(sides, sides, costs, &Options::new()).unwrap();
        let alone = |index: usize| {
            let [a, b] = [index / 8, index % 8].map(|row| histograms[9 * row..][..9].to_vec());
            let plan =
                MatrixProblem::transport(costs, a, b).unwrap().solve(&Options::new()).unwrap();
            plan.solution.outcome.objective().cloned().map_or(Distance::Infeasible, Distance::Least)
        };
        assert_eq!(found, (0..64).map(alone).collect::<Vec<_>>());
        assert!(
            (9..64).contains(&found.iter().filter(|&each| *each != Distance::Infeasible).count())
        );
    }
}

#[test]
fn a_small_transport_is_guessed_whole_though_its_costs_tie_but_for_their_last_bits() {
    let place = |bin: usize| [bin / 7, bin % 7].map(|coordinate| coordinate as f64);
    let distance = |[x, y]: [f64; 2], [u, v]: [f64; 2]| (x - u).hypot(y - v);
    let entries: Vec<f64> =
        (0..49 * 49).map(|pair| distance(place(pair / 49), place(pair % 49))).collect();
    let (costs, rng) = (Matrix::by_rows(&entries, [49, 49]).unwrap(), &mut Rng::with_seed(1));
    for _ in 0..40 {
        let a: Vec<u8> = (0..49).map(|_| rng.u8(1..9)).collect();
        let b = a.iter().rev().copied();
        let solution = MatrixProblem::transport(costs, a.clone(), b)
            .unwrap()
            .solve(&Options::new())
            .unwrap()
            .solution;
        assert_eq!((solution.refusals, solution.work.entries), (0, 49 * 49));
        assert!(solution.pivots < 400, "{}", solution.pivots);
    }
}

#[test]
fn integers_are_not_rounded_where_floats_begin_to_skip_them() {
    let rng = &mut Rng::with_seed(1);
    let small: Vec<i64> = (0..300 * 9).map(|_| rng.i64(-3..=3)).collect();
    for (level, goal) in
        [(1_i64 << 53, Goal::Least), (-1 << 53, Goal::Greatest), (1 << 53, Goal::Greatest)]
    {
        let objectives = |level: i64| {
            let entries: Vec<i64> = small.iter().map(|cost| cost + level).collect();
            let costs: Vec<_> =
                entries.chunks(9).map(|own| Matrix::by_rows(own, [3, 3]).unwrap()).collect();
            let plans = assignment_batch(&costs, goal, &Options::new()).unwrap();
            Vec::from_iter(plans.iter().map(|plan| {
                plan.solution.outcome.objective().unwrap().to_i64().unwrap() - 3 * level
            }))
        };
        assert_eq!(objectives(level), objectives(0));
    }
}
