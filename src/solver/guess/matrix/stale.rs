//! Tells how much of an earlier plan is of use. From that of another problem a solve takes up to twice as long as from none.
//!
//! The *rank* of one of its pairs is the number of pairs on the same line that are better, under its prices and the new costs.

use crate::model::Matrix;
use crate::solver::guess::proposal::Draft;

/// So many of its pairs are ranked, but at most one in so many.
const MOST_RANKED: usize = 16;
const PAIRS_PER_RANKED: usize = 6;

/// Beyond this mean rank, its pairs take more pivots to undo than they spare.
const MOST_RANK_FOR_PAIRS: usize = 2;

/// Its prices are still of use if the mean rank is within one place in so many of a line.
const PLACES_PER_RANK: usize = 32;

/// A rival counts only if it is better by this share of the prices.
const NOISE: f64 = 1e-12;

/// The whole draft, or only its prices, or nothing.
pub fn without_stale_parts(costs: &Matrix, mut draft: Draft) -> Option<Draft> {
    let (stored, is_by_columns) = (costs.as_stored(), costs.is_by_columns());
    let prices = if is_by_columns { &draft.prices.rows } else { &draft.prices.columns };
    let stride = draft.pairs.len().div_ceil(MOST_RANKED).max(PAIRS_PER_RANKED);
    let (mut buffer, mut ranked, mut ranks) = (Vec::new(), 0, 0);
    for &[row, column] in draft.pairs.iter().step_by(stride) {
        let (line, place) = if is_by_columns { (column, row) } else { (row, column) };
        let floats = stored.row(line, &mut buffer);
        let bar = floats[place] - prices[place] - NOISE * prices[place].abs();
        let is_better = |&(cost, price): &(&f64, &f64)| cost - price + NOISE * price.abs() < bar;
        ranks += floats.iter().zip(prices).filter(is_better).count();
        ranked += 1;
    }
    if ranks <= MOST_RANK_FOR_PAIRS * ranked {
        return Some(draft);
    }
    let has_useful_prices = PLACES_PER_RANK * ranks <= prices.len() * ranked;
    draft.pairs.clear();
    has_useful_prices.then_some(draft)
}
