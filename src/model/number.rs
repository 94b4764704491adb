//! Exact numbers and their arithmetic.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::convert::Infallible;
use std::iter::Sum;
use std::ops::{Add, Mul, Neg, Sub};
use std::sync::Arc;

use dashu_base::BitTest;
use dashu_ratio::RBig;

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
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Number(Repr);

/// A value that fits `Small` is never `Big`, so equal values have equal representations.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Small(i64),
    /// Shared, since the same large value is often copied many times.
    Big(Arc<RBig>),
}

impl Number {
    /// Zero.
    pub const ZERO: Number = Number(Repr::Small(0));

    /// One.
    pub const ONE: Number = Number(Repr::Small(1));

    /// The value, if it is an integer that fits.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Repr::Small(value) => Some(value),
            Repr::Big(_) => None,
        }
    }

    /// The value, if it is an integer that fits.
    #[inline]
    pub fn to_i128(&self) -> Option<i128> {
        match &self.0 {
            Repr::Small(value) => Some(i128::from(*value)),
            Repr::Big(value) => i128::try_from(value.numerator()).ok().filter(|_| value.is_int()),
        }
    }

    /// The nearest `f64`; infinite beyond its range.
    pub fn to_f64(&self) -> f64 {
        match &self.0 {
            Repr::Small(value) => *value as f64,
            Repr::Big(value) => value.to_f64().value(),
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

    /// The number of bits in the numerator's magnitude.
    pub(crate) fn bits(&self) -> u32 {
        self.to_ratio().into_parts().0.into_parts().1.bit_len() as u32
    }

    /// About what it takes on the heap.
    pub(crate) fn heap_bytes(&self) -> usize {
        match &self.0 {
            Repr::Small(_) => 0,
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
            Repr::Big(value) => value.to_f64_fast(),
        }
    }

    fn ratio(&self) -> Cow<'_, RBig> {
        match &self.0 {
            Repr::Small(value) => Cow::Owned(RBig::from(*value)),
            Repr::Big(value) => Cow::Borrowed(value),
        }
    }

    pub(crate) fn to_ratio(&self) -> RBig {
        self.ratio().into_owned()
    }

    pub(crate) fn shared_ratio(&self) -> Arc<RBig> {
        match &self.0 {
            Repr::Small(value) => Arc::new(RBig::from(*value)),
            Repr::Big(value) => Arc::clone(value),
        }
    }

    /// `neutral` is the right operand that changes nothing.
    #[cold]
    fn slowly(&self, other: &Number, neutral: i64, operation: fn(&RBig, &RBig) -> RBig) -> Number {
        if *other == neutral {
            self.clone()
        } else {
            Number::from_ratio(operation(&self.ratio(), &other.ratio()))
        }
    }

    #[cold]
    fn cmp_slowly(&self, other: &Number) -> Ordering {
        if self == other { Ordering::Equal } else { self.ratio().cmp(&other.ratio()) }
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
                self.slowly(other, $neutral, |a, b| a.$method(b))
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
