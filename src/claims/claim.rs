//! What a solution says, and what is made of it.

use clusterflow_invariants::Violation;

use crate::model::{ArcId, NodeId, Number, Outcome, Values};

/// What a solution says about a problem.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Claim {
    /// This flow is a cheapest one.
    #[non_exhaustive]
    Optimal {
        /// Per arc.
        flow: Values<ArcId>,
        /// Its cost, if that is stated.
        objective: Option<Number>,
        /// The proof, if there is one.
        potentials: Option<Values<NodeId>>,
    },
    /// No flow is feasible.
    #[non_exhaustive]
    Infeasible {
        /// A Farkas vector.
        multipliers: Values<NodeId>,
        /// By how much it fails, if that is stated.
        shortfall: Option<Number>,
    },
    /// The cost has no lower limit.
    #[non_exhaustive]
    Unbounded {
        /// A feasible flow.
        flow: Values<ArcId>,
        /// A direction that lowers the cost for ever.
        ray: Values<ArcId>,
    },
    /// A well-formed file that claims none of these, for the given reason.
    Unusable(String),
}

impl Claim {
    /// The claim that an outcome makes, with its evidence.
    pub fn of(outcome: &Outcome) -> Claim {
        match outcome.clone() {
            Outcome::Optimal(best) => Claim::Optimal {
                flow: best.flow,
                objective: Some(best.objective),
                potentials: Some(best.potentials),
            },
            Outcome::Infeasible(cut) => {
                Claim::Infeasible { multipliers: cut.multipliers, shortfall: Some(cut.shortfall) }
            }
            Outcome::Unbounded(found) => Claim::Unbounded { flow: found.flow, ray: found.ray },
            Outcome::Stopped(_) => {
                Claim::Unusable("a stopped solve has no answer to check".to_owned())
            }
        }
    }

    /// The claim that a flow, given per arc, is a cheapest one.
    pub fn flow(flow: impl IntoIterator<Item = impl Into<Number>>) -> Claim {
        Claim::Optimal { flow: flow.into_iter().collect(), objective: None, potentials: None }
    }

    /// The same claim of an optimum, which states its objective too. Any other claim stays as it is.
    #[must_use]
    pub fn with_objective(mut self, stated: impl Into<Number>) -> Claim {
        if let Claim::Optimal { objective, .. } = &mut self {
            *objective = Some(stated.into());
        }
        self
    }

    /// Likewise with its proof, given per node.
    #[must_use]
    pub fn with_potentials(mut self, stated: impl IntoIterator<Item: Into<Number>>) -> Claim {
        if let Claim::Optimal { potentials, .. } = &mut self {
            *potentials = Some(stated.into_iter().collect());
        }
        self
    }

    /// The claim that no flow is feasible, with a Farkas vector.
    pub fn infeasible(multipliers: impl IntoIterator<Item: Into<Number>>) -> Claim {
        Claim::Infeasible { multipliers: multipliers.into_iter().collect(), shortfall: None }
    }

    /// The claim that a feasible flow gets cheaper for ever along a ray. Both are given per arc.
    pub fn unbounded(
        flow: impl IntoIterator<Item: Into<Number>>,
        ray: impl IntoIterator<Item: Into<Number>>,
    ) -> Claim {
        Claim::Unbounded { flow: flow.into_iter().collect(), ray: ray.into_iter().collect() }
    }
}

/// The judgement of a claim.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Verdict {
    /// The flow is optimal.
    #[non_exhaustive]
    Optimal {
        /// Its cost.
        objective: Number,
        /// The proof.
        potentials: Values<NodeId>,
        /// How far the flow's objective is from the optimum. It is 0 unless there is a tolerance.
        gap: Number,
    },
    /// The problem is infeasible, as claimed.
    Infeasible,
    /// The problem is unbounded, as claimed.
    Unbounded,
    /// The claim is wrong, or its evidence is.
    Refused(Refusal),
}

impl Verdict {
    /// Whether the claim holds.
    pub fn is_accepted(&self) -> bool {
        !matches!(self, Verdict::Refused(_))
    }

    pub(crate) fn optimal(objective: Number, potentials: Values<NodeId>) -> Verdict {
        Verdict::Optimal { objective, potentials, gap: Number::ZERO }
    }

    pub(crate) fn broken(violation: Violation) -> Verdict {
        Verdict::Refused(Refusal::Broken(violation))
    }
}

/// Why a claim was refused.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Refusal {
    /// A property fails at a node or an arc.
    Broken(Violation),
    /// The flow is feasible, but not a cheapest one.
    #[non_exhaustive]
    CheaperCycle {
        /// The arcs of a cycle in order, each with `true` to raise its flow and `false` to lower it.
        steps: Vec<(ArcId, bool)>,
        /// What each unit sent round it saves.
        saving: Number,
    },
    /// The same, with gains, where a cheaper flow need not differ by a cycle.
    #[non_exhaustive]
    CheaperChange {
        /// Per arc: what to add. Any small enough multiple keeps the flow feasible.
        change: Values<ArcId>,
        /// What the whole change saves.
        saving: Number,
    },
    /// There is nothing to judge, for the given reason.
    Unusable(String),
}
