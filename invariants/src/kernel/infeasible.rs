//! The check that no flow is feasible.

use super::graph::{has_length, still_wanted};
use super::number::{minus, plus, times};
use super::{Fault, Graph, Listed, Number, Question, pose, posed_arc, range};

/// Checks that the Farkas vector `multipliers` proves that no flow is feasible. Returns the shortfall: by how much the
/// nodes want more than the arcs can carry.
pub fn infeasible<N: Number>(
    graph: &impl Graph<N>,
    question: &Question<N>,
    multipliers: &[N],
) -> Result<N, Fault<N>> {
    let surplus = pose(graph, question)?;
    has_length(Listed::Multipliers, multipliers.len(), graph.node_count())?;
    let wanted = least_wanted(graph, question, &surplus, multipliers)?;
    let shortfall = minus(&wanted, &most_carried(graph, question, multipliers)?)?;
    if shortfall <= N::zero() {
        return Err(Fault::NoShortfall(shortfall));
    }
    // What is reached can be fed, so this shows only that the hint was wrong.
    if let Question::ShortestPaths { .. } = *question {
        return Err(Fault::OtherNodes);
    }
    Ok(shortfall)
}

/// The least that Σ y·net can be within the ranges.
fn least_wanted<N: Number>(
    graph: &impl Graph<N>,
    question: &Question<N>,
    surplus: &N,
    y: &[N],
) -> Result<N, Fault<N>> {
    let mut wanted = N::zero();
    for node in 0..graph.node_count() {
        still_wanted(graph)?;
        let allowed = range(graph, question, surplus, node)?;
        let multiplier = &y[node];
        if *multiplier != N::zero() {
            let end = if *multiplier > N::zero() { allowed.least } else { allowed.most };
            let net = end.ok_or(Fault::UnlimitedNode(node))?;
            wanted = plus(&wanted, &times(multiplier, &net)?)?;
        }
    }
    Ok(wanted)
}

/// The most that Σ (y\[from\] − gain·y\[to\])·x can be within the bounds.
fn most_carried<N: Number>(
    graph: &impl Graph<N>,
    question: &Question<N>,
    y: &[N],
) -> Result<N, Fault<N>> {
    let mut carried = N::zero();
    for index in 0..graph.arc_count() {
        let arc = posed_arc(graph, question, index)?;
        let weight = minus(&y[arc.from], &times(&arc.gain, &y[arc.to])?)?;
        if weight > N::zero() && !arc.is_limited {
            return Err(Fault::UnlimitedArc(index));
        }
        let bound = if weight > N::zero() { arc.capacity } else { arc.lower };
        carried = plus(&carried, &times(&weight, &bound)?)?;
    }
    Ok(carried)
}
