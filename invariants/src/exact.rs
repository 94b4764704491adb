//! The one number type of the checks.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::sync::Arc;

use dashu_ratio::RBig;

/// More than five roundings can take from a float.
pub(crate) const ROUGHNESS: f64 = 4.0 * f64::EPSILON;

/// An exact rational. Small integers take a shortcut that is checked for overflow.
#[derive(Clone, Debug)]
pub struct Exact(Repr);

#[derive(Clone, Debug)]
enum Repr {
    Small(i64),
    /// Finite.
    Binary(f64),
    /// Digits, and the power of ten that they are multiplied by.
    Decimal(i64, i16),
    Big(Arc<RBig>),
}

impl Exact {
    /// Zero.
    pub const ZERO: Exact = Exact(Repr::Small(0));

    /// One.
    pub const ONE: Exact = Exact(Repr::Small(1));

    /// Just the binary fraction that a float stores; `None` for infinity and NaN.
    #[inline]
    pub fn binary(value: f64) -> Option<Exact> {
        value.is_finite().then_some(Exact(Repr::Binary(value)))
    }

    /// digits·10^exponent.
    #[inline]
    pub fn decimal(digits: i64, exponent: i16) -> Exact {
        Exact(Repr::Decimal(digits, exponent))
    }

    #[inline(always)]
    pub(crate) fn is_small(&self) -> bool {
        matches!(self.0, Repr::Small(_))
    }

    /// A float that is off by at most [`ROUGHNESS`] times itself; NaN where that would take work to find.
    #[inline]
    pub(crate) fn roughly(&self) -> f64 {
        match self.0 {
            Repr::Small(value) => value as f64,
            Repr::Binary(value) => value,
            // The digits are rounded, and each of at most four steps, since 10^19 is a float.
            Repr::Decimal(digits, exponent @ -76..=76) => {
                let (mut rough, mut left) = (digits as f64, u32::from(exponent.unsigned_abs()));
                while left > 0 {
                    let power = 10_u64.pow(left.min(19)) as f64;
                    rough = if exponent < 0 { rough / power } else { rough * power };
                    left -= left.min(19);
                }
                rough
            }
            _ => f64::NAN,
        }
    }

    /// The same number as a float, where that takes no work to see.
    #[inline(always)]
    pub(crate) fn as_float(&self) -> Option<f64> {
        match self.0 {
            Repr::Small(value) if value.unsigned_abs() <= 1 << f64::MANTISSA_DIGITS => {
                Some(value as f64)
            }
            Repr::Binary(value) => Some(value),
            _ => None,
        }
    }

    pub(crate) fn nearest_float(&self) -> f64 {
        self.as_float().unwrap_or_else(|| self.big().to_f64().value())
    }

    fn big(&self) -> Cow<'_, RBig> {
        match &self.0 {
            Repr::Small(value) => Cow::Owned(RBig::from(*value)),
            Repr::Binary(value) => Cow::Owned(RBig::try_from(*value).expect("it is finite")),
            Repr::Decimal(digits, exponent) => {
                Cow::Owned(RBig::from(*digits) * RBig::from(10).pow((*exponent).into()))
            }
            Repr::Big(value) => Cow::Borrowed(value),
        }
    }

    #[inline]
    fn apply(
        &self,
        other: &Exact,
        small: impl Fn(i64, i64) -> Option<i64>,
        big: fn(&RBig, &RBig) -> RBig,
    ) -> Exact {
        if let (Repr::Small(a), Repr::Small(b)) = (&self.0, &other.0)
            && let Some(result) = small(*a, *b)
        {
            return Exact(Repr::Small(result));
        }
        self.apply_big(other, big)
    }

    #[cold]
    fn apply_big(&self, other: &Exact, big: fn(&RBig, &RBig) -> RBig) -> Exact {
        big(&self.big(), &other.big()).into()
    }

    fn cmp_big(&self, other: &Exact) -> Ordering {
        let (a, b) = (self.roughly(), other.roughly());
        let are_floats = self.as_float().and(other.as_float()).is_some();
        let are_apart = (a - b).abs() > 2.0 * ROUGHNESS * (a.abs() + b.abs());
        match (&self.0, &other.0, a.partial_cmp(&b)) {
            (.., Some(order)) if are_floats || are_apart => order,
            (Repr::Decimal(a, p), Repr::Decimal(b, q), _) if p == q => a.cmp(b),
            _ => self.big().cmp(&other.big()),
        }
    }
}

impl From<i64> for Exact {
    #[inline]
    fn from(value: i64) -> Exact {
        Exact(Repr::Small(value))
    }
}

impl From<RBig> for Exact {
    fn from(value: RBig) -> Exact {
        Arc::new(value).into()
    }
}

impl From<Arc<RBig>> for Exact {
    fn from(value: Arc<RBig>) -> Exact {
        Exact(Repr::Big(value))
    }
}

impl Add for &Exact {
    type Output = Exact;
    #[inline]
    fn add(self, other: &Exact) -> Exact {
        self.apply(other, i64::checked_add, |a, b| a + b)
    }
}

impl Sub for &Exact {
    type Output = Exact;
    #[inline]
    fn sub(self, other: &Exact) -> Exact {
        self.apply(other, i64::checked_sub, |a, b| a - b)
    }
}

impl Mul for &Exact {
    type Output = Exact;
    #[inline]
    fn mul(self, other: &Exact) -> Exact {
        self.apply(other, i64::checked_mul, |a, b| a * b)
    }
}

/// Panics if the divisor is zero.
impl Div for &Exact {
    type Output = Exact;
    fn div(self, other: &Exact) -> Exact {
        self.apply(other, |a, b| (b == 1).then_some(a), |a, b| a / b)
    }
}

impl Neg for &Exact {
    type Output = Exact;
    fn neg(self) -> Exact {
        match self.0 {
            Repr::Binary(value) => Exact(Repr::Binary(-value)),
            Repr::Decimal(digits, exponent) if digits != i64::MIN => {
                Exact::decimal(-digits, exponent)
            }
            _ => &Exact::ZERO - self,
        }
    }
}

impl Ord for Exact {
    #[inline]
    fn cmp(&self, other: &Exact) -> Ordering {
        match (&self.0, &other.0) {
            (Repr::Small(a), Repr::Small(b)) => a.cmp(b),
            _ => self.cmp_big(other),
        }
    }
}

impl PartialOrd for Exact {
    #[inline]
    fn partial_cmp(&self, other: &Exact) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Exact {
    #[inline]
    fn eq(&self, other: &Exact) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Exact {}

impl fmt::Display for Exact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.big().fmt(f)
    }
}
