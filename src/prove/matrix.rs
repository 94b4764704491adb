//! The proof of an answer on a matrix.

use clusterflow_invariants::matrix::{self, Costs, Counted, Doubts, Pair, Task};
use clusterflow_invariants::{Exact, Place, Property, Violation, moves};
use dashu_int::IBig;

use super::certified::Provable;
use super::shown::Shown;
use crate::model::{Infeasible, Matrix, PosedMatrix, Question};
use crate::solver::{CountedPlan, PlanCandidate, Watch};

#[derive(Default)]
pub struct Findings {
    /// In the product of the plan's two units.
    pub cost: IBig,
    /// The largest move of a mass.
    pub moved: f64,
}

impl Provable for &PosedMatrix<'_> {
    type Candidate = PlanCandidate;
    type Findings = Findings;

    fn check(
        self,
        found: &PlanCandidate,
        watch: &Watch,
        doubts: Doubts,
    ) -> Result<Findings, Violation> {
        match found {
            PlanCandidate::Plan(plan) => check_plan(self, plan, watch, doubts),
            PlanCandidate::Cut(cut) => check_cut(self, cut, watch, doubts),
        }
    }
}

fn check_plan(
    problem: &PosedMatrix,
    plan: &CountedPlan,
    watch: &Watch,
    doubts: Doubts,
) -> Result<Findings, Violation> {
    let CountedPlan { pairs, flow, unit, potentials, places } = plan;
    let counted = Counted { pairs, flow, potentials, places: *places };
    let (costs, unit) = (&ShownMatrix(problem.costs, watch), [&unit.above, unit.below.as_ibig()]);
    if let Question::Assignment { partial, .. } = problem.question {
        let moved = moves::share(&Exact::ONE, &IBig::ONE, unit, || 0.0, Place::Whole)?;
        let totals = matrix::cheapest_matching(costs, counted, partial, doubts)?;
        return Ok(Findings { cost: totals.cost, moved });
    }
    let (totals, mut moved) = (matrix::cheapest(costs, counted, doubts)?, 0.0);
    for (node, (supply, count)) in problem.supplies.iter().zip(&totals.masses).enumerate() {
        let (mass, limit) = (supply.abs().to_exact(), || watch.options.leeway().of_supply(&supply));
        moved = moves::share(&mass, count, unit, limit, Place::Node(node))?.max(moved);
    }
    Ok(Findings { cost: totals.cost, moved })
}

fn check_cut(
    problem: &PosedMatrix,
    cut: &Infeasible,
    watch: &Watch,
    doubts: Doubts,
) -> Result<Findings, Violation> {
    let supplies: Vec<Exact> = problem.supplies.iter().map(|supply| supply.to_exact()).collect();
    let task = match problem.question {
        Question::Assignment { partial: false, .. } => Task::Assignment,
        Question::Assignment { partial: true, .. } => Task::MostMatched,
        _ => Task::Transport(&supplies),
    };
    // Only a cut of one sign is a crowded set and its partners.
    let has = |sign: i64| cut.multipliers.iter().any(|y| y == sign);
    if matches!(task, Task::Assignment) && has(1) && has(-1) {
        return Err(Violation::new(Property::Farkas, Place::Whole, "it is two cuts".to_owned()));
    }
    let (multipliers, shortfall) = (&Shown(&cut.multipliers.column), &cut.shortfall.to_exact());
    matrix::infeasible(&ShownMatrix(problem.costs, watch), task, multipliers, shortfall, doubts)?;
    Ok(Findings::default())
}

struct ShownMatrix<'a>(Matrix<'a>, &'a Watch<'a>);

impl Costs for ShownMatrix<'_> {
    fn shape(&self) -> [usize; 2] {
        self.0.shape()
    }

    fn is_by_columns(&self) -> bool {
        self.0.is_by_columns()
    }

    fn line<'a>(&'a self, line: usize, buffer: &'a mut Vec<f64>) -> &'a [f64] {
        self.0.as_stored().row(line, buffer)
    }

    fn places(&self, line: usize) -> Option<&[u32]> {
        self.0.places(line)
    }

    fn cost(&self, pair: Pair) -> Option<Exact> {
        self.0.cost(pair).map(|cost| cost.to_exact())
    }

    fn is_abandoned(&self) -> bool {
        self.1.is_over_after(self.0.entries_per_line())
    }
}
