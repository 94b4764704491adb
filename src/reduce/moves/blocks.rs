//! The *blocks* of a graph, by Hopcroft and Tarjan's search: two edges are in one block just if a simple cycle has both.

use crate::cluster::NONE;

/// A node of the search's path.
struct Visit {
    node: u32,
    /// The edge from its parent.
    edge: u32,
    /// The least depth that an edge from its subtree leads to.
    lowest: u32,
}

/// Per edge: the number of its block, which is that of one of its edges. A loop is a block, and so is a bridge.
pub fn blocks(nodes: usize, ends: &[[u32; 2]]) -> Vec<u32> {
    // Each node's ends of edges, as a linked list.
    let (mut first, mut next) = (vec![NONE; nodes], vec![NONE; 2 * ends.len()]);
    for (end, &node) in (0..).zip(ends.as_flattened()) {
        next[end as usize] = std::mem::replace(&mut first[node as usize], end);
    }
    let mut blocks: Vec<u32> = (0..ends.len() as u32).collect();
    let (mut depths, mut path, mut open) = (vec![NONE; nodes], Vec::new(), Vec::new());
    for &[root, _] in ends {
        if depths[root as usize] == NONE {
            depths[root as usize] = 0;
            path.push(Visit { node: root, edge: NONE, lowest: 0 });
        }
        while let Some(visit) = path.last_mut() {
            let (end, depth) = (first[visit.node as usize], depths[visit.node as usize]);
            if end != NONE {
                first[visit.node as usize] = next[end as usize];
                let (edge, other) = (end / 2, ends.as_flattened()[end as usize ^ 1]);
                if depths[other as usize] == NONE {
                    depths[other as usize] = depth + 1;
                    open.push(edge);
                    path.push(Visit { node: other, edge, lowest: depth + 1 });
                } else if depths[other as usize] < depth && edge != visit.edge {
                    visit.lowest = visit.lowest.min(depths[other as usize]);
                    open.push(edge);
                }
                continue;
            }
            let Visit { edge, lowest, .. } = *visit;
            path.pop();
            let Some(parent) = path.last_mut() else { break };
            parent.lowest = parent.lowest.min(lowest);
            // If no edge leads round the parent, the block of the edge from it is complete.
            if lowest + 1 >= depth {
                let start = open.iter().rposition(|&other| other == edge).unwrap_or(0);
                open.drain(start..).for_each(|member| blocks[member as usize] = edge);
            }
        }
    }
    blocks
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Whether the edges stay joined without this node. Their own ends there do not count.
    fn are_joined(ends: &[[u32; 2]], [one, other]: [usize; 2], without: u32) -> bool {
        let mut reached: Vec<u32> = ends[one].into_iter().filter(|&end| end != without).collect();
        for _ in ends {
            for edge in ends.iter().filter(|edge| !edge.contains(&without)) {
                if reached.contains(&edge[0]) != reached.contains(&edge[1]) {
                    reached.extend(edge);
                }
            }
        }
        ends[other].iter().any(|end| reached.contains(end))
    }

    #[test]
    fn two_edges_share_a_block_just_if_no_node_parts_them() {
        let rng = &mut fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let ends: Vec<_> = (0..rng.u32(..11)).map(|_| [rng.u32(..7), rng.u32(..7)]).collect();
            let found = blocks(7, &ends);
            for one in 0..ends.len() {
                for other in 0..one {
                    let is_shared = (0..7).all(|node| are_joined(&ends, [one, other], node));
                    assert_eq!(found[one] == found[other], is_shared, "{ends:?}");
                }
            }
        }
    }
}
