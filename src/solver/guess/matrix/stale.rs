//! Tells the plan of a similar problem from that of an unrelated one, from which a solve takes up to twice as long as from none.

use crate::model::Matrix;
use crate::solver::guess::proposal::Draft;

/// So many of its pairs are each compared with so many others of their row.
const PAIRS: usize = 8;
const RIVALS: usize = 12;

/// It is stale if more than one rival in so many is the better pair. Under unrelated costs, every other one is.
const RIVALS_PER_BETTER: usize = 4;

/// A rival counts only if it is better by this share of the prices.
const NOISE: f64 = 1e-12;

/// Whether, under the draft's prices, its pairs are far from the best of their rows.
pub fn is_stale(costs: &Matrix, Draft { pairs, prices }: &Draft) -> bool {
    let (prices, mut rivals, mut better) = (&prices.columns, 0, 0);
    for &[row, column] in pairs.iter().step_by(pairs.len().div_ceil(PAIRS).max(1)) {
        let value = |column: usize| costs.float([row, column]) - prices[column];
        let bar = value(column) - NOISE * prices[column].abs();
        for rival in (0..prices.len()).step_by(prices.len().div_ceil(RIVALS)) {
            let offered = value(rival) + NOISE * prices[rival].abs();
            (rivals, better) = (rivals + 1, better + usize::from(offered < bar));
        }
    }
    RIVALS_PER_BETTER * better > rivals
}
