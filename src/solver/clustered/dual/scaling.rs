//! Plotkin and Tardos's dual simplex for transshipment, with each pivot made as in Theorem 3.
//! `docs/algorithms.md` proves the bound on its pivots.
//!
//! In the phase with step D, each excess is brought into a *window* of width D, by sends of D. The
//! window is (0, D]. Once D is a small enough fraction of a unit, the tree's own flow is feasible.
//!
//! An arc with so much flow that it can never empty is *contracted*: its ends are one *supernode*,
//! and share their excess. When every supernode's supply is far below D, D jumps down to it.
//! Together these make the number of phases independent of the size of the supplies.
//!
//! With that window even the least demand sends in every phase. So once the sends are many, it is *centred*
//! on 0 in all but the last phase, and a supernode rests until D comes down to its supply. It is not
//! centred from the start, since that takes several times the pivots on most problems.

use super::guide::{Ended, Guide};
use super::transshipment::Transshipment;
use crate::cluster::Rooted;
use crate::model::{Error, Int};
use crate::solver::arithmetic::FEW_PHASES;
use crate::solver::basis::{BasicSolution, DualEnd, Instance, Method, tree_arcs};
use crate::solver::clustered::pivoting::Pivoting;
use crate::solver::control::Monitor;

/// Runs from a dual feasible basis whose tree points away from the root.
pub fn dual_scaling<N: Int>(
    old: &Instance<N>,
    old_solution: &mut BasicSolution<N>,
    monitor: &mut Monitor,
) -> Result<DualEnd, Error> {
    let may_centre = old.most_flow.bits() > FEW_PHASES;
    let (mut problem, state) = Transshipment::new(old, &old_solution.state, may_centre);
    let instance = &mut problem.instance;
    // Supplies are scaled so that the last step is 1, and n such steps are less than a whole unit.
    let log_nodes = instance.nodes().ilog2() + 1;
    instance.supply.iter_mut().for_each(|supply| *supply = supply.shifted_up(log_nodes));
    let finer = N::from_u32(1).shifted_up(log_nodes).to_number();
    monitor.units.flow = monitor.units.flow.checked_div(&finer).unwrap_or_default();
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
    let method = &Method::Scaling { excess: &excess, is_centred: false };
    let basis = Pivoting::new(instance, &mut solution, method, monitor)?;
    let supernodes = (0..instance.nodes() as u32).filter(|&node| node != instance.root).collect();
    let mut scaling = Scaling {
        problem: &problem,
        guide: Guide { basis, excess, is_centred: false },
        most_sends: may_centre.then_some(4 * instance.nodes() as u64 * u64::from(log_nodes)),
        step,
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
    problem: &'a Transshipment<N>,
    /// A supernode's excess is all at the node that stands for it.
    guide: Guide<'a, N>,
    /// After so many the window is centred.
    most_sends: Option<u64>,
    /// D.
    step: N,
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
            // No excess is negative now, so nodes that hang by return arcs have supply left over.
            if self.step == N::from_u32(1) {
                return Ok(self.stranded().map_or(DualEnd::Optimal, DualEnd::Cut));
            }
            let abundant = self.abundant_arcs();
            // So they have here: the artificial arcs carry more than any excess could account for.
            if abundant.iter().any(|&arc| self.problem.is_artificial(arc)) {
                return Ok(DualEnd::Cut(self.stranded().expect("the root's flow is conserved")));
            }
            if self.contract(abundant)
                && let Some(end) = self.drain(monitor)?
            {
                return Ok(end);
            }
            self.lower_step();
            self.guide.is_centred = self.most_sends.is_some_and(|most| monitor.work.sends > most);
        }
    }

    /// Brings every excess into the window.
    fn drain(&mut self, monitor: &mut Monitor) -> Ended {
        // In the last phase half a step is 0.
        let below = if self.guide.is_centred { self.step.shifted_down(1) } else { N::ZERO };
        let (floor, ceiling) = (below.negated(), self.step.minus(&below));
        for &node in &self.supernodes {
            loop {
                let excess = &self.guide.excess[node as usize];
                let end = if floor < *excess && *excess <= ceiling {
                    break;
                } else if monitor.watch.interrupted() {
                    Some(DualEnd::Stopped)
                } else if *excess > ceiling {
                    self.guide.send(node, &self.step, monitor)?
                } else {
                    self.guide.fetch(node, &self.step, monitor)?
                };
                monitor.work.sends += 1;
                if end.is_some() {
                    return Ok(end);
                }
            }
        }
        self.guide.audit_phase(&self.step, &self.contracted, monitor)?;
        Ok(None)
    }

    fn stranded(&self) -> Option<Vec<bool>> {
        self.problem.below_return_arcs(&self.guide.basis.solution.state)
    }

    /// Those with more flow than 4nD: all later phases together move less than that over any one arc.
    fn abundant_arcs(&mut self) -> Vec<usize> {
        self.guide.basis.sync();
        let BasicSolution { state, flow } = &*self.guide.basis.solution;
        let abundant = self.step.shifted_up(self.log_nodes + 2);
        tree_arcs(state).filter(|&arc| flow[arc] > abundant).collect()
    }

    /// Contracts arcs, and gathers the excess of each supernode. Returns whether any were new.
    fn contract(&mut self, arcs: Vec<usize>) -> bool {
        let (instance, before) = (&self.problem.instance, self.contracted.len());
        self.contracted.extend(arcs);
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
                self.guide.carry(node, new as u32, self.guide.excess[old].clone());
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
        // Each supernode now receives exactly one step, or nothing. With the smaller step the same
        // arcs carry flow, so none goes bad.
        let surplus = self.step.minus(&needed);
        for &node in &self.supernodes {
            if self.guide.excess[node as usize] > self.supply[node as usize] {
                self.guide.carry(node, self.problem.instance.root, surplus.clone());
            }
        }
        self.step = needed;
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
