//! What the checks with a tolerance compute in.

use crate::Exact;

/// Something that stands for one exact number. Each operation's result stands for the exact result.
pub trait Arithmetic: Clone {
    const ZERO: Self;
    fn of(value: &Exact) -> Self;
    fn plus(&self, other: &Self) -> Self;
    fn negated(&self) -> Self;
    fn times(&self, other: &Self) -> Self;
    /// The divisor must be positive.
    fn over(&self, divisor: &Self) -> Self;
    /// The number or zero, whichever is greater.
    fn positive_part(&self) -> Self;
    /// True only if the number is at least zero. It may be false for want of precision.
    fn is_surely_not_negative(&self) -> bool;
    /// For messages.
    fn about(&self) -> f64;

    #[inline(always)]
    fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }

    #[inline(always)]
    fn magnitude(&self) -> Self {
        self.positive_part().plus(&self.negated().positive_part())
    }

    #[inline(always)]
    fn is_surely_at_most(&self, other: &Self) -> bool {
        other.minus(self).is_surely_not_negative()
    }

    /// The product with a gain, which is most often 1.
    #[inline(always)]
    fn gained(self, gain: &Exact) -> Self {
        if *gain == Exact::ONE { self } else { self.times(&Self::of(gain)) }
    }
}

impl Arithmetic for Exact {
    const ZERO: Exact = Exact::ZERO;

    fn of(value: &Exact) -> Exact {
        value.clone()
    }

    fn plus(&self, other: &Exact) -> Exact {
        self + other
    }

    fn negated(&self) -> Exact {
        -self
    }

    fn times(&self, other: &Exact) -> Exact {
        self * other
    }

    fn over(&self, divisor: &Exact) -> Exact {
        self / divisor
    }

    fn positive_part(&self) -> Exact {
        self.clone().max(Exact::ZERO)
    }

    fn is_surely_not_negative(&self) -> bool {
        *self >= Exact::ZERO
    }

    fn about(&self) -> f64 {
        self.nearest_float()
    }
}
