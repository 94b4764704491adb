//! The guess by pivots: rounds in floats, then exact ones, until the proof names no more pairs.

use dashu_int::IBig;

use super::doubts::Doubts;
use super::draft::{CountedPlan, Draft, Judge, Prices, UNKNOWN};
use super::exact_rounds::ExactRounds;
use super::masses::Masses;
use super::pricing::Candidate;
use super::restricted::Restricted;
use super::view::{DUMMY, View};
use super::{coarse, minima};
use crate::model::unit::in_places;
use crate::model::{Error, Matrix, Unit};
use crate::solver::block::{Price, convert};
use crate::solver::control::Monitor;

/// After this many rounds the guess is given up, since rounding can keep it from ending.
const MOST_ROUNDS: usize = 100;

/// The matrix is stored by rows. `draft` is where to start if it `is_warm`, and becomes where the guess ended.
pub fn by_simplex<N: Price>(
    matrix: Matrix,
    masses: &Masses,
    (draft, is_warm): (&mut Draft, bool),
    judge: Judge,
    monitor: &mut Monitor,
) -> Result<(), Error> {
    let view = &View::new(matrix, masses.lines.clone());
    let (prices, pairs) = match is_warm {
        true => within(view, draft, monitor)?,
        false => (
            monitor.on_the_side(|aside| coarse::first_prices(view, &masses.shares(), aside))?,
            Vec::new(),
        ),
    };
    let mut restricted = Restricted::<N>::new(view, counts(masses), prices, pairs);
    let ended = solve(&mut restricted, masses, judge, monitor);
    let pairs = restricted
        .basic
        .iter()
        .filter_map(|(pair, _)| view.in_matrix([pair.row, pair.column]))
        .collect();
    *draft = Draft { pairs, prices: spread(view, &restricted.prices).or(0.0) };
    ended
}

fn counts<N: Price>(masses: &Masses) -> [Vec<N>; 2] {
    masses.counts.each_ref().map(|side| side.iter().map(convert).collect())
}

fn solve<N: Price>(
    restricted: &mut Restricted<N>,
    masses: &Masses,
    judge: Judge,
    monitor: &mut Monitor,
) -> Result<(), Error> {
    if !restricted.solve(MOST_ROUNDS, monitor)?
        || until_proved(ExactRounds::new(restricted), masses, judge, monitor)?
    {
        return Ok(());
    }
    // What is left to decide lies beyond the digits of the prices, and is a problem of its own.
    let view = &restricted.view.less(restricted.prices.clone());
    let prices = minima::from_columns(view, vec![0.0; view.columns.len()], monitor)?;
    let pairs = restricted.basic.iter().map(|(pair, _)| [pair.row as usize, pair.column as usize]);
    solve(&mut Restricted::<N>::new(view, counts(masses), prices, pairs), masses, judge, monitor)
}

/// Returns false if it has left off for finer floats, since the proof doubts more pairs than there are nodes.
fn until_proved<N: Price>(
    mut refined: ExactRounds<N>,
    masses: &Masses,
    judge: Judge,
    monitor: &mut Monitor,
) -> Result<bool, Error> {
    let (view, mut new) = (refined.restricted.view, Vec::new());
    for round in 0..MOST_ROUNDS {
        match refined.solve(new, monitor)? {
            Some(has_changed) if has_changed || round == 0 => {}
            _ => break,
        }
        let mut doubts = Doubts::new(view.matrix.shape(), round);
        if judge(plan(&refined, masses, monitor)?, &mut |pair, key| {
            doubts.note(pair, key, || true)
        })? {
            break;
        }
        let seen = doubts.pairs().into_iter().filter_map(|pair| view.place_of(pair));
        new = seen.map(|pair| Candidate::of(view, pair)).collect();
        // Most pairs are listed twice.
        if view.base.is_none() && new.len() > 2 * refined.potentials.len() {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The basis in terms of the matrix, with any dummy at the potential 0.
fn plan<N: Price>(
    refined: &ExactRounds<N>,
    masses: &Masses,
    monitor: &mut Monitor,
) -> Result<CountedPlan, Error> {
    let ExactRounds { restricted, potentials: seen, places } = refined;
    let (view, [rows, columns]) = (restricted.view, restricted.view.matrix.shape());
    let used = restricted.basic.iter().filter(|(_, count)| *count != N::ZERO);
    let (pairs, flow) = used
        .filter_map(|(pair, count)| {
            Some((view.in_matrix([pair.row, pair.column])?, convert::<N, IBig>(count)))
        })
        .unzip();

    let lines = || view.rows.iter().chain(&view.columns);
    let level =
        lines().position(|&line| line == DUMMY).map_or(IBig::ZERO, |dummy| seen[dummy].clone());
    let mut potentials = vec![None; rows + columns];
    for (index, (&line, potential)) in
        lines().zip(seen).enumerate().filter(|(_, (line, _))| **line != DUMMY)
    {
        potentials[if index < view.rows.len() { line } else { rows + line }] =
            Some(potential - &level);
    }
    let potentials = with_massless_lines(view.matrix, potentials, *places, monitor)?;
    Ok(CountedPlan { pairs, flow, unit: masses.unit.clone(), potentials, places: *places })
}

/// A row or column with no mass gets the greatest price that the others surely allow.
fn with_massless_lines(
    matrix: Matrix,
    known: Vec<Option<IBig>>,
    places: usize,
    monitor: &mut Monitor,
) -> Result<Vec<IBig>, Error> {
    if !known.contains(&None) {
        return Ok(known.into_iter().flatten().collect());
    }
    let (view, rows, unit) = (&View::whole(matrix), matrix.shape()[0], Unit::ONE.finer(places));
    let price = |(node, potential): (usize, &Option<IBig>)| {
        potential.as_ref().map_or(UNKNOWN, |potential| {
            unit.nearest(potential) * if node < rows { -1.0 } else { 1.0 }
        })
    };
    let mut of_rows: Vec<f64> = known.iter().enumerate().map(price).collect();
    let prices = Prices { columns: of_rows.split_off(rows), rows: of_rows };
    let mut allowed = minima::tightened(view, &prices, monitor)?;
    if allowed.rows.contains(&UNKNOWN) {
        allowed = minima::tightened(view, &allowed.or(0.0), monitor)?;
    }
    let Prices { rows: of_rows, columns } = allowed.or(0.0);
    let greatest = |prices: &[f64]| {
        prices
            .iter()
            .filter(|price| price.is_finite())
            .fold(0.0, |most: f64, price| most.max(price.abs()))
    };
    let size = greatest(&prices.rows).max(greatest(&prices.columns));
    let safe = |price: f64| {
        let noise = 8.0 * f64::EPSILON * size + 8.0 * f64::EPSILON * price.abs();
        // Small whole numbers have not been rounded.
        in_places(
            if places == 0 && noise < 1.0 { price } else { (price - noise).max(f64::MIN) },
            places,
        )
    };
    let allowed =
        of_rows.into_iter().map(|price| -safe(price)).chain(columns.into_iter().map(safe));
    Ok(known.into_iter().zip(allowed).map(|(known, allowed)| known.unwrap_or(allowed)).collect())
}

/// The prices and pairs of a warm start, in terms of a view.
fn within(
    view: &View,
    warm: &Draft,
    monitor: &mut Monitor,
) -> Result<(Prices, Vec<[usize; 2]>), Error> {
    let price = |&column: &usize| warm.prices.columns.get(column).copied().unwrap_or(0.0);
    let prices = minima::from_columns(view, view.columns.iter().map(price).collect(), monitor)?;
    Ok((prices, warm.pairs.iter().filter_map(|&pair| view.place_of(pair)).collect()))
}

/// The prices of a view, in terms of its matrix.
fn spread(view: &View, prices: &Prices) -> Prices {
    let [rows, columns] = view.matrix.shape();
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
