//! The numbers that problems with gains are pivoted in: `f64` to find the way, and exact rationals
//! to give the answer.

use std::cmp::Ordering;
use std::fmt::Debug;

use super::exact::Number;

/// An `f64` or an exact [`Number`]. With `f64`, nothing may depend on a result being right, or even
/// finite: it only suggests a basis.
pub trait Real: Clone + Default + PartialOrd + Debug + 'static {
    /// Whether results are exact.
    const EXACT: bool;
    /// Zero.
    const ZERO: Self;
    /// One.
    const ONE: Self;
    /// The nearest value.
    fn nearest(number: &Number) -> Self;
    /// The value, or for `f64` the shortest decimal that rounds to it.
    fn exact(&self) -> Number;
    /// Within a few units of the last place of `f64`, or beyond its range.
    fn approximate(&self) -> f64;
    /// Within a few units of the last place of `f64`, or NaN if its range does not allow that.
    fn rough(&self) -> f64;
    /// `self + other`. Where `f64` terms cancel but for rounding, it is zero.
    fn plus(&self, other: &Self) -> Self;
    /// `self · other`.
    fn times(&self, other: &Self) -> Self;
    /// `self / other`. Exact divisors are never zero.
    fn over(&self, other: &Self) -> Self;
    /// `−self`.
    fn negated(&self) -> Self;
    /// A value close to this one for which the two orientation tests are exact.
    fn clamped(self) -> Self;
    /// Twice the area of a triangle, positive if it runs counter-clockwise. The sign is exact.
    fn area(triangle: [[&Self; 2]; 3]) -> Self;
    /// `Greater` if the last point is on the side from which the first three run counter-clockwise.
    fn side(points: [&[Self; 3]; 4]) -> Ordering;

    /// `self − other`, as for [`plus`](Self::plus).
    #[inline]
    fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }

    /// The absolute value.
    #[inline]
    fn magnitude(&self) -> Self {
        self.negated().greater(self.clone())
    }

    /// The lesser of the two; `self` if they have no order.
    #[inline]
    fn lesser(self, other: Self) -> Self {
        if other < self { other } else { self }
    }

    /// The greater of the two; `self` if they have no order.
    #[inline]
    fn greater(self, other: Self) -> Self {
        if other > self { other } else { self }
    }

    /// `−self` if `negate`, and otherwise `self`.
    #[inline]
    fn negated_if(self, negate: bool) -> Self {
        if negate { self.negated() } else { self }
    }
}

/// A sum this much smaller than its terms is taken to be rounding error.
const CANCELLED: f64 = 1e-12;

impl Real for f64 {
    const EXACT: bool = false;
    const ZERO: f64 = 0.0;
    const ONE: f64 = 1.0;
    fn nearest(number: &Number) -> f64 {
        number.to_f64_roughly()
    }
    fn exact(&self) -> Number {
        Number::try_from(*self).unwrap_or_default()
    }
    fn approximate(&self) -> f64 {
        *self
    }
    fn rough(&self) -> f64 {
        *self
    }
    #[inline]
    fn plus(&self, other: &f64) -> f64 {
        let sum = self + other;
        if sum.abs() < CANCELLED * self.abs() { 0.0 } else { sum }
    }
    #[inline]
    fn times(&self, other: &f64) -> f64 {
        self * other
    }
    #[inline]
    fn over(&self, other: &f64) -> f64 {
        self / other
    }
    #[inline]
    fn negated(&self) -> f64 {
        -self
    }
    /// Within these limits, a product of three differences neither overflows nor underflows.
    fn clamped(self) -> f64 {
        if self.abs() >= 1e-60 { self.clamp(-1e60, 1e60) } else { 0.0 }
    }
    fn area(triangle: [[&f64; 2]; 3]) -> f64 {
        let [a, b, c] = triangle.map(|[&x, &y]| robust::Coord { x, y });
        robust::orient2d(a, b, c)
    }
    fn side(points: [&[f64; 3]; 4]) -> Ordering {
        let [a, b, c, d] = points.map(|&[x, y, z]| robust::Coord3D { x, y, z });
        // Adding zero turns −0 into 0.
        0.0_f64.total_cmp(&(robust::orient3d(a, b, c, d) + 0.0))
    }
}

impl Real for Number {
    const EXACT: bool = true;
    const ZERO: Number = Number::ZERO;
    const ONE: Number = Number::ONE;
    fn nearest(number: &Number) -> Number {
        number.clone()
    }
    fn exact(&self) -> Number {
        self.clone()
    }
    fn approximate(&self) -> f64 {
        self.to_f64_roughly()
    }
    fn rough(&self) -> f64 {
        let rough = self.to_f64_roughly();
        if *self == 0 || (1e-100..1e100).contains(&rough.abs()) { rough } else { f64::NAN }
    }
    #[inline]
    fn plus(&self, other: &Number) -> Number {
        self + other
    }
    #[inline]
    fn minus(&self, other: &Number) -> Number {
        self - other
    }
    #[inline]
    fn times(&self, other: &Number) -> Number {
        self * other
    }
    fn over(&self, other: &Number) -> Number {
        self.checked_div(other).expect("gains are positive, and no cycle of a basis has gain 1")
    }
    fn negated(&self) -> Number {
        -self
    }
    fn clamped(self) -> Number {
        self
    }
    fn area([a, b, c]: [[&Number; 2]; 3]) -> Number {
        (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
    }
    fn side([a, others @ ..]: [&[Number; 3]; 4]) -> Ordering {
        let [u, v, w] = others.map(|point| [0, 1, 2].map(|axis| &point[axis] - &a[axis]));
        let term = |i: usize, j: usize, k: usize| &w[i] * &(&u[j] * &v[k] - &u[k] * &v[j]);
        (term(0, 1, 2) + term(1, 2, 0) + term(2, 0, 1)).cmp(&Number::ZERO)
    }
}
