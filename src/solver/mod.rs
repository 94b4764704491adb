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
mod options;
mod plain_tree;
mod rules;
mod scale;
mod start;

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use clusterflow_invariants::clustering::Clustering;
use dashu_int::IBig;

use crate::model::{Detail, Error, Network, Outcome};
use monitor::{Monitor, Observer};
use scale::{Scaled, Units};

pub use monitor::{Pivot, Progress};
pub use options::{Options, Rule, Vectors};
#[cfg(feature = "unstable-internals")]
pub use plain_tree::PlainTree;
pub use scale::Width;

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

impl Network {
    /// Solves the problem with the default [`Options`].
    ///
    /// # Errors
    /// If the network is beyond the [limits](crate::limits). An infeasible or unbounded problem is
    /// an [`Outcome`], not an error.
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
        run(self, &Options { keep_clusters: true, ..options.clone() }, None, Width::Bits64)
    }
}

/// Solves in integers no narrower than `least`.
pub fn solve_at_least(
    network: &Network,
    options: &Options,
    observer: Option<Observer>,
    least: Width,
) -> Result<Solution, Error> {
    Ok(run(network, options, observer, least)?.0)
}

fn run(
    network: &Network,
    options: &Options,
    observer: Option<Observer>,
    least: Width,
) -> Result<(Solution, Option<Clustering>), Error> {
    let started = Instant::now();
    network.within_limits()?;
    options.validate(network)?;
    let generalized = options.as_if_gains || network.has_gains();
    let scaled = (!generalized).then(|| Scaled::new(network)).transpose()?;
    let unscaled = Units::ONE;
    let mut monitor = Monitor::new(
        options,
        scaled.as_ref().map_or(&unscaled, |scaled| &scaled.units),
        observer,
        started,
    );
    let outcome = match &scaled {
        None => gains::solve(network, &mut monitor)?,
        Some(scaled) => {
            let warm = options
                .warm_start
                .as_ref()
                .map(|basis| start::Forest::stored(network, basis))
                .transpose()?;
            match (answer::at_a_glance(network), scaled.width(options).max(least)) {
                (Some(outcome), _) => outcome,
                (None, Width::Bits64) => driver::solve::<i64>(scaled, warm, &mut monitor)?,
                (None, Width::Bits128) => driver::solve::<i128>(scaled, warm, &mut monitor)?,
                (None, Width::Big) => driver::solve::<IBig>(scaled, warm, &mut monitor)?,
            }
        }
    };
    outcome.certify(network)?;
    let Monitor { rule, pivots, degenerate_pivots, pivot_time, clustering, .. } = monitor;
    let (detail, solve_time) = (Detail::None, started.elapsed());
    Ok((
        Solution { outcome, detail, rule, pivots, degenerate_pivots, solve_time, pivot_time },
        clustering,
    ))
}
