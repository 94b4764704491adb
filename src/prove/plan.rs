//! The proof of an answer on a matrix.

use std::cell::Cell;

use clusterflow_invariants::matrix::{self, Costs, Counted, Doubts, Pair, Totals};
use clusterflow_invariants::{Exact, Place, Violation};
use dashu_base::UnsignedAbs;
use dashu_int::IBig;
use dashu_ratio::Relaxed;

use super::moves::within;
use super::rounding::Notation;
use crate::model::{
    ArcId, Basis, Column, Detail, Error, Infeasible, Leeway, Matrix, Number, Optimal, Outcome,
    Shown, Unit,
};
use crate::problems::{MatrixProblem, Plan, Task};
use crate::solver::{CountedPlan, Options, Solution, Watch};

/// The check is asked to give up after about this many entries.
const ENTRIES_PER_POLL: usize = 1 << 14;

/// An answer on a matrix that has been proved, and not yet rounded.
pub struct CertifiedPlan(Proved);

enum Proved {
    Optimum { plan: CountedPlan, cost: IBig, moved: f64 },
    Cut(Infeasible, Detail),
}

/// Proves a plan optimal for masses within the `leeway` of the given ones. A refusal names its `doubts`.
pub fn prove_plan(
    problem: &MatrixProblem,
    plan: CountedPlan,
    leeway: &Leeway,
    watch: &Watch,
    doubts: Doubts,
) -> Result<CertifiedPlan, Error> {
    let CountedPlan { pairs, flow, unit, potentials, places } = &plan;
    let (costs, counted) =
        (&ShownMatrix::new(problem, watch), Counted { pairs, flow, potentials, places: *places });
    let (Totals { cost, .. }, moved) = watch.judge(|| match &problem.task {
        Task::Transport { supplies, demands } => {
            let totals = matrix::cheapest(costs, counted, doubts)?;
            let moved =
                largest_move(supplies.iter().chain(demands.iter()), &totals.masses, unit, leeway)?;
            Ok((totals, moved))
        }
        Task::Assignment { partial } => {
            largest_move([Number::ONE].into_iter(), &[IBig::ONE], unit, &Leeway::default())?;
            Ok((matrix::cheapest_matching(costs, counted, *partial, doubts)?, 0.0))
        }
    })?;
    Ok(CertifiedPlan(Proved::Optimum { plan, cost, moved }))
}

/// The most that a mass of the plan differs from the given one, as a share of that.
fn largest_move(
    given: impl Iterator<Item = Number>,
    counts: &[IBig],
    unit: &Unit,
    leeway: &Leeway,
) -> Result<f64, Violation> {
    let mut largest = 0.0_f64;
    for (node, (mass, count)) in given.zip(counts).enumerate() {
        // Both masses are put over the product of their denominators.
        let Unit { above, below } = Unit::of(&mass);
        let (wanted, found) = (above * &unit.below, count * &unit.above * below);
        if wanted != found {
            let share = match wanted.is_zero() {
                true => f64::INFINITY,
                false => Relaxed::from_parts(found - &wanted, wanted.unsigned_abs())
                    .to_f64()
                    .value()
                    .abs(),
            };
            largest = largest.max(within(share, leeway.of_supply(&mass), Place::Node(node))?);
        }
    }
    Ok(largest)
}

/// Proves that the problem has no plan. Any `detail` has the cut's own nodes.
pub fn prove_cut(
    problem: &MatrixProblem,
    (cut, detail): (Infeasible, Detail),
    watch: &Watch,
    doubts: Doubts,
) -> Result<CertifiedPlan, Error> {
    is_cut(problem, &problem.supplies().collect(), &cut, watch, doubts)?;
    Ok(CertifiedPlan(Proved::Cut(cut, detail)))
}

/// Checks that there would be no plan for these `supplies`.
pub fn is_cut(
    problem: &MatrixProblem,
    supplies: &Column,
    Infeasible { multipliers, shortfall }: &Infeasible,
    watch: &Watch,
    doubts: Doubts,
) -> Result<(), Error> {
    let supplies: Vec<Exact> = supplies.iter().map(|supply| supply.to_exact()).collect();
    let task = match problem.task {
        Task::Transport { .. } => matrix::Task::Transport(&supplies),
        Task::Assignment { partial: false } => matrix::Task::Assignment,
        Task::Assignment { partial: true } => matrix::Task::MostMatched,
    };
    let costs = &ShownMatrix::new(problem, watch);
    watch.judge(|| {
        matrix::infeasible(costs, task, &Shown(multipliers), &shortfall.to_exact(), doubts)
    })
}

impl CertifiedPlan {
    pub fn optimum(&self) -> Option<&CountedPlan> {
        if let Proved::Optimum { plan, .. } = &self.0 { Some(plan) } else { None }
    }

    /// The plan as the user gets it, with the `work` that it took: in floats, if the options ask for those.
    pub fn into_answer(self, problem: &MatrixProblem, work: Solution, options: &Options) -> Plan {
        let (plan, cost, moved) = match self.0 {
            Proved::Optimum { plan, cost, moved } => (plan, cost, moved),
            Proved::Cut(cut, detail) => {
                let (prices, outcome) =
                    (vec![0.0; cut.multipliers.len()], Outcome::Infeasible(cut));
                return Plan {
                    pairs: Vec::new(),
                    solution: Solution { outcome, detail, ..work },
                    prices,
                };
            }
        };
        let rounds = Notation::of(options).is_some();
        let number = |unit: &Unit, count: &IBig, nearest: f64| {
            let float =
                Some(nearest).filter(|nearest| rounds && (nearest.is_normal() || count.is_zero()));
            float.and_then(Number::from_binary).unwrap_or_else(|| unit.exactly(count))
        };
        let of = |unit: &Unit, count: &IBig| number(unit, count, unit.nearest(count));

        let mut used: Vec<_> = plan.pairs.into_iter().zip(&plan.flow).collect();
        used.sort_unstable_by_key(|&(pair, _)| pair);
        let flow = used.iter().map(|(_, count)| of(&plan.unit, count)).collect();
        let step = Unit::ONE.finer(plan.places);
        let prices: Vec<f64> = plan.potentials.iter().map(|count| step.nearest(count)).collect();
        let potentials = plan
            .potentials
            .iter()
            .zip(&prices)
            .map(|(count, &price)| number(&step, count, price))
            .collect();
        let objective = problem.signed(&of(&plan.unit.finer(plan.places), &cost));

        let outcome =
            Outcome::Optimal(Optimal { objective, flow, potentials, basis: Basis::blank() });
        let detail = match problem.task {
            Task::Transport { .. } => Detail::None,
            Task::Assignment { .. } => Detail::Matching((0..used.len()).map(ArcId::new).collect()),
        };
        let tolerance = (options.tolerance > 0.0).then_some(options.tolerance);
        let pairs = used.into_iter().map(|(pair, _)| pair).collect();
        Plan { pairs, prices, solution: Solution { outcome, detail, tolerance, moved, ..work } }
    }
}

struct ShownMatrix<'a> {
    matrix: Matrix<'a>,
    stored: Matrix<'a>,
    watch: &'a Watch<'a>,
    /// The entries that have been read since the last poll.
    unpolled: Cell<usize>,
}

impl<'a> ShownMatrix<'a> {
    fn new(problem: &MatrixProblem<'a>, watch: &'a Watch) -> ShownMatrix<'a> {
        ShownMatrix {
            matrix: problem.costs,
            stored: problem.costs.as_stored(),
            watch,
            unpolled: 0.into(),
        }
    }
}

impl Costs for ShownMatrix<'_> {
    fn shape(&self) -> [usize; 2] {
        self.matrix.shape()
    }

    fn is_by_columns(&self) -> bool {
        self.matrix.is_by_columns()
    }

    fn line<'a>(&'a self, line: usize, buffer: &'a mut Vec<f64>) -> &'a [f64] {
        self.unpolled.set(self.unpolled.get() + self.stored.shape()[1]);
        self.stored.row(line, buffer)
    }

    fn cost(&self, pair: Pair) -> Option<Exact> {
        self.matrix.cost(pair).map(|cost| cost.to_exact())
    }

    fn is_abandoned(&self) -> bool {
        let is_due = self.unpolled.get() >= ENTRIES_PER_POLL;
        self.unpolled.set(if is_due { 0 } else { self.unpolled.get() });
        is_due && self.watch.is_over()
    }
}
