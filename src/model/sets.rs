//! Sets of nodes, each as a flag per node.

use super::{ArcId, Network, NodeId};

pub fn members(set: &[bool]) -> Vec<NodeId> {
    (0..set.len()).filter(|&node| set[node]).map(NodeId::new).collect()
}

/// The nodes that an arc joins to one in `set`.
pub fn neighbours(graph: &Network, set: &[bool]) -> Vec<NodeId> {
    let mut neighbours = vec![false; set.len()];
    for [from, to] in graph.ends.iter().map(|ends| ends.map(|node| node as usize)) {
        neighbours[to] |= set[from];
        neighbours[from] |= set[to];
    }
    members(&neighbours)
}

pub fn arcs_leaving(graph: &Network, side: &[bool]) -> Vec<ArcId> {
    let leaves = |&arc: &usize| {
        let [from, to] = graph.ends[arc];
        side[from as usize] & !side[to as usize]
    };
    (0..graph.arc_count()).filter(leaves).map(ArcId::new).collect()
}
