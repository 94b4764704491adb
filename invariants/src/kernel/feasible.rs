//! The one pass over the arcs, and the check that a flow is feasible.

use super::graph::{has_length, still_wanted};
use super::number::{minus, plus, sign, times};
use super::{Arc, Fault, Graph, List, Listed, Number, Question, pose, posed_arc, range};

/// What each arc's flow is held to.
#[derive(Debug)]
#[non_exhaustive]
pub enum Duty<'a, N> {
    /// Nothing.
    Any,
    /// Its bounds.
    Bounded,
    /// Its bounds, and complementary slackness to these potentials.
    Slack(&'a [N]),
    /// Any multiple of it can be added within the bounds.
    Endless,
}

/// The sums over a flow.
#[derive(Debug)]
pub struct Totals<N> {
    /// Per node: outflow minus inflow.
    pub nets: Vec<N>,
    /// Σ cost·flow, with the costs as they are posed.
    pub cost: N,
}

/// Checks that `flow` is one of those that the question is about.
pub fn feasible<N: Number>(
    graph: &impl Graph<N>,
    question: &Question<N>,
    flow: &impl List<N>,
) -> Result<Totals<N>, Fault<N>> {
    let surplus = pose(graph, question)?;
    has_length(Listed::Flows, flow.count(), graph.arc_count())?;
    let found = totals(graph, question, flow, &Duty::Bounded)?;
    in_ranges(graph, question, &surplus, &found.nets)?;
    Ok(found)
}

/// Holds each arc to a `duty`, and sums the flow. There must be one for each arc.
#[inline(always)]
pub fn totals<N: Number>(
    graph: &impl Graph<N>,
    question: &Question<N>,
    flow: &impl List<N>,
    duty: &Duty<N>,
) -> Result<Totals<N>, Fault<N>> {
    let mut nets = vec![N::zero(); graph.node_count()];
    let mut costs = Vec::new();
    let mut short_costs = N::zero();
    for index in 0..graph.arc_count() {
        let arc = posed_arc(graph, question, index)?;
        let x = flow.at(index);
        does_duty(question, duty, index, &arc, &x)?;
        if x != N::zero() {
            nets[arc.from] = plus(&nets[arc.from], &x)?;
            nets[arc.to] = minus(&nets[arc.to], &times(&arc.gain, &x)?)?;
            let paid = times(&arc.cost, &x)?;
            if N::is_long(&paid) {
                costs.push(paid);
            } else {
                short_costs = plus(&short_costs, &paid)?;
            }
        }
    }
    costs.push(short_costs);
    Ok(Totals { nets, cost: total(graph, costs)? })
}

#[inline(always)]
fn does_duty<N: Number>(
    question: &Question<N>,
    duty: &Duty<N>,
    index: usize,
    arc: &Arc<N>,
    x: &N,
) -> Result<(), Fault<N>> {
    match duty {
        Duty::Any => Ok(()),
        Duty::Bounded => admits(question, index, arc, x),
        Duty::Slack(potentials) => {
            admits(question, index, arc, x)?;
            slack(index, arc, x, potentials)
        }
        Duty::Endless => {
            if *x < N::zero() || (*x > N::zero() && arc.is_limited) {
                return Err(Fault::LimitedRay(index, x.clone()));
            }
            Ok(())
        }
    }
}

/// Checks that an arc, as it is posed, may have the flow `x`.
#[inline(always)]
pub fn admits<N: Number>(
    question: &Question<N>,
    index: usize,
    arc: &Arc<N>,
    x: &N,
) -> Result<(), Fault<N>> {
    if *x < arc.lower {
        return Err(Fault::BelowLower(index, x.clone(), arc.lower.clone()));
    }
    if arc.is_limited & (*x > arc.capacity) {
        return Err(Fault::AboveCapacity(index, x.clone(), arc.capacity.clone()));
    }
    let is_fraction = match *question {
        Question::Assignment { .. } | Question::MostMatched { .. } | Question::Limited { .. } => {
            *x != N::zero() && *x != N::one()
        }
        _ => false,
    };
    if is_fraction {
        return Err(Fault::Fraction(index, x.clone()));
    }
    Ok(())
}

/// Checks complementary slackness on one arc.
#[inline(always)]
pub fn slack<N: Number>(index: usize, arc: &Arc<N>, x: &N, y: &[N]) -> Result<(), Fault<N>> {
    let reduced_cost = sign(&arc.cost, &y[arc.from], &arc.gain, &y[arc.to])?;
    let is_low = *x == arc.lower;
    let is_full = arc.is_limited & (*x == arc.capacity);
    if (reduced_cost.is_positive & !is_low) | (reduced_cost.is_negative & !is_full) {
        let offered = plus(&arc.cost, &y[arc.from])?;
        return Err(Fault::ArcNotSlack(index, minus(&offered, &times(&arc.gain, &y[arc.to])?)?));
    }
    Ok(())
}

/// Checks that each node's net is in its range.
#[inline(always)]
pub fn in_ranges<N: Number>(
    graph: &impl Graph<N>,
    question: &Question<N>,
    surplus: &N,
    nets: &[N],
) -> Result<(), Fault<N>> {
    for node in 0..graph.node_count() {
        let allowed = range(graph, question, surplus, node)?;
        let net = &nets[node];
        if let Some(least) = allowed.least
            && *net < least
        {
            return Err(Fault::NetBelow(node, net.clone(), least));
        }
        if let Some(most) = allowed.most
            && *net > most
        {
            return Err(Fault::NetAbove(node, net.clone(), most));
        }
    }
    Ok(())
}

/// The terms are added in pairs, and those in pairs, so that few sums have the denominator of all.
fn total<N: Number>(graph: &impl Graph<N>, given: Vec<N>) -> Result<N, Fault<N>> {
    let mut terms = given;
    for _ in 0..32 {
        if terms.len() > 8 {
            terms = in_pairs(graph, &terms)?;
        }
    }
    let mut sum = N::zero();
    for term in &terms {
        still_wanted(graph)?;
        sum = plus(&sum, term)?;
    }
    Ok(sum)
}

fn in_pairs<N: Number>(graph: &impl Graph<N>, terms: &[N]) -> Result<Vec<N>, Fault<N>> {
    let mut sums = Vec::new();
    let mut held = N::zero();
    let mut is_pair = false;
    for term in terms {
        still_wanted(graph)?;
        held = plus(term, &held)?;
        if is_pair {
            sums.push(held);
            held = N::zero();
        }
        is_pair = !is_pair;
    }
    sums.push(held);
    Ok(sums)
}
