//! One shape for every solve: guess, pivot, prove. Each module uses only those below it.
//!
//! | Module | Job |
//! |---|---|
//! | `pivot` | Step 2: takes a guess through the rule's pivots |
//! | `guess` | Step 1: a file for each method |
//! | `block` | The default pivot loop |
//! | `clustered` | Sections 3, 4, 5 and 7: the paper's rules, each with its twin |
//! | `gains` | Section 6: generalized flow |
//! | `basis` | Instances, bases, audits, anti-cycling, and reading off an answer |
//! | `arithmetic` | Scaling to integers, their width, and the memory they need |
//! | `control` | Options, limits and progress |

mod arithmetic;
mod basis;
mod block;
mod clustered;
mod control;
mod gains;
mod guess;
mod pivot;

use clusterflow_invariants::clustering::Clustering;
use dashu_int::IBig;

use crate::model::{Detail, Error, Matrix, Network, Outcome};
use arithmetic::{Scaled, need};
use basis::{Instance, answer};
use control::Monitor;

pub use arithmetic::{Counts, Width};
pub use control::{
    Guess, Observer, Options, Pivot, Progress, Rule, Solution, Stage, Vectors, Watch,
    exact_tolerance,
};
pub use guess::matrix::{CountedPlan, Doubts, Draft, Judge, Prices};
pub use guess::{accurate_sum, refine};
#[cfg(feature = "unstable-internals")]
pub use {arithmetic::need::bytes_needed, clustered::PlainTree};

/// Guesses and pivots, on the clock and the counts of any `earlier` solves, in integers no narrower than `least`.
/// Nothing is proved yet.
pub fn go_on(
    earlier: &Solution,
    network: &Network,
    options: &Options,
    observer: Option<Observer>,
    least: Width,
    watch: &Watch,
) -> Result<Solution, Error> {
    let mut monitor = Monitor::with_options(watch, options, observer);
    monitor.pivots = earlier.pivots;
    monitor.degenerate_pivots = earlier.degenerate_pivots;
    monitor.pivot_time = earlier.pivot_time;
    #[cfg(feature = "unstable-internals")]
    {
        monitor.work = earlier.work;
    }
    watch.stage.set(Stage::Preparing);
    guess_and_pivot(network, least, &mut monitor)
}

/// Guesses and pivots, and gives the last clustering too if the options ask for it.
pub fn with_clustering(
    network: &Network,
    watch: &Watch,
) -> Result<(Solution, Option<Clustering>), Error> {
    let mut monitor = Monitor::new(watch, None);
    Ok((guess_and_pivot(network, Width::Bits64, &mut monitor)?, monitor.clustering))
}

/// Solves a problem of our own making. It keeps the deadline, but none of the caller's other options.
pub fn aside(network: &Network, watch: &Watch) -> Result<Outcome, Error> {
    let options = Options::new();
    let mut monitor = Monitor::with_options(watch, &options, None).aside();
    Ok(guess_and_pivot(network, Width::Bits64, &mut monitor)?.outcome)
}

/// A problem that has a method of its own, which needs no reduction and leaves no pivot.
#[derive(Clone, Copy)]
pub enum Direct {
    ShortestPaths { source: usize },
    MaxFlow { ends: [u32; 2] },
}

/// `None` if that method does not apply.
pub fn directly(
    graph: &Network,
    problem: Direct,
    watch: &Watch,
) -> Result<Option<Solution>, Error> {
    let (options, monitor) = (watch.options, &mut Monitor::new(watch, None));
    options.validate(graph)?;
    if !monitor.is_free_to_guess() || options.warm_start.is_some() || options.as_if_gains {
        return Ok(None);
    }
    let found = match problem {
        Direct::ShortestPaths { source } => {
            monitor.guess = Guess::Dijkstra;
            guess::paths_from(graph, source, monitor)
        }
        Direct::MaxFlow { ends } => {
            monitor.guess = Guess::Pseudoflow;
            guess::flow_between(graph, ends, monitor).map(|best| Some((best?, Detail::None)))
        }
    };
    let (best, detail) = match found {
        Ok(None) => return Ok(None),
        Ok(Some(found)) => found,
        Err(error) => return Solution::after_pivots(Err(error), monitor).map(Some),
    };
    Ok(Some(Solution { detail, ..Solution::after_pivots(Ok(Outcome::Optimal(best)), monitor)? }))
}

/// Guesses plans on a matrix until `judge` accepts one, or no better one is found. `masses` are per node, and with
/// none it is an assignment. `draft` is where to start if it `is_warm`, and is kept current, as `tally` is.
pub fn guess_on_matrix(
    matrix: &Matrix,
    masses: Option<&Counts>,
    (draft, is_warm): (&mut Draft, bool),
    judge: Judge,
    tally: &mut Solution,
    watch: &Watch,
) -> Result<(), Error> {
    tally.counting(watch, |monitor| {
        guess::matrix::on_matrix(matrix, masses, (draft, is_warm), judge, monitor)
    })
}

/// The pairs that an exact solve should begin with, after a guess that was not proved.
pub fn promising_pairs(
    matrix: &Matrix,
    draft: &Draft,
    tally: &mut Solution,
    watch: &Watch,
) -> Result<Vec<[usize; 2]>, Error> {
    tally.counting(watch, |monitor| guess::matrix::promising_pairs(matrix, draft, monitor))
}

fn guess_and_pivot(
    network: &Network,
    least: Width,
    monitor: &mut Monitor,
) -> Result<Solution, Error> {
    monitor.options.validate(network)?;
    if !monitor.options.as_if_gains && !network.has_gains() {
        return Solution::after_pivots(without_gains(network, least, monitor), monitor);
    }
    let mut tolerance = None;
    let outcome = with_gains(network, &mut tolerance, monitor);
    Ok(Solution { tolerance, ..Solution::after_pivots(outcome, monitor)? })
}

/// Sets `tolerance` if the outcome is one in floating point.
fn with_gains(
    network: &Network,
    tolerance: &mut Option<f64>,
    monitor: &mut Monitor,
) -> Result<Outcome, Error> {
    need::ensure(network, need::with_gains(network, monitor.options))?;
    let instance = gains::GainInstance::new(network);
    match guess::in_floating_point(network, &instance, monitor)? {
        guess::InFloats::Optimum(best) => {
            *tolerance = Some(monitor.options.tolerance);
            Ok(Outcome::Optimal(best))
        }
        guess::InFloats::Start(start) => gains::finish(network, instance, start, monitor),
    }
}

fn without_gains(network: &Network, least: Width, monitor: &mut Monitor) -> Result<Outcome, Error> {
    need::ensure(network, need::to_scale(network))?;
    let scaled = &Scaled::new(network, monitor.watch)?;
    monitor.units = scaled.units.clone();
    let width = scaled.width(monitor.options).max(least);
    match width {
        Width::Bits64 => in_integers::<i64>(scaled, width, monitor),
        Width::Bits128 => in_integers::<i128>(scaled, width, monitor),
        Width::Big => in_integers::<IBig>(scaled, width, monitor),
    }
}

fn in_integers<N: block::Price>(
    scaled: &Scaled,
    width: Width,
    monitor: &mut Monitor,
) -> Result<Outcome, Error> {
    let (network, options) = (scaled.network, monitor.options);
    let stored = options
        .warm_start
        .as_ref()
        .map(|basis| guess::Forest::stored(network, basis))
        .transpose()?;
    if let Some(outcome) = answer::at_a_glance(network) {
        return Ok(outcome);
    }
    need::ensure(network, need::in_integers(scaled, width, options))?;
    let instance = Instance::<N>::new(scaled);
    let guess = guess::first_basis(&instance, stored, monitor)?;
    pivot::finish(scaled, instance, guess, monitor)
}
