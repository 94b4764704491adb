//! Depth-first search of a graph.

use crate::cluster::{Dart, NONE};
use crate::model::{ArcId, Network, NodeId};

/// Per node: whether the usable darts lead to it from `start`, and the arc by which they first do.
pub fn search(
    graph: &Network,
    start: NodeId,
    usable: impl Fn(Dart) -> bool,
) -> (Vec<bool>, Vec<Option<ArcId>>) {
    let (nodes, ends) = (graph.node_count(), &graph.ends);
    // The usable darts of a node are a linked list, in rising order.
    let (mut first, mut next) = (vec![NONE; nodes], vec![NONE; 2 * ends.len()]);
    for dart in (0..next.len() as u32).rev().map(Dart).filter(|&dart| usable(dart)) {
        next[dart.index()] = std::mem::replace(&mut first[dart.tail(ends) as usize], dart.0);
    }
    let (mut reached, mut parents) = (vec![false; nodes], vec![None; nodes]);
    let mut waiting = vec![(start.index(), None)];
    while let Some((node, parent)) = waiting.pop() {
        if reached.get(node) == Some(&false) {
            (reached[node], parents[node]) = (true, parent);
            let mut dart = Dart(first[node]);
            while dart != Dart::NONE {
                let head = dart.head(ends) as usize;
                waiting.extend((!reached[head]).then(|| (head, Some(ArcId::new(dart.edge())))));
                dart = Dart(next[dart.index()]);
            }
        }
    }
    (reached, parents)
}

/// Per node: whether the usable arcs lead to it from `source`, and the one by which they first do.
pub fn reach(
    graph: &Network,
    source: NodeId,
    usable: impl Fn(ArcId) -> bool,
) -> (Vec<bool>, Vec<Option<ArcId>>) {
    search(graph, source, |dart| !dart.is_backward() && usable(ArcId::new(dart.edge())))
}
