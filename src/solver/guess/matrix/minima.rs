//! Prices from the minima of rows and columns, in one pass. No reduced cost is then negative.

use multiversion::multiversion;

use super::nearest::InTrees;
use super::view::View;
use crate::model::Error;
use crate::solver::control::Monitor;
use crate::solver::guess::lanes::{least, lesser};
use crate::solver::guess::proposal::{Prices, UNKNOWN};

/// Gives each row whose price is unknown the greatest that the known columns allow, and then each column
/// the greatest that the rows allow. A price that nothing limits is unknown.
pub fn tightened(view: &View, given: &Prices, monitor: &mut Monitor) -> Result<Prices, Error> {
    if let Some(trees) = InTrees::of(view) {
        return trees.tightened(given, monitor);
    }
    let columns = view.columns.len();
    let start = || Band {
        prices: Prices { rows: Vec::new(), columns: vec![f64::INFINITY; columns] },
        reduced: vec![0.0; columns],
    };
    let visit = |band: &mut Band, row: usize, costs: &[f64]| {
        tighten(band, costs, given.rows[row], &given.columns);
    };
    let mut all = start().prices;
    for Band { prices, .. } in view.pass(monitor, start, visit)? {
        all.rows.extend(prices.rows);
        for (least, other) in all.columns.iter_mut().zip(prices.columns) {
            *least = lesser(*least, other);
        }
    }
    Ok(all.or(UNKNOWN))
}

/// The prices that follow from those of the columns alone. All are finite.
pub fn from_columns(
    view: &View,
    columns: Vec<f64>,
    monitor: &mut Monitor,
) -> Result<Prices, Error> {
    let given = Prices { rows: vec![UNKNOWN; view.rows.len()], columns };
    let prices = tightened(view, &given, monitor)?;
    // A row may have had no pair with a known column.
    let is_complete = !prices.rows.contains(&UNKNOWN);
    let prices = if is_complete { prices } else { tightened(view, &prices, monitor)? };
    Ok(prices.or(0.0))
}

struct Band {
    /// Those of its rows, and what these allow each column.
    prices: Prices,
    reduced: Vec<f64>,
}

#[multiversion(targets("x86_64+avx512f+avx512vl", "x86_64+avx2"))]
fn tighten(band: &mut Band, costs: &[f64], mut price: f64, of_columns: &[f64]) {
    if price == UNKNOWN {
        for (reduced, (cost, price)) in band.reduced.iter_mut().zip(costs.iter().zip(of_columns)) {
            *reduced = cost - price;
        }
        price = least(&band.reduced);
    }
    band.prices.rows.push(price);
    if price.is_finite() {
        for (allowed, cost) in band.prices.columns.iter_mut().zip(costs) {
            *allowed = lesser(*allowed, cost - price);
        }
    }
}
