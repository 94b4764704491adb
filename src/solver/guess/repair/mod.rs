//! Repairs an optimum after a few edits, by searches that start at what was edited and go no farther than they must.
//!
//! It works on the checker's own ledger, whose lists of touched arcs and nodes say what is left to do. So a repair that is stopped,
//! or that meets an infeasible problem, can go on after more edits.
//!
//! A minimum cost flow is put back in `kilter`, and a maximum flow is `drained`.

mod drained;
mod kilter;
mod residual;

use clusterflow_invariants::live::{Asked, Count, Draft};

use crate::solver::control::{Guess, Monitor};
use crate::solver::select;
use drained::Drain;
use kilter::Kilter;
use residual::Residual;

pub use residual::GaveUp;

/// The workspace of the searches. No search takes time for the nodes that it does not reach.
pub enum Repair<N> {
    OfCosts(Box<Kilter<N>>),
    OfCut(Drain),
}

impl<N: Count> Repair<N> {
    pub fn new(draft: &Draft<N>) -> Repair<N> {
        let nodes = draft.ledger().free.len();
        match draft.asked() {
            Asked::Flow { .. } => Repair::OfCosts(Box::new(Kilter::new(nodes))),
            Asked::MaxFlow { .. } => Repair::OfCut(Drain::new(nodes)),
        }
    }

    pub fn run(&mut self, draft: Draft<N>, monitor: &mut Monitor) -> Result<(), GaveUp> {
        let (ledger, hooks) = (draft.ledger(), &monitor.options.hooks);
        let budget = select::steps_to_repair(ledger.free.len() + ledger.arcs.len());
        let graph = &mut Residual::new(draft, budget, hooks.most_changes, monitor.watch);
        let end = match self {
            Repair::OfCosts(kilter) => kilter.repair(graph),
            Repair::OfCut(drain) => drain.repair(graph),
        };
        monitor.guess = Guess::Repair;
        monitor.work.guess_steps += graph.steps;
        match end {
            Err(GaveUp::AsIfDone) => Ok(()),
            end => end,
        }
    }
}
