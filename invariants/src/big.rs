//! The kernel's numbers that never run out of room. They are trusted to keep the laws in `proofs/Kernel/Numbers.lean`.

use dashu_int::IBig;

use crate::Exact;
use crate::exact::ROUGHNESS;
use crate::kernel::Number;

impl Number for Exact {
    #[inline(always)]
    fn zero() -> Exact {
        Exact::ZERO
    }

    #[inline(always)]
    fn one() -> Exact {
        Exact::ONE
    }

    #[inline(always)]
    fn negated(a: &Exact) -> Option<Exact> {
        Some(-a)
    }

    #[inline(always)]
    fn plus(a: &Exact, b: &Exact) -> Option<Exact> {
        Some(a + b)
    }

    #[inline(always)]
    fn minus(a: &Exact, b: &Exact) -> Option<Exact> {
        Some(a - b)
    }

    #[inline(always)]
    fn times(a: &Exact, b: &Exact) -> Option<Exact> {
        Some(a * b)
    }

    /// Floats tell, where exact numbers are slow. Each term is off by less than twice the roughness, with its share of
    /// the sum's rounding, or by an underflow. NaN and overflow make the comparison false.
    #[inline(always)]
    fn glance(cost: &Exact, tail: &Exact, gain: &Exact, head: &Exact) -> Option<bool> {
        if cost.is_small() & tail.is_small() & gain.is_small() & head.is_small() {
            return None;
        }
        let terms = [cost.roughly(), tail.roughly(), -gain.roughly() * head.roughly()];
        let size = terms.iter().map(|term| term.abs()).sum::<f64>();
        let r = terms.iter().sum::<f64>();
        (r.abs() > 2.0 * ROUGHNESS * size + f64::MIN_POSITIVE).then_some(r > 0.0)
    }

    #[inline(always)]
    fn is_long(a: &Exact) -> bool {
        !a.is_small()
    }
}

impl Number for IBig {
    #[inline]
    fn zero() -> IBig {
        IBig::ZERO
    }

    #[inline]
    fn one() -> IBig {
        IBig::ONE
    }

    #[inline]
    fn negated(a: &IBig) -> Option<IBig> {
        Some(-a)
    }

    #[inline]
    fn plus(a: &IBig, b: &IBig) -> Option<IBig> {
        Some(a + b)
    }

    #[inline]
    fn minus(a: &IBig, b: &IBig) -> Option<IBig> {
        Some(a - b)
    }

    #[inline]
    fn times(a: &IBig, b: &IBig) -> Option<IBig> {
        Some(a * b)
    }

    fn glance(_: &IBig, _: &IBig, _: &IBig, _: &IBig) -> Option<bool> {
        None
    }

    fn is_long(_: &IBig) -> bool {
        false
    }
}
