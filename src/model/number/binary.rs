//! Arithmetic on floats in the cases where it is exact, or rounds just once. Each function gives `None` otherwise.

/// The bits of a float that hold its fraction.
const FRACTION: u32 = f64::MANTISSA_DIGITS - 1;

/// More than a float has, and few enough for a machine integer.
pub const KEPT_BITS: usize = 62;

/// Floats hold every integer up to this.
pub const WHOLE: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;

/// An integer that is ordered as the float is.
#[inline(always)]
pub fn rank(float: f64) -> i64 {
    let magnitude = float.abs().to_bits() as i64;
    if float < 0.0 { -magnitude } else { magnitude }
}

#[inline]
pub fn from_integer(value: i64) -> Option<f64> {
    (value.unsigned_abs() <= 1 << f64::MANTISSA_DIGITS).then_some(value as f64)
}

/// The same for a larger one too, if it ends in enough zeros.
pub fn from_any_integer(value: i64) -> Option<f64> {
    from_integer(value >> value.trailing_zeros().min(63)).map(|_| value as f64)
}

pub fn power_of_two(exponent: i32) -> Option<f64> {
    (-1022..=1023)
        .contains(&exponent)
        .then(|| f64::from_bits(((exponent + 1023) as u64) << FRACTION))
}

/// The odd m and the e for which a finite float other than zero is ±m·2^e.
pub fn odd_part(value: f64) -> (u64, i32) {
    let (biased, fraction) = (value.abs().to_bits() >> FRACTION, value.to_bits() % (1 << FRACTION));
    let mantissa = if biased == 0 { fraction } else { fraction | 1 << FRACTION };
    let zeros = mantissa.trailing_zeros();
    (mantissa >> zeros, biased.max(1) as i32 - 1075 + zeros as i32)
}

/// A finite float in steps of 2^−`places`, rounded toward zero, and modulo 2^128.
#[inline(always)]
pub fn in_steps(value: f64, places: usize) -> i128 {
    let scaled = power_of_two(places as i32).map(|scale| value * scale);
    if let Some(short) = scaled.filter(|steps| steps.abs() < i64::MAX as f64) {
        return (short as i64).into();
    }
    let (biased, fraction) = (value.abs().to_bits() >> FRACTION, value.to_bits() % (1 << FRACTION));
    let mantissa = fraction | u64::from(biased != 0) << FRACTION;
    let shift = biased.max(1) as i32 - 1075 + places as i32;
    let steps = i128::from(mantissa >> (-shift).clamp(0, 63)) << shift.clamp(0, 127);
    if value < 0.0 { steps.wrapping_neg() } else { steps }
}

/// The nearest float to so many steps of 2^−`places`, if that is 0 or a normal one.
#[inline]
pub fn nearest_to_steps(count: i128, places: usize) -> Option<f64> {
    // The conversion rounds to the nearest, and a normal power of two changes no digits of a whole number.
    if let Ok(short) = i64::try_from(count) {
        return Some(short as f64 * power_of_two(-(places as i32))?);
    }
    let magnitude = count.unsigned_abs();
    // The last bit that is kept stands for all that are dropped.
    let dropped = (u128::BITS - magnitude.leading_zeros()).saturating_sub(KEPT_BITS as u32);
    let kept = (magnitude >> dropped) as i64 | i64::from(magnitude.trailing_zeros() < dropped);
    let scale = power_of_two(dropped as i32 - places as i32)?;
    Some(if count < 0 { -kept } else { kept } as f64 * scale)
}

/// Taking the greater term from the rounded sum is exact, and so shows any rounding.
pub fn add(a: f64, b: f64) -> Option<f64> {
    let sum = a + b;
    (sum - a == b && sum - b == a).then_some(sum)
}

pub fn sub(a: f64, b: f64) -> Option<f64> {
    add(a, -b)
}

pub fn mul(a: f64, b: f64) -> Option<f64> {
    if a == 0.0 || b == 0.0 {
        return Some(0.0);
    }
    let mantissa = odd_part(a).0.checked_mul(odd_part(b).0)?;
    // Just below the least normal float, a product could have been rounded up to it.
    let is_in_range = (2.0 * f64::MIN_POSITIVE..=f64::MAX).contains(&(a * b).abs());
    (mantissa < 1 << f64::MANTISSA_DIGITS && is_in_range).then_some(a * b)
}

/// The product, if it is an integer of 128 bits.
#[inline]
pub fn whole_product(a: f64, b: f64) -> Option<i128> {
    if a == 0.0 || b == 0.0 {
        return Some(0);
    }
    let ((first, first_exponent), (second, second_exponent)) = (odd_part(a), odd_part(b));
    let odd = i128::from(first) * i128::from(second);
    let shift = u32::try_from(first_exponent + second_exponent).ok()?;
    let sign = if (a < 0.0) == (b < 0.0) { 1 } else { -1 };
    (shift < odd.leading_zeros()).then(|| sign * (odd << shift))
}

#[cfg(test)]
mod tests {
    use std::hash::{BuildHasher, RandomState};

    use dashu_ratio::RBig;

    use crate::model::Number;

    /// Few bits, so that many results are exact, at every edge of the range.
    fn awkward(rng: &mut fastrand::Rng) -> f64 {
        let exponents = [-1074, -1050, -1022, -537, -511, -53, -2, 0, 10, 52, 62, 126, 511, 970];
        let exponent = exponents[rng.usize(..exponents.len())] + rng.i32(0..2);
        let mantissa = rng.i64(..) >> [11, 37, 38, 61, 63][rng.usize(..5)];
        mantissa as f64 * 2_f64.powi(exponent / 2) * 2_f64.powi(exponent - exponent / 2)
    }

    #[test]
    fn a_float_computes_as_its_fraction_does() {
        let (rng, hasher) = (&mut fastrand::Rng::with_seed(1), RandomState::new());
        for _ in 0..20_000 {
            let floats = [awkward(rng), awkward(rng)];
            let [a, b] = floats.map(|float| Number::from_binary(float).unwrap());
            let [x, y] = floats.map(|float| RBig::try_from(float).unwrap());
            let found = [&a + &b, &a - &b, &a * &b, -&a].map(|number| number.to_ratio());
            assert_eq!(found, [&x + &y, &x - &y, &x * &y, -&x], "{floats:?}");
            assert_eq!((a.cmp(&b), a == b), (x.cmp(&y), x == y), "{floats:?}");
            let whole = super::whole_product(floats[0], floats[1]);
            assert_eq!(
                whole,
                (&a * &b).to_i128().filter(|&whole| whole != i128::MIN),
                "{floats:?}"
            );
            let near = Number::from_ratio(&x + &y);
            assert_eq!(near.clone().shortened().to_ratio(), near.to_ratio(), "{floats:?}");
            let same = Number::from_ratio(x);
            assert!(a == same && hasher.hash_one(&a) == hasher.hash_one(&same), "{floats:?}");
            assert_eq!((a.to_i64(), a.to_i128()), (same.to_i64(), same.to_i128()), "{floats:?}");
        }
        assert_eq!([f64::NAN, f64::INFINITY].map(Number::from_binary), [None, None]);
    }
}
