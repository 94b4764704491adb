//! The proof of an answer on a matrix.

use std::cell::Cell;

use clusterflow_invariants::matrix::{self, Costs, Counted, Doubts, Pair, Task};
use clusterflow_invariants::{Exact, Place, Violation, moves};
use dashu_int::IBig;

use super::certified::Provable;
use super::shown::Shown;
use crate::model::{Column, Infeasible, Matrix, PosedMatrix, Question};
use crate::solver::{CountedPlan, PlanCandidate, Watch};

/// The check is asked to give up after about this many entries.
const ENTRIES_PER_POLL: usize = 1 << 14;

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
        candidate: &PlanCandidate,
        watch: &Watch,
        doubts: Doubts,
    ) -> Result<Findings, Violation> {
        let CountedPlan { pairs, flow, unit, potentials, places } = match candidate {
            PlanCandidate::Plan(plan) => plan,
            PlanCandidate::Cut(cut) => {
                return check_cut(self, &self.supplies, cut, watch, doubts)
                    .map(|()| Findings::default());
            }
        };
        let (costs, plan) = (
            &ShownMatrix::new(self.costs, watch),
            Counted { pairs, flow, potentials, places: *places },
        );
        let unit = [&unit.above, unit.below.as_ibig()];
        if let Question::Assignment { partial, .. } = self.question {
            moves::share(&Exact::ONE, &IBig::ONE, unit, || 0.0, Place::Whole)?;
            return Ok(Findings {
                cost: matrix::cheapest_matching(costs, plan, partial, doubts)?.cost,
                moved: 0.0,
            });
        }
        let (totals, leeway, mut moved) =
            (matrix::cheapest(costs, plan, doubts)?, watch.options.leeway(), 0.0);
        for (node, (supply, count)) in self.supplies.iter().zip(&totals.masses).enumerate() {
            let (mass, limit) = (supply.abs().to_exact(), || leeway.of_supply(&supply));
            moved = moves::share(&mass, count, unit, limit, Place::Node(node))?.max(moved);
        }
        Ok(Findings { cost: totals.cost, moved })
    }
}

/// Checks that there would be no plan for these `supplies`.
pub fn check_cut(
    problem: &PosedMatrix,
    supplies: &Column,
    cut: &Infeasible,
    watch: &Watch,
    doubts: Doubts,
) -> Result<(), Violation> {
    let supplies: Vec<Exact> = (0..supplies.len()).map(|node| supplies.exact(node)).collect();
    let task = match problem.question {
        Question::Assignment { partial: false, .. } => Task::Assignment,
        Question::Assignment { partial: true, .. } => Task::MostMatched,
        _ => Task::Transport(&supplies),
    };
    let (costs, multipliers) =
        (&ShownMatrix::new(problem.costs, watch), &Shown(&cut.multipliers.column));
    matrix::infeasible(costs, task, multipliers, &cut.shortfall.to_exact(), doubts)
}

struct ShownMatrix<'a> {
    matrix: Matrix<'a>,
    stored: Matrix<'a>,
    watch: &'a Watch<'a>,
    /// The entries that have been read since the last poll.
    unpolled: Cell<usize>,
}

impl<'a> ShownMatrix<'a> {
    fn new(matrix: Matrix<'a>, watch: &'a Watch) -> ShownMatrix<'a> {
        ShownMatrix { matrix, stored: matrix.as_stored(), watch, unpolled: 0.into() }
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
        let floats = self.stored.row(line, buffer);
        self.unpolled.set(self.unpolled.get() + floats.len());
        floats
    }

    fn places(&self, line: usize) -> Option<&[u32]> {
        self.stored.places(line)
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
