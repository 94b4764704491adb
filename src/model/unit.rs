//! Numbers that are whole multiples of one unit. Sums of those need no common denominator to be found.

use dashu_base::{BitTest, FloatEncoding};
use dashu_int::{IBig, UBig};
use dashu_ratio::{RBig, Relaxed};

use super::{Number, binary};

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

    /// The nearest float to so many units.
    pub fn nearest(&self, count: &IBig) -> f64 {
        if count.is_zero() {
            return 0.0;
        }
        let (product, places) = (count * &self.above, self.below.bit_len() - 1);
        let is_binary = self.below.trailing_zeros() == Some(places);
        let scale = i32::try_from(places).ok().and_then(|places| binary::power_of_two(-places));
        // A power of two changes no digits, and this one leaves a normal float.
        match (i128::try_from(&product), scale.filter(|_| is_binary)) {
            (Ok(wide), Some(scale)) => {
                i64::try_from(wide).map_or_else(|_| wide as f64, |small| small as f64) * scale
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

/// The binary places that a finite float has.
pub fn places_of(float: f64) -> usize {
    if float == 0.0 { 0 } else { usize::try_from(-binary::odd_part(float).1).unwrap_or(0) }
}

fn shifted(count: IBig, bits: isize) -> IBig {
    if bits < 0 { count >> bits.unsigned_abs() } else { count << bits.unsigned_abs() }
}
