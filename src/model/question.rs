//! What may be asked.

use super::{Column, Error, NodeId, Number};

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

/// Which flow or assignment is best.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Goal {
    /// That of least total cost.
    #[default]
    Least,
    /// That of greatest total cost, which is then a profit. Its potentials are those of the negated costs.
    Greatest,
}

impl Goal {
    /// The cost to minimize from the given one, or back.
    pub(crate) fn signed(self, cost: Number) -> Number {
        if self == Goal::Greatest { -cost } else { cost }
    }

    /// The same for each of the `costs`.
    pub(crate) fn all_signed(self, costs: &Column) -> Column {
        match self {
            Goal::Least => costs.clone(),
            Goal::Greatest => costs.iter().map(|cost| -cost).collect(),
        }
    }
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
        matches!(self, Question::MaxFlow { .. }) || self.goal() == Goal::Greatest
    }

    /// Which total cost is best.
    pub fn goal(&self) -> Goal {
        match self {
            Question::Flow(_, goal) | Question::Assignment { goal, .. } => *goal,
            Question::MaxFlow { .. } | Question::ShortestPaths { .. } => Goal::Least,
        }
    }

    /// What a pair of an assignment is measured against, if it may have any number of pairs.
    pub fn cost_limit(&self) -> Option<&Number> {
        match self {
            Question::Assignment { cost_limit, .. } => cost_limit.as_ref(),
            _ => None,
        }
    }

    pub fn set_cost_limit(&mut self, limit: Number) -> Result<(), Error> {
        let Question::Assignment { partial, cost_limit, .. } = self else {
            bail!("only an assignment has a cost limit");
        };
        ensure!(
            !*partial,
            "a partial assignment has the most pairs whatever they cost, so it can have no cost limit"
        );
        *cost_limit = Some(limit);
        Ok(())
    }

    /// An objective from a cost, or back.
    pub fn signed(&self, value: Number) -> Number {
        if self.maximizes() { -value } else { value }
    }
}
