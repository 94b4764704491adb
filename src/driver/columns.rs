//! The exact finish on a matrix, by column generation. Some pairs are solved as a network, and the proof of that answer
//! on the whole matrix names pairs to add. Each round adds one at least, so it ends. A sparse matrix has all
//! of its pairs in the network from the start.

use std::collections::HashSet;

use super::graph::GraphSteps;
use crate::model::{Basis, Column, Error, Leeway, PosedMatrix};
use crate::prove::prove;
use crate::reduce::Reductions;
use crate::reduce::pairs::Pairs;
use crate::solver::{Counts, Doubts, Moves, Options, PlanCandidate, Run};

pub struct Columns<'a> {
    problem: &'a PosedMatrix<'a>,
    pairs: Pairs<'a>,
    known: HashSet<[usize; 2]>,
    /// Whether the pairs or the masses have changed since the last solve.
    is_stale: bool,
    /// The masses that were to be tried first, while they are. Only if the whole matrix has no plan for them may the
    /// given ones move otherwise.
    tried: Option<Column>,
    /// Of the last solve, if the next can start from that.
    pub basis: Option<Basis>,
}

impl<'a> Columns<'a> {
    pub fn new(
        problem: &'a PosedMatrix,
        masses: Option<&Counts>,
        options: &Options,
    ) -> Result<Columns<'a>, Error> {
        let mut pairs = Pairs::apply(problem)?;
        let masses = masses.filter(|_| options.leeway() != Leeway::default());
        let tried: Option<Column> = masses.map(|masses| masses.numbers().collect());
        tried.iter().for_each(|tried| pairs.set_supplies(tried));
        Ok(Columns {
            problem,
            pairs,
            known: HashSet::new(),
            is_stale: true,
            tried,
            basis: options.warm_start.clone(),
        })
    }

    pub fn is_new(&self, pair: [usize; 2]) -> bool {
        !self.problem.costs.is_sparse() && !self.known.contains(&pair)
    }

    pub fn add(&mut self, pairs: Vec<[usize; 2]>) -> Result<(), Error> {
        for pair in pairs.into_iter().filter(|&pair| self.known.insert(pair)) {
            self.pairs.add(pair)?;
            self.is_stale = true;
        }
        Ok(())
    }

    /// `None` if no pair has been added since the last one.
    pub fn next_candidate(&mut self, run: &mut Run) -> Result<Option<PlanCandidate>, Error> {
        while std::mem::take(&mut self.is_stale) {
            let (cut, supplies) = match (self.solve(run)?, &self.tried) {
                (cut @ PlanCandidate::Cut(_), Some(tried)) => (cut, tried.clone()),
                (candidate, _) => return Ok(Some(candidate)),
            };
            let mut doubts = Doubts::new(self.problem.costs.shape(), self.known.len());
            let note = &mut |pair, key| doubts.note(pair, key, || self.is_new(pair));
            // With no pair that crosses the cut, the whole matrix has no plan for these masses.
            let _ = prove(&PosedMatrix { supplies, ..self.problem.clone() }, cut, &run.watch, note);
            run.watch.poll()?;
            self.add(doubts.take())?;
            if !self.is_stale {
                self.pairs.set_supplies(&self.problem.supplies);
                (self.tried, self.is_stale) = (None, true);
            }
        }
        Ok(None)
    }

    fn solve(&mut self, run: &mut Run) -> Result<PlanCandidate, Error> {
        let given = run.watch.options;
        let moves = if self.tried.is_some() { Moves::Only(Leeway::default()) } else { given.moves };
        // Few pivots are left after the guess on a dense matrix, so no other guess would pay.
        let is_sparse = self.problem.costs.is_sparse();
        let rule = if is_sparse { given.rule } else { given.rule.first() };
        let bounds_are_masses = self.problem.is_part();
        let options = Options {
            rule,
            warm_start: self.basis.take(),
            moves,
            bounds_are_masses,
            ..given.clone()
        };
        let problem = self.pairs.posed();
        let reductions = &Reductions::of(problem)?;
        run.tally.work.exact_rounds += 1;
        let steps = &mut GraphSteps::new(problem, reductions, &options);
        let candidate = steps.unproved(run).inspect_err(|_| self.basis = steps.basis().cloned())?;
        // Helper arcs come after the pairs, so a basis with those would not fit more pairs.
        let will_fit = is_sparse || reductions.as_flow(problem).served.is_empty();
        self.basis = candidate.outcome.basis().filter(|_| will_fit).cloned();
        self.pairs.undo(candidate, &run.watch)
    }
}
