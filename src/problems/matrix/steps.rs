//! Guess and prove; and only if the proof fails, finish exactly.

use super::finish::finish;
use super::judge::certify;
use super::problem::{Kind, MatrixProblem, Plan};
use crate::model::{ArcId, Basis, Detail, Error, Number, Optimal, Outcome, memory};
use crate::solver::{self, Draft, Guessed, Options, Prices, Rule, Solution, Stage, Watch};

/// A little above the peak, for each row and column.
const BYTES_PER_NODE: u64 = 3000;

impl MatrixProblem<'_> {
    /// Solves the problem. Floats want a [tolerance](Options::tolerance), since an exact answer takes
    /// several times as long. A [`Rule`] other than `Auto` makes all pivots, on the pairs that are picked.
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
        let mut tally = Solution::not_begun(options);
        let mut draft =
            self.warm.clone().unwrap_or_else(|| Draft::of_prices(Prices::zeros([rows, columns])));
        let mut plan = match self.steps(&mut draft, &mut tally, watch) {
            Err(Error::Stopped) => Plan {
                prices: draft.prices.potentials().collect(),
                pairs: draft.pairs,
                solution: tally,
            },
            plan => plan?,
        };
        plan.solution.solve_time = watch.started.elapsed();
        Ok(plan)
    }

    /// `draft` and `tally` are kept current, for a solve that is stopped.
    fn steps(&self, draft: &mut Draft, tally: &mut Solution, watch: &Watch) -> Result<Plan, Error> {
        if watch.options.rule == Rule::Auto {
            let is_stopped;
            Guessed { draft: *draft, is_stopped } = solver::guess_on_matrix(
                &self.costs,
                self.masses(),
                self.warm.as_ref(),
                tally,
                watch,
            )?;
            if is_stopped {
                return watch.poll().and(Err(Error::Stopped));
            }
        }
        if let Some(plan) = self.as_plan(draft, tally, watch.options) {
            match certify(self, &plan, watch, &mut |_, _| {}) {
                Err(Error::Check(_)) => {}
                verdict => return verdict.map(|()| plan),
            }
        }
        if let Some([row, column]) = self.invalid_pair() {
            let cost = self.costs.float([row, column]);
            return Err(Error::Invalid(format!(
                "the cost in row {row}, column {column} is {cost}"
            )));
        }
        let pairs = solver::promising_pairs(&self.costs, draft, tally, watch)?;
        finish(self, pairs, tally, watch)
    }

    /// `None` if the draft is not complete.
    fn as_plan(&self, draft: &Draft, tally: &Solution, options: &Options) -> Option<Plan> {
        let mut used: Vec<_> = draft.pairs.iter().copied().zip(draft.flow.as_ref()?).collect();
        used.sort_unstable_by_key(|&(pair, _)| pair);
        let (pairs, flow): (Vec<_>, Vec<_>) = used.into_iter().unzip();
        let tolerance = (options.tolerance > 0.0).then_some(options.tolerance);
        let rounded = tolerance.and_then(|_| self.rounded_cost(&pairs, &flow));
        let cost = rounded.or_else(|| {
            pairs.iter().zip(&flow).map(|(&pair, &x)| Some(&self.costs.cost(pair)? * x)).sum()
        })?;

        let level = self.level(&draft.prices);
        let prices: Vec<f64> =
            draft.prices.potentials().map(|potential| potential - level).collect();
        let potentials =
            prices.iter().map(|&price| Number::from_binary(price)).collect::<Option<_>>()?;
        let (objective, flow) = (self.signed(&cost), flow.into_iter().collect());
        let best = Outcome::Optimal(Optimal { objective, flow, potentials, basis: Basis::blank() });
        let outcome = options.tamper.iter().fold(best, |outcome, tamper| tamper(outcome));
        let detail = match self.kind {
            Kind::Transport { .. } => Detail::None,
            Kind::Assignment { .. } => Detail::Matching((0..pairs.len()).map(ArcId::new).collect()),
        };
        Some(Plan {
            pairs,
            prices,
            solution: Solution { outcome, detail, tolerance, ..tally.clone() },
        })
    }

    /// Σ cost·flow in floats; `None` beyond their range.
    fn rounded_cost(&self, pairs: &[[usize; 2]], flow: &[&Number]) -> Option<Number> {
        let terms =
            pairs.iter().zip(flow).map(|(&pair, x)| self.costs.float(pair) * x.to_f64_roughly());
        Number::from_binary(solver::accurate_sum(terms))
    }

    /// What is taken from all potentials. Where any column may stay unmatched, none may be above 0.
    fn level(&self, prices: &Prices) -> f64 {
        let [rows, columns] = self.costs.shape();
        let is_needed = matches!(self.kind, Kind::Assignment { partial: true }) && rows >= columns;
        prices.columns.iter().copied().filter(|_| is_needed).reduce(f64::max).unwrap_or(0.0)
    }
}
