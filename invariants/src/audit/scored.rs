//! What bases with and without gains have in common.

use crate::audit::snapshot::{Basis, State};
use crate::certificate::reduced_cost;
use crate::{Arc, Exact};

const ZERO: Exact = Exact::ZERO;

/// What the checks of a pivot need of a valid basis, with or without gains.
pub(crate) trait Scored {
    /// The basis, the arcs, the potentials and the cost.
    fn parts(&self) -> (&Basis, &[Arc], &Vec<Exact>, &Exact);

    /// The change on each arc per unit of flow that enters on one which may.
    fn rates(&self, entering: usize) -> Vec<Exact>;

    fn score(&self, index: usize) -> Option<Exact> {
        let (basis, arcs, potentials, _) = self.parts();
        let arc = arcs.get(index)?;
        if index >= basis.first_artificial || arc.capacity.as_ref() == Some(&arc.lower) {
            return None;
        }
        match basis.states[index] {
            State::Tree => None,
            State::Lower => Some(reduced_cost(arc, potentials)),
            State::Upper => Some(-&reduced_cost(arc, potentials)),
        }
    }

    /// The amount at which an arc reaches a bound, and the first arc that does.
    fn blocking(&self, entering: usize) -> Option<(Exact, usize)> {
        let (basis, arcs, ..) = self.parts();
        let rates = self.rates(entering).into_iter().enumerate().filter(|(_, rate)| *rate != ZERO);
        let limits = rates.filter_map(|(index, rate)| {
            let bound =
                if rate < ZERO { &arcs[index].lower } else { arcs[index].capacity.as_ref()? };
            Some((&(bound - &basis.flow[index]) / &rate, index))
        });
        limits.min()
    }
}
