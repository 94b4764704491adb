//! The steps of a solve on a matrix, in their order.

use clusterflow_invariants::matrix::Doubts;
use dashu_int::IBig;

use super::finish::{counted, finish};
use crate::model::{Basis, Error, Leeway, Number, Optimal, Outcome, Unit, memory};
use crate::problems::{MatrixProblem, Plan, Task};
use crate::prove::{CertifiedPlan, prove_plan};
use crate::reduce::gates::{self, Gate};
use crate::reduce::{dust, totals};
use crate::solver::{
    self, CountedPlan, Counts, Draft, Options, Prices, Rule, Solution, Stage, Watch,
};

/// A little above the peak, for each row and column.
const BYTES_PER_NODE: u64 = 3000;

impl MatrixProblem<'_> {
    /// Solves the problem. The optimum is exact, and under a [tolerance](Options::tolerance) it is then rounded. A
    /// [`Rule`] other than `Auto` makes all pivots, on the pairs that are picked.
    ///
    /// # Errors
    /// If a cost is NaN or minus infinity, an option is out of range or has a basis, or there is not enough
    /// memory.
    pub fn solve(&self, options: &Options) -> Result<Plan, Error> {
        let [rows, columns] = self.costs.shape();
        options.validate_for_matrix()?;
        memory::ensure(BYTES_PER_NODE * (rows + columns) as u64, || {
            format!("solving a matrix of {rows} by {columns}")
        })?;
        let watch = &Watch::start(options, Stage::Preparing);
        let draft =
            self.warm.clone().unwrap_or_else(|| Draft::of_prices(Prices::zeros([rows, columns])));
        let tally = Solution::stopped_at_once(watch);
        let mut steps = Steps {
            problem: self,
            leeway: options.leeway(),
            watch,
            draft,
            is_warm: self.warm.is_some(),
            tally,
        };
        let mut plan = match steps.certified() {
            Ok(certified) => certified.into_answer(self, steps.tally, options),
            Err(Error::Stopped) => {
                let Draft { pairs, prices } = steps.draft;
                Plan { pairs, prices: prices.potentials().collect(), solution: steps.tally }
            }
            Err(error) => return Err(error),
        };
        plan.solution.solve_time = watch.started.elapsed();
        Ok(plan)
    }
}

struct Steps<'a> {
    problem: &'a MatrixProblem<'a>,
    leeway: Leeway,
    watch: &'a Watch<'a>,
    /// It is kept current, as the tally is, for a solve that is stopped.
    draft: Draft,
    is_warm: bool,
    tally: Solution,
}

impl Steps<'_> {
    fn certified(&mut self) -> Result<CertifiedPlan, Error> {
        let (problem, leeway, watch) = (self.problem, self.leeway, self.watch);
        if let Task::Assignment { .. } = problem.task {
            return self.with_masses(None);
        }
        let given = problem.supplies().collect();
        let Some(masses) = totals::balanced(&given, &leeway, watch)? else {
            return self.finished(None);
        };
        let certified = self.with_masses(Some(&masses))?;
        let emptied = certified
            .optimum()
            .map(|plan| dust::emptied_of_plan(&problem.costs, &given, plan, leeway, watch));
        let Some(moved) = emptied.transpose()?.flatten() else { return Ok(certified) };
        // The prices so far have the gate in them, which need no longer be paid.
        self.is_warm = false;
        self.with_masses(Some(&Counts::of(&moved, "masses", watch)?))
    }

    /// The masses are per node, and sum to zero. An assignment has none.
    fn with_masses(&mut self, masses: Option<&Counts>) -> Result<CertifiedPlan, Error> {
        if self.watch.options.rule == Rule::Auto {
            let gate = Gate::find(&self.problem.costs);
            let mut guessed = self.guess(masses, gate.as_ref())?;
            if let (Guessed::Refused, Some(_)) = (&guessed, gate) {
                self.is_warm = true;
                guessed = self.guess(masses, None)?;
            }
            if let Guessed::Proved(certified) = guessed {
                return Ok(certified);
            }
        }
        self.finished(masses)
    }

    fn guess(&mut self, masses: Option<&Counts>, gate: Option<&Gate>) -> Result<Guessed, Error> {
        let Steps { problem, leeway, watch, .. } = *self;
        let mut guessed = Guessed::Nothing;
        let judge = &mut |mut plan: CountedPlan, doubts: Doubts| {
            if gate.is_some_and(|gate| !gate.undo(&problem.costs, &mut plan)) {
                guessed = Guessed::Nothing;
                return Ok(true);
            }
            level(problem, &mut plan);
            guessed = match prove_plan(problem, tampered(plan, watch)?, &leeway, watch, doubts) {
                Err(Error::Check(_)) => Guessed::Refused,
                proved => Guessed::Proved(proved?),
            };
            Ok(matches!(guessed, Guessed::Proved(_)))
        };
        let costs = gate.map_or(problem.costs, |gate| gate.apply(&problem.costs));
        if self.is_warm {
            gates::drop_if_huge(&mut self.draft.prices, &costs);
        }
        solver::guess_on_matrix(
            &costs,
            masses,
            (&mut self.draft, self.is_warm),
            judge,
            &mut self.tally,
            watch,
        )?;
        Ok(guessed)
    }

    fn finished(&mut self, masses: Option<&Counts>) -> Result<CertifiedPlan, Error> {
        let costs = &self.problem.costs;
        if let Some([row, column]) = self.problem.invalid_pair() {
            let cost = costs.float([row, column]);
            return Err(Error::Invalid(format!(
                "the cost in row {row}, column {column} is {cost}"
            )));
        }
        let pairs = solver::promising_pairs(costs, &self.draft, &mut self.tally, self.watch)?;
        finish(self.problem, masses, pairs, &mut self.tally, self.watch)
    }
}

enum Guessed {
    Proved(CertifiedPlan),
    Refused,
    /// No plan was completed, or none that is worth proving.
    Nothing,
}

/// Where any column may stay unmatched, none may have a potential above 0.
fn level(problem: &MatrixProblem, plan: &mut CountedPlan) {
    let [rows, columns] = problem.costs.shape();
    if matches!(problem.task, Task::Assignment { partial: true }) && rows >= columns {
        let level = plan.potentials[rows..].iter().max().cloned().unwrap_or(IBig::ZERO);
        plan.potentials.iter_mut().for_each(|potential| *potential -= &level);
    }
}

/// The plan, or what a test makes of it.
fn tampered(plan: CountedPlan, watch: &Watch) -> Result<CountedPlan, Error> {
    let Some(tamper) = watch.options.tamper else { return Ok(plan) };
    let (flow, step) = (
        plan.flow.iter().map(|count| plan.unit.exactly(count)).collect(),
        Unit::ONE.finer(plan.places),
    );
    let potentials = plan.potentials.iter().map(|count| step.exactly(count)).collect();
    match tamper(Outcome::Optimal(Optimal {
        objective: Number::ZERO,
        flow,
        potentials,
        basis: Basis::blank(),
    })) {
        Outcome::Optimal(best) => {
            counted(plan.pairs, &best.flow.column, &best.potentials.column, watch)
        }
        _ => Ok(plan),
    }
}
