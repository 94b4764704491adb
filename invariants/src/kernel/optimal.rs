//! The check of an optimum.

use super::cut::full_cut;
use super::graph::has_length;
use super::number::negated;
use super::question::{is_at, is_source};
use super::{Duty, Fault, Graph, List, Listed, Number, Question, in_ranges, pose, range, totals};

/// What shows that the most is shipped or matched. Other questions do not look at it.
#[derive(Debug)]
pub struct Most<'a, N> {
    /// Per node: whether it is on the side of a full cut that has every supply that is left, and no demand that is unmet.
    pub side: &'a [bool],
    /// What the sources' potentials are measured from.
    pub level: N,
}

/// What the potentials are measured from.
struct Levels<N> {
    of_sources: N,
    of_others: N,
}

/// Checks that `flow` is feasible, has this `objective`, and is proved the best by `potentials`.
#[inline(always)]
pub fn optimal<N: Number>(
    graph: &impl Graph<N>,
    question: &Question<N>,
    flow: &impl List<N>,
    potentials: &[N],
    most: &Most<N>,
    objective: &N,
) -> Result<(), Fault<N>> {
    let surplus = pose(graph, question)?;
    has_length(Listed::Potentials, potentials.len(), graph.node_count())?;
    has_length(Listed::Flows, flow.count(), graph.arc_count())?;
    let found = totals(graph, question, flow, &Duty::Slack(potentials))?;
    in_ranges(graph, question, &surplus, &found.nets)?;
    let levels = levels_of(graph, question, &surplus, flow, &found.nets, potentials, most)?;
    nodes_are_slack(graph, question, &surplus, &found.nets, potentials, &levels)?;
    let value = objective_of(graph, question, flow, &found.nets, found.cost)?;
    if value != *objective {
        return Err(Fault::Objective(value, objective.clone()));
    }
    Ok(())
}

/// Checks that the amount is the greatest, if that is asked.
#[inline(always)]
fn levels_of<N: Number>(
    graph: &impl Graph<N>,
    question: &Question<N>,
    surplus: &N,
    flow: &impl List<N>,
    nets: &[N],
    y: &[N],
    most: &Most<N>,
) -> Result<Levels<N>, Fault<N>> {
    match *question {
        Question::MaxFlow { source, sink } => {
            if y[sink] <= y[source] {
                return Err(Fault::NoRise(sink));
            }
            Ok(Levels { of_sources: y[source].clone(), of_others: y[sink].clone() })
        }
        Question::MostShipped | Question::MostShippedProfit | Question::MostMatched { .. } => {
            ships_most(graph, question, surplus, flow, nets, most.side)?;
            Ok(Levels { of_sources: most.level.clone(), of_others: N::zero() })
        }
        _ => Ok(Levels { of_sources: N::zero(), of_others: N::zero() }),
    }
}

fn ships_most<N: Number>(
    graph: &impl Graph<N>,
    question: &Question<N>,
    surplus: &N,
    flow: &impl List<N>,
    nets: &[N],
    side: &[bool],
) -> Result<(), Fault<N>> {
    has_length(Listed::Sides, side.len(), graph.node_count())?;
    full_cut(graph, question, flow, side)?;
    for node in 0..graph.node_count() {
        let allowed = range(graph, question, surplus, node)?;
        let has_room = if is_source(graph, question, node)? {
            !side[node] & !is_at(&nets[node], &allowed.most)
        } else {
            side[node] & !is_at(&nets[node], &allowed.least)
        };
        if has_room {
            return Err(Fault::NotMost(node));
        }
    }
    Ok(())
}

/// Checks that each net is at the end of its range that its potential asks for.
#[inline(always)]
fn nodes_are_slack<N: Number>(
    graph: &impl Graph<N>,
    question: &Question<N>,
    surplus: &N,
    nets: &[N],
    y: &[N],
    levels: &Levels<N>,
) -> Result<(), Fault<N>> {
    for node in 0..graph.node_count() {
        let allowed = range(graph, question, surplus, node)?;
        let sends = is_source(graph, question, node)?;
        let level = if sends { &levels.of_sources } else { &levels.of_others };
        let potential = &y[node];
        if !is_at(&nets[node], &allowed.most) && potential > level {
            return Err(Fault::AsksForMore(node, potential.clone()));
        }
        if !is_at(&nets[node], &allowed.least) && potential < level {
            return Err(Fault::AsksForLess(node, potential.clone()));
        }
    }
    Ok(())
}

/// The `cost` is the one that was posed.
#[inline(always)]
fn objective_of<N: Number>(
    graph: &impl Graph<N>,
    question: &Question<N>,
    flow: &impl List<N>,
    nets: &[N],
    cost: N,
) -> Result<N, Fault<N>> {
    match *question {
        Question::MaxFlow { source, .. } => Ok(nets[source].clone()),
        Question::Assignment { greatest, .. } | Question::MostMatched { greatest, .. } => {
            if greatest {
                negated(&cost)
            } else {
                Ok(cost)
            }
        }
        Question::BalancedProfit | Question::AtMostProfit | Question::MostShippedProfit => {
            negated(&cost)
        }
        Question::Limited { .. } => Ok(totals(graph, &Question::Balanced, flow, &Duty::Any)?.cost),
        _ => Ok(cost),
    }
}
