//! Several exact solves on one clock, with one count of pivots.

use crate::model::{Basis, Error, Leeway, Network};
use crate::solver::{self, Observer, Options, Rule, Solution, Watch, Width};

pub struct Run<'a, 'o> {
    pub watch: &'a Watch<'a>,
    /// How far the problem's numbers may move.
    pub leeway: Leeway,
    /// No solve is in narrower integers.
    pub least: Width,
    observer: Option<Observer<'o>>,
    /// The counts so far.
    tally: Solution,
}

impl<'a, 'o> Run<'a, 'o> {
    pub fn new(watch: &'a Watch, observer: Option<Observer<'o>>) -> Run<'a, 'o> {
        let (leeway, tally) = (watch.options.leeway(), Solution::stopped_at_once(watch));
        Run { watch, leeway, least: Width::Bits64, observer, tally }
    }

    pub fn is_observed(&self) -> bool {
        self.observer.is_some()
    }

    /// Solves by the caller's rule, from the caller's warm start.
    pub fn solve(&mut self, network: &Network) -> Result<Solution, Error> {
        self.pivot(network, self.watch.options)
    }

    /// The same with gains, where an optimum may be one in floating point. It then has a tolerance.
    pub fn solve_in_floats(&mut self, network: &Network) -> Result<Solution, Error> {
        self.pivot(network, &Options { trusts_floats: true, ..self.watch.options.clone() })
    }

    /// Solves a problem that differs by a hair from the one that `basis` is optimal for.
    pub fn solve_again(&mut self, network: &Network, basis: Basis) -> Result<Solution, Error> {
        let rule = self.tally.rule;
        let options = self.watch.options.clone().rule(Rule::Block).warm_start(basis);
        let solution = self.pivot(network, &options)?;
        self.tally.rule = rule;
        Ok(Solution { rule, ..solution })
    }

    /// The solution has the work of all solves so far.
    fn pivot(&mut self, network: &Network, options: &Options) -> Result<Solution, Error> {
        let observer = self.observer.as_mut().map(|observer| &mut **observer as Observer);
        let mut solution =
            solver::go_on(&self.tally, network, options, observer, self.least, self.watch)?;
        self.tally.note_guess_of(&solution);
        solution.guess = self.tally.guess;
        self.tally = solution.counts();
        Ok(solution)
    }
}
