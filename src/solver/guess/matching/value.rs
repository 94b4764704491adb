//! The numbers that a search for augmenting paths is made in.

use std::num::Wrapping;
use std::ops::{Add, Sub};

use bnum::cast::As;
use dashu_base::FloatEncoding;
use dashu_int::IBig;

use crate::model::{Int, binary};
use crate::solver::guess::proposal::{Matched, PlanCandidate};

/// It holds floats over a hundred orders of magnitude.
pub type Long = bnum::t!(I512w);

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
    /// What the proof is given.
    type Whole: Int;

    /// A finite float, rounded toward zero.
    fn of_float(float: f64, places: usize) -> Self;
    fn times(self, count: usize) -> Self;
    /// Rounded down.
    fn halved(self) -> Self;
    /// `None` if it has run away.
    fn whole(self) -> Option<Self::Whole>;
    fn candidate(matched: Matched<Self::Whole>) -> PlanCandidate;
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
            type Whole = i128;

            #[inline(always)]
            fn of_float(float: f64, places: usize) -> Self {
                Wrapping(binary::in_steps(float, places) as $int)
            }

            fn times(self, count: usize) -> Self {
                self * Wrapping(count as $int)
            }

            #[inline(always)]
            fn halved(self) -> Self {
                self >> 1
            }

            #[inline(always)]
            fn whole(self) -> Option<i128> {
                Some(i128::from(self.0)).filter(|whole| whole.unsigned_abs() < 1 << 124)
            }

            fn candidate(matched: Matched) -> PlanCandidate {
                PlanCandidate::Matching(matched)
            }
        }
    )*};
}

whole!(i64, i128);

impl Value for Long {
    const ZERO: Long = bnum::n!(0);
    const FAR: Long = Long::MAX;
    const SETTLED: Long = Long::MIN;
    type Rank = Long;

    #[inline(always)]
    fn rank(self) -> Long {
        self
    }

    fn next_up(self) -> Long {
        self.saturating_add(bnum::n!(1))
    }
}

impl Steps for Long {
    type Whole = IBig;

    fn of_float(float: f64, places: usize) -> Long {
        let (mantissa, exponent) = float.decode().unwrap_or_default();
        let shift = i32::from(exponent) + places as i32;
        let kept = mantissa.abs() >> (-shift).clamp(0, 63);
        (kept * mantissa.signum()).as_::<Long>().unbounded_shl(shift.max(0) as u32)
    }

    fn times(self, count: usize) -> Long {
        self * count.as_::<Long>()
    }

    fn halved(self) -> Long {
        self.unbounded_shr(1)
    }

    fn whole(self) -> Option<IBig> {
        Some(IBig::from_le_bytes(&self.to_le_bytes()))
    }

    fn candidate(matched: Matched<IBig>) -> PlanCandidate {
        PlanCandidate::Plan(matched.into())
    }
}
