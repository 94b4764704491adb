//! Has `clusterflow-invariants` judge a plan on the whole matrix.

use std::cell::Cell;

use clusterflow_invariants::matrix::{self, Costs, Doubts, Pair, Task};
use clusterflow_invariants::{Exact, Place, Property, Violation};

use super::problem::{Kind, MatrixProblem, Plan};
use crate::model::{Error, Judged, Matrix, Outcome};
use crate::solver::Watch;

/// The check is asked to give up after about this many entries.
const ENTRIES_PER_POLL: usize = 1 << 14;

pub fn certify(
    problem: &MatrixProblem,
    Plan { pairs, solution, .. }: &Plan,
    watch: &Watch,
    doubts: Doubts,
) -> Result<(), Error> {
    let supplies: Vec<Exact> = match problem.masses() {
        Some(_) => problem.supplies().map(|supply| supply.to_exact()).collect(),
        None => Vec::new(),
    };
    let task = match problem.kind {
        Kind::Transport { .. } => Task::Transport(&supplies),
        Kind::Assignment { partial: false } => Task::Assignment,
        Kind::Assignment { partial: true } => Task::MostMatched,
    };
    let costs = &Shown {
        matrix: problem.costs,
        stored: problem.costs.as_stored(),
        watch,
        unpolled: 0.into(),
    };
    watch.judge(|| match &solution.outcome {
        Outcome::Optimal(best) => {
            let tolerance = solution.tolerance.and_then(Exact::binary).unwrap_or(Exact::ZERO);
            let (flow, potentials) = (&Judged(&best.flow), &Judged(&best.potentials));
            let objective = &problem.signed(&best.objective).to_exact();
            let plan = matrix::Plan { pairs, flow, potentials, objective };
            matrix::optimal(costs, task, &plan, &tolerance, doubts)
        }
        Outcome::Infeasible(cut) => {
            let shortfall = &cut.shortfall.to_exact();
            matrix::infeasible(costs, task, &Judged(&cut.multipliers), shortfall, doubts)
        }
        Outcome::Unbounded(_) => {
            Err(Violation::new(Property::Ray, Place::Whole, "a matrix has no cycle".to_owned()))
        }
        Outcome::Stopped(_) => Ok(()),
    })
}

struct Shown<'a> {
    matrix: Matrix<'a>,
    stored: Matrix<'a>,
    watch: &'a Watch<'a>,
    /// The entries that have been read since the last poll.
    unpolled: Cell<usize>,
}

impl Costs for Shown<'_> {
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
