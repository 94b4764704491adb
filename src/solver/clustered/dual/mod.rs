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
    basis.sync();
    end
}

fn pivot_loop<N: Int>(basis: &mut Pivoting<N>, monitor: &mut Monitor) -> Result<DualEnd, Error> {
    let mut stall = Stall::default();
    loop {
        let (overfull, promise) = if stall.is_cycling() || monitor.options.hooks.always_bland {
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

#[cfg(test)]
mod tests {
    use clusterflow_invariants::clustering::Clustering;

    use super::*;
    use crate::cluster::{Dart, Half, Role, Tree};
    use crate::model::State;
    use crate::solver::control::{Options, Stage, Watch};

    /// No network is known to make the rule cycle. This tree offers one pivot for ever, at the given reduced cost,
    /// and none under Bland's rule.
    struct Stuck(i64);

    impl Tree<i64> for Stuck {
        fn tightest(&mut self) -> Option<(Dart, i64)> {
            Some((Dart::new(1, false), -1))
        }
        fn cheapest_across(&mut self, _: Dart) -> Option<(Dart, i64)> {
            Some((Dart::new(0, false), self.0))
        }
        fn first_overfull(&mut self) -> Option<(Dart, i64)> {
            None
        }
        fn cheapest(&mut self) -> Option<(Dart, i64)> {
            None
        }
        fn greediest(&mut self) -> Option<(Dart, i64)> {
            None
        }
        fn bottleneck(&mut self, _: Half) -> Option<(Dart, i64)> {
            None
        }
        fn select(&mut self, _: u32, _: u32) {}
        fn push(&mut self, _: &i64) {}
        fn push_outside(&mut self, _: Dart, _: &i64) {}
        fn exchange(&mut self, _: usize, _: usize, _: Role) {}
        fn residuals(&self) -> Vec<i64> {
            vec![]
        }
        fn steps(&self) -> u64 {
            0
        }
        fn snapshot(&self) -> Option<Clustering> {
            None
        }
    }

    #[test]
    fn a_cycle_of_pivots_that_gain_nothing_calls_for_blands_rule() {
        let instance = Instance::<i64> {
            root: 1,
            supply: vec![0; 2],
            ends: vec![[0, 1]; 2],
            cost: vec![0; 2],
            capacity: vec![1; 2],
            real: 2,
            names: None,
            most_flow: 1,
            longest_path: 1,
        };
        let options = Options::new().max_pivots(50);
        let pivots = [0, 1].map(|reduced_cost| {
            let watch = Watch::start(&options, Stage::Preparing);
            let monitor = &mut Monitor::new(&watch, watch.options, None);
            let mut solution =
                BasicSolution { state: vec![State::Lower, State::Tree], flow: vec![0; 2] };
            let mut basis =
                Pivoting::new(&instance, &mut solution, &Method::Dual, monitor).unwrap();
            basis.tree = Box::new(Stuck(reduced_cost));
            basis.restart_count();
            pivot_loop(&mut basis, monitor).unwrap();
            monitor.pivots
        });
        assert_eq!(pivots, [4, 50]);
    }
}
