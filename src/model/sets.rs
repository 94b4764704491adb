//! Sets of nodes, each as a flag per node.

use super::{ArcId, Network, NodeId};

/// The indices of the flags that are set. Each is written, and then kept or not, since a branch would be a matter of chance.
#[inline(always)]
pub fn flagged<Id: Copy>(flags: impl Iterator<Item = bool>, id: impl Fn(usize) -> Id) -> Vec<Id> {
    const RUN: usize = 256;
    let (mut found, mut run, mut count) = (Vec::new(), [id(0); RUN], 0);
    for (index, is_set) in flags.enumerate() {
        run[count] = id(index);
        count += usize::from(is_set);
        if count == RUN {
            found.extend(run);
            count = 0;
        }
    }
    found.extend(&run[..count]);
    found
}

pub fn members(set: &[bool]) -> Vec<NodeId> {
    flagged(set.iter().copied(), NodeId::new)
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
    let leaves = |&[from, to]: &[u32; 2]| side[from as usize] & !side[to as usize];
    flagged(graph.ends.iter().map(leaves), ArcId::new)
}
