//! Pivots on rounded costs, where the true ones are too wide to be priced in vectors.
//!
//! Each *level* takes the exact reduced costs of the basis as its costs, and keeps the leading bits of those that improve it
//! most. So a huge penalty that is settled no longer hides the small costs, and few levels serve even a hundred orders.

use crate::cluster::Role;
use crate::model::{Error, Int};
use crate::solver::basis::{BasicSolution, End, Instance};
use crate::solver::block::{Price, block};
use crate::solver::control::Monitor;
use crate::solver::select;

/// Costs are rounded and cut off until no path has more bits.
const PATH_BITS: u32 = 62;

/// A cost is cut off at this many bits above the best reduced cost. Few cycles could then make up for it.
const SPARE_BITS: u32 = 10;

/// There is at most one level for so many bits of the longest path.
const BITS_PER_LEVEL: u32 = 16;

#[derive(Clone, Copy, PartialEq)]
pub enum Coarse {
    NotTried,
    Improved,
    Optimal,
}

/// Improves a strongly feasible basis, which is one under any costs.
pub fn on_coarse_costs<N: Price>(
    instance: &mut Instance<N>,
    solution: &mut BasicSolution<N>,
    monitor: &mut Monitor,
) -> Result<Coarse, Error> {
    let bits = instance.longest_path.bits();
    if !select::wants_coarse_costs(instance.nodes(), instance.real, bits, monitor) {
        return Ok(Coarse::NotTried);
    }
    for _ in 0..bits / BITS_PER_LEVEL {
        let Some((costs, dropped)) = next_level(instance, solution) else {
            return Ok(Coarse::Optimal);
        };
        let cost = std::mem::replace(&mut instance.cost, costs);
        let longest_path =
            std::mem::replace(&mut instance.longest_path, N::from_number(&i64::MAX.into()));
        let end = monitor.in_coarser_costs(dropped, |monitor| block(instance, solution, monitor));
        (instance.cost, instance.longest_path) = (cost, longest_path);
        if end? != End::Optimal {
            break;
        }
    }
    Ok(Coarse::Improved)
}

/// Its costs, and the bits that they have lost; `None` if no arc improves the basis.
fn next_level<N: Int>(
    instance: &Instance<N>,
    solution: &BasicSolution<N>,
) -> Option<(Vec<N>, u32)> {
    let potentials = instance.tree(&solution.state).distances(&instance.ends, &instance.cost);
    let dart = |arc: usize| match instance.role(arc, solution.state[arc]) {
        Role::Nonbasic(dart) => Some(dart),
        Role::Tree | Role::Fixed => None,
    };
    let reduced_cost =
        |arc| dart(arc).map_or(N::ZERO, |dart| instance.reduced_cost(dart, &potentials));
    let mut costs: Vec<N> = (0..instance.arcs()).map(reduced_cost).collect();
    let best = costs.iter().min().filter(|&best| *best < N::ZERO)?;

    let cost_bits = PATH_BITS - instance.nodes().next_power_of_two().ilog2();
    let (dropped, dearest) =
        (best.bits().saturating_sub(cost_bits - SPARE_BITS), N::from_i128(1 << cost_bits));
    for (arc, cost) in costs.iter_mut().enumerate() {
        // Rounding up lets no arc enter that should not.
        let rounded = cost.negated().shifted_down(dropped).negated().min(dearest.clone());
        *cost = rounded.negated_if(dart(arc).is_some_and(|dart| dart.is_backward()));
    }
    Some((costs, dropped))
}
