//! Theorem 3: the dual network simplex in O(√m) time per pivot.
//!
//! Every arc outside the tree is at the bound that its reduced cost asks for, but tree arcs may be
//! out of bounds. The one furthest out leaves, and the cheapest arc that can take its surplus across
//! the same cut enters. If there is none, the cut proves the problem infeasible.
//!
//! **It cannot cycle.** A pivot of positive score raises the dual objective, so only a stretch of
//! pivots of score zero could. If one ever returns to a basis, the rule becomes Bland's until the
//! stretch ends: the first infeasible arc leaves, and the first of the cheapest enters, as always.
//! Bland's rule is finite.

mod scaling;
mod transshipment;

use super::pivoting::Pivoting;
use crate::model::{Error, Int};
use crate::solver::basis::{Claim, DualEnd, Instance, Method, Point, Stall, saturated, tail_side};
use crate::solver::control::Monitor;

pub use scaling::dual_scaling;

pub fn dual<N: Int>(
    instance: &Instance<N>,
    point: &mut Point<N>,
    monitor: &mut Monitor,
) -> Result<DualEnd, Error> {
    let mut basis = Pivoting::new(instance, point, &Method::Dual, monitor)?;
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
        let (overfull, claim) = if stall.is_cycling() || monitor.options.always_bland {
            (basis.tree.first_overfull(), Claim::Bland)
        } else {
            (basis.tree.tightest(), Claim::MostInfeasible)
        };
        let Some((leaving, room)) = overfull.filter(|(_, room)| *room < N::ZERO) else {
            return Ok(DualEnd::Optimal);
        };
        let Some((entering, score)) = basis.tree.cheapest_across(leaving) else {
            return Ok(DualEnd::Cut(tail_side(basis.instance, &basis.point.state, leaving)));
        };
        if !monitor.may_pivot() {
            return Ok(DualEnd::Stopped);
        }
        let came_from = basis.point.state[entering.edge()];
        stall.note(
            (entering.edge(), came_from),
            (leaving.edge(), saturated(leaving)),
            score == N::ZERO,
        );
        basis.select_cycle(entering);
        basis.pivot([entering, leaving], [score, room.negated()], &Method::Dual, claim, monitor)?;
    }
}
