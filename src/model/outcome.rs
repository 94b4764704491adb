//! How a solve ends. Each outcome carries the evidence for it.

use super::{ArcId, Basis, NodeId, Number, Values};

/// How a solve ended. The first three carry a certificate that has already been checked.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Outcome {
    /// A cheapest flow.
    Optimal(Optimal),
    /// No flow meets the supplies and bounds. This outranks `Unbounded`.
    Infeasible(Infeasible),
    /// Feasible flows are arbitrarily cheap.
    Unbounded(Unbounded),
    /// A limit, an interrupt or the observer ended the solve first.
    Stopped(Stopped),
}

/// A cheapest flow, and the potentials that prove it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Optimal {
    /// The total cost.
    pub objective: Number,
    /// The flow on each arc.
    pub flow: Values<ArcId>,
    /// With r = cost + potential\[from\] − gain·potential\[to\], an arc with r > 0 is at its lower bound,
    /// and one with r < 0 at its capacity.
    pub potentials: Values<NodeId>,
    /// The final basis.
    pub basis: Basis,
}

/// A cut that the arcs cannot serve.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Infeasible {
    /// A Farkas vector y: Σ y·supply exceeds the largest Σ (y\[from\] − gain·y\[to\])·flow within
    /// the bounds. With no gains it is 1 on a set of nodes that cannot ship all its supply, or −1 on one that cannot
    /// receive all its demand, and 0 elsewhere.
    pub multipliers: Values<NodeId>,
    /// By how much it exceeds that.
    pub shortfall: Number,
}

/// A feasible flow, and a direction in which it gets cheaper for ever.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Unbounded {
    /// A feasible flow.
    pub flow: Values<ArcId>,
    /// What to add to unlimited arcs, in any multiple. With no gains it is 1 round a negative cycle.
    pub ray: Values<ArcId>,
}

/// Where a solve had got to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stopped {
    /// The basis to [resume](crate::Options::warm_start) from. If the solve had none yet, it is one of no
    /// nodes, from which any problem starts afresh.
    pub basis: Basis,
}

impl Outcome {
    /// `optimal`, `infeasible`, `unbounded` or `stopped`.
    pub fn status(&self) -> &'static str {
        match self {
            Outcome::Optimal(_) => "optimal",
            Outcome::Infeasible(_) => "infeasible",
            Outcome::Unbounded(_) => "unbounded",
            Outcome::Stopped(_) => "stopped",
        }
    }

    /// The least cost, if there is one.
    pub fn objective(&self) -> Option<&Number> {
        match self {
            Outcome::Optimal(optimal) => Some(&optimal.objective),
            _ => None,
        }
    }

    /// The basis to start a later solve from, if the outcome has one.
    pub fn basis(&self) -> Option<&Basis> {
        match self {
            Outcome::Optimal(Optimal { basis, .. }) | Outcome::Stopped(Stopped { basis }) => {
                Some(basis)
            }
            _ => None,
        }
    }
}

impl Infeasible {
    /// The nodes of the cut: those whose multiplier is not zero.
    pub fn nodes(&self) -> impl Iterator<Item = NodeId> + '_ {
        self.multipliers.iter().enumerate().filter(|(_, y)| *y != 0).map(|(v, _)| NodeId::new(v))
    }
}
