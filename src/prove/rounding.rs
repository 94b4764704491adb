//! From exact numbers to the nearest floats.

use super::quick::finite_sum;
use crate::model::{ArcId, Candidate, Column, Detail, Network, Number, Outcome, Values, binary};
use crate::solver::Options;

/// Under a smaller tolerance, floats cannot hold an answer well enough, and it stays exact.
const LEAST_TOLERANCE: f64 = 4.0 * f64::EPSILON;

/// Which number a float stands for.
#[derive(Clone, Copy, PartialEq)]
pub enum Notation {
    /// The decimal that it prints as.
    Decimal,
    /// The binary fraction that it stores.
    Binary,
}

impl Notation {
    /// `None` if the answer is to stay exact.
    pub fn of(options: &Options) -> Option<Notation> {
        let notation = if options.binary_floats { Notation::Binary } else { Notation::Decimal };
        (options.tolerance >= LEAST_TOLERANCE).then_some(notation)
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

    /// Rounds an answer into the bounds of the `given` graph.
    pub fn round(self, answer: &mut Candidate, given: &Network) {
        let moved = answer.moved.as_ref().map(|moved| &moved.graph);
        match &mut answer.outcome {
            Outcome::Optimal(best) => {
                self.round_flow(&mut best.flow, given, moved);
                best.objective = self.nearest(&best.objective);
                if !self.holds(&best.potentials.column) {
                    best.potentials = best.potentials.iter().map(|y| self.nearest(&y)).collect();
                }
            }
            Outcome::Unbounded(found) => self.round_flow(&mut found.flow, given, moved),
            _ => {}
        }
        match &mut answer.detail {
            Detail::Shipped(total) => *total = self.nearest(total),
            Detail::ShortestPaths { distances, .. } => {
                let is_held =
                    |distance: &Number| self == Notation::Binary && distance.as_float().is_some();
                let others = distances.iter_mut().flatten().filter(|distance| !is_held(distance));
                others.for_each(|distance| *distance = self.nearest(distance));
            }
            _ => {}
        }
    }

    /// Whether a list is plainly one of floats already.
    fn holds(self, list: &Column) -> bool {
        match list.listed() {
            Some(integers) => integers.iter().all(|&whole| binary::from_integer(whole).is_some()),
            None => self == Notation::Binary && matches!(list, Column::Floats(_)),
        }
    }

    /// A bound need not be a float, and a flow that is at one stays there.
    fn round_flow(self, flow: &mut Values<ArcId>, given: &Network, moved: Option<&Network>) {
        if moved.is_none() && self.holds(&flow.column) {
            return;
        }
        let solved = moved.unwrap_or(given);
        let rounded = |(arc, x): (usize, Number)| {
            let (lower, capacity) = (given.lower.at(arc), given.capacity.at(arc));
            let is_limited = !given.unlimited[arc];
            if x == solved.lower.at(arc) {
                lower
            } else if is_limited && x == solved.capacity.at(arc) {
                capacity
            } else {
                let nearest = self.nearest(&x).max(lower);
                if is_limited { nearest.min(capacity) } else { nearest }
            }
        };
        *flow = flow.iter().enumerate().map(rounded).collect();
    }
}

/// Distances that were rounded down become the floats nearest to the lengths of their paths, as the check found those.
pub fn add_slips(answer: &mut Candidate, mut slips: Vec<f64>) {
    if let (Outcome::Optimal(best), Detail::ShortestPaths { distances, .. }) =
        (&mut answer.outcome, &mut answer.detail)
    {
        for (distance, length) in distances.iter_mut().zip(&mut slips) {
            *length = distance.as_ref().map_or(0.0, |label| label.to_f64() + *length);
            *distance =
                distance.take().and_then(|label| Number::from_binary(*length).or(Some(label)));
        }
        best.objective = finite_sum(&slips).unwrap_or_else(|| best.objective.clone());
        best.potentials.column = Column::Floats(slips);
    }
}
