//! The numbers that a search for augmenting paths is made in.

use std::num::Wrapping;
use std::ops::{Add, Sub};

use crate::model::binary;

/// A float, or a whole number of steps. Those wrap, since a wrong guess is only refused.
pub trait Value: 'static + Copy + PartialOrd + Add<Output = Self> + Sub<Output = Self> {
    const ZERO: Self;
    /// Above every distance, and below every one.
    const FAR: Self;
    const SETTLED: Self;
    type Rank: Copy + Ord;

    /// It is ordered as the number is.
    fn rank(self) -> Self::Rank;
    fn next_up(self) -> Self;
}

/// A whole number of steps of 2^−`places`.
pub trait Steps: Value {
    /// A finite float, rounded toward zero.
    fn of_float(float: f64, places: usize) -> Self;
    fn narrowed(steps: i128) -> Self;
    fn widened(self) -> i128;
}

impl Value for f64 {
    const ZERO: f64 = 0.0;
    const FAR: f64 = f64::INFINITY;
    const SETTLED: f64 = f64::NEG_INFINITY;
    type Rank = i64;

    #[inline(always)]
    fn rank(self) -> i64 {
        binary::rank(self)
    }

    #[inline(always)]
    fn next_up(self) -> f64 {
        f64::next_up(self)
    }
}

macro_rules! whole {
    ($($int:ty),*) => {$(
        impl Value for Wrapping<$int> {
            const ZERO: Self = Wrapping(0);
            const FAR: Self = Wrapping(<$int>::MAX);
            const SETTLED: Self = Wrapping(<$int>::MIN);
            type Rank = $int;

            #[inline(always)]
            fn rank(self) -> $int {
                self.0
            }

            #[inline(always)]
            fn next_up(self) -> Self {
                Wrapping(self.0.saturating_add(1))
            }
        }

        impl Steps for Wrapping<$int> {
            #[inline(always)]
            fn of_float(float: f64, places: usize) -> Self {
                Self::narrowed(binary::in_steps(float, places))
            }

            #[inline(always)]
            fn narrowed(steps: i128) -> Self {
                Wrapping(steps as $int)
            }

            #[inline(always)]
            fn widened(self) -> i128 {
                self.0.into()
            }
        }
    )*};
}

whole!(i64, i128);
