//! Theorem 3: the dual network simplex in O(√m) time per pivot.
//!
//! Every arc outside the tree is at the bound that its reduced cost asks for, but tree arcs may be
//! out of bounds. The one furthest out leaves, and the cheapest arc that can take its surplus across
//! the same cut enters. If there is none, the cut proves the problem infeasible.
//!
//! **It cannot cycle.** A pivot of positive reduced cost raises the dual objective, so only a
//! stretch of pivots of reduced cost zero could. If one ever returns to a basis, the rule becomes
//! Bland's until the stretch ends: the first infeasible arc leaves, and the first of the cheapest
//! enters, as always. Bland's rule is finite.

mod guide;
mod scaling;
mod transshipment;

use super::pivoting::Pivoting;
use crate::model::{Error, Int};
use crate::solver::basis::{
    BasicSolution, DualEnd, Instance, Method, Promise, Stall, saturated, tail_side,
};
use crate::solver::control::Monitor;

pub use scaling::dual_scaling;

pub fn dual<N: Int>(
    instance: &Instance<N>,
    solution: &mut BasicSolution<N>,
    monitor: &mut Monitor,
) -> Result<DualEnd, Error> {
    let mut basis = Pivoting::new(instance, solution, &Method::Dual, monitor)?;
    // The first such query summarizes every cluster, which is part of building them.
    basis.tree.tightest();
    basis.restart_count();
    let end = monitor.timed(|monitor| pivot_loop(&mut basis, monitor));
    basis.finish(monitor);
    end
}

fn pivot_loop<N: Int>(basis: &mut Pivoting<N>, monitor: &mut Monitor) -> Result<DualEnd, Error> {
    let mut stall = Stall::default();
    loop {
        let (overfull, promise) = if stall.is_cycling() || monitor.options.always_bland {
            (basis.tree.first_overfull(), Promise::Bland)
        } else {
            (basis.tree.tightest(), Promise::MostInfeasible)
        };
        let Some((leaving, residual)) = overfull.filter(|(_, residual)| *residual < N::ZERO) else {
            return Ok(DualEnd::Optimal);
        };
        let Some((entering, reduced_cost)) = basis.tree.cheapest_across(leaving) else {
            return Ok(DualEnd::Cut(tail_side(basis.instance, &basis.solution.state, leaving)));
        };
        if !monitor.may_pivot() {
            return Ok(DualEnd::Stopped);
        }
        let came_from = basis.solution.state[entering.edge()];
        stall.note(
            (entering.edge(), came_from),
            (leaving.edge(), saturated(leaving)),
            reduced_cost == N::ZERO,
        );
        basis.select_cycle(entering);
        basis.pivot(
            [entering, leaving],
            [reduced_cost, residual.negated()],
            &Method::Dual,
            promise,
            monitor,
        )?;
    }
}
