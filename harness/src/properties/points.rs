//! A problem between points, against the same costs as a matrix; and the proof by boxes and products against the pass over that.

use std::collections::BTreeSet;

use arbitrary::Unstructured;
use clusterflow::invariants::Exact;
use clusterflow::invariants::matrix::{self, Clouds, Costs, Counted, Norm, Pair};
use clusterflow::{Goal, Matrix, MatrixProblem, Metric, Number, Options, Outcome, Plan, Points};
use dashu_int::IBig;
use fastrand::Rng;

use super::answer;
use crate::{Decode, Hooked};

/// Two sets of points, and what is asked of them.
#[derive(Clone, Debug)]
pub struct Scatter {
    sides: [Vec<f64>; 2],
    dimensions: usize,
    metric: Metric,
    task: u8,
    seed: u64,
}

impl Decode for Scatter {
    fn decode(bytes: &mut Unstructured) -> arbitrary::Result<Scatter> {
        let (seed, task, kind): (u16, u8, u8) = bytes.arbitrary()?;
        // Only a long input makes a coarser level.
        let most = if bytes.len() > 200 { 90 } else { 20 };
        let shape: [usize; 2] = [bytes.int_in_range(0..=most)?, bytes.int_in_range(0..=most)?];
        let (dimensions, metric) =
            (*bytes.choose(&[2, 1, 2, 3, 5, 6, 19])?, *bytes.choose(Metric::ALL)?);
        let scale = *bytes.choose(&[1.0, 1.0, 1.0, 0.1, 1e-9, 1e30, 1e-160, 1e135])?;
        let rng = &mut Rng::with_seed(seed.into());
        let mut coordinate = |index: usize| {
            let any = f64::from(
                bytes.arbitrary::<Option<u8>>().ok().flatten().unwrap_or_else(|| rng.u8(..)),
            );
            let point = (index / dimensions) as f64;
            scale
                * match kind % 7 {
                    0 => 1.0 + any % 3.0,
                    1 => 1e8 + any % 8.0,
                    2 => 1e7 * (point % 3.0) + 1.0 + any / 7.0,
                    3 => 1.0 + point / 3.0,
                    4 => 1.2_f64.powf(any / 2.0),
                    _ => any - 127.5 + rng.f64() / 4.0,
                }
        };
        let sides = shape.map(|count| (0..count * dimensions).map(&mut coordinate).collect());
        Ok(Scatter { sides, dimensions, metric, task, seed: seed.into() })
    }
}

impl Scatter {
    fn posed<'a>(&self, costs: Matrix<'a>, typical_cost: f64) -> MatrixProblem<'a> {
        let ([rows, columns], rng) = (costs.shape(), &mut Rng::with_seed(self.seed));
        let (mut supplies, mut demands) = (vec![0; rows], vec![0; columns]);
        for _ in 0..2 * (rows + columns) * usize::from(rows * columns > 0) {
            supplies[rng.usize(..rows)] += 1;
            demands[rng.usize(..columns)] += 1;
        }
        let goal = if self.task & 16 == 0 { Goal::Least } else { Goal::Greatest };
        match self.task % 8 {
            0 | 1 => MatrixProblem::transport(costs, supplies, demands),
            2 => MatrixProblem::transport(
                costs,
                vec![columns + self.task as usize / 200; rows],
                vec![rows; columns],
            ),
            3 => MatrixProblem::partial_transport(
                costs,
                supplies,
                demands,
                rng.usize(..=2 * (rows + columns) + 1),
            ),
            4 => Ok(MatrixProblem::assignment(costs, goal)),
            5 => MatrixProblem::assignment(costs, goal).with_cost_limit(typical_cost),
            6 => MatrixProblem::assignment(costs, goal)
                .with_capacities((0..columns).map(|_| rng.usize(..3))),
            _ => Ok(MatrixProblem::partial_assignment(costs, goal)),
        }
        .expect("it is valid")
    }
}

/// Returns the status, and how many pairs the two proofs of spoiled potentials both doubted.
pub fn points_match_their_matrix(scatter: &Scatter) -> (&'static str, usize) {
    let Scatter { sides: [x, y], dimensions, metric, task, seed } = scatter;
    let points = Points::new(x, y, *dimensions, *metric).expect("they are valid");
    let shape @ [rows, columns] = points.shape();
    let all: Vec<f64> = (0..rows * columns)
        .filter_map(|index| points.cost([index / columns, index % columns]))
        .collect();
    let limit = all.iter().take(4).copied().reduce(f64::min).unwrap_or(1.0);
    let [lazy, whole] =
        [Matrix::of_points(&points), Matrix::by_rows(&all, shape).expect("it fits")].map(|costs| {
            scatter.posed(if task & 32 == 0 { costs } else { costs.transposed() }, limit)
        });

    let options = if seed % 4 == 0 { Options::new() } else { Options::new().as_if_large() };
    let (plan, expected) = (
        lazy.solve(&options).expect("it is valid"),
        whole.solve(&Options::new()).expect("it is valid"),
    );
    // Under a cost limit, a pair at the limit may be in or out.
    let measured = |plan: &Plan| {
        let (status, objective) = answer(&plan.solution.outcome);
        let limits = Number::from_binary(limit).filter(|_| task % 8 == 5).unwrap_or_default()
            * plan.pairs.len().into();
        (status, objective.map(|objective| objective - limits))
    };
    assert_eq!(measured(&plan), measured(&expected), "{scatter:?}");
    let warm = lazy.warm_start(&plan.pairs, &plan.prices).and_then(|warm| warm.solve(&options));
    assert_eq!(measured(&warm.expect("it is valid")), measured(&expected), "{scatter:?}");

    let is_plain = task % 8 < 5 && task & 48 == 0 && *metric != Metric::Cosine;
    let doubted = if is_plain { proofs_agree(scatter, &all, &plan) } else { 0 };
    (plan.solution.outcome.status(), doubted)
}

/// Some potentials of an optimum are moved by the least step that there is, or by more. Both proofs must then doubt the same
/// pairs, if equal points count as one.
fn proofs_agree(scatter: &Scatter, all: &[f64], plan: &Plan) -> usize {
    const PLACES: usize = 1074;
    let Outcome::Optimal(best) = &plan.solution.outcome else { return 0 };
    let (rng, dimensions) = (&mut Rng::with_seed(scatter.seed), scatter.dimensions);
    let steps = (0..PLACES / 6).fold(Number::ONE, |power, _| power * 64.into());
    let spoiled = best.potentials.iter().map(|potential| {
        let exact: IBig = (&potential * &steps).to_string().parse().expect("it is whole");
        match rng.u8(..8) {
            0 => exact + rng.i8(-1..=1),
            1 => &exact + (&exact >> rng.usize(..60)) * rng.i8(-1..=1),
            _ => exact,
        }
    });
    let potentials: Vec<IBig> = spoiled.collect();
    let norm = match scatter.metric {
        Metric::Euclidean => Norm::Euclidean,
        Metric::Cityblock => Norm::Cityblock,
        _ => Norm::Squared,
    };
    let sides = [&scatter.sides[0][..], &scatter.sides[1]];
    let (clouds, shape) =
        (Clouds { sides, dimensions, norm }, sides.map(|side| side.len() / dimensions));
    let first = |side: usize, line: usize| {
        sides[side]
            .chunks(dimensions)
            .position(|point| point == &sides[side][line * dimensions..][..dimensions])
    };
    let [lazy, whole] = [Some(clouds), None].map(|clouds| {
        let (plan, mut doubted) = (
            Counted { pairs: &[], flow: &[], potentials: &potentials, places: PLACES },
            BTreeSet::new(),
        );
        let verdict =
            matrix::cheapest(&Shown { all, shape, clouds }, plan, &mut |[row, column], _| {
                doubted.insert([first(0, row), first(1, column)]);
            });
        (verdict.is_ok(), doubted)
    });
    assert_eq!(lazy, whole, "{scatter:?}");
    lazy.1.len()
}

struct Shown<'a> {
    all: &'a [f64],
    shape: [usize; 2],
    clouds: Option<Clouds<'a>>,
}

impl Costs for Shown<'_> {
    fn shape(&self) -> [usize; 2] {
        self.shape
    }

    fn is_by_columns(&self) -> bool {
        false
    }

    fn line<'a>(&'a self, line: usize, _: &'a mut Vec<f64>) -> &'a [f64] {
        &self.all[line * self.shape[1]..][..self.shape[1]]
    }

    fn clouds(&self) -> Option<Clouds<'_>> {
        self.clouds
    }

    fn cost(&self, [row, column]: Pair) -> Option<Exact> {
        Exact::binary(self.all[row * self.shape[1] + column])
    }
}
