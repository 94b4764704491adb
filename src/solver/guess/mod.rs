//! Step 1: a guess at the optimal basis. A guess is never trusted, so a wrong one costs time and nothing else.
//!
//! Each method is a file, and a line of [`first_basis`].

mod buckets;
mod coarse_costs;
mod costless;
mod crossover;
mod dijkstra;
mod dual_ascent;
mod dual_feasible;
mod floating_point;
mod forest;
pub mod matrix;
mod max_flow;
mod paths_to_demand;
mod primal_dual;
mod residual;
mod safe_potentials;
mod scaling;
mod second_float;
mod twofold;

use super::basis::Instance;
use super::block::Price;
use super::control::{Guess, Monitor, Rule};
use crate::model::Error;

pub use coarse_costs::on_coarse_costs;
pub use dijkstra::paths_from;
pub use floating_point::{InFloats, in_floating_point};
pub use forest::{FirstBasis, Forest};
pub use max_flow::flow_between;
pub use scaling::{Way, scaling};
pub use second_float::refine;
pub use twofold::accurate_sum;

/// The guess for a problem with no gains. `stored` is the forest of a warm start.
pub fn first_basis<N: Price>(
    instance: &Instance<N>,
    stored: Option<Forest>,
    monitor: &mut Monitor,
) -> Result<FirstBasis, Error> {
    monitor.watch.poll()?;
    if (monitor.options.rule == Rule::Auto && stored.is_none())
        && let Some(forest) = max_flow::max_flow(instance, monitor)?
    {
        monitor.guess = Guess::Pseudoflow;
        return Ok(FirstBasis::Finished(forest));
    }
    if stored.is_none()
        && let Some(guess) = costless::costless(instance, monitor)?
    {
        return Ok(guess);
    }
    if stored.is_none() && scaling::suits(instance, monitor) {
        if paths_to_demand::may_suffice(instance) {
            monitor.guess = Guess::PathsToDemand;
            return Ok(FirstBasis::OnTrial(paths_to_demand::paths_to_demand(instance)));
        }
        if let Some(guess) = scaling(instance, Way::Unknown, monitor)? {
            return Ok(guess);
        }
    }
    monitor.guess = match (monitor.options.rule, &stored) {
        (_, Some(_)) => Guess::WarmStart,
        (Rule::Dual | Rule::DualScaling, None) => Guess::DualFeasible,
        (_, None) => Guess::PathsToDemand,
    };
    Ok(match (monitor.options.rule, stored) {
        (Rule::Dual | Rule::DualScaling, stored) => {
            dual_feasible::dual_feasible(instance, stored, monitor)?
        }
        (Rule::Auto, Some(stored)) if stored.is_dual_feasible(instance) => FirstBasis::Dual(stored),
        (_, Some(stored)) => FirstBasis::Primal(stored),
        (_, None) => FirstBasis::Primal(paths_to_demand::paths_to_demand(instance)),
    })
}
