//! The proof of an answer on a graph.

use clusterflow_invariants::answer::{self, Evidence};
use clusterflow_invariants::matrix::Doubts;
use clusterflow_invariants::moves::{self, Entry};
use clusterflow_invariants::{Place, Property, Violation};

use super::certified::{Provable, Verdict};
use super::quick;
use super::shown::{Shown, ShownGraph, ShownQuestion, shown_detail};
use crate::model::{Candidate, Digits, Moved, Number, Outcome, Posed};
use crate::solver::Watch;

const TOO_COARSE: &str = "the flow in rounded capacities is not surely near a maximum one";

pub struct Findings {
    /// The largest move.
    pub moved: f64,
    /// If capacities were rounded down: the true one of the cut.
    pub cut: Option<f64>,
}

impl Provable for Posed<'_> {
    type Candidate = Candidate;
    type Findings = Findings;

    fn check(self, candidate: &Candidate, watch: &Watch, _: Doubts) -> Verdict<Self> {
        let (solved, moved) = match &candidate.moved {
            Some(moved) => (moved.posed(self), largest_move(self, moved, watch)?),
            None => (self, 0.0),
        };
        let tolerance = if watch.options.may_round() { watch.options.tolerance } else { 0.0 };
        if let Digits::Steps(exponent) = candidate.digits {
            let cut = quick::in_steps(solved, candidate, exponent, tolerance);
            let refusal = || Violation::new(Property::Application, Place::Whole, TOO_COARSE.into());
            return Ok(Findings { moved, cut: Some(cut.ok_or_else(refusal)?) });
        }
        if quick::passes(solved, candidate, tolerance) != Some(true) {
            in_general(solved, candidate, watch)?;
        }
        Ok(Findings { moved, cut: None })
    }
}

fn largest_move(given: Posed, moved: &Moved, watch: &Watch) -> Result<f64, Violation> {
    let (graph, supplies, leeway) = (given.graph, given.supplies_apart(), watch.options.leeway());
    let limit = |entry| match entry {
        Entry::Supply(node) => leeway.of_supply(&supplies.at(node)),
        Entry::Lower(arc) => leeway.of_bound(&graph.lower.at(arc)),
        Entry::Capacity(arc) => leeway.of_bound(&graph.capacity.at(arc)),
        Entry::Cost(arc) => leeway.of_cost(&graph.cost.at(arc)),
        Entry::NodeCapacity(index) => leeway.of_bound(&given.node_capacities[index].1),
    };
    let [shown, shown_moved] = [given, moved.posed(given)].map(ShownQuestion::new);
    let old = (&ShownGraph(graph, Some(watch)), &shown.additions);
    let new = (&ShownGraph(&moved.graph, None), &shown_moved.additions);
    moves::largest_with(shown.asks(), old, new, &moved.cycles, &limit)
}

fn in_general(problem: Posed, candidate: &Candidate, watch: &Watch) -> Result<(), Violation> {
    let Candidate { outcome, detail, added, is_approximate, .. } = candidate;
    let may_be_off = *is_approximate && problem.graph.has_gains();
    let tolerance = Number::try_from(watch.options.tolerance).ok().filter(|_| may_be_off);
    let evidence = match outcome {
        Outcome::Optimal(best) => Evidence::Optimal {
            flow: [&best.flow.column, &added.flow].map(Shown),
            potentials: [&best.potentials.column, &added.duals].map(Shown),
            objective: best.objective.to_exact(),
            tolerance: tolerance.map(|tolerance| tolerance.to_exact()),
        },
        Outcome::Infeasible(cut) => Evidence::Infeasible {
            multipliers: [&cut.multipliers.column, &added.duals].map(Shown),
            shortfall: cut.shortfall.to_exact(),
        },
        Outcome::Unbounded(found) => Evidence::Unbounded {
            flow: [&found.flow.column, &added.flow].map(Shown),
            ray: [&found.ray.column, &added.ray].map(Shown),
        },
        // It claims nothing.
        Outcome::Stopped(_) => return Ok(()),
    };
    let (graph, shown) = (&ShownGraph(problem.graph, Some(watch)), ShownQuestion::new(problem));
    let detail = &shown_detail(problem.graph, detail);
    answer::check_with(graph, shown.asks(), &shown.additions, &evidence, detail)
}
