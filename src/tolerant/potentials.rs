//! Potentials that floats hold exactly.
//!
//! Rounded potentials fail in two ways. A reduced cost that should be zero falls just below it, on an arc
//! whose capacity is huge. Or an empty arc of huge cost is in the basis, and lifts the potentials beyond it
//! so far that their differences are lost. Costs on a grid cure the first, and potentials as near to zero as
//! the flow allows cure the second.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::costs::turnover;
use super::rounding::Notation;
use super::run::Run;
use crate::model::{Error, Network, NodeId, Number, Optimal, Outcome, Values};
use crate::solver::{Solution, Watch};

/// Solves `nearby` again from its optimal `solution`, with costs on a grid. The objective is by the costs of
/// `network`, and the tolerance is measured on the arcs of `graph`.
pub fn on_a_grid(
    run: &mut Run,
    graph: &Network,
    network: &Network,
    nearby: &Network,
    solution: &Solution,
) -> Result<Solution, Error> {
    let Outcome::Optimal(Optimal { flow, basis, .. }) = &solution.outcome else {
        return Ok(solution.clone());
    };
    let carried: Number = flow.iter().take(graph.arc_count()).map(|flow| flow.abs()).sum();
    let mean_cost = turnover(graph, flow).checked_div(&carried).unwrap_or_default().to_f64();
    let step = Notation::of(run.watch.options).step_below(run.tolerance / 4.0 * mean_cost);

    nearby.ensure_room_for_copy()?;
    let mut rounded = nearby.clone();
    if let Some(step) = step {
        // An arc's true reduced cost is then off toward the side that its bounds can bear.
        let round = |(cost, &unlimited): (Number, &bool)| match unlimited {
            true => -(-cost).floor_to(&step),
            false => cost.floor_to(&step),
        };
        rounded.cost = nearby.cost.iter().zip(&nearby.unlimited).map(round).collect();
    }
    let mut solution = run.solve_again(&rounded, basis.clone())?;
    if let Outcome::Optimal(best) = &mut solution.outcome {
        best.objective = network.cost_of(&best.flow);
        // Once the watch is over, the check will say so.
        if let Ok(potentials) = nearest_zero(&rounded, best, run.watch) {
            best.potentials = potentials;
        }
    }
    Ok(solution)
}

/// Per node: the least length of a path with room that ends there, and may be empty. This is Dijkstra's
/// algorithm on the reduced costs.
fn nearest_zero(network: &Network, best: &Optimal, watch: &Watch) -> Result<Values<NodeId>, Error> {
    let mut onward = vec![Vec::new(); network.node_count()];
    for ((_, arc), flow) in network.arcs().zip(best.flow.iter()) {
        if flow > arc.lower {
            onward[arc.to.index()].push((arc.from.index(), -&arc.cost));
        }
        if Some(flow) != arc.capacity {
            onward[arc.from.index()].push((arc.to.index(), arc.cost));
        }
    }
    let old = &best.potentials.column;
    let mut new = vec![Number::ZERO; network.node_count()];
    let mut waiting: BinaryHeap<_> = old.iter().map(|old| -old).zip(0..).map(Reverse).collect();
    while let Some(Reverse((_, node))) = waiting.pop() {
        watch.poll()?;
        for (next, length) in std::mem::take::<Vec<(usize, Number)>>(&mut onward[node]) {
            let offered = &new[node] + &length;
            if offered < new[next] {
                waiting.push(Reverse((&offered - &old.at(next), next)));
                new[next] = offered;
            }
        }
    }
    Ok(new.into_iter().collect())
}
