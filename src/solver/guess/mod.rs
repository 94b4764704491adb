//! A guess at the optimal basis. A guess is never trusted, so a wrong one costs time and nothing else.
//!
//! Each method is a file, a line of [`first_basis`], and a line of the selector.

mod as_matrix;
mod buckets;
mod cheapest_delivery;
mod coarse_costs;
mod costless;
mod crossover;
mod dual_ascent;
mod dual_feasible;
mod floating_point;
mod forest;
mod hub_forest;
mod lanes;
mod matching;
pub mod matrix;
mod max_flow;
mod paths;
mod paths_to_demand;
mod points;
mod primal_dual;
pub mod proposal;
mod repair;
mod residual;
mod rough_cut;
mod safe_potentials;
mod scales;
mod scaling;
mod second_float;
mod vectors;

use super::basis::Instance;
use super::block::Price;
use super::control::{Guess, Monitor, Rule};
use super::select::{self, Start};
use crate::model::Error;
use dual_feasible::dual_feasible;
use paths_to_demand::{may_suffice, paths_to_demand};

pub use coarse_costs::{Coarse, on_coarse_costs};
pub use floating_point::{InFloats, in_floating_point};
pub use forest::{FirstBasis, Forest};
pub use max_flow::flow_between;
pub use paths::paths_from;
pub use repair::{GaveUp, Repair};
pub use scaling::{Way, scaling};
pub use second_float::add_second_float;

/// Makes one guess for a problem with no gains; `None` if it declines. `stored` is the forest of a warm start.
pub fn first_basis<N: Price>(
    start: Start,
    instance: &Instance<N>,
    stored: &mut Option<Forest>,
    monitor: &mut Monitor,
) -> Result<Option<FirstBasis>, Error> {
    let (guess, basis) = match start {
        Start::MaxFlow { return_arc } => (
            Guess::Pseudoflow,
            max_flow::max_flow(instance, return_arc, monitor)?.map(FirstBasis::Finished),
        ),
        Start::Costless { hub } => (Guess::Pseudoflow, costless::costless(instance, hub, monitor)?),
        Start::Matrix { rows, hub } => {
            let forest = as_matrix::as_matrix(instance, rows, hub, monitor)?;
            (monitor.guess, forest.map(FirstBasis::Finished))
        }
        Start::HubForest => (
            Guess::DynamicProgramming,
            hub_forest::hub_forest(instance, monitor)?.map(FirstBasis::Finished),
        ),
        Start::PathsOnTrial if !may_suffice(instance) => return Ok(None),
        Start::PathsOnTrial => {
            (Guess::PathsToDemand, Some(FirstBasis::OnTrial(paths_to_demand(instance))))
        }
        Start::PathsToDemand => {
            (Guess::PathsToDemand, Some(FirstBasis::Primal(paths_to_demand(instance))))
        }
        Start::CostScaling => (Guess::CostScaling, scaling(instance, Way::Unknown, monitor)?),
        Start::DualFeasible => (Guess::DualFeasible, Some(dual_feasible(instance, None, monitor)?)),
        Start::Stored { unless_stale } => {
            let is_stale = |forest: &Forest| {
                unless_stale
                    && select::is_stale(
                        forest.improving(instance).count(),
                        instance.nodes(),
                        instance.arcs(),
                    )
            };
            let fresh = stored.take().filter(|forest| !is_stale(forest));
            (Guess::WarmStart, fresh.map(|forest| resumed(instance, forest, monitor)).transpose()?)
        }
    };
    if basis.is_some() {
        monitor.guess = guess;
    }
    Ok(basis)
}

fn resumed<N: Price>(
    instance: &Instance<N>,
    stored: Forest,
    monitor: &mut Monitor,
) -> Result<FirstBasis, Error> {
    Ok(match monitor.options.rule {
        Rule::Dual | Rule::DualScaling => dual_feasible(instance, Some(stored), monitor)?,
        Rule::Auto if stored.is_optimal(instance) => FirstBasis::Optimal(stored),
        _ => FirstBasis::Primal(stored),
    })
}
