//! The pivot rules. Each clustered rule is written once against [`Tree`](crate::cluster::Tree), and
//! its plain twin is the same rule on a [`PlainTree`](super::plain_tree::PlainTree).

mod block;
mod candidate_list;
mod dantzig;
mod dual;
mod dual_scaling;
mod greedy;
mod pivoting;
mod stall;
mod transshipment;

use super::Rule;
use super::instance::{End, Instance, Point};
use super::monitor::Monitor;
use crate::model::Error;

pub use block::{Price, block};
pub use dual::dual;
pub use dual_scaling::dual_scaling;
pub use stall::Stall;

/// Runs the monitor's primal rule from a strongly feasible basis.
pub fn primal<N: Price>(
    instance: &Instance<N>,
    point: &mut Point<N>,
    monitor: &mut Monitor,
) -> Result<End, Error> {
    match monitor.rule {
        Rule::Greedy => greedy::greedy(instance, point, monitor),
        // With no gains, a unit of flow is the same wherever it is measured.
        Rule::Dantzig | Rule::DantzigPlanar => dantzig::dantzig(instance, point, monitor),
        Rule::CandidateList => candidate_list::candidate_list(instance, point, monitor),
        Rule::Multilevel => candidate_list::multilevel(instance, point, monitor),
        _ => block(instance, point, monitor),
    }
}
