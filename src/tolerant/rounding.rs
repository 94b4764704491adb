//! From exact numbers to the nearest floats.

use crate::model::{Detail, Network, Number, Outcome, binary};
use crate::solver::{Options, Solution};

/// Which numbers of an optimal answer become floats.
#[derive(Clone, Copy, PartialEq)]
pub enum Rounding {
    All,
    AllButPotentials,
    None,
}

impl Rounding {
    /// Rounds a solution, whose flows are those of the first arcs of `graph`.
    pub fn apply(self, graph: &Network, solution: &mut Solution, options: &Options) {
        let (Outcome::Optimal(best), false) = (&mut solution.outcome, self == Rounding::None)
        else {
            return;
        };
        let nearest = |number: &Number| Notation::of(options).nearest(number);
        // A bound need not be a float, and a flow that is at one stays there.
        let within_bounds = |(arc, flow): (usize, Number)| {
            if flow.to_i64().and_then(binary::from_integer).is_some() {
                return flow;
            }
            let (rounded, arc) = (nearest(&flow), graph.arc_at(arc));
            let is_inside =
                |x: &Number| arc.lower < *x && arc.capacity.as_ref().is_none_or(|most| x < most);
            match (is_inside(&flow), &arc.capacity) {
                (false, _) => flow,
                (true, Some(capacity)) if rounded > *capacity => capacity.clone(),
                (true, _) => rounded.max(arc.lower),
            }
        };
        best.flow = best.flow.iter().enumerate().map(within_bounds).collect();
        best.objective = nearest(&best.objective);
        if self == Rounding::All {
            best.potentials = best.potentials.iter().map(|potential| nearest(&potential)).collect();
        }
        match &mut solution.detail {
            Detail::Shipped(total) => *total = nearest(total),
            Detail::ShortestPaths { distances, .. } => {
                distances.iter_mut().flatten().for_each(|distance| *distance = nearest(distance));
            }
            _ => {}
        }
    }
}

/// Which number a float stands for.
#[derive(Clone, Copy)]
pub enum Notation {
    /// The decimal that it prints as.
    Decimal,
    /// The binary fraction that it stores.
    Binary,
}

impl Notation {
    pub fn of(options: &Options) -> Notation {
        if options.binary_floats { Notation::Binary } else { Notation::Decimal }
    }

    /// A number beyond the range of normal floats stays as it is.
    fn nearest(self, number: &Number) -> Number {
        let float = Some(number.to_f64()).filter(|float| float.is_normal());
        let nearest = float.and_then(|float| match self {
            Notation::Decimal => Number::try_from(float).ok(),
            Notation::Binary => Number::from_binary(float),
        });
        nearest.unwrap_or_else(|| number.clone())
    }

    /// The greatest power of the base that is at most `limit`.
    pub fn step_below(self, limit: f64) -> Option<Number> {
        match self {
            Notation::Decimal => format!("1e{}", limit.log10().floor()).parse().ok(),
            Notation::Binary => power_of_two_below(limit),
        }
    }
}

/// The greatest that is at most `limit`, if that is a normal float.
pub fn power_of_two_below(limit: f64) -> Option<Number> {
    let (mantissa, exponent) = limit.is_normal().then(|| binary::odd_part(limit))?;
    Number::from_binary(binary::power_of_two(exponent + mantissa.ilog2() as i32)?)
}
