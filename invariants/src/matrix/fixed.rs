//! Numbers in fixed point: whole multiples of one power of two. Every sum of floats is one.

use dashu_base::{BitTest, DivRemEuclid, FloatEncoding};
use dashu_int::IBig;

use crate::Exact;

/// The step from one number to the next is 2^−places.
#[derive(Clone, Copy)]
pub struct Grid {
    places: usize,
}

/// A sum of a few numbers of so many bits fits in 128.
pub const SHORT_BITS: u32 = 124;

/// The least float is 2^−1074.
const MOST_PLACES: usize = 1074;

impl Grid {
    /// `None` if it is finer than any float.
    pub fn new(places: usize) -> Option<Grid> {
        (places <= MOST_PLACES).then_some(Grid { places })
    }

    #[inline(always)]
    pub fn step(self) -> f64 {
        power_of_two(-(self.places as isize))
    }

    /// The number in steps, rounded down, and whether that is exact.
    pub fn floor(self, number: &Exact) -> (IBig, bool) {
        if let Some(float) = number.as_float() {
            return self.floor_of_float(float);
        }
        let ratio = number.big();
        let steps = ratio.numerator() << self.places;
        let (count, rest) = steps.div_rem_euclid(IBig::from(ratio.denominator().clone()));
        (count, rest.is_zero())
    }

    /// The same for a finite float.
    pub fn floor_of_float(self, float: f64) -> (IBig, bool) {
        let (mantissa, exponent) = float.decode().expect("it is finite");
        let shift = isize::from(exponent) + self.places as isize;
        if shift >= 0 {
            return (IBig::from(mantissa) << shift.unsigned_abs(), true);
        }
        let dropped = shift.unsigned_abs().min(63);
        ((mantissa >> dropped).into(), mantissa >> dropped << dropped == mantissa)
    }

    /// The same, if it has at most [`SHORT_BITS`].
    #[inline(always)]
    pub fn short_floor(self, float: f64) -> Option<(i128, bool)> {
        // To scale up by a power of two rounds nothing.
        let steps = float * power_of_two(self.places as isize);
        if steps.abs() < i64::MAX as f64 && steps as i64 as f64 == steps {
            return Some(((steps as i64).into(), true));
        }
        let (mantissa, exponent) = float.decode().ok()?;
        let shift = isize::from(exponent) + self.places as isize;
        if shift >= 0 {
            let fits = shift <= (SHORT_BITS - f64::MANTISSA_DIGITS) as isize;
            return (fits || mantissa == 0).then(|| (i128::from(mantissa) << shift.min(127), true));
        }
        let dropped = shift.unsigned_abs().min(63);
        Some(((mantissa >> dropped).into(), mantissa >> dropped << dropped == mantissa))
    }

    /// As [`float_above`](Self::float_above), for a count of at most [`SHORT_BITS`].
    #[inline(always)]
    pub fn float_above_short(self, count: i128) -> f64 {
        let dropped = (u128::BITS - count.unsigned_abs().leading_zeros())
            .saturating_sub(f64::MANTISSA_DIGITS);
        -(-count >> dropped) as i64 as f64 * power_of_two(dropped as isize - self.places as isize)
    }

    /// The least float that is not below this many steps. It may be infinity.
    pub fn float_above(self, count: &IBig) -> f64 {
        if let Ok(small) = i64::try_from(count)
            && small.unsigned_abs() <= 1 << f64::MANTISSA_DIGITS
        {
            return small as f64 * power_of_two(-(self.places as isize));
        }
        let dropped = count.bit_len().saturating_sub(f64::MANTISSA_DIGITS as usize);
        let mantissa = i64::try_from(-(-count >> dropped)).expect("it has at most 54 bits");
        // The product has 53 bits and is a multiple of the least float, so it is exact unless it overflows.
        (mantissa as f64 * power_of_two(dropped as isize - self.places as isize)).max(f64::MIN)
    }
}

/// For an exponent from −1074 up.
#[inline(always)]
fn power_of_two(exponent: isize) -> f64 {
    match exponent {
        1024.. => f64::INFINITY,
        -1022.. => f64::from_bits(((exponent + 1023) as u64) << 52),
        _ => f64::from_bits(1 << (exponent + 1074)),
    }
}

#[cfg(test)]
mod tests {
    use dashu_ratio::RBig;

    use super::*;

    #[test]
    fn both_roundings_go_the_stated_way_and_no_farther() {
        let rng = &mut fastrand::Rng::with_seed(1);
        for _ in 0..5000 {
            let grid = Grid::new([0, 1, 60, 1022, 1073, 1074][rng.usize(..6)]).unwrap();
            let step = RBig::from(2).pow(-(grid.places as isize));
            let count =
                IBig::from(rng.i128(..) >> rng.u32(..128)) << [0, 900, 2000][rng.usize(..3)];
            let (above, exact) = (grid.float_above(&count), RBig::from(count) * &step);
            assert!(RBig::try_from(above).map_or(above > 0.0, |above| above >= exact));
            assert!(RBig::try_from(above.next_down()).ok().is_none_or(|below| below < exact));

            let short = rng.i128(..) >> rng.u32(4..128);
            assert_eq!(grid.float_above_short(short), grid.float_above(&short.into()));

            let float = f64::from_bits(rng.u64(..) >> [0, 0, 12][rng.usize(..3)]);
            let Ok(ratio) = RBig::try_from(float) else { continue };
            let steps = &ratio / &step;
            let expected = (steps.floor(), steps.is_int());
            assert_eq!(grid.floor(&Exact::binary(float).unwrap()), expected);
            assert_eq!(grid.floor(&ratio.into()), expected);
            match grid.short_floor(float) {
                Some((steps, is_exact)) => assert_eq!((steps.into(), is_exact), expected),
                None => {
                    assert!(expected.0.bit_len() >= SHORT_BITS as usize || float.is_subnormal())
                }
            }
        }
        assert!(Grid::new(1075).is_none());
    }
}
