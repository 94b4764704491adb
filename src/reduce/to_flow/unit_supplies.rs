//! Assignment: each left node sends a unit for each partner that it may have, and each right node takes one for each. A
//! hub stands in for what the smaller side lacks. In a partial assignment, or under a cost limit, it does so for any partner.

use super::helpers::{AsFlow, Evidence, ToFlow};
use crate::model::{
    Arc, ArcId, Column, Detail, Error, NodeId, Number, Posed, Question, Values, members, neighbours,
};

pub fn apply(problem: Posed, left: &[NodeId], partial: bool) -> Result<ToFlow, Error> {
    let Posed { graph, question, .. } = problem;
    let is_left = graph.node_set(left);
    let is_astray = |ends: &[u32; 2]| ends.map(|node| is_left[node as usize]) != [true, false];
    if let Some(id) = graph.ends.iter().position(is_astray).map(ArcId::new) {
        bail!("{id:?} does not lead from a left node to a right one");
    }
    if let Some([one, other]) = repeated_pair(problem) {
        bail!(
            "{one:?} and {other:?} are the same pair, of nodes that may both have several partners; keep one"
        );
    }
    let mut reduction = ToFlow::toward(question.goal(), graph, read)?;
    let reduced = &mut reduction.network;
    reduced.supply = supplies(problem, &is_left);
    // Arcs are unlimited wherever an end limits them, so that a cut is a set with all its partners.
    reduced.set_open(vec![true; graph.arc_count()]);
    for arc in between_several(problem) {
        reduced.unlimited[arc] = false;
        reduced.capacity.set(arc, Number::ONE);
    }
    if let Some(limit) = question.cost_limit() {
        reduced.cost = graph.cost.iter().map(|cost| question.signed(&cost - limit)).collect();
    }
    let fills_a_side = !partial && question.cost_limit().is_none();
    let surplus = reduced.supply.sum();
    let must_match = |node: usize| fills_a_side && is_left[node] == (surplus <= 0);
    // One more pair always wins.
    let penalty = if partial { reduced.above_any_path() } else { Number::ZERO };
    if !fills_a_side || surplus != 0 {
        let hub = reduction.add_hub();
        for node in (0..is_left.len()).filter(|&node| !must_match(node)).map(NodeId::new) {
            let helper = match is_left[node.index()] {
                true => Arc::new(node, hub).cost(&penalty),
                false => Arc::new(hub, node),
            };
            reduction.add_helper(helper, node)?;
        }
    }
    Ok(reduction)
}

/// Two arcs that could both be chosen, though they have the same ends.
pub fn repeated_pair(problem: Posed) -> Option<[ArcId; 2]> {
    let (mut arcs, ends) = (between_several(problem), &problem.graph.ends);
    arcs.sort_by_key(|&arc| ends[arc]);
    let same = arcs.windows(2).find(|arcs| ends[arcs[0]] == ends[arcs[1]])?;
    Some([same[0], same[1]].map(ArcId::new))
}

/// The arcs whose ends may both have several partners.
fn between_several(Posed { graph, node_capacities, .. }: Posed) -> Vec<usize> {
    let several = node_capacities.iter().filter(|(_, most)| *most > 1);
    let nodes: Vec<NodeId> = several.map(|(node, _)| *node).collect();
    if nodes.is_empty() {
        return Vec::new();
    }
    let has_several = graph.node_set(&nodes);
    let joins_such = |&arc: &usize| graph.ends[arc].iter().all(|&end| has_several[end as usize]);
    (0..graph.arc_count()).filter(joins_such).collect()
}

fn supplies(problem: Posed, is_left: &[bool]) -> Column {
    let most = problem.most_partners();
    most.iter().zip(is_left).map(|(most, &is_left)| if is_left { most } else { -most }).collect()
}

fn read(AsFlow { posed, .. }: AsFlow, evidence: Evidence) -> Detail {
    match (posed.question, evidence) {
        (_, Evidence::Optimum { flow, .. }) => {
            // Another solver's flow may be 0 or 1 only within a tolerance.
            let is_matched = |arc: &ArcId| flow.column.at(arc.index()).to_f64_roughly() > 0.5;
            Detail::Matching(flow.used().filter(is_matched).collect())
        }
        (Question::Assignment { left, .. }, Evidence::Multipliers(multipliers)) => {
            crowded(posed, &posed.graph.node_set(left), multipliers)
        }
        _ => Detail::None,
    }
}

fn crowded(problem: Posed, is_left: &[bool], multipliers: &Values<NodeId>) -> Detail {
    let supplies = supplies(problem, is_left);
    let fills_left = supplies.sum() <= 0;
    // The cut's higher side has more to send than to take, and its lower side more to take than to send.
    let top = multipliers.iter().fold(Number::ZERO, Number::max);
    let is_crowded = |(node, y): (usize, Number)| {
        is_left[node] == fills_left && (y == top) == fills_left && supplies.at(node) != 0
    };
    let crowded: Vec<bool> = multipliers.iter().enumerate().map(is_crowded).collect();
    Detail::TooFewPartners {
        nodes: members(&crowded),
        partners: neighbours(problem.graph, &crowded),
    }
}
