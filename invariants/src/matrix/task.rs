//! What may be asked of a matrix.

use dashu_ratio::RBig;

use super::costs::Costs;
use crate::question::{Pairing, Size};
use crate::violation::require;
use crate::{Exact, Place, Violation};

/// What is asked of a matrix. The least cost is best.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Task<'a> {
    /// A plan that balances every node, which has this supply.
    Transport(&'a [Exact]),
    /// A matching that covers the smaller side.
    Assignment,
    /// A matching with the most pairs.
    MostMatched,
    /// A matching in which a row has one partner at most, and a column may have several.
    Matching {
        /// Per column: the most partners that it may have. If there are none, each may have one.
        capacities: &'a [usize],
        /// How many pairs it has.
        size: &'a Size,
    },
    /// A plan that moves just this mass, and in which no node ships more than its supply or receives more than its demand.
    PartialTransport {
        /// Per node.
        supplies: &'a [Exact],
        /// What moves in all.
        mass: &'a Exact,
    },
}

impl<'a> Task<'a> {
    /// There are none in a matching.
    pub(super) fn supplies(self) -> &'a [Exact] {
        match self {
            Task::Transport(supplies) | Task::PartialTransport { supplies, .. } => supplies,
            Task::Assignment | Task::MostMatched | Task::Matching { .. } => &[],
        }
    }

    /// The capacities and the size of a matching, which fit the matrix.
    pub(super) fn matching(
        self,
        costs: &dyn Costs,
    ) -> Result<Option<(&'a [usize], &'a Size)>, Violation> {
        Ok(match self {
            Task::Assignment => Some((&[], &Size::Filled)),
            Task::MostMatched => Some((&[], &Size::Most)),
            Task::Matching { capacities, size } => {
                let fits = capacities.is_empty() || capacities.len() == costs.shape()[1];
                require!(fits, Shape, Place::Whole, "the capacities do not fit the columns");
                Some((capacities, size))
            }
            Task::Transport(_) | Task::PartialTransport { .. } => None,
        })
    }

    pub(super) fn pairing(self, costs: &dyn Costs) -> Result<Option<Pairing>, Violation> {
        Ok(self.matching(costs)?.map(|(capacities, size)| {
            let exact = capacities.iter().map(|&most| Exact::from(RBig::from(most)));
            Pairing {
                left: left_side(costs),
                capacities: (costs.shape()[0]..).zip(exact).collect(),
                greatest: false,
                size: size.clone(),
            }
        }))
    }
}

pub fn left_side(costs: &dyn Costs) -> Vec<bool> {
    let [rows, columns] = costs.shape();
    (0..rows + columns).map(|node| node < rows).collect()
}
