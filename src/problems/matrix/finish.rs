//! The exact finish, by column generation. Some pairs are solved as a network, and the check of that answer
//! on the whole matrix names pairs to add. Each round adds one at least, so it ends.

use std::collections::HashSet;

use clusterflow_invariants::matrix::Pair;

use super::judge::certify;
use super::problem::{Kind, MatrixProblem, Plan};
use crate::model::{Arc, ArcId, Basis, Detail, Error, Network, NodeId, Number, Outcome, memory};
use crate::problems::kind::Goal;
use crate::problems::problem::{Problem, used};
use crate::scatter::scattered;
use crate::solver::{Options, Rule, Solution, Watch};

/// A round adds at most this many pairs for each node.
const BINS: usize = 16;

pub fn finish(
    problem: &MatrixProblem,
    mut new: Vec<Pair>,
    tally: &mut Solution,
    watch: &Watch,
) -> Result<Plan, Error> {
    let shape @ [rows, _] = problem.costs.shape();
    let (mut network, mut known) = (Network::new(), HashSet::new());
    network.add_nodes(problem.supplies())?;
    let (mut basis, mut growth) = (None, memory::Growth::default());
    loop {
        for pair @ [row, column] in new.into_iter().filter(|&pair| known.insert(pair)) {
            let Some(cost) = problem.costs.cost(pair) else { continue };
            network.add_arc(Arc::new(NodeId::new(row), NodeId::new(rows + column)).cost(cost))?;
            network.ensure_room_to_grow(&mut growth)?;
        }
        let solution = solve(problem, &network, &mut basis, tally, watch)?;
        let plan = as_plan(problem, &network, solution);
        let mut doubts = Doubts::new(shape, &known);
        let verdict = certify(problem, &plan, watch, &mut |pair, key| doubts.note(pair, key));
        new = doubts.pairs();
        match verdict {
            Err(Error::Check(_)) if !new.is_empty() => {}
            verdict => return verdict.map(|()| plan),
        }
    }
}

/// Solves the pairs at hand, on the clock and the counts of the whole solve.
fn solve(
    problem: &MatrixProblem,
    network: &Network,
    basis: &mut Option<Basis>,
    tally: &mut Solution,
    watch: &Watch,
) -> Result<Solution, Error> {
    let left: Vec<_> = (0..problem.costs.shape()[0]).map(NodeId::new).collect();
    let posed = match problem.kind {
        Kind::Transport { .. } => Problem::min_cost_flow(network, Default::default())?,
        Kind::Assignment { partial: false } => Problem::assignment(network, &left, Goal::Least)?,
        Kind::Assignment { partial: true } => {
            Problem::partial_assignment(network, &left, Goal::Least)?
        }
    };
    let given = watch.options;
    let options = Options {
        rule: if given.rule == Rule::Auto { Rule::Block } else { given.rule },
        max_pivots: given.max_pivots.map(|most| most.saturating_sub(tally.pivots)),
        time_limit: given.time_limit.map(|limit| limit.saturating_sub(watch.started.elapsed())),
        warm_start: basis.take(),
        binary_floats: true,
        tamper: None,
        ..given.clone()
    };
    let solution = posed.solve(&options)?;
    tally.add_work_of(&solution);
    #[cfg(feature = "unstable-internals")]
    {
        tally.work.exact_rounds += 1;
    }
    // Helper arcs come after the pairs, so a basis with those would not fit more pairs.
    *basis = solution.outcome.basis().filter(|_| posed.served.is_empty()).cloned();
    match solution.outcome {
        Outcome::Stopped(_) => Err(Error::Stopped),
        outcome => Ok(Solution {
            outcome,
            detail: solution.detail,
            tolerance: solution.tolerance,
            ..tally.clone()
        }),
    }
}

/// A solution on `network`, cut back to the pairs that it uses.
fn as_plan(problem: &MatrixProblem, network: &Network, mut solution: Solution) -> Plan {
    let rows = problem.costs.shape()[0];
    let (mut pairs, mut prices) = (Vec::new(), vec![0.0; network.node_count()]);
    match (&mut solution.outcome, &mut solution.detail) {
        (Outcome::Optimal(best), detail) => {
            let mut arcs: Vec<usize> = used(&best.flow).map(ArcId::index).collect();
            arcs.sort_unstable_by_key(|&arc| network.ends[arc]);
            let ends = arcs.iter().map(|&arc| network.ends[arc].map(|node| node as usize));
            pairs = ends.map(|[from, to]| [from, to - rows]).collect();
            prices = best.potentials.to_f64s();
            best.flow = arcs.iter().map(|&arc| best.flow.column.at(arc)).collect();
            (best.objective, best.basis) = (problem.signed(&best.objective), Basis::blank());
            if let Detail::Matching(matching) = detail {
                *matching = (0..pairs.len()).map(ArcId::new).collect();
            }
        }
        // With these as the cut, the check of the cut shows that they have no other partners.
        (Outcome::Infeasible(cut), Detail::TooFewPartners { nodes, partners }) => {
            let sign = if nodes.iter().all(|node| node.index() < rows) { 1 } else { -1 };
            let inside = network.node_set(&[&nodes[..], partners].concat());
            cut.multipliers = inside.into_iter().map(|inside| sign * i64::from(inside)).collect();
            cut.shortfall = Number::from(nodes.len()) - partners.len().into();
        }
        _ => {}
    }
    Plan { pairs, solution, prices }
}

/// The new pairs that a check doubts. Those of a node are scattered over bins, and each bin keeps its least.
struct Doubts<'a> {
    rows: usize,
    known: &'a HashSet<Pair>,
    bins: Vec<Option<(Pair, f64)>>,
}

impl<'a> Doubts<'a> {
    fn new([rows, columns]: [usize; 2], known: &'a HashSet<Pair>) -> Doubts<'a> {
        Doubts { rows, known, bins: vec![None; BINS * (rows + columns)] }
    }

    fn note(&mut self, pair @ [row, column]: Pair, key: f64) {
        // The number of known pairs makes each round's bins differ.
        let bin = scattered(row ^ column.rotate_left(16) ^ self.known.len(), BINS);
        for node in [row, self.rows + column] {
            let kept = &mut self.bins[BINS * node + bin];
            if kept.is_none_or(|(_, least)| key < least) && !self.known.contains(&pair) {
                *kept = Some((pair, key));
            }
        }
    }

    fn pairs(self) -> Vec<Pair> {
        self.bins.into_iter().flatten().map(|(pair, _)| pair).collect()
    }
}
