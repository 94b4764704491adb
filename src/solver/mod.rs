//! Guessing and pivoting. Nothing here is proved, or trusted. Each module uses only those below it.
//!
//! | Module | Job |
//! |---|---|
//! | `pivot` | Takes a guess through the rule's pivots |
//! | `guess` | A file for each method |
//! | `select` | Which methods to try, and why |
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
pub mod select;

use dashu_int::IBig;

use crate::model::{Basis, Candidate, Error, Network, Outcome, Stopped};
use arithmetic::{Scaled, Width, need};
use basis::{Instance, answer};
use select::Known;

pub use arithmetic::{Counts, common_denominator};
pub use control::{
    Guess, Monitor, Moves, Options, Pivot, Progress, Rule, Run, Stage, Vectors, Watch, film,
};
pub use guess::matrix::{Doubts, PlanGuess, Wanted, promising_pairs, without_stale_parts};
pub use guess::proposal::{CountedPlan, Draft, Matched, PlanCandidate, Prices};
pub use guess::{GaveUp, Repair, add_second_float, flow_between, paths_from};
#[cfg(feature = "unstable-internals")]
pub use {arithmetic::need::bytes_needed, clustered::PlainTree, control::Hooks, control::Work};

/// Guesses a basis, and pivots to the end in exact numbers.
pub fn exactly(network: &Network, known: Known, monitor: &mut Monitor) -> Result<Candidate, Error> {
    let found = match network.has_gains() || monitor.options.hooks.as_if_gains {
        true => with_gains(network, false, monitor),
        false => without_gains(network, known, monitor).map(Candidate::from),
    };
    unless_out_of_memory(found, monitor)
}

/// The same with gains, where what seems the answer in floating point is proposed as it stands.
pub fn in_floats(network: &Network, monitor: &mut Monitor) -> Result<Candidate, Error> {
    let found = with_gains(network, true, monitor);
    unless_out_of_memory(found, monitor)
}

/// Solves a problem of our own making. It keeps the deadline, but none of the caller's other options.
pub fn aside(network: &Network, watch: &Watch) -> Result<Outcome, Error> {
    let options = Options::new();
    let monitor = &mut Monitor::new(watch, &options, None).aside();
    Ok(exactly(network, Known::default(), monitor)?.outcome)
}

/// Pivots that ran out of memory have ended as if they were stopped.
fn unless_out_of_memory(
    found: Result<Candidate, Error>,
    monitor: &Monitor,
) -> Result<Candidate, Error> {
    let found = match found {
        Err(Error::Stopped) => {
            let basis = monitor.options.warm_start.clone().unwrap_or_else(Basis::blank);
            Outcome::Stopped(Stopped { basis }).into()
        }
        found => found?,
    };
    match (&found.outcome, monitor.watch.poll()) {
        (Outcome::Stopped(_), Err(error @ Error::Memory { .. })) => Err(error),
        _ => Ok(found),
    }
}

fn with_gains(
    network: &Network,
    may_stand: bool,
    monitor: &mut Monitor,
) -> Result<Candidate, Error> {
    need::ensure(network, need::with_gains(network, monitor.options))?;
    let instance = gains::GainInstance::new(network);
    Ok(match guess::in_floating_point(network, &instance, may_stand, monitor)? {
        guess::InFloats::Answer(outcome) => Candidate { is_approximate: true, ..outcome.into() },
        guess::InFloats::Start(start) => gains::finish(network, instance, start, monitor)?.into(),
    })
}

fn without_gains(network: &Network, known: Known, monitor: &mut Monitor) -> Result<Outcome, Error> {
    need::ensure(network, need::to_scale(network))?;
    let scaled = &Scaled::new(network, monitor.watch)?;
    monitor.units = scaled.units.clone();
    match (scaled.width(monitor.options), monitor.options.hooks.least_bits) {
        (Width::Bits64, ..=64) => in_integers::<i64>(scaled, Width::Bits64, known, monitor),
        (Width::Bits64 | Width::Bits128, ..=128) => {
            in_integers::<i128>(scaled, Width::Bits128, known, monitor)
        }
        _ => in_integers::<IBig>(scaled, Width::Big, known, monitor),
    }
}

fn in_integers<N: block::Price>(
    scaled: &Scaled,
    width: Width,
    known: Known,
    monitor: &mut Monitor,
) -> Result<Outcome, Error> {
    let (network, options) = (scaled.network, monitor.options);
    let mut stored = options
        .warm_start
        .as_ref()
        .map(|basis| guess::Forest::stored(network, basis))
        .transpose()?;
    if let Some(outcome) = answer::at_a_glance(network) {
        return Ok(outcome);
    }
    need::ensure(network, need::in_integers(scaled, width, options))?;
    let instance = Instance::<N>::new(scaled);
    for choice in select::first_basis(network, known, monitor) {
        monitor.watch.poll()?;
        if let Some(guess) = guess::first_basis(choice.chosen, &instance, &mut stored, monitor)? {
            monitor.reason = choice.reason;
            return pivot::finish(scaled, instance, guess, monitor);
        }
    }
    unreachable!("the last choice never declines")
}
