//! Decimals of up to 18 digits, and arithmetic on them where the result is one too. Each function gives
//! `None` otherwise.

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

/// Every float prints with a lesser exponent.
const MOST_EXPONENT: i32 = 400;

/// A packed decimal has its exponent in its last bits, counted from the least.
const EXPONENT_BITS: u32 = 6;
const LEAST_PACKED: i16 = -36;

/// Of its digits with their zeros and the point, in bytes.
const LONGEST: usize = 64;

/// Those that are floats.
const POWERS_OF_TEN: [f64; 23] = {
    let (mut powers, mut exponent) = ([1.0; 23], 1);
    while exponent < powers.len() {
        powers[exponent] = 10.0 * powers[exponent - 1];
        exponent += 1;
    }
    powers
};

/// digits·10^exponent.
#[derive(Clone, Copy, PartialEq)]
pub struct Decimal {
    pub digits: i64,
    pub exponent: i16,
}

impl Decimal {
    /// With no zero at the end of its digits, so that equal values are equal.
    #[inline]
    pub fn new(mut digits: i64, mut exponent: i32) -> Option<Decimal> {
        if digits == 0 {
            return Some(Decimal { digits, exponent: 0 });
        }
        while digits % 10 == 0 {
            (digits, exponent) = (digits / 10, exponent + 1);
        }
        (exponent.abs() <= MOST_EXPONENT).then_some(Decimal { digits, exponent: exponent as i16 })
    }

    /// The usual way to write one: `-12.5` or `1.25e-3`, with a digit before any point.
    #[inline]
    pub fn parse(text: &[u8]) -> Option<Decimal> {
        Decimal::parse_start(text).and_then(|(decimal, rest)| rest.is_empty().then_some(decimal))
    }

    /// The same at the start of a text, and the rest of that.
    #[inline]
    pub fn parse_start(text: &[u8]) -> Option<(Decimal, &[u8])> {
        let (is_negative, text) =
            text.strip_prefix(b"-").map_or((false, text), |rest| (true, rest));
        let (whole, rest) = take_digits(0, text).filter(|(_, rest)| rest.len() < text.len())?;
        let fraction = rest.strip_prefix(b".").unwrap_or(rest);
        let (digits, mut rest) = take_digits(whole, fraction)?;
        let (length, places) = (text.len() - rest.len(), fraction.len() - rest.len());
        let mut exponent = 0;
        if let [b'e' | b'E', signed @ ..] = rest {
            let unsigned =
                signed.strip_prefix(b"-").or(signed.strip_prefix(b"+")).unwrap_or(signed);
            (exponent, rest) =
                take_digits(0, unsigned).filter(|(_, rest)| rest.len() < unsigned.len())?;
            exponent *= if signed[0] == b'-' { -1 } else { 1 };
        }
        if length > LONGEST || exponent.abs() > MOST_EXPONENT.into() {
            return None;
        }
        let digits = if is_negative { -digits } else { digits };
        Some((Decimal::new(digits, exponent as i32 - places as i32)?, rest))
    }

    /// In one word, if it has at most 17 digits and a usual exponent.
    #[inline]
    pub fn packed(self) -> Option<i64> {
        let places = 1 << EXPONENT_BITS;
        let exponent =
            Some(self.exponent - LEAST_PACKED).filter(|above| (0..places).contains(above))?;
        Some(self.digits.checked_mul(places.into())? | i64::from(exponent))
    }

    #[inline]
    pub fn unpacked(word: i64) -> Decimal {
        let above = word & ((1 << EXPONENT_BITS) - 1);
        Decimal { digits: word >> EXPONENT_BITS, exponent: above as i16 + LEAST_PACKED }
    }

    /// 2^twos·5^fives.
    pub fn of_powers(twos: i32, fives: i32) -> Option<Decimal> {
        let base: i64 = if twos > fives { 2 } else { 5 };
        Decimal::new(base.checked_pow(twos.abs_diff(fives))?, twos.min(fives))
    }

    /// How often 2 and 5 divide its denominator in lowest terms.
    #[inline]
    pub fn denominator(self) -> [i32; 2] {
        let (places, mut rest, mut fives) = (-i32::from(self.exponent), self.digits, 0);
        while rest != 0 && rest % 5 == 0 {
            (rest, fives) = (rest / 5, fives + 1);
        }
        [places - self.digits.trailing_zeros() as i32, places - fives].map(|count| count.max(0))
    }

    #[inline]
    pub fn to_i128(self) -> Option<i128> {
        const POWERS: [i128; 39] = {
            let (mut powers, mut exponent) = ([1; 39], 1);
            while exponent < powers.len() {
                powers[exponent] = 10 * powers[exponent - 1];
                exponent += 1;
            }
            powers
        };
        let (digits, power) =
            (i128::from(self.digits), *POWERS.get(usize::try_from(self.exponent).ok()?)?);
        // Two factors of 64 bits cannot overflow, and checking is slow.
        if self.exponent <= 18 { Some(digits * power) } else { digits.checked_mul(power) }
    }

    pub fn to_ratio(self) -> RBig {
        let power = UBig::from(10_u8).pow(self.exponent.unsigned_abs().into());
        match self.exponent {
            0.. => (IBig::from(self.digits) * power).into(),
            _ => RBig::from_parts(self.digits.into(), power),
        }
    }

    /// Within two roundings; within one if the digits are a float.
    #[inline]
    pub fn to_f64_roughly(self) -> Option<f64> {
        let power = POWERS_OF_TEN.get(usize::from(self.exponent.unsigned_abs()))?;
        Some(if self.exponent < 0 {
            self.digits as f64 / power
        } else {
            self.digits as f64 * power
        })
    }
}

/// Appends the digits at the start of `text` to `value`. Returns that and the rest.
#[inline]
fn take_digits(mut value: i64, mut text: &[u8]) -> Option<(i64, &[u8])> {
    while let Some((eight, rest)) = text.split_first_chunk()
        && let Some(digits) = eight_digits(*eight).filter(|_| value < 10_i64.pow(10))
    {
        (value, text) = (100_000_000 * value + digits, rest);
    }
    while let [digit @ b'0'..=b'9', rest @ ..] = text {
        if value >= i64::MAX / 10 {
            return None;
        }
        (value, text) = (10 * value + i64::from(digit - b'0'), rest);
    }
    Some((value, text))
}

/// Their value, if all are digits. Neighbours are joined into numbers of two, four and eight digits.
#[inline(always)]
fn eight_digits(bytes: [u8; 8]) -> Option<i64> {
    const EACH: u64 = u64::MAX / 0xff;
    let ones = u64::from_le_bytes(bytes) ^ (EACH * u64::from(b'0'));
    if (ones | ones.wrapping_add(EACH * 6)) & (EACH * 0xf0) != 0 {
        return None;
    }
    let twos = (10 * ones + (ones >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (100 * twos + (twos >> 16)) & 0x0000_ffff_0000_ffff;
    Some((10_000 * (fours & 0xffff) + (fours >> 32)) as i64)
}

/// The digits of both, in units of the last place of either.
#[inline]
pub fn aligned(a: Decimal, b: Decimal) -> Option<[i128; 2]> {
    let last = a.exponent.min(b.exponent);
    let in_units = |x: Decimal| Decimal { exponent: x.exponent - last, ..x }.to_i128();
    Some([in_units(a)?, in_units(b)?])
}

pub fn add(a: Decimal, b: Decimal) -> Option<Decimal> {
    let [x, y] = aligned(a, b)?;
    Decimal::new(x.checked_add(y)?.try_into().ok()?, a.exponent.min(b.exponent).into())
}

pub fn sub(a: Decimal, b: Decimal) -> Option<Decimal> {
    let negated = Decimal { digits: b.digits.checked_neg()?, ..b };
    if a.digits == 0 { Some(negated) } else { add(a, negated) }
}

#[inline]
pub fn mul(a: Decimal, b: Decimal) -> Option<Decimal> {
    Decimal::new(a.digits.checked_mul(b.digits)?, i32::from(a.exponent) + i32::from(b.exponent))
}

/// The product, if it is an integer of 128 bits.
#[inline]
pub fn whole_product(a: Decimal, b: Decimal) -> Option<i128> {
    mul(a, b)?.to_i128()
}

#[cfg(test)]
mod tests {
    use std::hash::{BuildHasher, RandomState};

    use super::*;
    use crate::model::Number;

    /// Few digits or many, at every edge of the range.
    fn awkward(rng: &mut fastrand::Rng) -> String {
        let digits = (rng.i64(..) >> [0, 3, 9, 50, 60][rng.usize(..5)]).to_string();
        let (whole, fraction) = digits.split_at(rng.usize(digits.len().min(2)..=digits.len()));
        let exponent = [0, 0, 0, -3, 2, 17, 22, 38, -25, 399, -399][rng.usize(..11)];
        format!("{whole}.{fraction}{}e{exponent}", "0".repeat(rng.usize(..3)))
    }

    #[test]
    fn a_decimal_computes_as_its_fraction_does() {
        let (rng, hasher) = (&mut fastrand::Rng::with_seed(1), RandomState::new());
        for _ in 0..20_000 {
            let texts = [awkward(rng), awkward(rng)];
            let [a, b] = texts.each_ref().map(|text| text.parse::<Number>().unwrap());
            // A quotient is read the slow way.
            let [x, y] = texts
                .each_ref()
                .map(|text| format!("{text}/1").parse::<Number>().unwrap().to_ratio());
            let found = [&a + &b, &a - &b, &a * &b, -&a];
            let expected = [&x + &y, &x - &y, &x * &y, -&x].map(Number::from_ratio);
            assert_eq!(found, expected, "{texts:?}");
            assert_eq!((a.cmp(&b), a == b), (x.cmp(&y), x == y), "{texts:?}");
            assert_eq!(a.to_exact().cmp(&b.to_exact()), x.cmp(&y), "{texts:?}");
            if let Some([twos, fives]) = a.as_decimal().map(Decimal::denominator) {
                assert_eq!(UBig::from(5_u8).pow(fives as usize) << twos as usize, *x.denominator());
            }
            let same = Number::from_ratio(x);
            assert!(
                a.to_exact() == same.to_exact() && hasher.hash_one(&a) == hasher.hash_one(&same)
            );
            let views = |x: &Number| (x.to_i64(), x.to_i128(), x.to_f64());
            assert_eq!(views(&a), views(&same), "{texts:?}");
        }
    }

    #[test]
    fn only_the_usual_forms_are_read_quickly() {
        for text in ["", "-", ".5", "1e", "1.2.3", "1e5x", "1e401", "--1", "1 ", "+1", "1e+-1"] {
            assert!(Decimal::parse(text.as_bytes()).is_none(), "{text}");
        }
        assert!(Decimal::parse(b"-0.000120E+2") == Decimal::new(-12, -3));
    }
}
