//! What a solve gives back. Its private field keeps any other module from making one.

use std::time::Duration;

use super::certified::Certified;
use super::rounding::{leave_steps, round};
use crate::model::{
    ArcId, Basis, Column, Detail, Optimal, Outcome, Posed, PosedMatrix, Question, Stopped, Unit,
    Values,
};
use crate::solver::{Guess, Matched, PlanCandidate, Rule, Run};

/// An outcome, and the work that it took.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    /// How the solve ended, with the evidence.
    pub outcome: Outcome,
    /// The natural answer, if the network stands for another kind of [`Problem`](crate::Problem).
    pub detail: Detail,
    /// The [tolerance](crate::Options::tolerance) of an answer in floats; `None` if the outcome is exact.
    pub tolerance: Option<f64>,
    /// Under a tolerance: the most that a supply, a bound or a cost was moved, as a share of itself. It is 0 if the
    /// answer is that of just the given numbers.
    pub moved: f64,
    /// The rule that ran last; never [`Rule::Auto`].
    pub rule: Rule,
    /// The method that proposed the first basis.
    pub guess: Guess,
    /// Why that method was chosen, in words that may change.
    pub reason: &'static str,
    /// How many guesses the proof refused, and were then mended.
    pub refusals: u64,
    /// The number of pivots.
    pub pivots: u64,
    /// Those that left the objective as it was.
    pub degenerate_pivots: u64,
    /// From the network to the checked outcome.
    pub solve_time: Duration,
    /// The pivot loops alone, with their rebuilds and major cycles.
    pub pivot_time: Duration,
    #[cfg(feature = "unstable-internals")]
    #[doc(hidden)]
    pub work: crate::solver::Work,
    _seal: Seal,
}

#[derive(Clone, Debug)]
struct Seal;

/// The answer to a [`MatrixProblem`](crate::MatrixProblem).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Plan {
    /// The row and the column of each pair that carries something, in rising order. If the solve was
    /// stopped, they are the pairs to resume from.
    pub pairs: Vec<[usize; 2]>,
    /// Its arcs are the `pairs`. Only that of a sparse matrix has a basis of any nodes.
    pub solution: Solution,
    /// The potentials as floats, or those that the solve had got to.
    pub prices: Vec<f64>,
}

impl Solution {
    pub(crate) fn stopped(basis: Option<&Basis>, run: &Run) -> Solution {
        let basis = basis.cloned().unwrap_or_else(Basis::blank);
        Solution::new(Outcome::Stopped(Stopped { basis }), Detail::None, 0.0, run)
    }

    fn new(outcome: Outcome, detail: Detail, moved: f64, run: &Run) -> Solution {
        Solution {
            tolerance: tolerance_of(&outcome, moved, run),
            outcome,
            detail,
            moved,
            rule: run.tally.rule,
            guess: run.tally.guess,
            reason: run.tally.reason,
            refusals: run.tally.refusals,
            pivots: run.tally.pivots,
            degenerate_pivots: run.tally.degenerate_pivots,
            pivot_time: run.tally.pivot_time,
            solve_time: run.watch.started.elapsed(),
            #[cfg(feature = "unstable-internals")]
            work: run.tally.work,
            _seal: Seal,
        }
    }
}

/// A cut or a ray of the given numbers is exact.
fn tolerance_of(outcome: &Outcome, moved: f64, run: &Run) -> Option<f64> {
    let is_rounded = matches!(outcome, Outcome::Optimal(_)) || moved > 0.0;
    Some(run.watch.options.tolerance).filter(|&tolerance| tolerance > 0.0 && is_rounded)
}

impl Certified<Posed<'_>> {
    /// In floats, if the options ask for those.
    pub fn into_solution(self, run: &Run) -> Solution {
        let (problem, mut answer, findings) = self.into_parts();
        findings.cut.into_iter().for_each(|cut| leave_steps(&mut answer, cut));
        let is_rounded = tolerance_of(&answer.outcome, findings.moved, run).is_some();
        if let Some(notation) = run.watch.options.notation().filter(|_| is_rounded) {
            round(&mut answer, problem.graph, notation);
        }
        Solution::new(answer.outcome, answer.detail, findings.moved, run)
    }
}

impl Certified<&PosedMatrix<'_>> {
    /// `None` if there is no plan.
    pub fn into_pairs(self) -> Option<Vec<[usize; 2]>> {
        match self.into_parts().1 {
            PlanCandidate::Plan(plan) => Some(plan.pairs),
            PlanCandidate::Matching(matched) => Some(matched.pairs),
            PlanCandidate::Cut(_) => None,
        }
    }

    /// In floats, if the options ask for those. Its prices are left for the caller to fill in.
    pub fn into_plan(self, basis: Basis, run: &Run) -> Plan {
        let (problem, answer, findings) = self.into_parts();
        let rounds = run.watch.options.notation().is_some();
        let optimum = |unit: Unit, flow, potentials| {
            let objective = problem.question.signed(unit.number(&findings.cost, rounds));
            Outcome::Optimal(Optimal { objective, flow, potentials, basis })
        };
        let (pairs, outcome) = match answer {
            PlanCandidate::Cut(cut) => (Vec::new(), Outcome::Infeasible(cut)),
            PlanCandidate::Matching(Matched { pairs, potentials, places }) => {
                let flow = Values::from_column(Column::Small(vec![1; pairs.len()]));
                let potentials = Values::from_column(Column::of_steps(potentials, places, rounds));
                (pairs, optimum(Unit::ONE.finer(places), flow, potentials))
            }
            PlanCandidate::Plan(plan) => {
                let (step, unit) = (Unit::ONE.finer(plan.places), &plan.unit);
                let flow = plan.flow.iter().map(|count| unit.number(count, rounds)).collect();
                let potentials = plan.potentials.iter().map(|y| step.number(y, rounds)).collect();
                (plan.pairs, optimum(unit.finer(plan.places), flow, potentials))
            }
        };
        let arcs = (0..pairs.len()).map(ArcId::new);
        let detail = match (&problem.question, &outcome) {
            // The cut is a crowded set on one side, and all its partners on the other.
            (Question::Assignment { left, .. }, Outcome::Infeasible(cut)) => {
                let has_crowded_rows = cut.multipliers.iter().any(|y| y > 0);
                let (nodes, partners) =
                    cut.nodes().partition(|node| (node.index() < left.len()) == has_crowded_rows);
                Detail::TooFewPartners { nodes, partners }
            }
            (Question::Assignment { .. }, _) => Detail::Matching(arcs.collect()),
            _ => Detail::None,
        };
        let solution = Solution::new(outcome, detail, findings.moved, run);
        Plan { pairs, prices: Vec::new(), solution }
    }
}
