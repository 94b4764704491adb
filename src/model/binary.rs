//! Arithmetic on floats in the cases where it is exact. Each function gives `None` otherwise.

/// The bits of a float that hold its fraction.
const FRACTION: u32 = f64::MANTISSA_DIGITS - 1;

pub fn from_integer(value: i64) -> Option<f64> {
    (value.unsigned_abs() <= 1 << f64::MANTISSA_DIGITS).then_some(value as f64)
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
