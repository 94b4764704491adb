//! The graph G as the tree structures take it.

use crate::model::Int;

/// No index.
pub const NONE: u32 = u32::MAX;

/// An edge with a direction. Darts are ordered as their edges are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Dart(pub u32);

impl Dart {
    /// No dart.
    pub const NONE: Dart = Dart(NONE);

    /// An edge from its first end to its second, or `backward`.
    #[inline]
    pub fn new(edge: usize, backward: bool) -> Dart {
        Dart(2 * edge as u32 + u32::from(backward))
    }

    /// The edge.
    #[inline]
    pub fn edge(self) -> usize {
        self.index() / 2
    }

    /// Whether it runs from the edge's second end to its first.
    #[inline]
    pub fn is_backward(self) -> bool {
        self.0 % 2 == 1
    }

    /// The same edge in the other direction.
    #[inline]
    pub fn reversed(self) -> Dart {
        Dart(self.0 ^ 1)
    }

    /// Its place in a list of all darts.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// The node that it leaves.
    #[inline]
    pub fn tail(self, ends: &[[u32; 2]]) -> u32 {
        ends.as_flattened()[self.index()]
    }

    /// The node that it reaches.
    #[inline]
    pub fn head(self, ends: &[[u32; 2]]) -> u32 {
        self.reversed().tail(ends)
    }

    /// Its length, given that of each edge.
    #[inline]
    pub fn length<N: Int>(self, lengths: &[N]) -> N {
        lengths[self.edge()].negated_if(self.is_backward())
    }
}

/// An edge's part in the spanning tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// In the tree.
    Tree,
    /// Outside the tree, and may enter in this direction.
    Nonbasic(Dart),
    /// Outside the tree, and may not enter.
    Fixed,
}

/// A graph with at least one edge, and a spanning tree of it.
#[derive(Clone, Debug)]
pub struct Graph<'a, N> {
    /// The number of nodes.
    pub nodes: usize,
    /// The node toward which paths meet.
    pub root: u32,
    /// Per edge.
    pub ends: &'a [[u32; 2]],
    /// Per edge, from its first end to its second.
    pub lengths: &'a [N],
    /// A positive bound on the absolute length of every edge and every tree path, now and after
    /// any swap.
    pub span: N,
    /// Per edge.
    pub roles: Vec<Role>,
    /// Per dart.
    pub residuals: Vec<N>,
}

/// A forest, walked once from its roots in O(n) time.
#[derive(Clone)]
pub struct Rooted {
    /// Per node: the dart to its parent, or [`Dart::NONE`].
    pub up: Vec<Dart>,
    /// The nodes that were reached, in depth-first preorder.
    pub order: Vec<u32>,
}

impl Rooted {
    /// Walks the forest of `edges` from each of `roots` that is not yet reached.
    pub fn new(
        nodes: usize,
        ends: &[[u32; 2]],
        edges: impl IntoIterator<Item = usize>,
        roots: impl IntoIterator<Item = u32>,
    ) -> Rooted {
        let edges: Vec<usize> = edges.into_iter().collect();
        // Each node's darts and their heads, side by side, the last first. A linked list would make each step wait for the last.
        let mut first = vec![0_u32; nodes + 1];
        edges.iter().flat_map(|&edge| ends[edge]).for_each(|node| first[node as usize] += 1);
        (1..first.len()).for_each(|node| first[node] += first[node - 1]);
        let mut darts = vec![(Dart::NONE, NONE); 2 * edges.len()];
        for edge in edges {
            for dart in [Dart::new(edge, false), Dart::new(edge, true)] {
                let first = &mut first[dart.tail(ends) as usize];
                *first -= 1;
                darts[*first as usize] = (dart, dart.head(ends));
            }
        }
        let mut rooted = Rooted { up: vec![Dart::NONE; nodes], order: Vec::with_capacity(nodes) };
        let mut seen = vec![false; nodes];
        let mut waiting = Vec::new();
        for root in roots {
            if !std::mem::replace(&mut seen[root as usize], true) {
                waiting.push(root);
            }
            while let Some(node) = waiting.pop() {
                rooted.order.push(node);
                let own = first[node as usize] as usize..first[node as usize + 1] as usize;
                for &(dart, child) in &darts[own] {
                    if !std::mem::replace(&mut seen[child as usize], true) {
                        rooted.up[child as usize] = dart.reversed();
                        waiting.push(child);
                    }
                }
            }
        }
        rooted
    }

    /// Each node that has a parent, with its dart up; parents come before their children.
    pub fn descending(&self) -> impl DoubleEndedIterator<Item = (usize, Dart)> + '_ {
        let darts = self.order.iter().map(|&node| (node as usize, self.up[node as usize]));
        darts.filter(|&(_, dart)| dart != Dart::NONE)
    }

    /// Per node: the length of the path to it from its root.
    pub fn distances<N: Int>(&self, ends: &[[u32; 2]], lengths: &[N]) -> Vec<N> {
        let mut distance = vec![N::ZERO; self.up.len()];
        for (node, up) in self.descending() {
            distance[node] = distance[up.head(ends) as usize].minus(&up.length(lengths));
        }
        distance
    }
}
