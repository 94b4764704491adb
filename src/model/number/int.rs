//! The integers that pivots are computed in.

use std::cmp::Ordering;
use std::fmt::Debug;

use dashu_int::IBig;

use super::exact::Number;

/// A 32-bit, 64-bit, 128-bit or big integer. The solver picks a width from bounds that it computes
/// once, so no operation here overflows; builds with debug assertions verify that.
///
/// Operands are references so that one body of code serves `Copy` types and big integers.
pub trait Int: Clone + Default + Ord + Debug + 'static {
    /// Zero.
    const ZERO: Self;
    /// An integer `number`. It is a defect in the choice of width if it does not fit.
    fn from_number(number: &Number) -> Self;
    /// The same value as an exact number.
    fn to_number(&self) -> Number;
    /// As [`from_number`](Self::from_number), with no big number on the way.
    fn from_i128(value: i128) -> Self;
    /// The value, if it fits.
    fn to_i128(&self) -> Option<i128>;
    /// A small value.
    fn from_u32(value: u32) -> Self;
    /// `self + other`.
    fn plus(&self, other: &Self) -> Self;
    /// `self − other`.
    fn minus(&self, other: &Self) -> Self;
    /// `self · other`.
    fn times(&self, other: &Self) -> Self;
    /// `self + other`, modulo the width.
    fn wrapping_plus(&self, other: &Self) -> Self;
    /// `self − other`, modulo the width.
    fn wrapping_minus(&self, other: &Self) -> Self;
    /// `self · 2^bits`.
    fn shifted_up(&self, bits: u32) -> Self;
    /// `self / 2^bits`, rounded down.
    fn shifted_down(&self, bits: u32) -> Self;
    /// `self` modulo `2^bits`, for `bits` up to 32.
    fn low_bits(&self, bits: u32) -> u32;

    /// Compares `a[0]·a[1]` with `b[0]·b[1]`, which need not fit the width.
    fn cmp_products(a: [&Self; 2], b: [&Self; 2]) -> Ordering {
        let factors = [a, b].map(|factors| factors.map(Self::to_number));
        match factors
            .each_ref()
            .map(|[x, y]| Some(i128::from(x.to_i64()?) * i128::from(y.to_i64()?)))
        {
            [Some(a), Some(b)] => a.cmp(&b),
            _ => (&factors[0][0] * &factors[0][1]).cmp(&(&factors[1][0] * &factors[1][1])),
        }
    }

    /// The number of bits in `|self|`.
    fn bits(&self) -> u32 {
        self.to_number().bits()
    }

    /// `−self`.
    #[inline]
    fn negated(&self) -> Self {
        Self::ZERO.minus(self)
    }

    /// `−self` if `negate`, and otherwise `self`.
    #[inline]
    fn negated_if(&self, negate: bool) -> Self {
        if negate { self.negated() } else { self.clone() }
    }
}

macro_rules! primitive {
    ($($int:ty),*) => {$(
        impl Int for $int {
            const ZERO: Self = 0;
            #[inline]
            fn from_number(number: &Number) -> Self {
                let value = number.to_i128().and_then(|value| Self::try_from(value).ok());
                value.expect("the width was chosen to hold every number")
            }
            #[inline]
            fn to_number(&self) -> Number {
                Number::from(*self)
            }
            #[inline(always)]
            fn from_i128(value: i128) -> Self {
                Self::try_from(value).expect("the width was chosen to hold every number")
            }
            #[inline(always)]
            fn to_i128(&self) -> Option<i128> {
                Some((*self).into())
            }
            #[inline]
            fn from_u32(value: u32) -> Self {
                value as Self
            }
            #[inline]
            fn plus(&self, other: &Self) -> Self {
                self + other
            }
            #[inline]
            fn minus(&self, other: &Self) -> Self {
                self - other
            }
            #[inline]
            fn times(&self, other: &Self) -> Self {
                self * other
            }
            #[inline]
            fn wrapping_plus(&self, other: &Self) -> Self {
                self.wrapping_add(*other)
            }
            #[inline]
            fn wrapping_minus(&self, other: &Self) -> Self {
                self.wrapping_sub(*other)
            }
            #[inline]
            fn shifted_up(&self, bits: u32) -> Self {
                // Unlike a shift, a product is checked for overflow in tests.
                self * (1 << bits)
            }
            #[inline]
            fn shifted_down(&self, bits: u32) -> Self {
                self >> bits
            }
            #[inline]
            fn low_bits(&self, bits: u32) -> u32 {
                (*self as u64 & ((1 << bits) - 1)) as u32
            }
        }
    )*};
}
primitive!(i32, i64, i128);

impl Int for IBig {
    const ZERO: Self = IBig::ZERO;
    fn from_number(number: &Number) -> Self {
        number.to_ratio().into_parts().0
    }
    fn to_number(&self) -> Number {
        Number::from_ratio(self.clone().into())
    }
    fn from_i128(value: i128) -> Self {
        value.into()
    }
    fn to_i128(&self) -> Option<i128> {
        self.try_into().ok()
    }
    fn from_u32(value: u32) -> Self {
        value.into()
    }
    fn plus(&self, other: &Self) -> Self {
        self + other
    }
    fn minus(&self, other: &Self) -> Self {
        self - other
    }
    fn times(&self, other: &Self) -> Self {
        self * other
    }
    fn wrapping_plus(&self, other: &Self) -> Self {
        self + other
    }
    fn wrapping_minus(&self, other: &Self) -> Self {
        self - other
    }
    fn shifted_up(&self, bits: u32) -> Self {
        self << bits as usize
    }
    fn shifted_down(&self, bits: u32) -> Self {
        self >> bits as usize
    }
    fn low_bits(&self, bits: u32) -> u32 {
        (self & ((1_u64 << bits) - 1)) as u32
    }
}
