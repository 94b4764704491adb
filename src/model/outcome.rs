//! How a solve ends. Each outcome carries the evidence for it.

use clusterflow_invariants::{self as invariants, Violation, certificate, quick};

use super::shown::{Shown, SmallNetwork, Watched};
use super::{ArcId, Basis, Network, NodeId, Number, Values};

/// What a fraction of a few words takes on the heap.
const SHORT_BYTES: usize = 128;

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

    /// Has the independent checker judge the certificate against the network as it was given.
    pub(crate) fn certify(&self, network: &Watched) -> Result<(), Violation> {
        match self {
            Outcome::Optimal(best) if best.surely_passes(network.0.0) == Some(true) => Ok(()),
            Outcome::Optimal(best) => best.certify_quickly(network.0.0).unwrap_or_else(|| {
                best.certify(network, &Shown(&best.flow), &Shown(&best.potentials))
            }),
            Outcome::Infeasible(Infeasible { multipliers, shortfall }) => {
                certificate::short_by(network, &Shown(multipliers), &shortfall.to_exact())
            }
            Outcome::Unbounded(Unbounded { flow, ray }) => {
                certificate::unbounded(network, &Shown(flow), &Shown(ray))
            }
            Outcome::Stopped(_) => Ok(()),
        }
    }
}

impl Optimal {
    /// Checks that the flow is at the bounds that the basis names.
    pub(crate) fn certify_basis(&self, network: &Network) -> Result<(), Violation> {
        let at_capacity = |arc| self.basis.at_capacity(arc);
        match network.in_machine_integers().zip(self.flow.column.listed()) {
            Some((arcs, flow)) if quick::at_bounds(arcs, flow, at_capacity) => Ok(()),
            _ => match SmallNetwork::new(network, Shown(&network.cost))
                .zip(self.flow.column.small())
            {
                Some((plain, flow)) => certificate::at_bounds(&plain, &flow, at_capacity),
                None => certificate::at_bounds(&Shown(network), &Shown(&self.flow), at_capacity),
            },
        }
    }

    /// `None` unless all numbers are machine integers.
    fn surely_passes(&self, network: &Network) -> Option<bool> {
        let (arcs, supplies) = (network.in_machine_integers()?, network.supply.listed()?);
        let (flow, potentials) = (self.flow.column.listed()?, self.potentials.column.listed()?);
        Some(quick::optimal(arcs, supplies, flow, potentials, self.objective.to_i128()?))
    }

    /// `None` unless the bounds and flows are machine integers, and the costs take no big numbers.
    fn certify_quickly(&self, network: &Network) -> Option<Result<(), Violation>> {
        let flow = &self.flow.column.small()?;
        // This check cannot be given up, so it must be brief.
        let is_short = |y: Number| y.heap_bytes() <= SHORT_BYTES;
        let plain = SmallNetwork::new(network, Shown(&network.cost))?;
        (self.potentials.iter().all(is_short) && network.cost.heap_bytes() <= network.arc_count())
            .then(|| self.certify(&plain, flow, &Shown(&self.potentials)))
    }

    /// `flow` and `potentials` are its own, in whichever form is checked fastest.
    fn certify(
        &self,
        problem: &impl invariants::Problem,
        flow: &impl invariants::Values,
        potentials: &impl invariants::Values,
    ) -> Result<(), Violation> {
        certificate::optimal(problem, flow, potentials, &self.objective.to_exact())
    }
}

impl Infeasible {
    /// The nodes of the cut: those whose multiplier is not zero.
    pub fn nodes(&self) -> impl Iterator<Item = NodeId> + '_ {
        self.multipliers.iter().enumerate().filter(|(_, y)| *y != 0).map(|(v, _)| NodeId::new(v))
    }
}
