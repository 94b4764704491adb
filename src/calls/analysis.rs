//! What can be asked of a problem once it has been solved.

use super::problem::Problem;
use crate::analysis::{self, Diagnosis, Path, Sensitivity};
use crate::model::{ArcId, Error, Outcome, Values};
use crate::prove::Solution;
use crate::solver::{Options, Stage, Watch};

impl Problem<'_> {
    /// What small changes to the problem would do to the optimum that it was solved with. The `options` give the time
    /// limit, the interrupt and the progress.
    ///
    /// ```
    /// use clusterflow::{Columns, Options, Problem, Supplies};
    ///
    /// // The cheaper of two routes is exactly full.
    /// let network = Columns::new([5, -5], [0, 0], [1, 1], [1, 4]).capacities([Some(5), None]).build()?;
    /// let (problem, options) = (Problem::min_cost_flow(&network, Supplies::Exact)?, Options::new());
    /// let found = problem.sensitivity(&problem.solve(&options)?, &options)?;
    /// assert_eq!((&found.price_up[1], &found.price_down[1]), (&Some(4.into()), &Some(1.into())));
    /// assert_eq!((&found.cost_min[0], &found.cost_max[0]), (&None, &Some(4.into())));
    /// assert!(found.unique && found.capacity_value[0] == 0);
    /// # Ok::<(), clusterflow::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the solution is no optimum of this problem, or there is not enough memory; and [`Error::Stopped`].
    pub fn sensitivity(
        &self,
        solution: &Solution,
        options: &Options,
    ) -> Result<Sensitivity, Error> {
        self.sensitivity_of(optimal_flow(solution)?, &options_after(options, solution))
    }

    /// The same for anyone's optimal flow. If that is in floats, the options must have a [tolerance](Options::tolerance).
    /// A [warm start](Options::warm_start) from its basis saves time.
    ///
    /// # Errors
    /// As for [`sensitivity`](Self::sensitivity).
    pub fn sensitivity_of(
        &self,
        flow: &Values<ArcId>,
        options: &Options,
    ) -> Result<Sensitivity, Error> {
        self.ensure_fits(flow, options)?;
        let watch = &Watch::start(options, Stage::Analysing);
        analysis::sensitivity(self.posed(), &self.reductions, flow, watch)
    }

    /// The optimal flow as paths from where it starts to where it ends, and then any cycles. Most flows can be taken
    /// apart in several ways, and this is one of them.
    ///
    /// ```
    /// use clusterflow::{Columns, Options, Problem, Supplies};
    ///
    /// let network = Columns::new([7, 0, -3, -4], [0, 1, 1], [1, 2, 3], [1, 2, 5]).build()?;
    /// let (problem, options) = (Problem::min_cost_flow(&network, Supplies::Exact)?, Options::new());
    /// let paths = problem.paths(&problem.solve(&options)?, &options)?;
    /// let found: Vec<_> = paths.iter().map(|path| format!("{} at {}", path.flow, path.cost)).collect();
    /// assert_eq!(found, ["3 at 3", "4 at 6"]);
    /// # Ok::<(), clusterflow::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the solution has no optimal flow on these arcs, or there is not enough memory; and [`Error::Stopped`].
    pub fn paths(&self, solution: &Solution, options: &Options) -> Result<Vec<Path>, Error> {
        self.paths_of(optimal_flow(solution)?, &options_after(options, solution))
    }

    /// The same for any flow. Under a [tolerance](Options::tolerance), what is only the error of rounding gets no path.
    ///
    /// # Errors
    /// As for [`paths`](Self::paths).
    pub fn paths_of(&self, flow: &Values<ArcId>, options: &Options) -> Result<Vec<Path>, Error> {
        self.ensure_fits(flow, options)?;
        analysis::paths(self.posed(), flow, &Watch::start(options, Stage::Analysing))
    }

    /// Where an infeasible problem falls short, and the least change that would mend it. That takes two more solves,
    /// in exact numbers, under the time limit, the interrupt and the progress of the `options`.
    ///
    /// ```
    /// use clusterflow::{ArcId, Columns, Limit, Options, Problem, Supplies};
    ///
    /// let network = Columns::new([7, -7], [0], [1], [2]).capacities([Some(5)]).build()?;
    /// let found = Problem::min_cost_flow(&network, Supplies::Exact)?.diagnose(&Options::new())?;
    /// assert_eq!(found.shortages[0].amount, 2);
    /// assert_eq!(found.changes[0].limit, Limit::Capacity(ArcId::new(0)));
    /// # Ok::<(), clusterflow::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`solve`](Self::solve), and [`Error::Stopped`].
    pub fn diagnose(&self, options: &Options) -> Result<Diagnosis, Error> {
        analysis::diagnose(self.posed(), &self.reductions, &Watch::start(options, Stage::Analysing))
    }

    fn ensure_fits(&self, flow: &Values<ArcId>, options: &Options) -> Result<(), Error> {
        let (numbers, arcs) = (flow.len(), self.graph.arc_count());
        ensure!(numbers == arcs, "the flow has {numbers} numbers for the {arcs} arcs");
        Ok(options.validate()?)
    }
}

fn optimal_flow(solution: &Solution) -> Result<&Values<ArcId>, Error> {
    match &solution.outcome {
        Outcome::Optimal(best) => Ok(&best.flow),
        other => bail!("the status is {}, so there is no optimal flow", other.status()),
    }
}

/// The options, with the basis of a solution, and a tolerance that covers all that was done to its numbers.
pub fn options_after(options: &Options, solution: &Solution) -> Options {
    let tolerance = solution.tolerance.map_or(0.0, |tolerance| tolerance.max(solution.moved));
    Options { tolerance, warm_start: solution.outcome.basis().cloned(), ..options.clone() }
}
