//! From a network to a certified outcome.
//!
//! `scale` makes the numbers integers and picks their width. `start` builds the first basis of the
//! `instance`, one of the `rules` pivots under the eyes of the `monitor` and the `audit`, and
//! `answer` reads the outcome off the last basis. `driver` puts those steps in order. A problem with
//! gains has other bases and other numbers, and goes its own way through `gains`.

mod answer;
mod audit;
mod contraction;
mod driver;
mod gains;
mod instance;
mod monitor;
mod need;
mod options;
mod plain_tree;
mod progress;
mod rules;
mod scale;
mod start;
mod watch;

use std::ops::ControlFlow;
use std::time::Duration;

use clusterflow_invariants::clustering::Clustering;
use dashu_int::IBig;

use crate::model::{Basis, Detail, Error, Network, Outcome, Stopped};
use monitor::Monitor;
use scale::Scaled;

pub use monitor::{Observer, Pivot};
#[cfg(feature = "unstable-internals")]
pub use need::bytes_needed;
pub use options::{Options, Rule, Vectors};
#[cfg(feature = "unstable-internals")]
pub use plain_tree::PlainTree;
pub use progress::{Progress, Stage};
pub use scale::Width;
pub use watch::Watch;

/// An outcome, and the work that it took.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    /// How the solve ended, with the evidence.
    pub outcome: Outcome,
    /// The natural answer, if the network stands for another kind of [`Problem`](crate::Problem).
    pub detail: Detail,
    /// The rule that ran last; never [`Rule::Auto`].
    pub rule: Rule,
    /// The number of pivots.
    pub pivots: u64,
    /// Those that left the objective as it was.
    pub degenerate_pivots: u64,
    /// From the network to the checked outcome.
    pub solve_time: Duration,
    /// The pivot loops alone, with their rebuilds and major cycles.
    pub pivot_time: Duration,
}

impl Solution {
    /// What a solve with these options gives if it is stopped before it has a basis of its own. It is for
    /// a caller that had to give up earlier still, such as while reading the problem.
    pub fn not_begun(options: &Options) -> Solution {
        let watch = Watch::start(options, Stage::Preparing);
        Solution::new(not_begun(options), &Monitor::new(&watch, None))
    }

    /// The same solve with only its basis left, as if it had been stopped at the very end.
    pub fn into_stopped(self, options: &Options) -> Solution {
        let outcome = match self.outcome.basis() {
            Some(basis) => Outcome::Stopped(Stopped { basis: basis.clone() }),
            None => not_begun(options),
        };
        Solution { outcome, detail: Detail::None, ..self }
    }

    fn new(outcome: Outcome, monitor: &Monitor) -> Solution {
        let &Monitor { rule, pivots, degenerate_pivots, pivot_time, watch, .. } = monitor;
        let (detail, solve_time) = (Detail::None, watch.started.elapsed());
        Solution { outcome, detail, rule, pivots, degenerate_pivots, solve_time, pivot_time }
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

fn not_begun(options: &Options) -> Outcome {
    Outcome::Stopped(Stopped { basis: options.warm_start.clone().unwrap_or_else(Basis::blank) })
}

impl Network {
    /// Solves the problem with the default [`Options`].
    ///
    /// # Errors
    /// If the network is beyond the [limits](crate::limits), or there is not enough memory. An infeasible
    /// or unbounded problem is an [`Outcome`], not an error.
    pub fn solve(&self) -> Result<Solution, Error> {
        self.solve_with(&Options::new())
    }

    /// Solves the problem.
    ///
    /// ```
    /// use clusterflow::{Arc, Network, Options, Rule};
    ///
    /// let mut network = Network::new();
    /// let node = network.add_node(0);
    /// network.add_arc(Arc::new(node, node).cost(-2).capacity(3))?;
    /// let options = Options::new().rule(Rule::Dantzig).check_invariants(true);
    /// assert_eq!(network.solve_with(&options)?.outcome.objective(), Some(&(-6).into()));
    /// # Ok::<(), clusterflow::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`solve`](Self::solve), and if an option is out of range or a warm start's basis
    /// does not fit.
    pub fn solve_with(&self, options: &Options) -> Result<Solution, Error> {
        solve_at_least(self, options, None, Width::Bits64)
    }

    /// Solves the problem, and shows each pivot to `observer`, which may stop the solve.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    /// use clusterflow::{Arc, Network, Options};
    ///
    /// let mut network = Network::new();
    /// let node = network.add_node(0);
    /// network.add_arc(Arc::new(node, node).cost(-2).capacity(3))?;
    /// let mut scores = Vec::new();
    /// network.solve_observed(&Options::new(), |pivot| {
    ///     scores.push(pivot.score.clone());
    ///     ControlFlow::Continue(())
    /// })?;
    /// assert_eq!(scores, [-2]);
    /// # Ok::<(), clusterflow::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`solve_with`](Self::solve_with).
    pub fn solve_observed(
        &self,
        options: &Options,
        mut observer: impl FnMut(&Pivot) -> ControlFlow<()>,
    ) -> Result<Solution, Error> {
        solve_at_least(self, options, Some(&mut observer), Width::Bits64)
    }

    /// Solves the problem, and returns the last clustering too, if there was one.
    pub(crate) fn solve_keeping_clusters(
        &self,
        options: &Options,
    ) -> Result<(Solution, Option<Clustering>), Error> {
        let options = Options { keep_clusters: true, ..options.clone() };
        let watch = Watch::start(&options, Stage::Preparing);
        let (solution, clustering) = solve_unproved(self, &watch, None, Width::Bits64)?;
        Ok((prove(self, solution, &watch)?, clustering))
    }
}

/// Solves in integers no narrower than `least`.
pub fn solve_at_least(
    network: &Network,
    options: &Options,
    observer: Option<Observer>,
    least: Width,
) -> Result<Solution, Error> {
    let watch = Watch::start(options, Stage::Preparing);
    prove(network, solve_unproved(network, &watch, observer, least)?.0, &watch)
}

fn prove(network: &Network, solution: Solution, watch: &Watch) -> Result<Solution, Error> {
    solution
        .finish(watch, |solution| watch.check(network, |network| solution.outcome.certify(network)))
}

/// A solution that the caller still has to have checked, and the last clustering if the options ask for it.
pub fn solve_unproved(
    network: &Network,
    watch: &Watch,
    observer: Option<Observer>,
    least: Width,
) -> Result<(Solution, Option<Clustering>), Error> {
    network.within_limits()?;
    watch.options.validate(network)?;
    let mut monitor = Monitor::new(watch, observer);
    let outcome = match find_outcome(network, &mut monitor, least) {
        Err(Error::Stopped) => not_begun(watch.options),
        outcome => outcome?,
    };
    // Pivots that ran out of memory have ended as if they were stopped.
    if let (Outcome::Stopped(_), Err(error @ Error::Memory { .. })) = (&outcome, watch.poll()) {
        return Err(error);
    }
    Ok((Solution::new(outcome, &monitor), monitor.clustering))
}

fn find_outcome(network: &Network, monitor: &mut Monitor, least: Width) -> Result<Outcome, Error> {
    let options = monitor.options;
    if options.as_if_gains || network.has_gains() {
        need::ensure(network, need::with_gains(network, options))?;
        return gains::solve(network, monitor);
    }
    need::ensure(network, need::to_scale(network))?;
    let scaled = &Scaled::new(network, monitor.watch)?;
    monitor.units = scaled.units.clone();
    let stored = |basis| start::Forest::stored(network, basis);
    let warm = options.warm_start.as_ref().map(stored).transpose()?;
    if let Some(outcome) = answer::at_a_glance(network) {
        return Ok(outcome);
    }
    let width = scaled.width(options).max(least);
    need::ensure(network, need::in_integers(scaled, width, options))?;
    match width {
        Width::Bits64 => driver::solve::<i64>(scaled, warm, monitor),
        Width::Bits128 => driver::solve::<i128>(scaled, warm, monitor),
        Width::Big => driver::solve::<IBig>(scaled, warm, monitor),
    }
}
