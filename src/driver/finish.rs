//! The exact finish, by column generation. Some pairs are solved as a network, and the proof of that answer
//! on the whole matrix names pairs to add. Each round adds one at least, so it ends.

use std::collections::HashSet;

use clusterflow_invariants::matrix::Pair;
use dashu_base::BitTest;

use super::network::certified;
use super::run::Run;
use crate::model::{
    Arc, ArcId, Basis, Column, Detail, Error, Infeasible, Leeway, Network, NodeId, Number, Optimal,
    Outcome, memory,
};
use crate::problems::{Goal, MatrixProblem, Problem, Supplies, Task, used};
use crate::prove::{CertifiedPlan, is_cut, prove_cut, prove_plan};
use crate::solver::{CountedPlan, Counts, Doubts, Options, Rule, Solution, Stage, Watch};

/// `masses` are those to try first. Only if the whole matrix has no plan for them may the given ones move otherwise.
pub fn finish(
    problem: &MatrixProblem,
    masses: Option<&Counts>,
    mut new: Vec<Pair>,
    tally: &mut Solution,
    watch: &Watch,
) -> Result<CertifiedPlan, Error> {
    let (shape @ [rows, _], leeway) = (problem.costs.shape(), watch.options.leeway());
    let (mut network, mut known) = (Network::new(), HashSet::new());
    let mut is_trying = masses.is_some() && leeway != Leeway::default();
    match masses {
        Some(masses) => network.add_nodes(masses.numbers())?,
        None => network.add_nodes(problem.supplies())?,
    }
    let (mut basis, mut growth) = (None, memory::Growth::default());
    loop {
        for pair @ [row, column] in new.into_iter().filter(|&pair| known.insert(pair)) {
            let Some(cost) = problem.costs.cost(pair) else { continue };
            network.add_arc(Arc::new(NodeId::new(row), NodeId::new(rows + column)).cost(cost))?;
            network.ensure_room_to_grow(&mut growth)?;
        }
        let may_move = if is_trying { Leeway::default() } else { leeway };
        let Solution { outcome, detail, .. } =
            solve(problem, &network, may_move, &mut basis, tally, watch)?;
        let mut doubts = Doubts::new(shape, known.len());
        let note = &mut |pair, key| doubts.note(pair, key, || !known.contains(&pair));
        let verdict = match outcome {
            Outcome::Optimal(best) => {
                prove_plan(problem, as_plan(&network, rows, &best, watch)?, &leeway, watch, note)
                    .map(Some)
            }
            Outcome::Infeasible(cut) if is_trying => {
                is_cut(problem, &network.supply, &cut, watch, note).map(|()| None)
            }
            Outcome::Infeasible(cut) => {
                prove_cut(problem, as_cut(&network, rows, cut, detail), watch, note).map(Some)
            }
            _ => Err(Error::Stopped),
        };
        new = doubts.pairs();
        match verdict {
            Ok(Some(certified)) => return Ok(certified),
            Ok(None) => (network.supply, is_trying) = (problem.supplies().collect(), false),
            Err(Error::Check(_)) if !new.is_empty() => {}
            Err(error) => return Err(error),
        }
    }
}

/// Solves the pairs at hand exactly, on the clock and the counts of the whole solve.
fn solve(
    problem: &MatrixProblem,
    network: &Network,
    leeway: Leeway,
    basis: &mut Option<Basis>,
    tally: &mut Solution,
    watch: &Watch,
) -> Result<Solution, Error> {
    let left: Vec<_> = (0..problem.costs.shape()[0]).map(NodeId::new).collect();
    let posed = match problem.task {
        Task::Transport { .. } => Problem::min_cost_flow(network, Supplies::Exact)?,
        Task::Assignment { partial: false } => Problem::assignment(network, &left, Goal::Least)?,
        Task::Assignment { partial: true } => {
            Problem::partial_assignment(network, &left, Goal::Least)?
        }
    };
    let given = watch.options;
    let options = Options {
        rule: if given.rule == Rule::Auto { Rule::Block } else { given.rule },
        max_pivots: given.max_pivots.map(|most| most.saturating_sub(tally.pivots)),
        time_limit: given.time_limit.map(|limit| limit.saturating_sub(watch.started.elapsed())),
        warm_start: basis.take(),
        tamper: None,
        ..given.clone()
    };
    let watch = &Watch::start(&options, Stage::Preparing);
    let run = &mut Run::new(watch, None);
    run.leeway = leeway;
    let solution = certified(&posed, run)?.exact().clone();
    tally.add_work_of(&solution);
    #[cfg(feature = "unstable-internals")]
    {
        tally.work.exact_rounds += 1;
    }
    // Helper arcs come after the pairs, so a basis with those would not fit more pairs.
    *basis = solution.outcome.basis().filter(|_| posed.served.is_empty()).cloned();
    Ok(solution)
}

/// An optimum on `network`, cut back to the pairs that it uses.
fn as_plan(
    network: &Network,
    rows: usize,
    best: &Optimal,
    watch: &Watch,
) -> Result<CountedPlan, Error> {
    let arcs: Vec<usize> = used(&best.flow).map(ArcId::index).collect();
    let ends = arcs.iter().map(|&arc| network.ends[arc].map(|node| node as usize));
    let flow = arcs.iter().map(|&arc| best.flow.column.at(arc)).collect();
    counted(
        ends.map(|[from, to]| [from, to - rows]).collect(),
        &flow,
        &best.potentials.column,
        watch,
    )
}

/// The potentials are sums of floats, so their unit is a power of two.
pub fn counted(
    pairs: Vec<Pair>,
    flow: &Column,
    potentials: &Column,
    watch: &Watch,
) -> Result<CountedPlan, Error> {
    let (flow, potentials) =
        (Counts::of(flow, "masses", watch)?, Counts::of(potentials, "costs", watch)?);
    let places = potentials.unit.below.bit_len() - 1;
    Ok(CountedPlan {
        pairs,
        flow: flow.counts,
        unit: flow.unit,
        potentials: potentials.counts,
        places,
    })
}

/// With a crowded set and its partners as the cut, the check of the cut shows that it has no other partners.
fn as_cut(
    network: &Network,
    rows: usize,
    mut cut: Infeasible,
    detail: Detail,
) -> (Infeasible, Detail) {
    if let Detail::TooFewPartners { nodes, partners } = &detail {
        let sign = if nodes.iter().all(|node| node.index() < rows) { 1 } else { -1 };
        let inside = network.node_set(&[&nodes[..], partners].concat());
        cut.multipliers = inside.into_iter().map(|inside| sign * i64::from(inside)).collect();
        cut.shortfall = Number::from(nodes.len()) - partners.len().into();
    }
    (cut, detail)
}
