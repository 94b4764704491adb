//! A spanning forest of the arcs that are at neither bound. Each of those has the reduced cost 0 in every proof, so
//! the potentials of a tree can only move together.

use std::ops::Range;

use super::residual::Residual;
use crate::analysis::grouped::Grouped;
use crate::cluster::Dart;
use crate::model::NodeId;

const UNPLACED: usize = usize::MAX;

pub struct Forest {
    /// The nodes in preorder, so that each subtree is a range of *places*.
    pub order: Vec<usize>,
    /// The places of each tree. A node with no balance is the root of its own.
    pub trees: Vec<Range<usize>>,
    /// Per node: its place, its tree, the dart from its parent, and the size of its subtree.
    pub place: Vec<usize>,
    pub tree: Vec<usize>,
    pub from_parent: Vec<Option<Dart>>,
    size: Vec<usize>,
}

impl Forest {
    pub fn of(residual: &Residual) -> Forest {
        let nodes = residual.node_count();
        let is_ground = |node: usize| residual.network.is_free(NodeId::new(node));
        let free = residual.room.darts().filter(|dart| residual.room.is_free(dart.edge()));
        let leaving = Grouped::new(nodes, free.map(|dart| (residual.tail(dart), dart)));
        let mut forest = Forest {
            order: Vec::with_capacity(nodes),
            trees: Vec::new(),
            place: vec![UNPLACED; nodes],
            tree: vec![0; nodes],
            from_parent: vec![None; nodes],
            size: vec![1; nodes],
        };
        for root in (0..nodes).filter(|&node| is_ground(node)).chain(0..nodes) {
            let (start, mut waiting) = (forest.order.len(), vec![(root, None)]);
            while let Some((node, dart)) = waiting.pop() {
                if forest.place[node] != UNPLACED || (node != root && is_ground(node)) {
                    continue;
                }
                forest.place[node] = forest.order.len();
                forest.tree[node] = forest.trees.len();
                forest.from_parent[node] = dart;
                forest.order.push(node);
                waiting.extend(leaving.of(node).iter().map(|&on| (residual.head(on), Some(on))));
            }
            forest.trees.extend(Some(start..forest.order.len()).filter(|tree| !tree.is_empty()));
        }
        for &node in forest.order.iter().rev() {
            if let Some(dart) = forest.from_parent[node] {
                forest.size[residual.tail(dart)] += forest.size[node];
            }
        }
        forest
    }

    /// The places of the subtree that hangs from an arc; `None` if that is not in the forest.
    pub fn below(&self, residual: &Residual, arc: usize) -> Option<Range<usize>> {
        let hangs = |&node: &usize| self.from_parent[node].is_some_and(|dart| dart.edge() == arc);
        let child = residual.ends[arc].map(|node| node as usize).into_iter().find(hangs)?;
        Some(self.place[child]..self.place[child] + self.size[child])
    }
}
