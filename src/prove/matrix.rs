//! The proof of an answer on a matrix.

use clusterflow_invariants::Exact;
use clusterflow_invariants::matrix::{self, Costs, Counted, Doubts, Findings, Pair, Task};
use clusterflow_invariants::question::Size;

use super::certified::{Provable, Verdict};
use super::shown::Shown;
use crate::model::{Matrix, PosedMatrix, Question};
use crate::solver::{CountedPlan, Matched, PlanCandidate, Watch};

impl Provable for &PosedMatrix<'_> {
    type Candidate = PlanCandidate;
    type Findings = Findings;

    fn check(self, found: &PlanCandidate, watch: &Watch, doubts: Doubts) -> Verdict<Self> {
        let (size, given): (_, Vec<Exact>);
        let task = if let Question::Assignment { partial, .. } = self.question {
            let unlimited = if partial { Size::Most } else { Size::Filled };
            size = self.cost_limit().map_or(unlimited, |limit| Size::Limited(limit.to_exact()));
            Task::Matching { capacities: &self.capacities, size: &size }
        } else {
            given = self.supplies.iter().map(|supply| supply.to_exact()).collect();
            match given.split_at(self.node_count()) {
                (supplies, [mass]) => Task::PartialTransport { supplies, mass },
                _ => Task::Transport(&given),
            }
        };
        let costs = &ShownMatrix(self.costs, watch);
        match found {
            PlanCandidate::Matching(Matched { pairs, potentials, places }) => {
                let matched = matrix::Matched { pairs, potentials, places: *places };
                matrix::best_matched(costs, task, matched, doubts)
            }
            PlanCandidate::Plan(CountedPlan { pairs, flow, unit, potentials, places }) => {
                let plan = Counted { pairs, flow, potentials, places: *places };
                let unit = [&unit.above, unit.below.as_ibig()];
                let leeway = |index| watch.options.leeway().of_supply(&self.supplies.at(index));
                matrix::best(costs, task, (plan, unit), &leeway, doubts)
            }
            PlanCandidate::Cut(cut) => {
                let signs = &Shown(&cut.multipliers.column);
                matrix::infeasible(costs, task, signs, &cut.shortfall.to_exact(), doubts)?;
                Ok(Findings::default())
            }
        }
    }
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

    fn all_lines<'a>(&'a self, buffer: &'a mut Vec<f64>) -> Option<&'a [f64]> {
        self.0.all_lines(buffer)
    }

    fn places(&self, line: usize) -> Option<&[u32]> {
        self.0.places(line)
    }

    fn clouds(&self) -> Option<matrix::Clouds<'_>> {
        self.0.clouds()
    }

    fn cost(&self, pair: Pair) -> Option<Exact> {
        self.0.cost(pair).map(|cost| cost.to_exact())
    }

    fn is_abandoned(&self) -> bool {
        self.1.is_over_after(self.0.entries_per_line())
    }
}
