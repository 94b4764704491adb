//! Cases and verdicts as words with spaces between. A list begins with its length, and so does an option.

use clusterflow_invariants::Exact;
use clusterflow_invariants::kernel::{Arc, Fault, Totals};
use dashu_int::IBig;

use crate::case::Case;
use crate::numbers::Drawn;

pub trait Words {
    fn words(&self) -> String;
}

macro_rules! words {
    ($($part:expr),*) => { [$($part.words()),*].join(" ") };
}

macro_rules! as_displayed {
    ($($plain:ty),*) => {$(
        impl Words for $plain {
            fn words(&self) -> String {
                self.to_string()
            }
        }
    )*};
}

as_displayed!(str, bool, usize, i64, i128, IBig, Exact);

impl Words for () {
    fn words(&self) -> String {
        "()".to_owned()
    }
}

impl<T: Words> Words for Vec<T> {
    fn words(&self) -> String {
        self.iter().fold(self.len().words(), |before, each| before + " " + &each.words())
    }
}

impl<T: Words> Words for Option<T> {
    fn words(&self) -> String {
        self.as_ref().map_or(0_usize.words(), |value| words!(1_usize, value))
    }
}

impl<N: Drawn> Words for Arc<N> {
    fn words(&self) -> String {
        words!(self.from, self.to, self.lower, self.capacity, self.is_limited, self.cost, self.gain)
    }
}

impl<N: Drawn> Words for Case<N> {
    fn words(&self) -> String {
        let kind = format!("{:?}", self.kind);
        [
            words!(
                kind,
                self.source,
                self.sink,
                self.marked,
                self.greatest,
                self.partners,
                self.limit
            ),
            words!(self.supplies, self.free, self.arcs, self.is_abandoned),
            words!(self.flow, self.potentials, self.side, self.level, self.objective),
            words!(self.multipliers, self.ray, self.distances, self.parents, self.ranks),
        ]
        .join(" ")
    }
}

impl<N: Drawn> Words for Totals<N> {
    fn words(&self) -> String {
        words!(self.nets, self.cost)
    }
}

impl<T: Words, N: Drawn> Words for Result<T, Fault<N>> {
    fn words(&self) -> String {
        match self {
            Ok(value) => words!("Ok", value),
            Err(fault) => fault.words(),
        }
    }
}

/// `Debug` would do, but that it shows how an `Exact` is stored.
impl<N: Drawn> Words for Fault<N> {
    fn words(&self) -> String {
        use Fault::*;
        let debugged = format!("{self:?}").replace(['(', ')'], " ").replace(',', "");
        let name = debugged.split(' ').next().unwrap_or_default();
        match self {
            BelowLower(at, a, b)
            | AboveCapacity(at, a, b)
            | NetBelow(at, a, b)
            | NetAbove(at, a, b) => words!(name, at, a, b),
            Fraction(at, a)
            | ArcNotSlack(at, a)
            | AsksForMore(at, a)
            | AsksForLess(at, a)
            | NotTight(at, a)
            | LimitedRay(at, a)
            | RayUnbalanced(at, a) => words!(name, at, a),
            Objective(a, b) => words!(name, a, b),
            NoShortfall(a) | RaySavesNothing(a) => words!(name, a),
            _ => debugged.trim_end().to_owned(),
        }
    }
}
