//! The guess for an assignment on a matrix. Later methods would hide a wrong one, so what it leaves to them is counted.

use clusterflow::{Goal, Guess, Matrix, MatrixProblem, Options, Plan, Rule};
use fastrand::Rng;

struct Sparse {
    shape: [usize; 2],
    starts: Vec<usize>,
    columns: Vec<u32>,
    costs: Vec<f64>,
}

impl Sparse {
    fn new(shape: [usize; 2], mut row: impl FnMut(usize) -> Vec<(usize, f64)>) -> Sparse {
        let mut sparse = Sparse { shape, starts: vec![0], columns: Vec::new(), costs: Vec::new() };
        for index in 0..shape[0] {
            let mut pairs = row(index);
            pairs.sort_by_key(|&(column, _)| column);
            pairs.dedup_by_key(|&mut (column, _)| column);
            sparse.columns.extend(pairs.iter().map(|&(column, _)| column as u32));
            sparse.costs.extend(pairs.iter().map(|&(_, cost)| cost));
            sparse.starts.push(sparse.costs.len());
        }
        sparse
    }

    /// Each row has so many columns at random, and its own too if it `is_feasible`.
    fn random(
        shape: [usize; 2],
        degree: usize,
        is_feasible: bool,
        cost: fn(&mut Rng) -> f64,
    ) -> Sparse {
        let rng = &mut Rng::with_seed(1);
        Sparse::new(shape, |row| {
            let own = is_feasible.then(|| (row % shape[1], cost(rng)));
            (0..degree).map(|_| (rng.usize(..shape[1]), cost(rng))).chain(own).collect()
        })
    }

    fn matrix(&self) -> Matrix<'_> {
        Matrix::sparse(&self.costs, &self.columns, &self.starts, self.shape).unwrap()
    }

    /// The plan, which must have needed no pivot, and its steps for each pair.
    fn solved(&self, problem: &MatrixProblem) -> (Plan, u64) {
        let [plan, named] = [Rule::Auto, Rule::Block]
            .map(|rule| problem.solve(&Options::new().rule(rule)).unwrap());
        let (solution, work) = (&plan.solution, plan.solution.work);
        assert_eq!(solution.outcome.objective(), named.solution.outcome.objective());
        assert_eq!((solution.refusals, work.exact_rounds), (0, 0));
        (plan, work.guess_steps / self.costs.len() as u64)
    }
}

const COSTS: [fn(&mut Rng) -> f64; 6] = [
    |rng| f64::from(rng.u32(..1_000_000)),
    Rng::f64,
    |rng| f64::from(rng.u8(..50)) / 10.0,
    |rng| rng.u64(..1 << 50) as f64,
    |rng| if rng.u8(..4) == 0 { 1e9 } else { rng.f64() },
    |_| 0.1,
];

#[test]
fn a_hard_sparse_matrix_is_auctioned_in_any_shape_and_numbers() {
    let mut auctions = 0;
    for (shape, cost) in [[3000, 3000], [3000, 3010], [3010, 3000]].into_iter().cycle().zip(COSTS) {
        let sparse = Sparse::random(shape, 6, true, cost);
        let whole = MatrixProblem::assignment(sparse.matrix(), Goal::Least);
        for problem in [whole.clone().with_cost_limit(1e10).unwrap(), whole] {
            let (plan, each) = sparse.solved(&problem);
            assert!(each < 400, "{shape:?}: {each}");
            auctions += usize::from(plan.solution.guess == Guess::Auction);
        }
    }
    assert!(auctions >= 6, "{auctions}");
}

#[test]
fn so_is_one_with_no_full_matching() {
    for cost in COSTS {
        let sparse = Sparse::random([2000, 2000], 4, false, cost);
        let (cut, each) = sparse.solved(&MatrixProblem::assignment(sparse.matrix(), Goal::Least));
        assert!(cut.solution.outcome.status() == "infeasible" && each < 30, "{each}");
        let (_, each) =
            sparse.solved(&MatrixProblem::partial_assignment(sparse.matrix(), Goal::Greatest));
        assert!(each < 400, "{each}");
    }
}

#[test]
fn a_band_takes_a_few_passes() {
    let (rng, size) = (&mut Rng::with_seed(1), 3000_usize);
    for cost in
        [Rng::f64 as fn(&mut Rng) -> f64, |rng| if rng.u8(..50) == 0 { 1e30 } else { rng.f64() }]
    {
        let row = |row: usize| {
            (row.saturating_sub(2)..size.min(row + 3)).map(|column| (column, cost(rng))).collect()
        };
        let band = Sparse::new([size; 2], row);
        let (plan, each) = band.solved(&MatrixProblem::assignment(band.matrix(), Goal::Least));
        assert!(plan.solution.guess == Guess::AugmentingPaths && each < 10, "{each}");
    }
}

#[test]
fn costs_that_no_machine_integer_holds_need_no_pivot() {
    let penalties = |rng: &mut Rng| if rng.u8(..3) == 0 { 1e18 } else { rng.f64() };
    for cost in [penalties, |rng: &mut Rng| 10_f64.powf(100.0 * rng.f64() - 50.0)] {
        let sparse = Sparse::random([500, 500], 2, true, cost);
        let (plan, _) = sparse.solved(&MatrixProblem::assignment(sparse.matrix(), Goal::Least));
        assert!(*plan.solution.outcome.objective().unwrap() > 1_000_000_000);
        let sparse = Sparse::random([500, 500], 3, false, cost);
        sparse.solved(&MatrixProblem::partial_assignment(sparse.matrix(), Goal::Least));
    }
}

#[test]
fn what_floats_have_found_on_a_grid_of_many_scales_is_mended_and_not_found_again() {
    let (rng, side) = (&mut Rng::with_seed(1), 60_usize);
    let grid = Sparse::new([side * side; 2], |row| {
        let near = [row, row + 1, row + side, row.wrapping_sub(1), row.wrapping_sub(side)];
        let columns = near.into_iter().filter(|&column| column < side * side);
        columns.map(|column| (column, 10_f64.powf(40.0 * rng.f64() - 20.0))).collect()
    });
    let (_, each) = grid.solved(&MatrixProblem::assignment(grid.matrix(), Goal::Least));
    assert!(each < 42, "{each}");
}

#[test]
fn a_gate_adds_no_reading_of_a_dense_matrix() {
    for size in [100, 600] {
        let rng = &mut Rng::with_seed(1);
        let costs: Vec<f64> = (0..size * size).map(|_| rng.f64()).collect();
        let whole =
            MatrixProblem::assignment(Matrix::by_rows(&costs, [size; 2]).unwrap(), Goal::Least);
        let read = |problem: MatrixProblem| {
            let solution = problem.solve(&Options::new()).unwrap().solution;
            assert_eq!(
                (solution.guess, solution.pivots, solution.refusals),
                (Guess::AugmentingPaths, 0, 0)
            );
            solution.work.entries
        };
        let ungated = read(whole.clone());
        assert!(read(whole.clone().with_cost_limit(2.0 / size as f64).unwrap()) <= ungated);
        assert!(read(whole.with_capacities(vec![2; size]).unwrap()) <= ungated);
    }
}
