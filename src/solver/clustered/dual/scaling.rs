//! Plotkin and Tardos's dual simplex for transshipment, with each pivot made as in Theorem 3.
//! `docs/algorithms.md` proves the bound on its pivots.
//!
//! The tree is always dual feasible. It carries a *guide flow* that meets every supply but for a
//! positive *excess*. In the phase with step D, each excess above D is sent to the root in amounts
//! of D. That may empty arcs that point away from the root, which makes them *bad*, and pivots
//! remove those. Once D is a small enough fraction of a unit, the tree's own flow is feasible.
//!
//! An arc with so much flow that it can never empty is *contracted*: its ends are one *supernode*,
//! and share their excess. When every supernode's supply is far below D, D jumps down to it.
//! Together these make the number of phases independent of the size of the supplies.

use clusterflow_invariants::{Violation, scaling};

use super::transshipment::Transshipment;
use crate::cluster::{Half, Rooted};
use crate::model::{Error, Int};
use crate::solver::basis::{
    BasicSolution, DualEnd, Instance, Method, Promise, exact, exact_all, tail_side, tree_arcs,
};
use crate::solver::clustered::pivoting::Pivoting;
use crate::solver::control::Monitor;

/// Runs from a dual feasible basis whose tree points away from the root.
pub fn dual_scaling<N: Int>(
    old: &Instance<N>,
    old_solution: &mut BasicSolution<N>,
    monitor: &mut Monitor,
) -> Result<DualEnd, Error> {
    let (mut problem, state) = Transshipment::new(old, &old_solution.state);
    let instance = &mut problem.instance;
    // Supplies are scaled so that the last step is 1, and n such steps are less than a whole unit.
    let log_nodes = instance.nodes().ilog2() + 1;
    instance.supply.iter_mut().for_each(|supply| *supply = supply.shifted_up(log_nodes));
    let step = power_of_two_above(&instance.supply);
    // No arc carries more than all supplies and excesses together, which is less than 2nD.
    instance.most_flow = step.shifted_up(log_nodes + 1);
    instance.capacity =
        vec![instance.most_flow.shifted_up(1).plus(&N::from_u32(1)); instance.arcs()];
    let instance = &problem.instance;

    let mut excess: Vec<N> = instance.supply.iter().map(|supply| supply.plus(&step)).collect();
    excess[instance.root as usize] = N::ZERO;
    let mut solution = BasicSolution {
        flow: tree_flow(instance, &instance.tree(&state), vec![step.negated(); instance.nodes()]),
        state,
    };
    let basis = Pivoting::new(instance, &mut solution, &Method::Scaling(&excess), monitor)?;
    let supernodes = (0..instance.nodes() as u32).filter(|&node| node != instance.root).collect();
    let mut scaling = Scaling {
        basis,
        step,
        excess,
        supply: instance.supply.clone(),
        supernodes,
        contracted: vec![],
        log_nodes,
    };
    let end = monitor.timed(|monitor| scaling.phases(monitor))?;

    let supply = instance.supply.iter().map(|supply| supply.shifted_down(log_nodes)).collect();
    solution.flow = tree_flow(instance, &instance.tree(&solution.state), supply);
    problem.restore(&solution, old_solution);
    Ok(end)
}

struct Scaling<'a, N> {
    basis: Pivoting<'a, N>,
    /// D.
    step: N,
    /// Per node. A supernode's excess is all at the node that stands for it.
    excess: Vec<N>,
    /// Per node that stands for a supernode: the supernode's supply. Zero elsewhere.
    supply: Vec<N>,
    /// The nodes that stand for supernodes.
    supernodes: Vec<u32>,
    contracted: Vec<usize>,
    /// 2^this is above n.
    log_nodes: u32,
}

impl<N: Int> Scaling<'_, N> {
    fn phases(&mut self, monitor: &mut Monitor) -> Result<DualEnd, Error> {
        loop {
            if let Some(end) = self.drain(monitor)? {
                return Ok(end);
            }
            if self.step == N::from_u32(1) {
                return Ok(DualEnd::Optimal);
            }
            if self.contract()
                && let Some(end) = self.drain(monitor)?
            {
                return Ok(end);
            }
            self.lower_step();
        }
    }

    /// Brings every excess down to at most the step.
    fn drain(&mut self, monitor: &mut Monitor) -> Result<Option<DualEnd>, Error> {
        for index in 0..self.supernodes.len() {
            let node = self.supernodes[index];
            while self.excess[node as usize] > self.step {
                if monitor.watch.interrupted() {
                    return Ok(Some(DualEnd::Stopped));
                }
                self.send(node, self.basis.instance.root, self.step.clone());
                monitor.work.sends += 1;
                self.audit(false).map_err(|violation| violation.at_pivot(monitor.pivots))?;
                if let Some(end) = self.repair(node, monitor)? {
                    return Ok(Some(end));
                }
            }
        }
        self.audit(true).map_err(|violation| violation.at_pivot(monitor.pivots))?;
        Ok(None)
    }

    /// Moves excess along the tree, and leaves that path selected. The root's is not kept.
    fn send(&mut self, from: u32, to: u32, amount: N) {
        self.basis.tree.select(from, to);
        self.basis.tree.push(&amount);
        self.basis.restart_count();
        self.excess[from as usize] = self.excess[from as usize].minus(&amount);
        if to != self.basis.instance.root {
            self.excess[to as usize] = self.excess[to as usize].plus(&amount);
        }
    }

    /// Pivots until no arc is bad. All bad arcs are on the selected path from `node` to the root, and
    /// they stay on that path. Each pivot leaves fewer nodes below the highest of them.
    fn repair(&mut self, node: u32, monitor: &mut Monitor) -> Result<Option<DualEnd>, Error> {
        let basis = &mut self.basis;
        while let Some((bad, _)) =
            basis.tree.bottleneck(Half::Up).filter(|(_, residual)| *residual == N::ZERO)
        {
            let Some((entering, reduced_cost)) = basis.tree.cheapest_across(bad) else {
                // No arc leaves these nodes and no flow enters, yet they have excess.
                return Ok(Some(DualEnd::Cut(tail_side(
                    basis.instance,
                    &basis.solution.state,
                    bad,
                ))));
            };
            if !monitor.may_pivot() {
                return Ok(Some(DualEnd::Stopped));
            }
            let method = &Method::Scaling(&self.excess);
            basis.pivot(
                [entering, bad],
                [reduced_cost, N::ZERO],
                method,
                Promise::HighestBadArc,
                monitor,
            )?;
            basis.tree.select(node, basis.instance.root);
        }
        Ok(None)
    }

    /// Contracts the arcs with more flow than 4nD: all later phases together move less than that
    /// over any one arc. Returns whether there were new ones.
    fn contract(&mut self) -> bool {
        self.basis.sync();
        let (instance, solution) = (self.basis.instance, &*self.basis.solution);
        let (abundant, before) = (self.step.shifted_up(self.log_nodes + 2), self.contracted.len());
        self.contracted
            .extend(tree_arcs(&solution.state).filter(|&arc| solution.flow[arc] > abundant));
        self.contracted.sort_unstable();
        self.contracted.dedup();
        if self.contracted.len() == before {
            return false;
        }
        let supernodes = std::mem::take(&mut self.supernodes);
        let forest = Rooted::new(
            instance.nodes(),
            &instance.ends,
            self.contracted.iter().copied(),
            supernodes.iter().copied(),
        );
        let mut top: Vec<u32> = (0..instance.nodes() as u32).collect();
        forest
            .descending()
            .for_each(|(node, up)| top[node] = top[up.head(&instance.ends) as usize]);
        for node in supernodes {
            let (old, new) = (node as usize, top[node as usize] as usize);
            if old == new {
                self.supernodes.push(node);
            } else {
                self.send(node, new as u32, self.excess[old].clone());
                self.supply[new] =
                    std::mem::replace(&mut self.supply[old], N::ZERO).plus(&self.supply[new]);
            }
        }
        true
    }

    /// Halves the step, or jumps further down if every supernode's supply is smaller than that.
    fn lower_step(&mut self) {
        let (half, needed) = (self.step.shifted_down(1), power_of_two_above(&self.supply));
        if needed >= half {
            self.step = half;
            return;
        }
        // A supernode with no supply to spare now receives exactly one step, and any other nothing.
        // With the smaller step the same arcs carry flow, so none goes bad.
        let surplus = self.step.minus(&needed);
        for index in 0..self.supernodes.len() {
            let node = self.supernodes[index];
            if self.supply[node as usize] <= N::ZERO {
                self.send(node, self.basis.instance.root, surplus.clone());
            }
        }
        self.step = needed;
    }

    fn audit(&mut self, phase_is_over: bool) -> Result<(), Violation> {
        if self.basis.audit.is_some() {
            self.basis.sync();
        }
        let Some(audit) = &mut self.basis.audit else { return Ok(()) };
        audit.advance(self.basis.solution, &Method::Scaling(&self.excess))?;
        if phase_is_over {
            scaling::phase_end(
                &audit.current,
                &exact_all(&self.excess),
                &exact(&self.step),
                &self.contracted,
            )?;
        }
        Ok(())
    }
}

/// The least power of two above every |value|.
fn power_of_two_above<N: Int>(values: &[N]) -> N {
    let greatest =
        values.iter().map(|value| value.negated_if(*value < N::ZERO)).max().unwrap_or(N::ZERO);
    N::from_u32(1).shifted_up(greatest.bits())
}

/// The flow on a tree that takes each node's `supply` to the root.
fn tree_flow<N: Int>(instance: &Instance<N>, tree: &Rooted, mut supply: Vec<N>) -> Vec<N> {
    let mut flow = vec![N::ZERO; instance.arcs()];
    for (node, up) in tree.descending().rev() {
        let parent = up.head(&instance.ends) as usize;
        supply[parent] = supply[parent].plus(&supply[node]);
        flow[up.edge()] = supply[node].negated_if(up.is_backward());
    }
    flow
}
