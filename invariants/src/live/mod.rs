//! The check of a problem that is edited and solved again, in time that follows what has changed.
//!
//! A [`Checker`] holds the problem and the answer in the kernel's ledger. A solver gets only a [`Draft`], through which it may read
//! both, and change flows and potentials. It has no other way to change them, so it cannot hide a change.
//!
//! # How a question is posed
//!
//! - **A greatest profit** has the costs negated.
//! - **Supplies that are only limits** come from a hub with no balance. It has a *helper* arc to each node, whose capacity is that
//!   node's supply. The helpers are the first arcs of the ledger.
//! - **A maximum flow** has no balance at its terminals, and earns 1 on each arc into a sink. Arcs into a source or out of a sink
//!   are closed, which changes no cut. Every other potential must be 0 or 1. The nodes at 0 are then the source's side of a minimum cut.

mod scale;
mod shared;

use std::mem::replace;

use crate::kernel::{self, Fault, Ledger};
use crate::{Arc, Exact};

pub use scale::{Count, Scales, counted};
pub use shared::Shared;

/// What is asked.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub enum Asked {
    Flow {
        is_at_most: bool,
        greatest: bool,
    },
    /// Each list has a flag for each node, and no node has both.
    MaxFlow {
        is_source: Vec<bool>,
        is_sink: Vec<bool>,
    },
}

/// A problem with no gains, and an answer. After any fault it refuses everything.
#[derive(Debug)]
pub struct Checker<N> {
    asked: Asked,
    ledger: Ledger<N>,
    is_lost: bool,
    helpers: usize,
    /// As of the last proof.
    last: Optimum<N>,
}

/// An optimum, in counts.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct Optimum<N> {
    pub scales: Scales,
    /// In units of both scales.
    pub objective: N,
    /// If supplies are only limits.
    pub shipped: Option<N>,
    pub flow: Shared<N>,
    pub potentials: Shared<N>,
}

/// Only [`Checker::prove`] makes one, and it never changes.
#[derive(Clone, Debug)]
pub struct Proved<N>(Optimum<N>);

impl<N> Proved<N> {
    /// What has been proved.
    pub fn optimum(&self) -> &Optimum<N> {
        &self.0
    }
}

type Changed<N> = Result<(), Fault<N>>;

impl<N: Count> Checker<N> {
    /// So many nodes, with no supply and no arc.
    pub fn new(asked: Asked, nodes: usize, scales: Scales) -> Result<Checker<N>, Fault<N>> {
        let (mut free, mut potentials, mut helpers) = (vec![false; nodes], Shared::new(nodes), 0);
        let mut suits = !scales.amounts.is_zero() && !scales.costs.is_zero();
        match &asked {
            Asked::Flow { is_at_most: false, .. } => {}
            Asked::Flow { is_at_most: true, .. } => {
                free.push(true);
                helpers = nodes;
            }
            Asked::MaxFlow { is_source, is_sink } => {
                suits &= [is_source.len(), is_sink.len()] == [nodes; 2] && scales.costs.is_one();
                for (node, (&source, &sink)) in (0..nodes).zip(is_source.iter().zip(is_sink)) {
                    (free[node], suits) = (source || sink, suits && !(source && sink));
                    sink.then(|| potentials.set(node, N::one()));
                }
            }
        }
        suits.then_some(()).ok_or(Fault::OtherNodes)?;
        let (objective, flow) = (N::zero(), Shared::new(0));
        let last = Optimum { scales, objective, shipped: None, flow, potentials };
        let mut checker =
            Checker { asked, ledger: kernel::blank(free), is_lost: false, helpers, last };
        for node in 0..helpers {
            checker.change(|ledger| kernel::with_new_arc(ledger, nodes, node))?;
        }
        Ok(checker)
    }

    /// Adds an arc, which carries nothing.
    pub fn add_arc(&mut self, arc: &Arc) -> Changed<N> {
        let index = self.last.flow.count();
        self.require(arc.from.max(arc.to) < self.last.potentials.count(), Fault::NoSuchEnd(index))?;
        self.change(|ledger| kernel::with_new_arc(ledger, arc.from, arc.to))?;
        self.last.flow.grow();
        self.set_arc(index, arc)
    }

    /// Gives an arc other bounds and another cost.
    pub fn set_arc(&mut self, index: usize, arc: &Arc) -> Changed<N> {
        let place = index.saturating_add(self.helpers);
        let old = self.ledger.arcs.get(place);
        let suits = old.is_some_and(|old| [old.from, old.to] == [arc.from, arc.to]);
        self.require(suits && arc.gain == Exact::ONE, Fault::Unsuited(index))?;
        let terms = self.posed(arc);
        self.change(|ledger| kernel::with_terms(ledger, place, terms?))
    }

    /// Changes a node's supply. A maximum flow has none.
    pub fn set_supply(&mut self, node: usize, supply: &Exact) -> Changed<N> {
        let is_flow = matches!(self.asked, Asked::Flow { .. });
        self.require(is_flow && node < self.last.potentials.count(), Fault::OtherNodes)?;
        let (supply, has_hub) = (counted::<N>(supply, &self.last.scales.amounts), self.helpers > 0);
        self.change(|mut ledger| {
            let mut supply = supply?;
            if has_hub {
                let capacity = supply.clone().max(N::zero());
                let helper = kernel::Arc { capacity, ..ledger.arcs[node].clone() };
                (ledger, supply) =
                    (kernel::with_terms(ledger, node, helper)?, supply.min(N::zero()));
            }
            kernel::with_supply(ledger, node, supply)
        })
    }

    /// The solver's way to the answer.
    pub fn draft(&mut self) -> Draft<'_, N> {
        Draft(self)
    }

    /// Checks all that has been touched since the last proof.
    pub fn prove(&mut self) -> Result<Proved<N>, Fault<N>> {
        let (ledger, Optimum { flow, potentials, .. }) = (&self.ledger, &mut self.last);
        for &place in &ledger.touched_arcs {
            let (index, x) = (place.checked_sub(self.helpers), &ledger.flow[place]);
            index.filter(|&index| flow.at(index) != x).inspect(|&index| flow.set(index, x.clone()));
        }
        for &node in ledger.touched_nodes.iter().filter(|&&node| !ledger.free[node]) {
            if *potentials.at(node) != ledger.potentials[node] {
                potentials.set(node, ledger.potentials[node].clone());
            }
        }
        self.change(kernel::settled)?;
        self.last.objective = match self.asked {
            Asked::Flow { greatest: false, .. } => self.ledger.cost.clone(),
            _ => N::negated(&self.ledger.cost).ok_or(Fault::Overflow)?,
        };
        if let Asked::Flow { is_at_most: true, .. } = self.asked {
            self.last.shipped = self.ledger.nets.last().cloned();
        }
        Ok(Proved(self.last.clone()))
    }

    fn posed(&self, arc: &Arc) -> Result<kernel::Arc<N>, Fault<N>> {
        let (Scales { amounts, costs }, &Arc { from, to, .. }) = (&self.last.scales, arc);
        let capacity = arc.capacity.as_ref().map(|capacity| counted(capacity, amounts));
        let (lower, capacity, cost) = match &self.asked {
            Asked::Flow { greatest, .. } => {
                let cost = if *greatest { &-&arc.cost } else { &arc.cost };
                (counted(&arc.lower, amounts)?, capacity.transpose()?, counted(cost, costs)?)
            }
            Asked::MaxFlow { is_source, is_sink } if is_source[to] || is_sink[from] => {
                (N::zero(), Some(N::zero()), N::zero())
            }
            Asked::MaxFlow { is_sink, .. } => {
                (N::zero(), capacity.transpose()?, (-i64::from(is_sink[to])).into())
            }
        };
        let (is_limited, capacity) = (capacity.is_some(), capacity.unwrap_or_default());
        Ok(kernel::Arc { from, to, lower, capacity, is_limited, cost, gain: N::one() })
    }

    #[inline(always)]
    fn require(&mut self, holds: bool, fault: Fault<N>) -> Changed<N> {
        self.is_lost |= !holds;
        holds.then_some(()).ok_or(fault)
    }

    #[inline(always)]
    fn change(
        &mut self,
        step: impl FnOnce(Ledger<N>) -> Result<Ledger<N>, Fault<N>>,
    ) -> Changed<N> {
        if replace(&mut self.is_lost, true) {
            return Err(Fault::Abandoned);
        }
        let ledger = replace(&mut self.ledger, vacant());
        self.ledger = step(ledger)?;
        self.is_lost = false;
        Ok(())
    }
}

/// What stands in for the ledger while the kernel has it. Unlike a blank one, it takes no time to make.
#[inline(always)]
fn vacant<N: Count>() -> Ledger<N> {
    let (arcs, flow, supplies, free, potentials, nets, cost) = Default::default();
    let (arcs_at, touched_arcs, touched_nodes) = Default::default();
    Ledger {
        arcs,
        flow,
        supplies,
        free,
        potentials,
        nets,
        cost,
        arcs_at,
        touched_arcs,
        touched_nodes,
    }
}

/// It can change the answer, and not the problem. Its arcs and nodes are those of the ledger.
#[derive(Debug)]
pub struct Draft<'a, N>(&'a mut Checker<N>);

impl<N: Count> Draft<'_, N> {
    /// The problem as it is posed, and the answer as it stands.
    #[inline(always)]
    pub fn ledger(&self) -> &Ledger<N> {
        &self.0.ledger
    }

    /// What is asked.
    pub fn asked(&self) -> &Asked {
        &self.0.asked
    }

    /// How many helpers come before the problem's own arcs.
    pub fn helpers(&self) -> usize {
        self.0.helpers
    }

    /// Changes an arc's flow.
    #[inline]
    pub fn set_flow(&mut self, arc: usize, flow: N) -> Changed<N> {
        self.0.require(arc < self.0.ledger.arcs.len(), Fault::Unsuited(arc))?;
        self.0.change(|ledger| kernel::with_flow(ledger, arc, flow))
    }

    /// Changes a node's potential.
    #[inline]
    pub fn set_potential(&mut self, node: usize, potential: N) -> Changed<N> {
        let is_side = potential == N::zero() || potential == N::one();
        let suits = is_side || matches!(self.0.asked, Asked::Flow { .. });
        self.0.require(suits && node < self.0.ledger.free.len(), Fault::NotSeparated)?;
        self.0.change(|ledger| kernel::with_potential(ledger, node, potential))
    }
}
