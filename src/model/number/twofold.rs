//! Sums of floats with about twice their digits, so that potentials do not drift along a tree.

use super::exact::Number;

#[derive(Clone, Copy)]
pub struct Twofold {
    head: f64,
    /// What rounding has taken from the head.
    tail: f64,
}

impl Twofold {
    pub fn new(head: f64) -> Twofold {
        Twofold { head, tail: 0.0 }
    }

    /// `None` beyond the range of floats.
    #[inline]
    pub fn of(number: &Number) -> Option<Twofold> {
        if let Some(float) = number.as_float() {
            return Some(Twofold::new(float));
        }
        let head = number.to_f64();
        Some(Twofold { head, tail: (number - &Number::from_binary(head)?).to_f64() })
    }

    pub fn times(self, other: Twofold) -> Twofold {
        let head = self.head * other.head;
        let error = self.head.mul_add(other.head, -head);
        Twofold { head, tail: error + (self.head * other.tail + self.tail * other.head) }
    }

    #[inline]
    pub fn plus(self, term: f64) -> Twofold {
        let (head, error) = two_sum(self.head, term);
        Twofold { head, tail: self.tail + error }
    }

    pub fn minus(self, other: Twofold) -> Twofold {
        let Twofold { head, tail } = Twofold::new(self.head).plus(-other.head);
        Twofold { head, tail: tail + (self.tail - other.tail) }
    }

    pub fn rounded(self) -> f64 {
        self.head + self.tail
    }
}

pub fn accurate_sum(terms: impl Iterator<Item = f64>) -> f64 {
    terms.fold(Twofold::new(0.0), Twofold::plus).rounded()
}

/// A cost less two prices. Where they nearly cancel, it is rounded only once.
#[inline(always)]
pub fn less_both(cost: f64, own: f64, other: f64) -> f64 {
    let (sum, error) = two_sum(own, other);
    cost - sum - error
}

/// The rounded sum, and what rounding took from it. This is Knuth's.
#[inline(always)]
pub fn two_sum(first: f64, second: f64) -> (f64, f64) {
    let sum = first + second;
    let second_in_sum = sum - first;
    (sum, (first - (sum - second_in_sum)) + (second - second_in_sum))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_product_and_the_float_of_a_sum_agree_with_exact_numbers() {
        let (rng, exact) = (&mut fastrand::Rng::with_seed(1), |x| Number::from_binary(x).unwrap());
        for _ in 0..2000 {
            let mut float = || (rng.f64() - 0.5) * 2_f64.powi(rng.i32(-40..40));
            let [a, b, c] = [float(), float(), float()];
            let (sum, third) = (exact(a) + exact(b), exact(c).checked_div(&3.into()).unwrap());
            assert_eq!(sum.to_f64(), a + b);
            let [one, other] = [&sum, &third].map(|number| Twofold::of(number).unwrap());
            let Twofold { head, tail } = one.times(other);
            let error = exact(head) + exact(tail) - sum * third;
            assert!(error.to_f64().abs() <= 1e-30 * head.abs(), "{a} {b} {c}");
        }
    }
}
