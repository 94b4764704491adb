//! From the basis of a view to a plan on its matrix.

use dashu_int::IBig;

use super::equal_points::EqualPoints;
use super::masses::Masses;
use super::minima;
use super::view::{DUMMY, View};
use crate::model::unit::in_places;
use crate::model::{Error, Matrix, Unit};
use crate::solver::control::Monitor;
use crate::solver::guess::proposal::{CountedPlan, Prices, UNKNOWN};

/// The pairs that are `used`, and the potentials that the view has `seen`, with their places. Any dummy gets the potential 0.
pub fn in_matrix(
    view: &View,
    used: impl Iterator<Item = ([u32; 2], IBig)>,
    (seen, places): (&[IBig], usize),
    masses: &Masses,
    equal: Option<&EqualPoints>,
    monitor: &mut Monitor,
) -> Result<CountedPlan, Error> {
    let [rows, columns] = view.matrix.shape();
    let (pairs, flow) = match equal {
        Some(equal) => {
            equal.shared_out(used).into_iter().filter(|(pair, _)| !pair.contains(&DUMMY)).unzip()
        }
        None => used.filter_map(|(pair, count)| Some((view.in_matrix(pair)?, count))).unzip(),
    };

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
    equal.iter().for_each(|equal| equal.spread(&mut potentials));
    let potentials = with_massless_lines(view.matrix, potentials, places, monitor)?;
    Ok(CountedPlan { pairs, flow, unit: masses.unit.clone(), potentials, places })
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
