//! The guess for a matrix: a whole plan, with prices in floats. The matrix is only ever read a row at a
//! time, and all else takes O(rows + columns) memory.
//!
//! An assignment tries `augmenting` paths first. Otherwise `coarse` levels give first prices, and the simplex
//! runs on a `restricted` problem: the few pairs that `pricing` picks for each node, round after round.

mod augmenting;
mod coarse;
mod draft;
mod lanes;
mod masses;
mod minima;
mod pricing;
mod restricted;
mod view;

use dashu_int::IBig;

use crate::model::{Column, Error, Int, Matrix, Number};
use crate::solver::block::{Price, convert};
use crate::solver::control::{Guess, Monitor};
use augmenting::augmenting_paths;
use draft::UNKNOWN;
use masses::Masses;
use restricted::Restricted;
use view::{DUMMY, View};

pub use draft::{Draft, Prices};

/// After this many rounds the guess is given up, since rounding can keep it from ending.
const MOST_ROUNDS: usize = 100;

/// A guess, and whether the solve was stopped in it.
pub struct Guessed {
    pub draft: Draft,
    pub is_stopped: bool,
}

/// Guesses a plan with the `masses` of the rows and of the columns, or with none an assignment.
pub fn on_matrix(
    matrix: &Matrix,
    masses: Option<[&Column; 2]>,
    warm: Option<&Draft>,
    monitor: &mut Monitor,
) -> Result<Guessed, Error> {
    if let Some(amount) = matched_amount(matrix.shape(), masses)
        && let Some(draft) = by_augmenting_paths(matrix, &amount, warm, monitor)?
    {
        monitor.guess = Guess::AugmentingPaths;
        return Ok(Guessed { draft, is_stopped: false });
    }
    monitor.guess = Guess::CheapestPairs;
    let transposes = matrix.is_by_columns();
    let masses = match masses {
        None => Some(Masses::of_assignment(matrix.as_stored().shape())),
        Some([rows, columns]) if transposes => {
            Masses::of_transport([columns, rows], monitor.watch)?
        }
        Some(masses) => Masses::of_transport(masses, monitor.watch)?,
    };
    let Some(masses) = masses.filter(|masses| masses.total() > IBig::ZERO) else {
        let draft = Draft::of_prices(Prices::zeros(matrix.shape()));
        return Ok(Guessed { draft, is_stopped: false });
    };
    let warm = warm.map(|warm| warm.clone().transposed_if(transposes));
    // A residual capacity is at most six times the total, and two are added at most.
    let by_simplex = match masses.total().bits() + 5 {
        ..64 => by_simplex::<i64>,
        64..128 => by_simplex::<i128>,
        128.. => by_simplex::<IBig>,
    };
    let guessed = by_simplex(matrix.as_stored(), &masses, warm, monitor)?;
    Ok(Guessed { draft: guessed.draft.transposed_if(transposes), ..guessed })
}

/// The pairs that an exact solve should begin with: those of the draft, and the picks under its prices.
pub fn promising_pairs(
    matrix: &Matrix,
    draft: &Draft,
    monitor: &mut Monitor,
) -> Result<Vec<[usize; 2]>, Error> {
    let (view, transposes) = (&View::whole(matrix.as_stored()), matrix.is_by_columns());
    let mut draft = draft.clone().transposed_if(transposes);
    let prices = minima::from_columns(view, draft.prices.columns.clone(), monitor)?;
    let picked = pricing::picks(view, &prices, f64::INFINITY, 0, monitor)?;
    draft.pairs.extend(picked.iter().map(|pair| [pair.row as usize, pair.column as usize]));
    Ok(draft.transposed_if(transposes).pairs)
}

/// What each pair carries, if some optimum is a matching.
fn matched_amount([rows, columns]: [usize; 2], masses: Option<[&Column; 2]>) -> Option<Number> {
    let Some([supplies, demands]) = masses else { return Some(Number::ONE) };
    let first = supplies.iter().next().filter(|first| rows == columns && *first > 0)?;
    supplies.iter().chain(demands.iter()).all(|mass| mass == first).then_some(first)
}

fn by_augmenting_paths(
    matrix: &Matrix,
    amount: &Number,
    warm: Option<&Draft>,
    monitor: &mut Monitor,
) -> Result<Option<Draft>, Error> {
    let [rows, columns] = matrix.shape();
    let transposes = if rows == columns { matrix.is_by_columns() } else { rows > columns };
    let matrix = if transposes { matrix.transposed() } else { *matrix };
    let prices = match warm {
        // A column that may stay unmatched must start at 0.
        _ if rows != columns => vec![0.0; rows.max(columns)],
        Some(warm) => warm.clone().transposed_if(transposes).prices.columns,
        None => augmenting::first_prices(&matrix),
    };
    let draft = augmenting_paths(&matrix, prices, amount, monitor)?;
    Ok(draft.map(|draft| draft.transposed_if(transposes)))
}

fn by_simplex<N: Price>(
    matrix: Matrix,
    masses: &Masses,
    warm: Option<Draft>,
    monitor: &mut Monitor,
) -> Result<Guessed, Error> {
    let view = &View::new(matrix, masses.lines.clone());
    let (prices, pairs) = match warm {
        None => (
            monitor.on_the_side(|aside| coarse::first_prices(view, &masses.shares(), aside))?,
            Vec::new(),
        ),
        Some(warm) => within(view, warm, monitor)?,
    };
    let counts = masses.counts.each_ref().map(|side| side.iter().map(convert).collect());
    let mut restricted = Restricted::<N>::new(view, counts, prices, pairs);
    let (is_solved, is_stopped) = match restricted.solve(MOST_ROUNDS, monitor) {
        Err(Error::Stopped) => (false, true),
        is_solved => (is_solved?, false),
    };

    let (mut pairs, mut flow) = (Vec::new(), Vec::new());
    for (pair, count) in &restricted.basic {
        let pair = [view.rows[pair.row as usize], view.columns[pair.column as usize]];
        // A basis that is to be resumed keeps its empty pairs too.
        if !pair.contains(&DUMMY) && (*count != N::ZERO || !is_solved) {
            pairs.push(pair);
            flow.push(masses.amount(&count.to_number(), monitor.options.tolerance > 0.0));
        }
    }
    let mut prices = spread(matrix.shape(), view, &restricted.prices);
    if is_solved && prices.potentials().any(f64::is_infinite) {
        prices = with_massless_lines(matrix, prices, monitor)?;
    }
    let draft = Draft { pairs, flow: is_solved.then_some(flow), prices: prices.or(0.0) };
    Ok(Guessed { draft, is_stopped })
}

/// The prices and pairs of a warm start, in terms of a view.
fn within(
    view: &View,
    warm: Draft,
    monitor: &mut Monitor,
) -> Result<(Prices, Vec<[usize; 2]>), Error> {
    let price = |&column: &usize| warm.prices.columns.get(column).copied().unwrap_or(0.0);
    let prices = minima::from_columns(view, view.columns.iter().map(price).collect(), monitor)?;
    let seen = |&[row, column]: &[usize; 2]| {
        Some([view.rows.binary_search(&row).ok()?, view.columns.binary_search(&column).ok()?])
    };
    Ok((prices, warm.pairs.iter().filter_map(seen).collect()))
}

/// The prices of a view, in terms of its matrix.
fn spread([rows, columns]: [usize; 2], view: &View, prices: &Prices) -> Prices {
    let side = |count: usize, lines: &[usize], prices: &[f64]| {
        let mut all = vec![UNKNOWN; count];
        let real = lines.iter().zip(prices).filter(|(line, _)| **line != DUMMY);
        real.for_each(|(&line, &price)| all[line] = price);
        all
    };
    Prices {
        rows: side(rows, &view.rows, &prices.rows),
        columns: side(columns, &view.columns, &prices.columns),
    }
}

/// A row or column with no mass gets the greatest price that the others allow.
fn with_massless_lines(
    matrix: Matrix,
    known: Prices,
    monitor: &mut Monitor,
) -> Result<Prices, Error> {
    let view = &View::whole(matrix);
    let mut allowed = minima::tightened(view, &known, monitor)?;
    if allowed.rows.contains(&UNKNOWN) {
        allowed = minima::tightened(view, &allowed.or(0.0), monitor)?;
    }
    let settled = |(&known, allowed): (&f64, f64)| if known == UNKNOWN { allowed } else { known };
    let columns = known.columns.iter().zip(allowed.columns).map(settled).collect();
    Ok(Prices { rows: allowed.rows, columns })
}
