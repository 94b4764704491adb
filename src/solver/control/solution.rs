//! What a solve gives back.

use std::time::Duration;

use super::guess::Guess;
use super::monitor::Monitor;
use super::options::{Options, Rule};
use super::progress::Stage;
use super::watch::Watch;
use crate::model::{Basis, Detail, Error, Outcome, Stopped};

/// An outcome, and the work that it took.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    /// How the solve ended, with the evidence.
    pub outcome: Outcome,
    /// The natural answer, if the network stands for another kind of [`Problem`](crate::Problem).
    pub detail: Detail,
    /// The [tolerance](Options::tolerance) of an answer in floats; `None` if the outcome is exact.
    pub tolerance: Option<f64>,
    /// Under a tolerance: the most that a supply, a bound or a cost was moved, as a share of itself. It is 0 if the
    /// answer is that of just the given numbers.
    pub moved: f64,
    /// The rule that ran last; never [`Rule::Auto`].
    pub rule: Rule,
    /// The method that proposed the first basis.
    pub guess: Guess,
    /// The number of pivots.
    pub pivots: u64,
    /// Those that left the objective as it was.
    pub degenerate_pivots: u64,
    /// From the network to the checked outcome.
    pub solve_time: Duration,
    /// The pivot loops alone, with their rebuilds and major cycles.
    pub pivot_time: Duration,
    #[cfg(feature = "unstable-internals")]
    #[doc(hidden)]
    pub work: super::monitor::Work,
}

impl Solution {
    /// What a solve with these options gives if it is stopped before it has a basis of its own. It is for
    /// a caller that had to give up earlier still, such as while reading the problem.
    pub fn not_begun(options: &Options) -> Solution {
        let watch = Watch::start(options, Stage::Preparing);
        Solution::new(not_begun(options), &Monitor::new(&watch, None))
    }

    /// No work yet, and not even the warm start's basis.
    pub(crate) fn stopped_at_once(watch: &Watch) -> Solution {
        Solution::new(
            Outcome::Stopped(Stopped { basis: Basis::blank() }),
            &Monitor::new(watch, None),
        )
    }

    /// The work alone.
    pub(crate) fn counts(&self) -> Solution {
        let outcome = Outcome::Stopped(Stopped { basis: Basis::blank() });
        Solution { outcome, detail: Detail::None, tolerance: None, moved: 0.0, ..*self }
    }

    /// The same solve with only its basis left, as if it had been stopped at the very end.
    pub fn into_stopped(self, options: &Options) -> Solution {
        let outcome = match self.outcome.basis() {
            Some(basis) => Outcome::Stopped(Stopped { basis: basis.clone() }),
            None => not_begun(options),
        };
        Solution { outcome, detail: Detail::None, tolerance: None, moved: 0.0, ..self }
    }

    /// What guessing and pivoting have led to, which has not been checked yet.
    pub(crate) fn after_pivots(
        outcome: Result<Outcome, Error>,
        monitor: &Monitor,
    ) -> Result<Solution, Error> {
        let outcome = match outcome {
            Err(Error::Stopped) => not_begun(monitor.options),
            outcome => outcome?,
        };
        let outcome =
            monitor.options.tamper.iter().fold(outcome, |outcome, tamper| tamper(outcome));
        // Pivots that ran out of memory have ended as if they were stopped.
        match (&outcome, monitor.watch.poll()) {
            (Outcome::Stopped(_), Err(error @ Error::Memory { .. })) => Err(error),
            _ => Ok(Solution::new(outcome, monitor)),
        }
    }

    fn new(outcome: Outcome, monitor: &Monitor) -> Solution {
        let &Monitor { rule, guess, pivots, degenerate_pivots, pivot_time, watch, .. } = monitor;
        let (detail, solve_time) = (Detail::None, watch.started.elapsed());
        Solution {
            outcome,
            detail,
            tolerance: None,
            moved: 0.0,
            rule,
            guess,
            pivots,
            degenerate_pivots,
            solve_time,
            pivot_time,
            #[cfg(feature = "unstable-internals")]
            work: monitor.work,
        }
    }

    /// Does some work under a monitor of its own, and adds its counts to these.
    pub(crate) fn counting<T>(&mut self, watch: &Watch, work: impl FnOnce(&mut Monitor) -> T) -> T {
        let mut monitor = Monitor::new(watch, None);
        let result = work(&mut monitor);
        self.add_work_of(&Solution::new(not_begun(watch.options), &monitor));
        result
    }

    /// Of several solves that make up one, the first to guess is the one that is named.
    pub(crate) fn note_guess_of(&mut self, later: &Solution) {
        if self.guess == Guess::None {
            self.guess = later.guess;
        }
    }

    pub(crate) fn add_work_of(&mut self, later: &Solution) {
        self.rule = later.rule;
        self.note_guess_of(later);
        self.pivots += later.pivots;
        self.degenerate_pivots += later.degenerate_pivots;
        self.pivot_time += later.pivot_time;
        #[cfg(feature = "unstable-internals")]
        {
            self.work.guess_steps += later.work.guess_steps;
            self.work.entries += later.work.entries;
            self.work.exact_pivots += later.work.exact_pivots;
        }
    }

    /// Does the last `step` of a solve, which ends in the check. If that is stopped, only the basis is left.
    pub(crate) fn finish(
        mut self,
        watch: &Watch,
        step: impl FnOnce(&mut Solution) -> Result<(), Error>,
    ) -> Result<Solution, Error> {
        match step(&mut self) {
            Err(Error::Stopped) => self = self.into_stopped(watch.options),
            result => result?,
        }
        Ok(Solution { solve_time: watch.started.elapsed(), ..self })
    }
}

/// The outcome of a solve that has no basis of its own yet.
fn not_begun(options: &Options) -> Outcome {
    Outcome::Stopped(Stopped { basis: options.warm_start.clone().unwrap_or_else(Basis::blank) })
}
