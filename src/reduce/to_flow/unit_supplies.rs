//! Assignment: each left node sends one unit and each right node takes one. A hub stands in for the
//! nodes that the smaller side lacks, or in a partial assignment for any partner.

use super::helpers::{AsFlow, Evidence, ToFlow};
use crate::model::{
    Arc, ArcId, Detail, Error, Goal, Network, NodeId, Number, Question, Values, members, neighbours,
};

pub fn apply(graph: &Network, left: &[NodeId], goal: Goal, partial: bool) -> Result<ToFlow, Error> {
    let is_left = graph.node_set(left);
    graph.ensure_room_for_copy()?;
    let mut reduction = ToFlow::of(graph, read);
    let reduced = &mut reduction.network;
    reduced.supply = is_left.iter().map(|&left| if left { 1 } else { -1 }.into()).collect();
    // Arcs are unlimited, so that a cut is a set with all its partners.
    reduced.set_open(vec![true; graph.arc_count()]);
    if goal == Goal::Greatest {
        reduced.cost = graph.cost.iter().map(|cost| -cost).collect();
    }
    let is_astray = |ends: &[u32; 2]| ends.map(|node| is_left[node as usize]) != [true, false];
    if let Some(id) = graph.ends.iter().position(is_astray).map(ArcId::new) {
        bail!("{id:?} does not lead from a left node to a right one");
    }
    let surplus = reduced.supply.sum();
    let must_match = if partial { vec![false; is_left.len()] } else { smaller_side(&is_left) };
    // One more pair always wins.
    let penalty = if partial { reduced.above_any_path() } else { Number::ZERO };
    if partial || surplus != 0 {
        let hub = reduction.add_hub();
        for node in (0..is_left.len()).filter(|&node| !must_match[node]).map(NodeId::new) {
            let helper = match is_left[node.index()] {
                true => Arc::new(node, hub).cost(&penalty),
                false => Arc::new(hub, node),
            };
            reduction.add_helper(helper, node)?;
        }
    }
    Ok(reduction)
}

fn read(AsFlow { posed, .. }: AsFlow, evidence: Evidence) -> Detail {
    match (posed.question, evidence) {
        (_, Evidence::Optimum { flow, .. }) => {
            // Another solver's flow may be 0 or 1 only within a tolerance.
            let is_matched = |arc: &ArcId| flow.column.at(arc.index()).to_f64_roughly() > 0.5;
            Detail::Matching(flow.used().filter(is_matched).collect())
        }
        (Question::Assignment { left, .. }, Evidence::Multipliers(multipliers)) => {
            crowded(posed.graph, &posed.graph.node_set(left), multipliers)
        }
        _ => Detail::None,
    }
}

fn crowded(graph: &Network, left: &[bool], multipliers: &Values<NodeId>) -> Detail {
    // The cut's higher side has more left nodes than right, and its lower side more right than left.
    let top = multipliers.iter().fold(Number::ZERO, Number::max);
    let tight = multipliers.iter().zip(left).map(|(y, &left)| (y == top) == left);
    let crowded: Vec<bool> =
        tight.zip(smaller_side(left)).map(|(tight, must_match)| tight && must_match).collect();
    Detail::TooFewPartners { nodes: members(&crowded), partners: neighbours(graph, &crowded) }
}

/// Per node: whether it is on the smaller side, or on the left if the two are equal.
fn smaller_side(is_left: &[bool]) -> Vec<bool> {
    let left_is_smaller = 2 * is_left.iter().filter(|&&left| left).count() <= is_left.len();
    is_left.iter().map(|&left| left == left_is_smaller).collect()
}
