//! What may be asked of a graph.

use crate::Exact;

/// What is asked of a graph.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Question<'a> {
    /// The cheapest flow that meets every demand, and ships from nothing up to each supply.
    AtMost,
    /// The cheapest of the flows that ship most, within each supply and demand.
    MostShipped,
    /// The greatest flow from the first node to the second. Only capacities count.
    MaxFlow([usize; 2]),
    /// The cheapest flow of a unit from this node to each that it can reach. Only costs count.
    ShortestPaths(usize),
    /// The best matching that covers the smaller side. Only costs count.
    Assignment {
        /// Per node: whether it is on the side that the arcs leave.
        left: &'a [bool],
        /// Whether the greatest cost is best. The potentials are then those of the negated costs.
        greatest: bool,
    },
    /// The cheapest flow that balances every node: plain minimum cost flow.
    Balanced,
    /// The best of the matchings with the most pairs. Only costs count.
    MostMatched {
        /// Per node: whether it is on the side that the arcs leave.
        left: &'a [bool],
        /// As for an assignment.
        greatest: bool,
    },
    /// As [`Balanced`](Self::Balanced), but the dearest flow. Its potentials are those of the negated costs.
    BalancedProfit,
    /// The same for [`AtMost`](Self::AtMost).
    AtMostProfit,
    /// The same for [`MostShipped`](Self::MostShipped).
    MostShippedProfit,
    /// The best matching of any kind. Only costs count.
    Pairs(&'a Pairing),
}

/// A matching in which a node may have several partners. Each arc is chosen at most once.
#[derive(Clone, Debug, Default)]
pub struct Pairing {
    /// Per node: whether it is on the side that the arcs leave.
    pub left: Vec<bool>,
    /// Some nodes, each with the most partners that it may have. Any other may have one.
    pub capacities: Vec<(usize, Exact)>,
    /// Whether the greatest cost is best. The potentials are then those of the negated costs.
    pub greatest: bool,
    /// How many pairs it has.
    pub size: Size,
}

/// How many pairs a matching has.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub enum Size {
    /// They fill the side whose capacities have the smaller total.
    #[default]
    Filled,
    /// As many as there can be.
    Most,
    /// Any number: those with the best Σ (cost − limit). The potentials are those of these differences, and the
    /// objective is Σ cost.
    Limited(Exact),
}

impl Question<'_> {
    /// Whether it asks for the dearest flow.
    pub(crate) fn is_for_profit(self) -> bool {
        matches!(
            self,
            Question::BalancedProfit | Question::AtMostProfit | Question::MostShippedProfit
        )
    }
}
