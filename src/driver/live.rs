//! The steps of a solve after a few edits: repair the last optimum, and prove what that has touched.

use std::cell::RefCell;

use clusterflow_invariants::kernel::Ledger;
use clusterflow_invariants::live::{Asked, Checker, Count, Proved, Scales, counted};
use dashu_int::{IBig, UBig};

use super::way::{Steps, certified};
use crate::model::{Candidate, Detail, Digits, Error, Int, Network, Number, Outcome, binary};
use crate::prove::Certified;
use crate::solver::select::{self, Choices};
use crate::solver::{GaveUp, Repair, Run};

/// A sum of floats is in doubt if a term is this many times greater.
const CANCELLING: f64 = (1 << 20) as f64;

/// A flow that is this share of the greatest may be dust, and it matters if it pays that share of the objective.
const DUST: f64 = 1e-9;
const NOTICEABLE: f64 = 1e-13;

/// What the solver keeps between repairs.
pub struct Repairs<N> {
    repair: Repair<N>,
    /// In counts, roughly: the greatest flow of the first optimum, and the cost of the last.
    greatest_flow: f64,
    last_cost: f64,
    has_whole_amounts: bool,
}

/// Why a whole solve is needed.
#[derive(Clone, Copy, PartialEq)]
pub enum Unrepaired {
    GaveUp(GaveUp),
    /// The problem's own rounding may have spoiled the optimum, and only a whole solve moves numbers.
    MayBeSpoiled,
    Refused,
}

impl<N: Count> Repairs<N> {
    /// Gives a checker that has the problem the numbers of an optimum. Those of a maximum flow may have been rounded.
    pub fn from_optimum(
        checker: &mut Checker<N>,
        found: &Candidate,
        scales: &Scales,
    ) -> Result<Repairs<N>, GaveUp> {
        let (Outcome::Optimal(best), mut draft) = (&found.outcome, checker.draft()) else {
            return Err(GaveUp::NoOptimum);
        };
        if let Detail::MinimumCut { source_side, .. } = &found.detail {
            let mut is_placed = draft.ledger().free.clone();
            source_side.iter().for_each(|node| is_placed[node.index()] = true);
            for node in (0..is_placed.len()).filter(|&node| !is_placed[node]) {
                draft.set_potential(node, N::one())?;
            }
        } else {
            for (node, potential) in best.potentials.iter().enumerate() {
                draft.set_potential(node, counted(&potential.to_exact(), &scales.costs)?)?;
            }
        }
        let (step, helpers) = (step_of(found), draft.helpers());
        for (arc, flow) in best.flow.iter().enumerate().filter(|(_, flow)| *flow != 0) {
            draft
                .set_flow(helpers + arc, counted(&(&flow * &step).to_exact(), &scales.amounts)?)?;
        }
        for node in 0..helpers {
            draft.set_flow(node, draft.ledger().nets[node].clone().max(N::zero()))?;
        }
        let greatest_flow = draft.ledger().flow.iter().max().map_or(0.0, roughly);
        let has_whole_amounts = scales.amounts.is_one();
        Ok(Repairs {
            repair: Repair::new(&draft),
            greatest_flow,
            last_cost: 0.0,
            has_whole_amounts,
        })
    }

    /// With `may_doubt`, an optimum in floats that looks spoiled is not proved.
    pub fn next(
        &mut self,
        checker: &mut Checker<N>,
        may_doubt: bool,
        run: &mut Run,
    ) -> Result<Proved<N>, Unrepaired> {
        let checker = &RefCell::new(checker);
        let mut steps = RepairSteps { repairs: self, checker, may_doubt, cause: None };
        match certified(checker, &mut steps, run).map(Certified::into_parts) {
            Ok((.., optimum)) => Ok(optimum),
            Err(_) => Err(steps.cause.unwrap_or(Unrepaired::Refused)),
        }
    }

    /// Repairs the answer in the ledger.
    fn propose(
        &mut self,
        checker: &mut Checker<N>,
        may_doubt: bool,
        run: &mut Run,
    ) -> Result<(), Unrepaired> {
        let options = run.watch.options;
        run.monitored(options, |monitor| self.repair.run(checker.draft(), monitor))
            .map_err(Unrepaired::GaveUp)?;
        let draft = checker.draft();
        let (ledger, has_costs) = (draft.ledger(), matches!(draft.asked(), Asked::Flow { .. }));
        if may_doubt && has_costs && options.tolerance > 0.0 && self.may_be_spoiled(ledger) {
            return Err(Unrepaired::MayBeSpoiled);
        }
        self.last_cost = roughly(&ledger.cost).abs();
        run.tally.work.checked += (ledger.touched_arcs.len() + ledger.touched_nodes.len()) as u64;
        Ok(())
    }

    /// Huge terms cancel where flow circles for next to nothing, and a huge cost that is no longer paid leaves huge potentials.
    fn may_be_spoiled(&self, ledger: &Ledger<N>) -> bool {
        let cost = roughly(&ledger.cost).abs();
        let is_doubtful = |&arc: &usize| {
            let flow = roughly(&ledger.flow[arc]).abs();
            let paid = flow * roughly(&ledger.arcs[arc].cost).abs();
            let may_be_dust = !self.has_whole_amounts && flow < DUST * self.greatest_flow;
            paid > CANCELLING * cost || (may_be_dust && paid > NOTICEABLE * cost)
        };
        let mut used = ledger.touched_arcs.iter().filter(|&&arc| ledger.flow[arc] != N::zero());
        !cost.is_finite() || self.last_cost > CANCELLING * cost || used.any(is_doubtful)
    }
}

/// The checker poses the problem itself, so nothing is reduced or undone.
struct RepairSteps<'a, 'c, N> {
    repairs: &'a mut Repairs<N>,
    checker: &'a RefCell<&'c mut Checker<N>>,
    may_doubt: bool,
    /// Once there is no repair to be had.
    cause: Option<Unrepaired>,
}

impl<N: Count> Steps<&RefCell<&mut Checker<N>>> for RepairSteps<'_, '_, N> {
    type Method = ();

    fn select(&self, _: &Run) -> Choices<()> {
        select::after_edits()
    }

    fn reduce(&mut self, (): ()) {}

    fn guess_and_pivot(&mut self, run: &mut Run) -> Result<Option<()>, Error> {
        if self.cause.is_none() {
            self.cause =
                self.repairs.propose(&mut self.checker.borrow_mut(), self.may_doubt, run).err();
        }
        if self.cause.is_none() { Ok(Some(())) } else { Err(Error::Stopped) }
    }

    fn undo(&mut self, (): (), _: &Run) -> Result<Option<()>, Error> {
        Ok(Some(()))
    }

    fn take_back(&mut self, (): ()) {
        self.cause = Some(Unrepaired::Refused);
    }
}

/// A scale that makes whole both the `amounts` of the graph and the flow of its optimum.
pub fn with_flow_of(found: &Candidate, amounts: UBig) -> UBig {
    let steps = step_of(found).to_ratio().into_parts().1;
    let places = [&amounts, &steps].map(|scale| scale.trailing_zeros().unwrap_or(0));
    amounts << places[1].saturating_sub(places[0])
}

/// The graph whose optimum it is, if no more than its supplies have moved.
pub fn graph_of<'a>(found: &'a Candidate, given: &'a Network) -> Option<&'a Network> {
    let Some(moved) = &found.moved else { return Some(given) };
    let arcs = |graph: &'a Network| [&graph.lower, &graph.capacity, &graph.cost];
    (arcs(&moved.graph) == arcs(given)).then_some(&moved.graph)
}

fn step_of(found: &Candidate) -> Number {
    let Digits::Steps(exponent) = found.digits else { return Number::ONE };
    binary::power_of_two(exponent).and_then(Number::from_binary).unwrap_or(Number::ONE)
}

fn roughly<N: Count>(count: &N) -> f64 {
    let count: IBig = count.clone().into();
    count.to_i128().map_or_else(|| count.to_f64().value(), |short| short as f64)
}
