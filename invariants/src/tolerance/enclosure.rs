//! Floats that surely hold an exact number between them.
//!
//! An operation on floats gives the float nearest to its exact result, so that result lies between the
//! float before and the float after. That holds at underflow and overflow too. Where nothing is known the
//! floats are NaN, which every operation passes on and every comparison denies.

use super::arithmetic::Arithmetic;
use crate::Exact;
use crate::exact::ROUGHNESS;

/// A number from `head + low` to `head + high`. A sum keeps its rounding errors apart from its head, and
/// so stays narrow however many terms it has, and however much they cancel.
#[derive(Clone, Copy, Debug)]
pub struct Enclosure {
    head: f64,
    low: f64,
    high: f64,
}

/// A sum of floats is exact if it is zero, or a term is.
#[inline(always)]
fn sum_or(a: f64, b: f64, outward: fn(f64) -> f64) -> f64 {
    let sum = a + b;
    if a == 0.0 || b == 0.0 || sum == 0.0 { sum } else { outward(sum) }
}

/// What rounding took from `a + b`, exactly (Knuth's two-sum). It is NaN if any step overflows.
#[inline(always)]
pub fn rounding_error(a: f64, b: f64) -> f64 {
    let sum = a + b;
    let b_in_sum = sum - a;
    (a - (sum - b_in_sum)) + (b - b_in_sum)
}

impl Enclosure {
    const UNKNOWN: Enclosure = Enclosure { head: f64::NAN, low: f64::NAN, high: f64::NAN };

    /// Holds the exact results that were rounded to these floats, and all between them.
    #[inline(always)]
    fn around<const N: usize>(rounded: [f64; N]) -> Enclosure {
        let least = rounded.into_iter().fold(f64::INFINITY, f64::min).next_down();
        let most = rounded.into_iter().fold(f64::NEG_INFINITY, f64::max).next_up();
        if !rounded.iter().all(|value| value.is_finite()) || !least.is_finite() {
            return Enclosure::UNKNOWN;
        }
        Enclosure { head: least, low: 0.0, high: sum_or(most, -least, f64::next_up) }
    }

    /// The nearest float, and what that leaves of the number.
    fn of_big(value: &Exact) -> Enclosure {
        if let Some([head, tail]) = Enclosure::halves(value).filter(|[_, tail]| *tail != 0.0) {
            return Enclosure { head, low: tail.next_down(), high: tail.next_up() };
        }
        let head = value.nearest_float();
        let Some(tail) = Exact::binary(head).map(|head| (value - &head).nearest_float()) else {
            return Enclosure::UNKNOWN;
        };
        match tail == 0.0 && Exact::binary(head).as_ref() == Some(value) {
            true => Enclosure { head, ..Enclosure::ZERO },
            false => Enclosure { head, low: tail.next_down(), high: tail.next_up() },
        }
    }

    /// Those two, if it is a machine integer over a power of two, as a sum of a few floats is.
    fn halves(value: &Exact) -> Option<[f64; 2]> {
        let ratio = value.big();
        let count =
            i128::try_from(ratio.numerator()).ok().filter(|n| n.unsigned_abs() < 1 << 126)?;
        let steps = u128::try_from(ratio.denominator()).ok().filter(|n| n.is_power_of_two())?;
        let head = count as f64;
        Some([head, (count - head as i128) as f64].map(|part| part / steps as f64))
    }

    #[inline(always)]
    fn ends(&self) -> [f64; 2] {
        if self.is_float() {
            return [self.head; 2];
        }
        [sum_or(self.head, self.low, f64::next_down), sum_or(self.head, self.high, f64::next_up)]
    }

    /// A float that is not below the number, or NaN.
    #[inline(always)]
    pub fn at_most(&self) -> f64 {
        self.ends()[1]
    }

    #[inline(always)]
    fn is_zero(&self) -> bool {
        self.head == 0.0 && self.is_float()
    }

    /// Whether the number is just its head.
    #[inline(always)]
    fn is_float(&self) -> bool {
        (self.low == 0.0) & (self.high == 0.0)
    }
}

impl Arithmetic for Enclosure {
    const ZERO: Enclosure = Enclosure { head: 0.0, low: 0.0, high: 0.0 };

    #[inline(always)]
    fn of(value: &Exact) -> Enclosure {
        match (value.as_float(), value.roughly()) {
            (Some(head), _) => Enclosure { head, ..Enclosure::ZERO },
            (None, head) if head.is_nan() => Enclosure::of_big(value),
            (None, head) => {
                let error = ROUGHNESS * head.abs();
                Enclosure { head, low: -error, high: error }
            }
        }
    }

    #[inline(always)]
    fn plus(&self, other: &Enclosure) -> Enclosure {
        let error = rounding_error(self.head, other.head);
        if self.is_float() && other.is_float() {
            return Enclosure { head: self.head + other.head, low: error, high: error };
        }
        Enclosure {
            head: self.head + other.head,
            low: sum_or(sum_or(self.low, other.low, f64::next_down), error, f64::next_down),
            high: sum_or(sum_or(self.high, other.high, f64::next_up), error, f64::next_up),
        }
    }

    #[inline(always)]
    fn negated(&self) -> Enclosure {
        Enclosure { head: -self.head, low: -self.high, high: -self.low }
    }

    #[inline(always)]
    fn times(&self, other: &Enclosure) -> Enclosure {
        if self.is_zero() || other.is_zero() {
            return Enclosure::ZERO;
        }
        if other.is_float() && other.head == 1.0 {
            return *self;
        }
        // Well above underflow, what rounding takes from a product is itself a float.
        let head = self.head * other.head;
        if other.is_float() && (1e-280..f64::MAX).contains(&head.abs()) {
            let error = self.head.mul_add(other.head, -head);
            let heads = Enclosure { head, low: error, high: error };
            return match self.is_float() {
                true => heads,
                false => {
                    heads.plus(&Enclosure::around([self.low * other.head, self.high * other.head]))
                }
            };
        }
        let ([a, b], [c, d]) = (self.ends(), other.ends());
        Enclosure::around([a * c, a * d, b * c, b * d])
    }

    fn over(&self, divisor: &Enclosure) -> Enclosure {
        match (self.ends(), divisor.ends()) {
            _ if self.is_zero() => Enclosure::ZERO,
            ([a, b], [c, d]) if c > 0.0 => Enclosure::around([a / c, a / d, b / c, b / d]),
            _ => Enclosure::UNKNOWN,
        }
    }

    #[inline(always)]
    fn positive_part(&self) -> Enclosure {
        match self.ends() {
            [least, _] if least >= 0.0 => *self,
            [_, most] if most <= 0.0 => Enclosure::ZERO,
            [_, most] => Enclosure { high: most, ..Enclosure::ZERO },
        }
    }

    #[inline(always)]
    fn magnitude(&self) -> Enclosure {
        match self.is_float() {
            true => Enclosure { head: self.head.abs(), ..*self },
            false => self.positive_part().plus(&self.negated().positive_part()),
        }
    }

    #[inline(always)]
    fn is_surely_not_negative(&self) -> bool {
        self.head >= -self.low
    }

    fn about(&self) -> f64 {
        self.head + self.low
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Ordinary and extreme floats, and numbers that no float is.
    fn numbers() -> Vec<Exact> {
        let floats = [0.0, 1.0, 0.1, 0.3, 1e-17, 3e15, 1e-300, 5e-324, 1e300, f64::MAX];
        let mut numbers: Vec<Exact> = floats.iter().filter_map(|&x| Exact::binary(x)).collect();
        let third = &Exact::ONE / &3.into();
        numbers.extend([&numbers[7] * &third, &numbers[8] * &numbers[8], third, i64::MAX.into()]);
        numbers.extend([Exact::decimal(i64::MAX / 77, -63), Exact::decimal(3, -1)]);
        numbers.extend([&Exact::from(3) / &4.into(), &numbers[2] + &numbers[4]]);
        numbers.push(&numbers[5] + &numbers[3]);
        numbers.iter().flat_map(|number| [number.clone(), -number]).collect()
    }

    #[track_caller]
    fn holds((enclosure, exact): &(Enclosure, Exact)) {
        let end = |tail| Some(&Exact::binary(enclosure.head)? + &Exact::binary(tail)?);
        assert!(end(enclosure.low).is_none_or(|least| least <= *exact), "{enclosure:?} {exact}");
        assert!(end(enclosure.high).is_none_or(|most| *exact <= most), "{enclosure:?} {exact}");
        assert!(!enclosure.is_surely_not_negative() || *exact >= Exact::ZERO, "{enclosure:?}");
    }

    fn results(a: &(Enclosure, Exact), b: &(Enclosure, Exact)) -> Vec<(Enclosure, Exact)> {
        let mut results = vec![
            (a.0.plus(&b.0), &a.1 + &b.1),
            (a.0.times(&b.0), &a.1 * &b.1),
            (a.0.magnitude(), a.1.magnitude()),
            (a.0.minus(&b.0).positive_part(), (&a.1 - &b.1).max(Exact::ZERO)),
        ];
        results.extend((b.1 > Exact::ZERO).then(|| (a.0.over(&b.0), &a.1 / &b.1)));
        results
    }

    #[test]
    fn any_two_operations_hold_their_exact_result() {
        let all: Vec<_> = numbers().into_iter().map(|x| (Enclosure::of(&x), x)).collect();
        for first in all.iter().flat_map(|a| all.iter().flat_map(|b| results(a, b))) {
            holds(&first);
            all.iter().flat_map(|c| results(&first, c)).for_each(|second| holds(&second));
        }
    }

    #[test]
    fn wide_operands_hold_the_results_of_all_their_ends() {
        let spans = [(-7, -3), (-5, 2), (0, 4), (3, 11)];
        let ends = spans.into_iter().flat_map(|(least, most): (i64, i64)| {
            let enclosure = Enclosure { head: least as f64, low: 0.0, high: (most - least) as f64 };
            [least, most].map(|end| (enclosure, Exact::from(end)))
        });
        let ends: Vec<_> = ends.collect();
        for a in &ends {
            ends.iter().flat_map(|b| results(a, b)).for_each(|result| holds(&result));
        }
    }

    #[test]
    fn an_operation_on_ordinary_numbers_loses_only_the_last_digits() {
        let third = &Exact::ONE / &3.into();
        let all = [7.into(), Exact::decimal(-25, -1), Exact::decimal(9, -1), -&third, third];
        let all = all.map(|x| (Enclosure::of(&x), x));
        for (enclosure, exact) in all.iter().flat_map(|a| all.iter().flat_map(|b| results(a, b))) {
            let [least, most] = enclosure.ends();
            for float in [least, enclosure.about(), most] {
                assert!((float - exact.nearest_float()).abs() < 1e-13, "{enclosure:?} {exact}");
            }
        }
    }

    #[test]
    fn what_needs_no_rounding_gets_none() {
        let three_quarters = Enclosure::of(&(&Exact::from(3) / &4.into()));
        assert_eq!(three_quarters.ends(), [0.75; 2]);
        assert_eq!(three_quarters.positive_part().ends(), [0.75; 2]);
        assert!(Enclosure::ZERO.over(&three_quarters).is_zero());
        let wide = Enclosure { head: 0.0, low: -1.0, high: 2.0 };
        assert_eq!(wide.plus(&Enclosure::ZERO).ends(), [-1.0, 2.0]);
        assert_eq!(Enclosure { head: 1.0, ..wide }.ends()[0], 0.0);
    }

    #[test]
    fn a_long_sum_stays_narrow_and_an_exact_one_stays_exact() {
        let of = |value| Enclosure::of(&Exact::binary(value).unwrap());
        let sum = (0..1_000_000).fold(Enclosure::ZERO, |sum, _| sum.plus(&of(0.1)));
        assert!(sum.high - sum.low < 1e-14, "{sum:?}");
        assert!(of(1e15).plus(&of(0.5)).minus(&of(1e15)).minus(&of(0.5)).is_zero());
        assert_eq!(of(1e17).plus(&of(1.0)).minus(&of(1e17)).about(), 1.0);
    }
}
