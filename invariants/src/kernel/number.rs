//! Exact numbers, which may run out of room.

use super::Fault;

/// Each operation gives the exact result, or `None`.
pub trait Number: Clone + Ord {
    /// 0.
    fn zero() -> Self;
    /// 1.
    fn one() -> Self;
    /// −a.
    fn negated(a: &Self) -> Option<Self>;
    /// a + b.
    fn plus(a: &Self, b: &Self) -> Option<Self>;
    /// a − b.
    fn minus(a: &Self, b: &Self) -> Option<Self>;
    /// a·b.
    fn times(a: &Self, b: &Self) -> Option<Self>;
    /// Whether cost + tail − gain·head is positive, if it is not 0 and that is quicker to see than to work out.
    fn glance(cost: &Self, tail: &Self, gain: &Self, head: &Self) -> Option<bool>;
    /// Whether a sum of many like it may grow long. The answer changes only the order of the additions.
    fn is_long(a: &Self) -> bool;
}

impl Number for i64 {
    #[inline(always)]
    fn zero() -> Self {
        0
    }
    #[inline(always)]
    fn one() -> Self {
        1
    }
    #[inline(always)]
    fn negated(a: &Self) -> Option<Self> {
        a.checked_neg()
    }
    #[inline(always)]
    fn plus(a: &Self, b: &Self) -> Option<Self> {
        a.checked_add(*b)
    }
    #[inline(always)]
    fn minus(a: &Self, b: &Self) -> Option<Self> {
        a.checked_sub(*b)
    }
    #[inline(always)]
    fn times(a: &Self, b: &Self) -> Option<Self> {
        a.checked_mul(*b)
    }
    #[inline(always)]
    fn glance(_: &Self, _: &Self, _: &Self, _: &Self) -> Option<bool> {
        None
    }
    #[inline(always)]
    fn is_long(_: &Self) -> bool {
        false
    }
}

impl Number for i128 {
    #[inline(always)]
    fn zero() -> Self {
        0
    }
    #[inline(always)]
    fn one() -> Self {
        1
    }
    #[inline(always)]
    fn negated(a: &Self) -> Option<Self> {
        a.checked_neg()
    }
    #[inline(always)]
    fn plus(a: &Self, b: &Self) -> Option<Self> {
        a.checked_add(*b)
    }
    #[inline(always)]
    fn minus(a: &Self, b: &Self) -> Option<Self> {
        a.checked_sub(*b)
    }
    #[inline(always)]
    fn times(a: &Self, b: &Self) -> Option<Self> {
        a.checked_mul(*b)
    }
    #[inline(always)]
    fn glance(_: &Self, _: &Self, _: &Self, _: &Self) -> Option<bool> {
        None
    }
    #[inline(always)]
    fn is_long(_: &Self) -> bool {
        false
    }
}

#[inline(always)]
pub fn negated<N: Number>(a: &N) -> Result<N, Fault<N>> {
    N::negated(a).ok_or(Fault::Overflow)
}

#[inline(always)]
pub fn plus<N: Number>(a: &N, b: &N) -> Result<N, Fault<N>> {
    N::plus(a, b).ok_or(Fault::Overflow)
}

#[inline(always)]
pub fn minus<N: Number>(a: &N, b: &N) -> Result<N, Fault<N>> {
    N::minus(a, b).ok_or(Fault::Overflow)
}

#[inline(always)]
pub fn times<N: Number>(a: &N, b: &N) -> Result<N, Fault<N>> {
    N::times(a, b).ok_or(Fault::Overflow)
}

/// Neither holds of 0.
pub struct Sign {
    pub is_positive: bool,
    pub is_negative: bool,
}

/// The sign of cost + tail − gain·head.
#[inline(always)]
pub fn sign<N: Number>(cost: &N, tail: &N, gain: &N, head: &N) -> Result<Sign, Fault<N>> {
    match N::glance(cost, tail, gain, head) {
        Some(is_positive) => Ok(Sign { is_positive, is_negative: !is_positive }),
        None => {
            let offered = plus(cost, tail)?;
            let asked = times(gain, head)?;
            Ok(Sign { is_positive: offered > asked, is_negative: offered < asked })
        }
    }
}
