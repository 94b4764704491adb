//! Spreads a change over some numbers, so that each moves by about the same share of itself.

use dashu_base::{Abs, BitTest, Signed};
use dashu_int::IBig;
use dashu_ratio::Relaxed;

use crate::model::unit::times_float;
use crate::solver::Counts;

/// A share that does not show in a float. A smaller one would only move more numbers, and give them more digits.
pub const LEAST_SHARE: f64 = f64::EPSILON / 16.0;

/// The greatest number gets this many bits, so that it can move by that share in many steps.
const BITS: usize = 66;

/// Makes the numbers sum to zero, or with `overshoot` take a change that is up to 2^`overshoot` times as great. Each
/// has a limit on the share that it moves by. `None` if those do not reach zero.
pub fn cancel_sum(given: &Counts, limits: &[f64], overshoot: usize) -> Option<Counts> {
    let movable = || given.counts.iter().zip(limits).filter(|(_, limit)| **limit > 0.0);
    let finer = BITS.saturating_sub(movable().map(|(count, _)| count.bit_len()).max()?);
    let mut counts: Vec<IBig> = given.counts.iter().map(|count| count << finer).collect();
    let sum: IBig = counts.iter().sum();
    let size = movable().map(|(count, _)| count.abs()).sum::<IBig>() << finer;
    let wanted = (&sum).abs() << overshoot;

    // What rounding each move down leaves over is made up for by a slightly greater share.
    let even = Relaxed::from_parts(wanted.clone(), size.into_parts().1).to_f64_fast();
    let (mut share, mut moves) = ((1.001 * even).max(LEAST_SHARE), Vec::new());
    let widest = limits.iter().copied().fold(0.0, f64::max);
    loop {
        let mut left = wanted.clone();
        moves.clear();
        for (count, &limit) in counts.iter().zip(limits) {
            if left.is_zero() {
                break;
            }
            let amount = times_float(&count.abs(), share.min(limit)).min(left.clone());
            left -= &amount;
            moves.push(amount);
        }
        if left.is_zero() || (share >= widest && &wanted - left >= (&sum).abs()) {
            break;
        }
        (share < widest).then_some(())?;
        share *= 1.5;
    }
    for (count, amount) in counts.iter_mut().zip(moves) {
        *count += if sum.is_positive() { -amount } else { amount };
    }
    Some(Counts { counts, unit: given.unit.finer(finer) })
}
