//! Theorem 5: the pivot that lowers the cost most, by `cluster::ambivalent`.
//!
//! When no pivot would move any flow, Dantzig's is made. The ratio test is Dantzig's too, so the
//! tree stays strongly feasible and the rule cannot cycle.

use super::dantzig::primal_pivot;
use super::pivoting::Pivoting;
use crate::model::{Error, Int};
use crate::solver::basis::{BasicSolution, End, Instance, Method, Promise};
use crate::solver::control::Monitor;

pub fn greedy<N: Int>(
    instance: &Instance<N>,
    solution: &mut BasicSolution<N>,
    monitor: &mut Monitor,
) -> Result<End, Error> {
    let mut basis = Pivoting::new(instance, solution, &Method::Primal, monitor)?;
    // The first query gathers every group, which is no part of a pivot.
    let mut choice = basis.tree.greediest();
    basis.restart_count();
    let end = monitor.timed(|monitor| {
        while let Some((entering, reduced_cost)) = choice
            .take()
            .or_else(|| basis.tree.cheapest().filter(|(_, reduced_cost)| *reduced_cost < N::ZERO))
        {
            if let Some(end) =
                primal_pivot(&mut basis, entering, reduced_cost, Promise::Greedy, monitor)?
            {
                return Ok(end);
            }
            choice = basis.tree.greediest();
        }
        Ok(End::Optimal)
    });
    basis.sync();
    end
}
