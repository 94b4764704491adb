//! The guide flow of the scaling dual simplex, and the pivots that keep a way open for it.
//!
//! The tree is always dual feasible. It carries a *guide flow* that meets every supply but for an
//! *excess*. A tree arc is *bad* if it has no flow and points away from the root. Between two sends
//! none is, so any node can send a step to the root.

use clusterflow_invariants::{Violation, scaling};

use crate::cluster::Half;
use crate::model::{Error, Int};
use crate::solver::basis::{DualEnd, Method, Promise, exact, exact_all, tail_side};
use crate::solver::clustered::pivoting::Pivoting;
use crate::solver::control::Monitor;

pub struct Guide<'a, N> {
    pub basis: Pivoting<'a, N>,
    /// Per node. The root's is not kept.
    pub excess: Vec<N>,
    /// Whether an excess may be negative.
    pub is_centred: bool,
}

/// `None` if the solve goes on.
pub type Ended = Result<Option<DualEnd>, Error>;

impl<N: Int> Guide<'_, N> {
    /// Sends a step to the root. That may empty arcs on the way, which then have to leave.
    pub fn send(&mut self, node: u32, step: &N, monitor: &mut Monitor) -> Ended {
        let root = self.basis.instance.root;
        self.carry(node, root, step.clone());
        self.audit(monitor)?;
        self.repair(node, root, monitor)
    }

    /// Sends a step from the root. Here the repair comes first, as if the node were the root: the arcs
    /// that are then bad are all on this path. Those that the step empties point to the true root.
    pub fn fetch(&mut self, node: u32, step: &N, monitor: &mut Monitor) -> Ended {
        let root = self.basis.instance.root;
        self.audit(monitor)?;
        self.basis.tree.select(root, node);
        let end = self.repair(root, node, monitor)?;
        if end.is_none() {
            self.carry(root, node, step.clone());
            self.audit(monitor)?;
        }
        Ok(end)
    }

    /// Moves excess along the tree, and leaves that path selected.
    pub fn carry(&mut self, from: u32, to: u32, amount: N) {
        self.basis.tree.select(from, to);
        self.basis.tree.push(&amount);
        self.basis.restart_count();
        self.excess[from as usize] = self.excess[from as usize].minus(&amount);
        self.excess[to as usize] = self.excess[to as usize].plus(&amount);
        self.excess[self.basis.instance.root as usize] = N::ZERO;
    }

    /// Pivots until nothing blocks the selected path, one of whose ends is the root. The last blocking
    /// arc leaves, and each pivot leaves fewer nodes before the next such arc.
    fn repair(&mut self, from: u32, to: u32, monitor: &mut Monitor) -> Ended {
        let Guide { basis, excess, is_centred } = self;
        let half = if to == basis.instance.root { Half::Up } else { Half::Down };
        while let Some((bad, _)) =
            basis.tree.bottleneck(half).filter(|(_, residual)| *residual == N::ZERO)
        {
            let Some((entering, reduced_cost)) = basis.tree.cheapest_across(bad) else {
                // No arc leaves these nodes and no flow enters, yet they have excess.
                let inside = tail_side(basis.instance, &basis.solution.state, bad);
                return Ok(Some(DualEnd::Cut(inside)));
            };
            if !monitor.may_pivot() {
                return Ok(Some(DualEnd::Stopped));
            }
            let method = &Method::Scaling { excess, is_centred: *is_centred };
            let promise = Promise::BadArcNearest(to as usize);
            basis.pivot([entering, bad], [reduced_cost, N::ZERO], method, promise, monitor)?;
            basis.tree.select(from, to);
        }
        Ok(None)
    }

    fn audit(&mut self, monitor: &Monitor) -> Result<(), Violation> {
        if self.basis.audit.is_some() {
            self.basis.sync();
        }
        let Some(audit) = &mut self.basis.audit else { return Ok(()) };
        let method = &Method::Scaling { excess: &self.excess, is_centred: self.is_centred };
        monitor.stamped(audit.advance(self.basis.solution, method).map(drop))
    }

    pub fn audit_phase(
        &mut self,
        step: &N,
        contracted: &[usize],
        monitor: &mut Monitor,
    ) -> Result<(), Violation> {
        self.audit(monitor)?;
        let Some(audit) = &self.basis.audit else { return Ok(()) };
        monitor.work.checked_phases += 1;
        let (excess, step) = (exact_all(&self.excess), exact(step));
        monitor.stamped(scaling::phase_end(&audit.current, &excess, &step, contracted))
    }
}
