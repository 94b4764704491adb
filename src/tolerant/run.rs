//! Several exact solves on one clock, with one count of pivots.

use crate::model::{Basis, Error, Network};
use crate::solver::{self, Observer, Options, Pivot, Rule, Solution, Watch};

pub struct Run<'a, 'o> {
    pub watch: &'a Watch<'a>,
    pub tolerance: f64,
    observer: Option<Observer<'o>>,
    /// The counts so far.
    tally: Solution,
}

impl<'a, 'o> Run<'a, 'o> {
    pub fn new(watch: &'a Watch, tolerance: f64, observer: Option<Observer<'o>>) -> Run<'a, 'o> {
        Run { watch, tolerance, observer, tally: Solution::not_begun(watch.options) }
    }

    /// Solves by the caller's rule. `name` gives the index by which the observer knows an arc.
    pub fn solve(
        &mut self,
        network: &Network,
        warm_start: Option<Basis>,
        name: impl Fn(usize) -> usize,
    ) -> Result<Solution, Error> {
        let solution =
            self.pivot(network, Options { warm_start, ..self.watch.options.clone() }, name)?;
        self.tally.rule = solution.rule;
        Ok(solution)
    }

    /// The first solve. With gains, its optimum may be one in floating point.
    pub fn guess(&mut self, network: &Network) -> Result<Solution, Error> {
        let options = Options { trusts_floats: true, ..self.watch.options.clone() };
        let solution = self.pivot(network, options, |arc| arc)?;
        self.tally.rule = solution.rule;
        Ok(solution)
    }

    /// Solves a problem that differs by a hair from the one that `basis` is optimal for.
    pub fn solve_again(&mut self, network: &Network, basis: Basis) -> Result<Solution, Error> {
        let options = self.watch.options.clone().rule(Rule::Block).warm_start(basis);
        self.pivot(network, options, |arc| arc)
    }

    /// The solution with the work of all solves so far.
    pub fn with_totals(&self, Solution { outcome, .. }: Solution) -> Solution {
        Solution { outcome, ..self.tally.clone() }
    }

    fn pivot(
        &mut self,
        network: &Network,
        options: Options,
        name: impl Fn(usize) -> usize,
    ) -> Result<Solution, Error> {
        let mut renaming = self.observer.as_mut().map(|observer| {
            move |pivot: &Pivot| {
                let (entering, leaving) = (name(pivot.entering), name(pivot.leaving));
                observer(&Pivot { entering, leaving, ..pivot.clone() })
            }
        });
        let observer = renaming.as_mut().map(|observer| observer as Observer);
        let solution = solver::go_on(&self.tally, network, &options, observer, self.watch)?;
        self.tally.note_guess_of(&solution);
        self.tally.pivots = solution.pivots;
        self.tally.degenerate_pivots = solution.degenerate_pivots;
        self.tally.pivot_time = solution.pivot_time;
        #[cfg(feature = "unstable-internals")]
        {
            self.tally.work.guess_steps += solution.work.guess_steps;
            self.tally.work.exact_pivots += solution.work.exact_pivots;
            self.tally.work.exact_rounds += solution.work.exact_rounds;
        }
        Ok(solution)
    }
}
