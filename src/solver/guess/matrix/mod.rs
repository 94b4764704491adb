//! The guess for a matrix: a whole plan, with exact potentials. The matrix is only ever read a row at a
//! time, and all else takes O(rows + columns) memory.
//!
//! An assignment tries `augmenting` paths first, whose prices `matched` makes exact. Otherwise `coarse` levels give
//! first prices, and the `simplex` runs on a `restricted` problem: the few pairs that `pricing` picks for each node,
//! round after round. Its last rounds are `exact_rounds` to exact numbers, and take in the `doubts` of the proof.

mod augmenting;
mod coarse;
mod doubts;
mod draft;
mod exact_rounds;
mod lanes;
mod masses;
mod matched;
mod minima;
mod pricing;
mod restricted;
mod simplex;
mod view;

use dashu_int::IBig;

use crate::model::{Error, Int, Matrix, Unit};
use crate::solver::arithmetic::Counts;
use crate::solver::control::{Guess, Monitor};
use augmenting::augmenting_paths;
use masses::Masses;
use simplex::by_simplex;
use view::View;

pub use doubts::Doubts;
pub use draft::{CountedPlan, Draft, Judge, Prices};

/// Shows plans to `judge` until it is content, or no better one is found. With no `masses` it is an assignment.
/// `draft` is where to start if it `is_warm`, and becomes where the guess ended.
pub fn on_matrix(
    matrix: &Matrix,
    masses: Option<&Counts>,
    (draft, mut is_warm): (&mut Draft, bool),
    judge: Judge,
    monitor: &mut Monitor,
) -> Result<(), Error> {
    if let Some(unit) = matched_amount(matrix.shape(), masses)
        && let Some((found, plan)) =
            by_augmenting_paths(matrix, is_warm.then_some(&*draft), monitor)?
    {
        monitor.guess = Guess::AugmentingPaths;
        (*draft, is_warm) = (found, true);
        if let Some(plan) = plan
            && judge(CountedPlan { unit, ..plan }, &mut |_, _| {})?
        {
            return Ok(());
        }
    } else {
        monitor.guess = Guess::CheapestPairs;
    }
    let (stored, transposes) = (matrix.as_stored(), matrix.is_by_columns());
    let masses = match masses {
        None => Masses::of_assignment(stored.shape()),
        Some(masses) => Masses::of_transport(masses, matrix.shape()[0]).transposed_if(transposes),
    };
    if masses.total().is_zero() {
        return Ok(());
    }
    // A residual capacity is at most six times the total, and two are added at most.
    let by_simplex = match masses.total().bits() + 5 {
        ..64 => by_simplex::<i64>,
        64..128 => by_simplex::<i128>,
        128.. => by_simplex::<IBig>,
    };
    let judge: Judge = &mut |plan, doubts| {
        let as_stored =
            |[row, column]: [usize; 2]| if transposes { [column, row] } else { [row, column] };
        judge(plan.transposed_if(transposes, stored.shape()[0]), &mut |pair, key| {
            doubts(as_stored(pair), key)
        })
    };
    draft.transpose_if(transposes);
    let ended = by_simplex(stored, &masses, (draft, is_warm), judge, monitor);
    draft.transpose_if(transposes);
    ended
}

/// The pairs that an exact solve should begin with: those of the draft, and the picks under its prices.
pub fn promising_pairs(
    matrix: &Matrix,
    draft: &Draft,
    monitor: &mut Monitor,
) -> Result<Vec<[usize; 2]>, Error> {
    let (view, transposes) = (&View::whole(matrix.as_stored()), matrix.is_by_columns());
    let mut draft = draft.clone();
    draft.transpose_if(transposes);
    let prices = minima::from_columns(view, draft.prices.columns.clone(), monitor)?;
    let picked = pricing::picks(view, &prices, f64::INFINITY, 0, monitor)?;
    draft.pairs.extend(picked.iter().map(|pair| [pair.row as usize, pair.column as usize]));
    draft.transpose_if(transposes);
    Ok(draft.pairs)
}

/// What each pair carries, if some optimum is a matching.
fn matched_amount([rows, columns]: [usize; 2], masses: Option<&Counts>) -> Option<Unit> {
    let Some(Counts { counts, unit }) = masses else { return Some(Unit::ONE) };
    let first = counts.first().filter(|first| rows == columns && **first > IBig::ZERO)?;
    let (supplies, demands, demand) = (&counts[..rows], &counts[rows..], -first);
    let is_even =
        supplies.iter().all(|mass| mass == first) && demands.iter().all(|mass| *mass == demand);
    is_even.then(|| Unit { above: first * &unit.above, below: unit.below.clone() })
}

/// A matching of the smaller side, if that is quick to find, and its plan if it seems optimal.
fn by_augmenting_paths(
    matrix: &Matrix,
    warm: Option<&Draft>,
    monitor: &mut Monitor,
) -> Result<Option<(Draft, Option<CountedPlan>)>, Error> {
    let [rows, columns] = matrix.shape();
    let transposes = if rows == columns { matrix.is_by_columns() } else { rows > columns };
    let matrix = &if transposes { matrix.transposed() } else { *matrix };
    let prices = match warm {
        // A column that may stay unmatched must start at 0.
        _ if rows != columns => vec![0.0; rows.max(columns)],
        Some(Draft { prices, .. }) => {
            if transposes { &prices.rows } else { &prices.columns }.clone()
        }
        None => augmenting::first_prices(matrix),
    };
    let Some(mut matching) = augmenting_paths(matrix, prices, monitor)? else { return Ok(None) };
    // An earlier solve's searches have rounded its prices.
    if warm.is_some() && rows == columns {
        matching.is_searched.fill(true);
    }
    let plan = matched::plan(matrix, &matching, monitor);
    let mut draft = matching.into_draft(matrix);
    draft.transpose_if(transposes);
    Ok(Some((draft, plan.map(|plan| plan.transposed_if(transposes, rows.min(columns))))))
}
