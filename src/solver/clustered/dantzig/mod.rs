//! Theorem 1: Dantzig's rule in O(√m) time per pivot.
//!
//! The entering arc is read off the root of the 2-dimensional topology tree. The tree stays
//! *strongly feasible*: each node can send flow to the root. A pivot that moves no flow then moves a
//! subtree's potentials, always the same way, so no basis comes up twice (Cunningham, 1976).

use super::pivoting::Pivoting;
use crate::cluster::{Dart, Half};
use crate::model::{Error, Int};
use crate::solver::basis::{BasicSolution, End, Instance, Method, Promise};
use crate::solver::control::Monitor;

pub fn dantzig<N: Int>(
    instance: &Instance<N>,
    solution: &mut BasicSolution<N>,
    monitor: &mut Monitor,
) -> Result<End, Error> {
    let mut basis = Pivoting::new(instance, solution, &Method::Primal, monitor)?;
    let end = monitor.timed(|monitor| pivot_loop(&mut basis, monitor));
    basis.sync();
    end
}

fn pivot_loop<N: Int>(basis: &mut Pivoting<N>, monitor: &mut Monitor) -> Result<End, Error> {
    while let Some((entering, reduced_cost)) =
        basis.tree.cheapest().filter(|(_, reduced_cost)| *reduced_cost < N::ZERO)
    {
        if let Some(end) = primal_pivot(basis, entering, reduced_cost, Promise::Dantzig, monitor)? {
            return Ok(end);
        }
    }
    Ok(End::Optimal)
}

/// The ratio test and the pivot for an improving dart, or the reason why there is none.
pub fn primal_pivot<N: Int>(
    basis: &mut Pivoting<N>,
    entering: Dart,
    reduced_cost: N,
    promise: Promise,
    monitor: &mut Monitor,
) -> Result<Option<End>, Error> {
    basis.select_cycle(entering);
    // The tree stays strongly feasible if the last blocking arc from the apex leaves. The cycle
    // runs down from the apex, through the entering arc and up again, and of equal residual capacities
    // `min_by` takes the first, so the three parts are listed last to first.
    let own = (entering, basis.instance.capacity[entering.edge()].clone());
    let parts = [basis.tree.bottleneck(Half::Up), Some(own), basis.tree.bottleneck(Half::Down)];
    let least = parts.into_iter().flatten().min_by(|a, b| a.1.cmp(&b.1));
    let Some((leaving, amount)) =
        least.filter(|(_, residual)| !basis.instance.is_unlimited(residual))
    else {
        return Ok(Some(End::Ray(entering)));
    };
    if !monitor.may_pivot() {
        return Ok(Some(End::Stopped));
    }
    basis.pivot([entering, leaving], [reduced_cost, amount], &Method::Primal, promise, monitor)?;
    Ok(None)
}
