//! Sums of floats with about twice their digits, so that potentials do not drift along a tree.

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
