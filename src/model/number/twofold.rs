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

    /// By Knuth's two-sum.
    pub fn plus(self, term: f64) -> Twofold {
        let head = self.head + term;
        let term_in_head = head - self.head;
        let error = (self.head - (head - term_in_head)) + (term - term_in_head);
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

/// The same of those that are finite; `None` if the sum is not.
pub fn finite_sum(floats: &[f64]) -> Option<Number> {
    Number::from_binary(accurate_sum(floats.iter().copied().filter(|float| float.is_finite())))
}
