//! Numbers that are whole multiples of one unit. Sums of those need no common denominator to be found.

use dashu_base::{BitTest, FloatEncoding};
use dashu_int::{IBig, UBig};
use dashu_ratio::{RBig, Relaxed};

use super::binary::{self, KEPT_BITS};
use super::exact::Number;
use super::int::Int;

/// A positive fraction, not always in lowest terms.
#[derive(Clone, Debug)]
pub struct Unit {
    pub above: IBig,
    pub below: UBig,
}

impl Unit {
    pub const ONE: Unit = Unit { above: IBig::ONE, below: UBig::ONE };

    pub fn of(number: &Number) -> Unit {
        let (above, below) = number.to_ratio().into_parts();
        Unit { above, below }
    }

    /// This over 2^`places`.
    pub fn finer(&self, places: usize) -> Unit {
        Unit { above: self.above.clone(), below: &self.below << places }
    }

    /// So many units, exactly.
    pub fn exactly(&self, count: &IBig) -> Number {
        match (i64::try_from(count), self.above.is_one() && self.below.is_one()) {
            (Ok(small), true) => small.into(),
            _ => Number::from_ratio(RBig::from_parts(count * &self.above, self.below.clone())),
        }
    }

    /// So many units as the nearest float, if it `rounds` and that is a normal one. Otherwise they are exact.
    pub fn number(&self, count: &IBig, rounds: bool) -> Number {
        let float = rounds
            .then(|| self.nearest(count))
            .filter(|float| float.is_normal() || count.is_zero());
        float.and_then(Number::from_binary).unwrap_or_else(|| self.exactly(count))
    }

    /// The nearest float to so many units.
    pub fn nearest(&self, count: &IBig) -> f64 {
        if count.is_zero() {
            return 0.0;
        }
        let places = self.below.bit_len() - 1;
        let is_binary = self.below.trailing_zeros() == Some(places);
        // The conversion rounds to the nearest, and a normal power of two changes no digits of a whole number.
        if let (Ok(small), true, ..=1022) =
            (i64::try_from(count), is_binary && self.above.is_one(), places)
        {
            return small as f64 * binary::power_of_two(-(places as i32)).unwrap_or(0.0);
        }
        let product = count * &self.above;
        // The last bit that is kept stands for all that are dropped, so the rounding is that of the whole.
        let dropped = product.bit_len().saturating_sub(KEPT_BITS);
        let scale =
            i32::try_from(dropped as i64 - places as i64).ok().and_then(binary::power_of_two);
        match (i64::try_from(&product >> dropped), scale.filter(|_| is_binary)) {
            // A power of two changes no digits, and this one leaves no subnormal.
            (Ok(kept), Some(scale)) => {
                (kept | i64::from(product.trailing_zeros() < Some(dropped))) as f64 * scale
            }
            _ => Relaxed::from_parts(product, self.below.clone()).to_f64().value(),
        }
    }
}

/// A finite float times `count`, rounded down.
pub fn times_float(count: &IBig, float: f64) -> IBig {
    let (mantissa, exponent) = float.decode().unwrap_or_default();
    shifted(count * mantissa, exponent.into())
}

/// A finite float in units of 2^−`places`, rounded down.
pub fn in_places(float: f64, places: usize) -> IBig {
    let (mantissa, exponent) = float.decode().unwrap_or_default();
    shifted(mantissa.into(), isize::from(exponent) + places as isize)
}

/// Integers that count steps of 2^−places.
pub trait Grid: Int + Into<IBig> {
    /// Whether the caller has to see that they fit.
    const IS_MACHINE: bool;
    /// A finite float, which is rounded if it has more places.
    fn of_float(float: f64, places: usize) -> Self;
}

impl Grid for i128 {
    const IS_MACHINE: bool = true;

    #[inline(always)]
    fn of_float(float: f64, places: usize) -> i128 {
        binary::in_steps(float, places)
    }
}

impl Grid for IBig {
    const IS_MACHINE: bool = false;

    fn of_float(float: f64, places: usize) -> IBig {
        in_places(float, places)
    }
}

/// The binary places that a finite float has.
#[inline]
pub fn places_of(float: f64) -> usize {
    if float == 0.0 { 0 } else { usize::try_from(-binary::odd_part(float).1).unwrap_or(0) }
}

/// The exact sum of finite floats.
pub fn sum_of_floats(floats: &[f64]) -> Number {
    let places = floats.iter().map(|&float| places_of(float)).max().unwrap_or(0);
    Unit::ONE.finer(places).exactly(&floats.iter().map(|&float| in_places(float, places)).sum())
}

fn shifted(count: IBig, bits: isize) -> IBig {
    if bits < 0 { count >> bits.unsigned_abs() } else { count << bits.unsigned_abs() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn floats_of_any_size_are_summed_exactly() {
        let rng = &mut fastrand::Rng::with_seed(1);
        for count in (0..6).cycle().take(600) {
            let any = std::iter::repeat_with(|| {
                f64::from_bits(rng.u64(..) >> [0, 0, 12, 63][rng.usize(..4)])
            });
            let floats: Vec<f64> = any.filter(|float| float.is_finite()).take(count).collect();
            let expected: Number =
                floats.iter().filter_map(|&float| Number::from_binary(float)).sum();
            assert_eq!(sum_of_floats(&floats), expected, "{floats:?}");
        }
    }

    #[test]
    fn the_nearest_float_is_that_of_the_fraction_even_beside_a_tie() {
        let rng = &mut fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let (above, below) =
                ([1, 3][rng.usize(..2)].into(), [1_u8, 1, 7][rng.usize(..3)].into());
            let unit = Unit { above, below }.finer([0, 60, 1022, 1074, 1200][rng.usize(..5)]);
            let shift = [0, 8, 9, 100, 1000, 2000][rng.usize(..6)];
            let count =
                (IBig::from(rng.i64(..) >> [9, 10, 60][rng.usize(..3)]) << shift) + rng.i8(-1..=1);
            assert_eq!(unit.nearest(&count), unit.exactly(&count).to_f64(), "{count}, {unit:?}");
        }
    }
}
