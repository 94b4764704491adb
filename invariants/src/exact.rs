//! The one number type of the checks.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::sync::Arc;

use dashu_ratio::RBig;

/// More than five roundings can take from a float.
pub(crate) const ROUGHNESS: f64 = 4.0 * f64::EPSILON;

/// Each is exactly a float.
const POWERS_OF_TEN: [f64; 20] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19,
];

/// An exact rational. Small integers take a shortcut that is checked for overflow.
#[derive(Clone, Debug)]
pub struct Exact(Repr);

/// Each case holds one integer or pointer, and so a number is passed in two registers.
#[derive(Clone, Debug)]
enum Repr {
    Small(i64),
    /// The bits of a finite float.
    Binary(u64),
    /// 64·d + p, for p from 0 to 63, stands for d / 10^p.
    Decimal(i64),
    Big(Arc<RBig>),
    /// With what [`Exact::roughly`] gives.
    Rounded(Arc<(f64, RBig)>),
}

/// The digits and the places of a decimal.
#[inline(always)]
fn unpacked(word: i64) -> (i64, u32) {
    (word.div_euclid(64), word.rem_euclid(64) as u32)
}

#[cold]
fn decimal_ratio(digits: i64, exponent: isize) -> RBig {
    RBig::from(digits) * RBig::from(10).pow(exponent)
}

impl Exact {
    /// Zero.
    pub const ZERO: Exact = Exact(Repr::Small(0));

    /// One.
    pub const ONE: Exact = Exact(Repr::Small(1));

    /// Just the binary fraction that a float stores; `None` for infinity and NaN.
    #[inline]
    pub fn binary(value: f64) -> Option<Exact> {
        value.is_finite().then_some(Exact(Repr::Binary(value.to_bits())))
    }

    /// digits·10^exponent.
    #[inline]
    pub fn decimal(digits: i64, exponent: i16) -> Exact {
        match digits.checked_mul(64).filter(|_| (-63..=0).contains(&exponent)) {
            Some(word) => Exact(Repr::Decimal(word - i64::from(exponent))),
            None => decimal_ratio(digits, exponent.into()).into(),
        }
    }

    #[inline(always)]
    pub(crate) fn is_small(&self) -> bool {
        matches!(self.0, Repr::Small(_))
    }

    #[inline(always)]
    pub(crate) fn as_small(&self) -> Option<i64> {
        if let Repr::Small(value) = self.0 { Some(value) } else { None }
    }

    /// A float that is off by at most [`ROUGHNESS`] times itself; NaN where that would take work to find.
    #[inline]
    pub(crate) fn roughly(&self) -> f64 {
        match self.0 {
            Repr::Small(value) => value as f64,
            Repr::Binary(bits) => f64::from_bits(bits),
            // The digits are rounded, and each of at most four quotients.
            Repr::Decimal(word) => {
                let (digits, mut places) = unpacked(word);
                let mut rough = digits as f64;
                while places > 0 {
                    rough /= POWERS_OF_TEN[places.min(19) as usize];
                    places = places.saturating_sub(19);
                }
                rough
            }
            Repr::Big(_) => f64::NAN,
            Repr::Rounded(ref both) => both.0,
        }
    }

    /// The same number, which has done that work once.
    #[inline]
    pub(crate) fn with_rough(self) -> Exact {
        let Repr::Big(value) = &self.0 else { return self };
        match self.nearest_float() {
            _ if value.is_zero() => Exact::ZERO,
            near if near.is_normal() => Exact(Repr::Rounded(Arc::new((near, RBig::clone(value))))),
            _ => self,
        }
    }

    /// The same number as a float, where that takes no work to see.
    #[inline(always)]
    pub(crate) fn as_float(&self) -> Option<f64> {
        match self.0 {
            Repr::Small(value) if value.unsigned_abs() <= 1 << f64::MANTISSA_DIGITS => {
                Some(value as f64)
            }
            Repr::Binary(bits) => Some(f64::from_bits(bits)),
            _ => None,
        }
    }

    pub(crate) fn nearest_float(&self) -> f64 {
        self.as_float().unwrap_or_else(|| self.big().to_f64().value())
    }

    pub(crate) fn big(&self) -> Cow<'_, RBig> {
        match &self.0 {
            Repr::Small(value) => Cow::Owned(RBig::from(*value)),
            Repr::Binary(bits) => {
                Cow::Owned(RBig::try_from(f64::from_bits(*bits)).expect("it is finite"))
            }
            Repr::Decimal(word) => {
                let (digits, places) = unpacked(*word);
                Cow::Owned(decimal_ratio(digits, -(places as isize)))
            }
            Repr::Big(value) => Cow::Borrowed(value),
            Repr::Rounded(both) => Cow::Borrowed(&both.1),
        }
    }

    #[inline]
    fn apply(
        &self,
        other: &Exact,
        neutral: i64,
        small: impl Fn(i64, i64) -> Option<i64>,
        big: fn(&RBig, &RBig) -> RBig,
    ) -> Exact {
        if let (Repr::Small(a), Repr::Small(b)) = (&self.0, &other.0)
            && let Some(result) = small(*a, *b)
        {
            return Exact(Repr::Small(result));
        }
        match other.0 {
            Repr::Small(value) if value == neutral => self.clone(),
            _ => self.apply_big(other, big),
        }
    }

    #[cold]
    fn apply_big(&self, other: &Exact, big: fn(&RBig, &RBig) -> RBig) -> Exact {
        big(&self.big(), &other.big()).into()
    }

    #[inline]
    fn cmp_others(&self, other: &Exact) -> Ordering {
        let floats = self.as_float().zip(other.as_float());
        floats.and_then(|(a, b)| a.partial_cmp(&b)).unwrap_or_else(|| self.cmp_big(other))
    }

    fn cmp_big(&self, other: &Exact) -> Ordering {
        let (a, b) = (self.roughly(), other.roughly());
        let are_apart = (a - b).abs() > 2.0 * ROUGHNESS * (a.abs() + b.abs());
        match (&self.0, &other.0, a.partial_cmp(&b)) {
            (.., Some(order)) if are_apart => order,
            (Repr::Decimal(a), Repr::Decimal(b), _) if a == b => Ordering::Equal,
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

impl From<&Exact> for RBig {
    fn from(value: &Exact) -> RBig {
        value.big().into_owned()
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
        self.apply(other, 0, i64::checked_add, |a, b| a + b)
    }
}

impl Sub for &Exact {
    type Output = Exact;
    #[inline]
    fn sub(self, other: &Exact) -> Exact {
        self.apply(other, 0, i64::checked_sub, |a, b| a - b)
    }
}

impl Mul for &Exact {
    type Output = Exact;
    #[inline]
    fn mul(self, other: &Exact) -> Exact {
        // A gain is mostly 1, and a cost often 0.
        match self.0 {
            Repr::Small(0) => Exact::ZERO,
            Repr::Small(1) => other.clone(),
            _ => self.apply(other, 1, i64::checked_mul, |a, b| a * b),
        }
    }
}

/// Panics if the divisor is zero.
impl Div for &Exact {
    type Output = Exact;
    fn div(self, other: &Exact) -> Exact {
        self.apply(other, 1, |_, _| None, |a, b| a / b)
    }
}

impl Neg for &Exact {
    type Output = Exact;
    fn neg(self) -> Exact {
        match self.0 {
            Repr::Binary(bits) => Exact(Repr::Binary((-f64::from_bits(bits)).to_bits())),
            Repr::Decimal(word) => {
                let (digits, places) = unpacked(word);
                Exact::decimal(-digits, -(places as i16))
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
            _ => self.cmp_others(other),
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
