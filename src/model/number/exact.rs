//! Exact numbers and their arithmetic.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::convert::Infallible;
use std::hash::{Hash, Hasher};
use std::iter::Sum;
use std::ops::{Add, Mul, Neg, Sub};
use std::sync::Arc;

use clusterflow_invariants::Exact;
use dashu_base::{Approximation, BitTest};
use dashu_int::IBig;
use dashu_ratio::RBig;

use super::binary;
use super::decimal::{self, Decimal};

/// An exact rational number of any size.
///
/// Make one from any integer type, from an `f64` with `try_from`, or from text: `7`, `-0.1`, `1.13E-4`, `2/3`. It prints as a
/// decimal where that is exact, and as a fraction otherwise.
///
/// ```
/// use clusterflow::Number;
///
/// let sum = "0.1".parse::<Number>()? + "0.2".parse::<Number>()?;
/// assert_eq!(sum.to_string(), "0.3");
/// assert_eq!(sum * Number::from(10), 3);
/// # Ok::<(), clusterflow::ParseNumberError>(())
/// ```
#[derive(Clone)]
pub struct Number(Repr);

/// A value that fits `Small` is never anything else. Each case holds one integer or pointer, and so a number is
/// passed in two registers.
#[derive(Clone)]
enum Repr {
    Small(i64),
    /// The bits of a finite float, at exactly the value that it stores.
    Binary(u64),
    /// A [packed](Decimal::packed) decimal.
    Decimal(i64),
    /// Shared, since the same large value is often copied many times.
    Big(Arc<RBig>),
}

impl Number {
    /// Zero.
    pub const ZERO: Number = Number(Repr::Small(0));

    /// One.
    pub const ONE: Number = Number(Repr::Small(1));

    /// Just the binary fraction that a float stores; `None` for infinity and NaN. It takes no time and no
    /// memory, where `try_from` works out the decimal that the float prints as.
    ///
    /// ```
    /// use clusterflow::Number;
    ///
    /// let tenth = Number::from_binary(0.1).expect("it is finite");
    /// assert!(tenth.to_string().starts_with("0.1000000000000000055511"));
    /// ```
    #[inline]
    pub fn from_binary(value: f64) -> Option<Number> {
        // The cast saturates, and its upper limit rounds to a float that is beyond it.
        let whole = value as i64;
        if whole as f64 == value && whole != i64::MAX {
            return Some(Number(Repr::Small(whole)));
        }
        value.is_finite().then_some(Number(Repr::Binary(value.to_bits())))
    }

    /// An integer of any size, from its two's complement with the least byte first.
    pub fn from_le_bytes(bytes: &[u8]) -> Number {
        Number::from_ratio(IBig::from_le_bytes(bytes).into())
    }

    /// The numerator and the denominator in lowest terms, as [`from_le_bytes`](Self::from_le_bytes) takes them.
    ///
    /// ```
    /// use clusterflow::Number;
    ///
    /// let [above, below] = "-1.5".parse::<Number>()?.to_le_bytes();
    /// assert_eq!([Number::from_le_bytes(&above), Number::from_le_bytes(&below)], [-3, 2]);
    /// # Ok::<(), clusterflow::ParseNumberError>(())
    /// ```
    pub fn to_le_bytes(&self) -> [Vec<u8>; 2] {
        let (numerator, denominator) = self.to_ratio().into_parts();
        [numerator, denominator.into()].map(|part: IBig| part.to_le_bytes().into())
    }

    /// The value, if it is an integer that fits.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Repr::Small(value) => Some(value),
            _ => None,
        }
    }

    /// The value, if it is an integer that fits.
    #[inline]
    pub fn to_i128(&self) -> Option<i128> {
        match &self.0 {
            Repr::Small(value) => Some(i128::from(*value)),
            Repr::Binary(bits) => {
                let value = f64::from_bits(*bits);
                Some(value as i128).filter(|&whole| whole as f64 == value && whole != i128::MAX)
            }
            &Repr::Decimal(word) => Decimal::unpacked(word).to_i128(),
            Repr::Big(value) => i128::try_from(value.numerator()).ok().filter(|_| value.is_int()),
        }
    }

    /// The nearest `f64`; infinite beyond its range.
    #[inline]
    pub fn to_f64(&self) -> f64 {
        match &self.0 {
            Repr::Small(value) => *value as f64,
            Repr::Binary(bits) => f64::from_bits(*bits),
            &Repr::Decimal(word) => binary::from_integer(Decimal::unpacked(word).digits)
                .and(Decimal::unpacked(word).to_f64_roughly())
                .unwrap_or_else(|| self.ratio().to_f64().value()),
            Repr::Big(value) => nearest_to_binary(value).unwrap_or_else(|| value.to_f64().value()),
        }
    }

    /// The absolute value.
    #[inline]
    pub fn abs(&self) -> Number {
        if *self < Number::ZERO { -self } else { self.clone() }
    }

    /// `self / divisor`, or `None` if `divisor` is zero.
    pub fn checked_div(&self, divisor: &Number) -> Option<Number> {
        match divisor.to_i64() {
            Some(0) => None,
            Some(1) => Some(self.clone()),
            _ => Some(Number::from_ratio(&*self.ratio() / &*divisor.ratio())),
        }
    }

    /// The same number as a float, where that takes no work to see.
    #[inline]
    pub(crate) fn as_float(&self) -> Option<f64> {
        match self.0 {
            Repr::Small(value) => binary::from_integer(value),
            Repr::Binary(bits) => Some(f64::from_bits(bits)),
            Repr::Decimal(_) | Repr::Big(_) => None,
        }
    }

    /// The same, with a little work for a large integer. Scaled floats, and their scales, are often such.
    #[inline]
    pub(crate) fn as_any_float(&self) -> Option<f64> {
        self.as_float().or_else(|| binary::from_any_integer(self.to_i64()?))
    }

    /// The same number, kept as a float if it is a big integer that one holds. Its products with floats are then quick.
    pub(crate) fn shortened(self) -> Number {
        match &self.0 {
            Repr::Big(value) if value.is_int() => match value.numerator().to_f64() {
                Approximation::Exact(float) => Number::from_binary(float).unwrap_or(self),
                Approximation::Inexact(..) => self,
            },
            _ => self,
        }
    }

    /// The same number as a short decimal, where that takes no work to see.
    #[inline]
    pub(crate) fn as_decimal(&self) -> Option<Decimal> {
        match self.0 {
            Repr::Small(value) => Decimal::new(value, 0),
            Repr::Decimal(word) => Some(Decimal::unpacked(word)),
            Repr::Binary(_) | Repr::Big(_) => None,
        }
    }

    #[inline]
    pub(crate) fn from_decimal(decimal: Decimal) -> Number {
        let small = decimal.to_i128().and_then(|whole| i64::try_from(whole).ok());
        let short = small.map(Repr::Small).or_else(|| decimal.packed().map(Repr::Decimal));
        short.map_or_else(|| Number::from_ratio(decimal.to_ratio()), Number)
    }

    /// The number of bits in the numerator's magnitude.
    pub(crate) fn bits(&self) -> u32 {
        self.to_ratio().into_parts().0.into_parts().1.bit_len() as u32
    }

    /// About what it takes on the heap.
    #[inline]
    pub(crate) fn heap_bytes(&self) -> usize {
        match &self.0 {
            Repr::Small(_) | Repr::Binary(_) | Repr::Decimal(_) => 0,
            Repr::Big(value) => {
                80 + (value.numerator().bit_len() + value.denominator().bit_len()) / 7
            }
        }
    }

    pub(crate) fn from_ratio(ratio: RBig) -> Number {
        match i64::try_from(ratio.numerator()) {
            Ok(value) if ratio.is_int() => Number(Repr::Small(value)),
            _ => Number(Repr::Big(Arc::new(ratio))),
        }
    }

    /// Within a few units of the last place, and much sooner than [`to_f64`](Self::to_f64).
    pub(crate) fn to_f64_roughly(&self) -> f64 {
        match &self.0 {
            Repr::Small(value) => *value as f64,
            Repr::Binary(bits) => f64::from_bits(*bits),
            &Repr::Decimal(word) => {
                Decimal::unpacked(word).to_f64_roughly().unwrap_or_else(|| self.to_f64())
            }
            Repr::Big(value) => value.to_f64_fast(),
        }
    }

    fn ratio(&self) -> Cow<'_, RBig> {
        match &self.0 {
            Repr::Small(value) => Cow::Owned(RBig::from(*value)),
            Repr::Binary(bits) => {
                Cow::Owned(RBig::try_from(f64::from_bits(*bits)).expect("it is finite"))
            }
            &Repr::Decimal(word) => Cow::Owned(Decimal::unpacked(word).to_ratio()),
            Repr::Big(value) => Cow::Borrowed(value),
        }
    }

    pub(crate) fn to_ratio(&self) -> RBig {
        self.ratio().into_owned()
    }

    #[inline(always)]
    pub(crate) fn from_exact(exact: &Exact) -> Number {
        Number::from_ratio(exact.into())
    }

    pub(crate) fn to_exact(&self) -> Exact {
        match &self.0 {
            Repr::Small(value) => Exact::from(*value),
            Repr::Binary(bits) => Exact::binary(f64::from_bits(*bits)).expect("it is finite"),
            &Repr::Decimal(word) => {
                let Decimal { digits, exponent } = Decimal::unpacked(word);
                Exact::decimal(digits, exponent)
            }
            Repr::Big(value) => Arc::clone(value).into(),
        }
    }

    /// `neutral` is the right operand that changes nothing.
    #[inline(never)]
    fn slowly(
        &self,
        other: &Number,
        neutral: i64,
        in_floats: impl Fn(f64, f64) -> Option<f64>,
        in_decimals: impl Fn(Decimal, Decimal) -> Option<Decimal>,
        in_rationals: fn(&RBig, &RBig) -> RBig,
    ) -> Number {
        if *other == neutral {
            return self.clone();
        }
        let floats = self.as_any_float().zip(other.as_any_float());
        floats
            .and_then(|(a, b)| Number::from_binary(in_floats(a, b)?))
            .or_else(|| {
                in_decimals(self.as_decimal()?, other.as_decimal()?).map(Number::from_decimal)
            })
            .unwrap_or_else(|| Number::from_ratio(in_rationals(&self.ratio(), &other.ratio())))
    }

    #[inline(never)]
    fn cmp_slowly(&self, other: &Number) -> Ordering {
        if let Some((a, b)) = self.as_float().zip(other.as_float()) {
            return a.total_cmp(&b);
        }
        match self.as_decimal().zip(other.as_decimal()).and_then(|(a, b)| decimal::aligned(a, b)) {
            Some([a, b]) => a.cmp(&b),
            None if self == other => Ordering::Equal,
            None => self.ratio().cmp(&other.ratio()),
        }
    }
}

/// `None` unless it is a machine integer over a power of two, as a sum of a few floats is.
fn nearest_to_binary(ratio: &RBig) -> Option<f64> {
    let places = ratio.denominator().bit_len() - 1;
    (places <= 1022 && ratio.denominator().trailing_zeros() == Some(places)).then_some(())?;
    binary::nearest_to_steps(i128::try_from(ratio.numerator()).ok()?, places)
}

impl PartialEq for Number {
    #[inline]
    fn eq(&self, other: &Number) -> bool {
        match (&self.0, &other.0) {
            (Repr::Small(a), Repr::Small(b)) => a == b,
            (Repr::Small(_), _) | (_, Repr::Small(_)) => false,
            (Repr::Binary(a), Repr::Binary(b)) => a == b,
            (Repr::Decimal(a), Repr::Decimal(b)) => a == b,
            _ => self.ratio() == other.ratio(),
        }
    }
}

impl Eq for Number {}

impl Hash for Number {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self.0 {
            Repr::Small(value) => value.hash(state),
            _ => self.ratio().hash(state),
        }
    }
}

impl Default for Number {
    fn default() -> Number {
        Number::ZERO
    }
}

impl From<&Number> for Number {
    fn from(number: &Number) -> Number {
        number.clone()
    }
}

macro_rules! from_integer {
    ($($int:ty),*) => {$(
        impl From<$int> for Number {
            #[inline]
            fn from(value: $int) -> Number {
                let small = i64::try_from(value).ok();
                small.map_or_else(|| Number::from_ratio(value.into()), |v| Number(Repr::Small(v)))
            }
        }
    )*};
}
from_integer!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);

macro_rules! operator {
    ($($Trait:ident $method:ident $checked:ident $neutral:literal),*) => {$(
        impl $Trait for &Number {
            type Output = Number;
            #[inline]
            fn $method(self, other: &Number) -> Number {
                if let (Repr::Small(a), Repr::Small(b)) = (&self.0, &other.0)
                    && let Some(result) = a.$checked(*b)
                {
                    return Number(Repr::Small(result));
                }
                self.slowly(other, $neutral, binary::$method, decimal::$method, |a, b| a.$method(b))
            }
        }

        impl $Trait for Number {
            type Output = Number;
            #[inline]
            fn $method(self, other: Number) -> Number {
                (&self).$method(&other)
            }
        }
    )*};
}
operator!(Add add checked_add 0, Sub sub checked_sub 0, Mul mul checked_mul 1);

impl Neg for &Number {
    type Output = Number;
    #[inline]
    fn neg(self) -> Number {
        &Number::ZERO - self
    }
}

impl Neg for Number {
    type Output = Number;
    #[inline]
    fn neg(self) -> Number {
        -&self
    }
}

impl Number {
    /// The sum, unless `poll` fails first. It is called before each step on large numbers.
    pub(crate) fn try_sum<E>(
        numbers: impl Iterator<Item = Number>,
        poll: impl Fn() -> Result<(), E>,
    ) -> Result<Number, E> {
        // Fractions are added in pairs, then pairs of pairs, so that few sums have the denominator of all.
        let (mut small, mut large) = (Number::ZERO, Vec::new());
        for number in numbers {
            if number.to_i64().is_some() {
                small = small + number;
            } else {
                poll()?;
                large.push(number);
            }
        }
        while large.len() > 1 {
            let add = |pair: &[Number]| {
                poll().map(|()| pair[1..].iter().fold(pair[0].clone(), |a, b| &a + b))
            };
            large = large.chunks(2).map(add).collect::<Result<_, E>>()?;
        }
        Ok(large.into_iter().fold(small, Number::add))
    }
}

impl Sum for Number {
    fn sum<I: Iterator<Item = Number>>(numbers: I) -> Number {
        let Ok(sum) = Number::try_sum(numbers, || Ok::<(), Infallible>(()));
        sum
    }
}

impl Ord for Number {
    #[inline]
    fn cmp(&self, other: &Number) -> Ordering {
        match (&self.0, &other.0) {
            (Repr::Small(a), Repr::Small(b)) => a.cmp(b),
            _ => self.cmp_slowly(other),
        }
    }
}

impl PartialOrd for Number {
    #[inline]
    fn partial_cmp(&self, other: &Number) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq<i64> for Number {
    #[inline]
    fn eq(&self, other: &i64) -> bool {
        self.to_i64() == Some(*other)
    }
}

impl PartialOrd<i64> for Number {
    #[inline]
    fn partial_cmp(&self, other: &i64) -> Option<Ordering> {
        Some(self.cmp(&Number::from(*other)))
    }
}
