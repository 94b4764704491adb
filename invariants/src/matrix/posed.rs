//! The check of a plan against its task as that was posed, masses and all.

use dashu_int::IBig;

use super::costs::{Costs, Doubts};
use super::counted::Counted;
use super::part;
use super::plan::{best_matching, cheapest};
use super::task::Task;
use crate::violation::require;
use crate::{Exact, Place, Violation, moves};

/// What [`best`] has worked out.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Findings {
    /// In the product of the plan's two units.
    pub cost: IBig,
    /// The largest move of a mass, as a share of itself.
    pub moved: f64,
}

/// Checks that a plan, whose flow is counted in the fraction `unit`, is an exact optimum of the task once its masses have
/// moved. `leeway` gives the share of itself that each may move by. The nodes' come first, and then the mass of a partial
/// transport.
pub fn best(
    costs: &dyn Costs,
    task: Task,
    (plan, unit): (Counted, [&IBig; 2]),
    leeway: &dyn Fn(usize) -> f64,
    doubts: Doubts,
) -> Result<Findings, Violation> {
    if let Some((capacities, size)) = task.matching(costs)? {
        moves::share(&Exact::ONE, &IBig::ONE, unit, || 0.0, Place::Whole)?;
        let totals = best_matching(costs, plan, capacities, size, doubts)?;
        return Ok(Findings { cost: totals.cost, moved: 0.0 });
    }
    let (rows, totals) = (costs.shape()[0], cheapest(costs, plan, doubts)?);
    let supplies = task.supplies();
    require!(supplies.len() == totals.masses.len(), Shape, Place::Whole, "a node has no supply");
    let mass = |(node, supply): (usize, &Exact)| if node < rows { supply.clone() } else { -supply };
    let mut given: Vec<Exact> = supplies.iter().enumerate().map(mass).collect();
    let counts = if let Task::PartialTransport { mass, .. } = task {
        given.push(mass.clone());
        part::moved_masses(costs, (plan, unit), &given, totals.masses)?
    } else {
        totals.masses.into_iter().map(Some).collect()
    };
    let mut moved = 0.0;
    for (index, (mass, count)) in given.iter().zip(&counts).enumerate() {
        let Some(count) = count else { continue };
        let place = if index < supplies.len() { Place::Node(index) } else { Place::Whole };
        moved = moves::share(mass, count, unit, || leeway(index), place)?.max(moved);
    }
    Ok(Findings { cost: totals.cost, moved })
}
