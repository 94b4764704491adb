//! The one number type of the checks.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::sync::Arc;

use dashu_ratio::RBig;

/// An exact rational. Small integers take a shortcut that is checked for overflow.
#[derive(Clone, Debug)]
pub struct Exact(Repr);

#[derive(Clone, Debug)]
enum Repr {
    Small(i64),
    /// Finite.
    Binary(f64),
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
        self.big().to_f64().value()
    }

    fn big(&self) -> Cow<'_, RBig> {
        match &self.0 {
            Repr::Small(value) => Cow::Owned(RBig::from(*value)),
            Repr::Binary(value) => Cow::Owned(RBig::try_from(*value).expect("it is finite")),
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
        let floats = self.as_float().zip(other.as_float());
        floats.and_then(|(a, b)| a.partial_cmp(&b)).unwrap_or_else(|| self.big().cmp(&other.big()))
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
        &Exact::ZERO - self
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
