//! A network as a minimum cost flow problem.

use std::ops::ControlFlow;

use super::problem::Problem;
use crate::claims::{Claim, Verdict};
use crate::model::{Arc, Error, Network, Number, Supplies};
use crate::prove::Solution;
use crate::solver::{Options, Pivot};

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
        Problem::min_cost_flow(self, Supplies::Exact)?.solve(options)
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
        observer: impl FnMut(&Pivot) -> ControlFlow<()>,
    ) -> Result<Solution, Error> {
        Problem::min_cost_flow(self, Supplies::Exact)?.solve_observed(options, observer)
    }

    /// Judges a claim about this problem, in exact arithmetic.
    ///
    /// ```
    /// use clusterflow::check::{Claim, Refusal, Verdict};
    /// use clusterflow::{Arc, Network};
    ///
    /// let mut network = Network::new();
    /// let (a, b) = (network.add_node(1), network.add_node(-1));
    /// network.add_arc(Arc::new(a, b).cost(2))?;
    /// network.add_arc(Arc::new(a, b).cost(5))?;
    /// assert!(network.check(&Claim::flow([1, 0]))?.is_accepted());
    /// let verdict = network.check(&Claim::flow([0, 1]))?;
    /// assert!(matches!(verdict, Verdict::Refused(Refusal::CheaperCycle { saving, .. }) if saving == 3));
    /// # Ok::<(), clusterflow::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the network is beyond the [limits](crate::limits).
    pub fn check(&self, claim: &Claim) -> Result<Verdict, Error> {
        Problem::min_cost_flow(self, Supplies::Exact)?.check(claim)
    }

    /// The transportation problem of a dense cost matrix, with a row for each source. The sources are
    /// the first nodes, and the arcs follow the matrix row by row. [`Problem::min_cost_flow`] has an
    /// example.
    ///
    /// # Errors
    /// If the matrix does not have a row for each supply and a column for each demand.
    pub fn transportation(
        supplies: impl IntoIterator<Item = impl Into<Number>>,
        demands: impl IntoIterator<Item = impl Into<Number>>,
        costs: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<Number>>>,
    ) -> Result<Network, Error> {
        let mut network = Network::new();
        let sources: Vec<_> = supplies.into_iter().map(|supply| network.add_node(supply)).collect();
        let sinks: Vec<_> =
            demands.into_iter().map(|demand| network.add_node(-demand.into())).collect();
        let misshapen = |row: usize| {
            Error::Invalid(format!(
                "the costs are not {} rows of {}: see row {row}, counted from 0",
                sources.len(),
                sinks.len()
            ))
        };
        let mut rows = costs.into_iter();
        for (index, &source) in sources.iter().enumerate() {
            let row: Vec<_> = rows
                .next()
                .ok_or_else(|| misshapen(index))?
                .into_iter()
                .take(sinks.len() + 1)
                .collect();
            if row.len() != sinks.len() {
                return Err(misshapen(index));
            }
            sinks.iter().zip(row).try_for_each(|(&sink, cost)| {
                network.add_arc(Arc::new(source, sink).cost(cost)).map(drop)
            })?;
        }
        if rows.next().is_some() { Err(misshapen(sources.len())) } else { Ok(network) }
    }
}
