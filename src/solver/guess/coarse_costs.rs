//! Pivots on rounded costs, where the true ones are too wide to be priced in vectors. Few pivots are left
//! after them, unless the costs differ by very many orders of magnitude.

use crate::model::Error;
use crate::solver::basis::{BasicSolution, Instance};
use crate::solver::block::{Price, block};
use crate::solver::control::Monitor;
use crate::solver::select;

/// Costs are rounded until no path has more bits.
const PATH_BITS: u32 = 62;

/// Improves a strongly feasible basis, which is one under any costs. Returns whether it was worth trying.
pub fn on_coarse_costs<N: Price>(
    instance: &mut Instance<N>,
    solution: &mut BasicSolution<N>,
    monitor: &mut Monitor,
) -> Result<bool, Error> {
    let is_wanted = select::wants_coarse_costs(instance.nodes(), instance.real, monitor);
    if !is_wanted || instance.longest_path.to_number() <= i64::MAX {
        return Ok(false);
    }
    let dropped = instance.longest_path.bits() - PATH_BITS;
    // Rounding up makes no cycle negative. It adds less to a path than the bit that is kept spare.
    let rounded = |cost: &N| cost.negated().shifted_down(dropped).negated();
    let costs = instance.cost.iter().map(rounded).collect();
    let cost = std::mem::replace(&mut instance.cost, costs);
    let longest_path =
        std::mem::replace(&mut instance.longest_path, N::from_number(&i64::MAX.into()));
    let end = monitor.in_coarser_costs(dropped, |monitor| block(instance, solution, monitor));
    (instance.cost, instance.longest_path) = (cost, longest_path);
    end.map(|_| true)
}
