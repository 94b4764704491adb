//! A spanning tree, walked once from its root.

use crate::violation::require;
use crate::{Exact, Place, Violation};

/// An edge's ends, and its length from the first to the second.
pub(crate) type Edge = (usize, usize, Exact);

pub(crate) struct Rooted {
    /// Per vertex but the root: its parent, and the name of the edge to it.
    pub parent: Vec<Option<(usize, usize)>>,
    /// Per vertex: the length of the path from the root.
    pub distance: Vec<Exact>,
    /// The vertices, parents first.
    pub order: Vec<usize>,
}

impl Rooted {
    /// Checks that the named `edges`, whose ends must be below `vertices`, are a spanning tree.
    pub fn new(vertices: usize, root: usize, edges: &[(usize, Edge)]) -> Result<Rooted, Violation> {
        require!(root < vertices, Shape, Place::Node(root), "the root is not a node");
        let count = edges.len();
        require!(count == vertices - 1, Spanning, Place::Whole, "{count} edges, {vertices} nodes");
        let mut around = vec![Vec::new(); vertices];
        for (name, (from, to, length)) in edges {
            around[*from].push((*to, *name, length.clone()));
            around[*to].push((*from, *name, -length));
        }
        let mut parent = vec![None; vertices];
        let mut distance = vec![Exact::ZERO; vertices];
        let (mut order, mut waiting) = (Vec::new(), vec![root]);
        while let Some(vertex) = waiting.pop() {
            order.push(vertex);
            for (next, name, length) in &around[vertex] {
                if *next != root && parent[*next].is_none() {
                    parent[*next] = Some((vertex, *name));
                    distance[*next] = &distance[vertex] + length;
                    waiting.push(*next);
                }
            }
        }
        // n − 1 edges that reach every vertex hold no cycle.
        for (vertex, parent) in parent.iter().enumerate() {
            let reached = vertex == root || parent.is_some();
            require!(reached, Spanning, Place::Node(vertex), "the tree does not reach it");
        }
        Ok(Rooted { parent, distance, order })
    }
}
