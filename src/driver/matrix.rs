//! The steps of a solve on a matrix.

use std::mem::take;

use super::columns::Columns;
use super::way::{Steps, certified};
use crate::model::unit::{Grid, places_of};
use crate::model::{Basis, Detail, Error, Number, Optimal, Outcome, PosedMatrix, Question, Unit};
use crate::prove::{Certified, Plan, Solution};
use crate::reduce::gates::{self, Gate};
use crate::reduce::moves::{dust, totals};
use crate::reduce::pairs::counted;
use crate::reduce::{ceiling, part};
use crate::solver::select::{self, Choices, OnMatrix};
use crate::solver::{
    self, CountedPlan, Counts, Doubts, Draft, Matched, PlanCandidate, PlanGuess, Run, Wanted,
};

/// Where a solve starts, and then where it has got to: a draft for a dense matrix, and a basis for a sparse one.
#[derive(Default)]
struct Resume {
    draft: Option<Draft>,
    basis: Option<Basis>,
}

pub fn solve_on_matrix(
    problem: &PosedMatrix,
    draft: Option<Draft>,
    run: &mut Run,
) -> Result<Plan, Error> {
    let mut resume = Resume { draft, basis: None };
    match without_dust(problem, &mut resume, run) {
        Ok(certified) => {
            let mut plan = certified.into_plan(resume.basis.unwrap_or_else(Basis::blank), run);
            plan.prices = match &plan.solution.outcome {
                Outcome::Optimal(best) => best.potentials.to_f64s(),
                _ => vec![0.0; problem.node_count()],
            };
            Ok(plan)
        }
        Err(Error::Stopped) => Ok(stopped_on_matrix(problem, resume.draft, resume.basis, run)),
        Err(error) => Err(error),
    }
}

/// With where the solve had got to.
pub fn stopped_on_matrix(
    problem: &PosedMatrix,
    draft: Option<Draft>,
    basis: Option<Basis>,
    run: &Run,
) -> Plan {
    let Draft { pairs, prices } = draft.unwrap_or_else(|| Draft::blank(problem.costs.shape()));
    let solution = Solution::stopped(basis.as_ref(), run);
    Plan { pairs, prices: prices.potentials().collect(), solution }
}

/// The pairs of the optimum, if there is one, with no work on its numbers.
pub fn pairs_on_matrix(
    problem: &PosedMatrix,
    draft: Option<Draft>,
    run: &mut Run,
) -> Result<Option<Vec<[usize; 2]>>, Error> {
    let certified = without_dust(problem, &mut Resume { draft, basis: None }, run)?;
    Ok(certified.into_pairs())
}

/// For the guess on a dense matrix, masses move to make their totals equal, and once more if the optimum then has dust.
fn without_dust<'a>(
    problem: &'a PosedMatrix<'a>,
    resume: &mut Resume,
    run: &mut Run,
) -> Result<Certified<&'a PosedMatrix<'a>>, Error> {
    let (PosedMatrix { costs, question, supplies, .. }, leeway) =
        (problem, run.watch.options.leeway());
    run.watch.maximizes.set(question.maximizes());
    if select::may_drop_warm_start(run.watch.options) {
        let useful = |draft| solver::without_stale_parts(&ceiling::apply(problem), draft);
        resume.draft = resume.draft.take().and_then(useful);
    }
    let masses = match question {
        Question::Flow(..) if costs.is_sparse() => None,
        Question::Flow(..) if problem.is_part() => {
            totals::enough_for_mass(supplies, costs.shape()[0], &leeway, &run.watch)?
        }
        Question::Flow(..) => totals::balanced(supplies, &leeway, &run.watch)?,
        _ => None,
    };
    let certified = with_masses(problem, masses.as_ref(), resume, run)?;
    let (PlanCandidate::Plan(plan), Some(_)) = (certified.answer(), masses) else {
        return Ok(certified);
    };
    if !dust::is_suspected(costs, supplies, plan, leeway) {
        return Ok(certified);
    }
    if problem.is_part() {
        // Its masses are bounds of its network, and the solve of that moves them.
        resume.draft = Some(Draft { pairs: plan.pairs.clone(), ..Draft::blank(costs.shape()) });
        return with_masses(problem, None, resume, run);
    }
    let Some(moved) = dust::emptied_of_plan(costs, supplies, plan, leeway, &run.watch)? else {
        return Ok(certified);
    };
    // The prices so far have the gate in them, which need no longer be paid.
    *resume = Resume::default();
    with_masses(problem, Some(&Counts::of(&moved, "masses", &run.watch)?), resume, run)
}

fn with_masses<'a>(
    problem: &'a PosedMatrix<'a>,
    masses: Option<&Counts>,
    resume: &mut Resume,
    run: &mut Run,
) -> Result<Certified<&'a PosedMatrix<'a>>, Error> {
    let (draft, doubts) = (resume.draft.take(), Doubts::new(problem.costs.shape(), 0));
    let mut steps = MatrixSteps {
        problem,
        masses,
        draft,
        stage: Stage::Declined,
        gate: None,
        is_refused: false,
        doubts,
    };
    let certified = certified(problem, &mut steps, run);
    match &mut steps.stage {
        Stage::Network(columns) if problem.costs.is_sparse() => resume.basis = columns.basis.take(),
        _ if certified.is_err() && !problem.costs.is_sparse() => {
            resume.draft = steps.end_stage().take()
        }
        _ => {}
    }
    certified
}

struct MatrixSteps<'a> {
    problem: &'a PosedMatrix<'a>,
    /// In the place of the problem's supplies. There are none in an assignment, or if the totals cannot be made to fit.
    masses: Option<&'a Counts>,
    /// Where the stages before this one have got to.
    draft: Option<Draft>,
    stage: Stage<'a>,
    /// If the guess sees a lesser one.
    gate: Option<Gate>,
    /// Whether the last plan got as far as the proof.
    is_refused: bool,
    doubts: Doubts,
}

#[expect(
    clippy::large_enum_variant,
    reason = "there is only one, and a box would slow tiny solves"
)]
enum Stage<'a> {
    Declined,
    Guess(PlanGuess<'a>),
    BeforeNetwork,
    Network(Box<Columns<'a>>),
}

impl<'p> Steps<&'p PosedMatrix<'p>> for MatrixSteps<'_> {
    type Method = OnMatrix;

    fn select(&self, run: &Run) -> Choices<OnMatrix> {
        select::on_matrix(self.problem, run)
    }

    fn reduce(&mut self, method: OnMatrix) {
        let costs = &ceiling::apply(self.problem);
        // The true gate can only mend a plan. Where the lesser one led to none, floats are of no use.
        let is_in_vain = self.gate.take().is_some() && !self.is_refused;
        self.end_stage();
        let costs = match method {
            OnMatrix::UnderLesserGate => {
                self.gate = Gate::find(costs);
                self.gate.as_ref().map(|gate| gate.apply(costs))
            }
            OnMatrix::Guess => Some(*costs).filter(|_| !is_in_vain),
            OnMatrix::Network => {
                self.stage = Stage::BeforeNetwork;
                None
            }
        };
        if let (Some(costs), Some(wanted)) = (costs, self.wanted()) {
            self.draft.iter_mut().for_each(|draft| gates::drop_if_huge(&mut draft.prices, &costs));
            self.stage = Stage::Guess(PlanGuess::new(costs, wanted, self.draft.take()));
        }
    }

    fn guess_and_pivot(&mut self, run: &mut Run) -> Result<Option<PlanCandidate>, Error> {
        let (options, doubted) = (run.watch.options, self.doubts.take());
        match &mut self.stage {
            Stage::Declined => Ok(None),
            Stage::Guess(guess) => {
                run.monitored(options, |monitor| guess.next_plan(doubted, monitor))
            }
            Stage::BeforeNetwork => {
                let costs = &self.problem.costs;
                costs.validate()?;
                let mut columns = Columns::new(self.problem, self.masses, options)?;
                if !costs.is_sparse() {
                    let draft = self.draft.clone().unwrap_or_else(|| Draft::blank(costs.shape()));
                    columns.add(run.monitored(options, |monitor| {
                        solver::promising_pairs(costs, draft, monitor)
                    })?)?;
                }
                self.stage = Stage::Network(Box::new(columns));
                self.guess_and_pivot(run)
            }
            Stage::Network(columns) => {
                columns.add(doubted)?;
                columns.next_candidate(run)
            }
        }
    }

    fn undo(
        &mut self,
        mut candidate: PlanCandidate,
        run: &Run,
    ) -> Result<Option<PlanCandidate>, Error> {
        self.is_refused = false;
        if self.gate.is_some() {
            candidate = candidate.in_general();
        }
        match (&self.stage, &mut candidate) {
            (Stage::Guess(_), PlanCandidate::Matching(matched)) => {
                undo_assignment(self.problem, matched)
            }
            (Stage::Guess(_), PlanCandidate::Plan(plan)) => {
                let capped = &ceiling::apply(self.problem);
                if self.gate.as_ref().is_some_and(|gate| !gate.undo(capped, plan)) {
                    return Ok(None);
                }
                if self.problem.is_part() {
                    part::level(self.problem.costs.shape()[0], &plan.pairs, &mut plan.potentials);
                } else if let Question::Assignment { .. } = self.problem.question {
                    plan.make_room_for(
                        self.problem.cost_limit().map_or(0, |limit| places_of(limit.to_f64())),
                    );
                    let (pairs, potentials) = (take(&mut plan.pairs), take(&mut plan.potentials));
                    let mut matched = Matched { pairs, potentials, places: plan.places };
                    undo_assignment(self.problem, &mut matched);
                    *plan = matched.into();
                }
            }
            _ => {}
        }
        candidate.sort_pairs();
        spoiled(candidate, run).map(Some)
    }

    fn doubt(&mut self, pair: [usize; 2], key: f64) {
        let is_new = || !matches!(&self.stage, Stage::Network(columns) if !columns.is_new(pair));
        self.doubts.note(pair, key, is_new);
    }

    fn take_back(&mut self, _: PlanCandidate) {
        self.is_refused = true;
    }
}

impl<'a> MatrixSteps<'a> {
    fn wanted(&self) -> Option<Wanted<'a>> {
        match self.problem.question {
            Question::Assignment { partial, .. } => {
                Some(Wanted::Assignment { capacities: &self.problem.capacities, partial })
            }
            _ if self.problem.is_part() => self.masses.map(Wanted::Part),
            _ => self.masses.map(Wanted::Transport),
        }
    }

    /// Returns the draft that it leaves.
    fn end_stage(&mut self) -> &mut Option<Draft> {
        if let Stage::Guess(guess) = &self.stage {
            self.draft = guess.draft();
        }
        self.stage = Stage::Declined;
        &mut self.draft
    }
}

/// Takes off any ceiling. Where any column may be left with room, none may have a potential above 0.
fn undo_assignment<N: Grid>(problem: &PosedMatrix, matched: &mut Matched<N>) {
    ceiling::undo(problem, matched);
    let (rows, potentials) = (problem.costs.shape()[0], &mut matched.potentials);
    let closed =
        problem.capacities.iter().zip(&mut potentials[rows..]).filter(|(most, _)| **most == 0);
    closed.for_each(|(_, potential)| *potential = take(potential).min(N::ZERO));
    let is_partial = matches!(problem.question, Question::Assignment { partial: true, .. });
    if is_partial && !problem.has_spare_room() {
        let level = potentials[rows..].iter().max().cloned().unwrap_or(N::ZERO);
        potentials.iter_mut().for_each(|potential| *potential = potential.minus(&level));
    }
}

/// The candidate, or what a test makes of it.
fn spoiled(candidate: PlanCandidate, run: &Run) -> Result<PlanCandidate, Error> {
    let Some(spoil) = run.watch.options.hooks.spoiler(run.tally.refusals) else {
        return Ok(candidate);
    };
    let (pairs, mut outcome) = match candidate {
        PlanCandidate::Matching(_) => return spoiled(candidate.in_general(), run),
        PlanCandidate::Cut(cut) => (Vec::new(), Outcome::Infeasible(cut)),
        PlanCandidate::Plan(CountedPlan { pairs, flow, unit, potentials, places }) => {
            let flow = flow.iter().map(|count| unit.exactly(count)).collect();
            let potentials =
                potentials.iter().map(|count| Unit::ONE.finer(places).exactly(count)).collect();
            (
                pairs,
                Outcome::Optimal(Optimal {
                    objective: Number::ZERO,
                    flow,
                    potentials,
                    basis: Basis::blank(),
                }),
            )
        }
    };
    spoil(&mut outcome, &mut Detail::None);
    match outcome {
        Outcome::Optimal(best) => {
            counted(pairs, &best.flow.column, &best.potentials.column, &run.watch)
                .map(PlanCandidate::Plan)
        }
        Outcome::Infeasible(cut) => Ok(PlanCandidate::Cut(cut)),
        _ => Err(Error::Stopped),
    }
}
