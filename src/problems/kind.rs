//! What may be asked of a graph.

use crate::model::NodeId;

/// What the supplies ask for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Supplies {
    /// Every node is balanced.
    #[default]
    Exact,
    /// Every demand is met, and each source ships from nothing up to its supply.
    AtMost,
    /// As much as possible is shipped, at least cost. No node ships more than its supply, or
    /// receives more than its demand.
    MaxFlow,
}

/// Which assignment is best.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Goal {
    /// That of least total cost.
    #[default]
    Least,
    /// That of greatest total cost. Its potentials are those of the negated costs.
    Greatest,
}

#[derive(Clone, Debug)]
pub enum Kind {
    Flow(Supplies),
    MaxFlow { source: NodeId, sink: NodeId, cut_nearest_sink: bool },
    ShortestPaths { source: NodeId },
    Assignment { goal: Goal, left: Vec<bool>, partial: bool },
}
