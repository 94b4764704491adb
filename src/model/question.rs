//! What may be asked.

use super::{NodeId, Number};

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

/// What is asked, of a graph or of a matrix.
#[derive(Clone, Debug)]
pub enum Question {
    Flow(Supplies, Goal),
    MaxFlow { sources: Vec<NodeId>, sinks: Vec<NodeId> },
    ShortestPaths { sources: Vec<NodeId> },
    Assignment { left: Vec<NodeId>, goal: Goal, partial: bool, cost_limit: Option<Number> },
}

impl Question {
    /// Whether the objective is minus the cost.
    pub fn maximizes(&self) -> bool {
        matches!(self, Question::MaxFlow { .. } | Question::Assignment { goal: Goal::Greatest, .. })
    }

    /// An objective from a cost, or back.
    pub fn signed(&self, value: Number) -> Number {
        if self.maximizes() { -value } else { value }
    }
}
