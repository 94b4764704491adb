//! What the caller's tolerance allows.

use std::borrow::Cow;

use super::options::{Moves, Options};
use crate::model::{Leeway, Network, Notation, TOLERANCE_WITH_GAINS};

/// Under a smaller tolerance, floats cannot hold an answer well enough, and it stays exact.
const LEAST_TOLERANCE: f64 = 4.0 * f64::EPSILON;

impl Options {
    /// These options, with the usual tolerance for this network if the caller gave none.
    pub(crate) fn for_network(
        &self,
        network: &Network,
        bounds_are_masses: bool,
    ) -> Cow<'_, Options> {
        match self.moves {
            Moves::Usual(_) if network.has_gains() => {
                Cow::Owned(Options { tolerance: TOLERANCE_WITH_GAINS, ..self.clone() })
            }
            _ if bounds_are_masses => Cow::Owned(Options { bounds_are_masses, ..self.clone() }),
            _ => Cow::Borrowed(self),
        }
    }

    pub(crate) fn leeway(&self) -> Leeway {
        match self.moves {
            Moves::Tolerance => Leeway::given(self.tolerance),
            Moves::Usual(precision) => Leeway {
                bounds_are_masses: self.bounds_are_masses,
                ..Leeway::usual(self.tolerance, precision)
            },
            Moves::Only(leeway) => leeway,
        }
    }

    /// How an answer is rounded; `None` if it stays exact.
    pub(crate) fn notation(&self) -> Option<Notation> {
        let notation = if self.binary_floats { Notation::Binary } else { Notation::Decimal };
        (self.tolerance >= LEAST_TOLERANCE).then_some(notation)
    }

    /// Whether shortest paths and a maximum flow may be off within the tolerance.
    pub(crate) fn may_round(&self) -> bool {
        !matches!(self.moves, Moves::Only(_)) && self.tolerance >= LEAST_TOLERANCE
    }
}
