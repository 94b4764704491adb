//! Solves a problem that an analysis poses for itself.

use crate::driver::certified_on_graph;
use crate::model::{Basis, Error, Network, Optimal, Outcome, Posed};
use crate::solver::{Options, Watch};

/// The exact, proved optimum of a network that is known to have one, under the limits that `watch` keeps.
pub fn optimum(network: &Network, start: Option<&Basis>, watch: &Watch) -> Result<Optimal, Error> {
    let Options { time_limit, interrupt, progress, threads, .. } = watch.options;
    let options = Options {
        time_limit: time_limit.map(|limit| limit.saturating_sub(watch.started.elapsed())),
        interrupt: interrupt.clone(),
        progress: progress.clone(),
        threads: *threads,
        warm_start: start.filter(|basis| basis.fits(network).is_ok()).cloned(),
        ..Options::new()
    };
    match &certified_on_graph(Posed::min_cost_flow(network), &options)?.answer().outcome {
        Outcome::Optimal(best) => Ok(best.clone()),
        Outcome::Stopped(_) => Err(Error::Stopped),
        _ => unreachable!("it is posed with a feasible flow, and a floor for its cost"),
    }
}
