//! The public calls that solve a problem on a graph.

use std::ops::ControlFlow;

use super::network::certified;
use super::run::Run;
use crate::model::{Error, Network};
use crate::problems::{Problem, Supplies};
use crate::solver::{Observer, Options, Pivot, Solution, Stage, Watch, Width};

impl Network {
    /// Solves the problem with the default [`Options`].
    ///
    /// # Errors
    /// If the network is beyond the [limits](crate::limits), or there is not enough memory. An infeasible
    /// or unbounded problem is an [`Outcome`](crate::Outcome), not an error.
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
}

impl Problem<'_> {
    /// Solves the problem. Each constructor has an example.
    ///
    /// # Errors
    /// As for [`Network::solve_with`].
    pub fn solve(&self, options: &Options) -> Result<Solution, Error> {
        solve(self, options, None, Width::Bits64)
    }

    /// Solves the problem as [`Network::solve_observed`] does.
    ///
    /// # Errors
    /// As for [`Network::solve_with`].
    pub fn solve_observed(
        &self,
        options: &Options,
        mut observer: impl FnMut(&Pivot) -> ControlFlow<()>,
    ) -> Result<Solution, Error> {
        solve(self, options, Some(&mut observer), Width::Bits64)
    }
}

/// Solves in integers no narrower than `least`.
pub fn solve_at_least(
    network: &Network,
    options: &Options,
    observer: Option<Observer>,
    least: Width,
) -> Result<Solution, Error> {
    solve(&Problem::min_cost_flow(network, Supplies::Exact)?, options, observer, least)
}

fn solve(
    problem: &Problem,
    options: &Options,
    observer: Option<Observer>,
    least: Width,
) -> Result<Solution, Error> {
    options.validate(problem.graph)?;
    let maximizing = options.maximizing || problem.maximizes();
    let options = &Options { maximizing, ..options.for_network(problem.graph) };
    if let Some(wide) = problem.widening() {
        return problem.narrowed(wide, solve(&problem.wider(wide)?, options, observer, least)?);
    }
    let watch = &Watch::start(options, Stage::Preparing);
    let run = &mut Run::new(watch, observer);
    run.least = least;
    let answer = certified(problem, run)?.into_answer(options);
    Ok(Solution { solve_time: watch.started.elapsed(), ..answer })
}
