//! Solving a network as it is.

use std::ops::ControlFlow;

use clusterflow_invariants::certificate;
use clusterflow_invariants::question::Question;

use crate::model::{Error, Judged, Network, Outcome};
use crate::solver::{Observer, Options, Pivot, Solution, Watch, Width, exact_tolerance};
use crate::tolerant;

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

/// Solves in integers no narrower than `least`.
pub fn solve_at_least(
    network: &Network,
    options: &Options,
    observer: Option<Observer>,
    least: Width,
) -> Result<Solution, Error> {
    tolerant::solve(network, network, options, observer, least, |solution, rounding, watch| {
        rounding.apply(network, solution, options);
        certify(network, solution, watch)
    })
}

pub fn certify(network: &Network, solution: &Solution, watch: &Watch) -> Result<(), Error> {
    let tolerance = exact_tolerance(solution.tolerance.unwrap_or(0.0))?;
    watch.check(network, |network| match (&solution.outcome, tolerance) {
        (Outcome::Optimal(best), Some(tolerance)) => {
            best.certify_within(network, Question::Balanced, &tolerance)?;
            certificate::at_bounds(network, &Judged(&best.flow), |arc| best.basis.at_capacity(arc))
        }
        (outcome, _) => outcome.certify(network),
    })
}
