//! Section 2: the expansion of G into a graph G′ of degree at most 3.
//!
//! A node of degree Δ becomes a path of Δ vertices, one for each dart that leaves it. (The paper
//! makes do with Δ − 2 by giving each end of the path two edges; with one each, a vertex *is* a
//! dart.) A node's vertices have consecutive numbers, so the path edges need no storage, have
//! length 0, and never leave the tree. So z vertices have at most z non-tree edges.

use super::{Dart, Graph, Role};
use crate::model::Int;

/// The graph G′ and its spanning tree.
pub struct Expansion<N> {
    /// Per node, and one more: its first vertex.
    first: Vec<u32>,
    /// Per vertex: the dart of G that leaves it.
    dart: Vec<Dart>,
    /// Per vertex: the other end of that dart.
    opposite: Vec<u32>,
    /// Per dart: the vertex that it leaves.
    vertex: Vec<u32>,
    /// The vertices that start a node's path, and one past the last vertex.
    starts: Bits,
    /// The vertices whose dart is in the tree.
    in_tree: Bits,
    /// Per edge of G, times 2^`scale`.
    lengths: Vec<N>,
}

/// A tree edge of G′, seen from one side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    pub inner: u32,
    pub outer: u32,
}

impl Edge {
    pub fn reversed(self) -> Edge {
        Edge { inner: self.outer, outer: self.inner }
    }
}

impl<N: Int> Expansion<N> {
    /// Expands `graph`, with every length multiplied by 2^`scale`.
    pub fn new(graph: &Graph<N>, scale: u32) -> Expansion<N> {
        let tails = graph.ends.as_flattened();
        let mut first = vec![0_u32; graph.nodes + 1];
        tails.iter().for_each(|&node| first[node as usize] += 1);
        let mut total = 0;
        for count in &mut first {
            total += *count;
            *count = total;
        }
        let mut dart = vec![Dart::NONE; tails.len()];
        let mut vertex = vec![0; tails.len()];
        for (index, &node) in tails.iter().enumerate().rev() {
            first[node as usize] -= 1;
            vertex[index] = first[node as usize];
            dart[vertex[index] as usize] = Dart(index as u32);
        }
        let mut starts = Bits::new(tails.len());
        first.iter().for_each(|&vertex| starts.set(vertex, true));
        let mut expansion = Expansion {
            opposite: dart.iter().map(|dart| vertex[dart.reversed().index()]).collect(),
            lengths: graph.lengths.iter().map(|length| length.shifted_up(scale)).collect(),
            in_tree: Bits::new(tails.len()),
            first,
            dart,
            vertex,
            starts,
        };
        for (edge, &role) in graph.roles.iter().enumerate() {
            expansion.set_in_tree(edge, role == Role::Tree);
        }
        expansion
    }

    pub fn vertex_count(&self) -> usize {
        self.dart.len()
    }

    /// The first vertex of a node of G.
    pub fn first_vertex(&self, node: u32) -> u32 {
        self.first[node as usize]
    }

    /// The node of G that a vertex is part of. Takes O(log n) time.
    pub fn node(&self, vertex: u32) -> usize {
        self.first.partition_point(|&first| first <= vertex) - 1
    }

    #[inline]
    pub fn dart(&self, vertex: u32) -> Dart {
        self.dart[vertex as usize]
    }

    #[inline]
    pub fn opposite(&self, vertex: u32) -> u32 {
        self.opposite[vertex as usize]
    }

    /// A dart of G as an edge of G′.
    pub fn edge(&self, dart: Dart) -> Edge {
        Edge { inner: self.vertex[dart.index()], outer: self.vertex[dart.reversed().index()] }
    }

    /// Whether a path edge joins `vertex − 1` and `vertex`.
    #[inline]
    pub fn continues(&self, vertex: u32) -> bool {
        !self.starts.get(vertex)
    }

    /// The dart of G that a tree edge is; `None` for a path edge.
    pub fn dart_of(&self, edge: Edge) -> Option<Dart> {
        let on_path =
            edge.inner.abs_diff(edge.outer) == 1 && self.continues(edge.inner.max(edge.outer));
        (!on_path).then(|| self.dart(edge.inner))
    }

    #[inline]
    pub fn length(&self, dart: Dart) -> N {
        dart.length(&self.lengths)
    }

    pub fn is_in_tree(&self, vertex: u32) -> bool {
        self.in_tree.get(vertex)
    }

    pub fn set_in_tree(&mut self, edge: usize, in_tree: bool) {
        let Edge { inner, outer } = self.edge(Dart::new(edge, false));
        self.in_tree.set(inner, in_tree);
        self.in_tree.set(outer, in_tree);
    }

    /// The neighbours of a vertex in the tree.
    pub fn neighbours(&self, vertex: u32) -> impl Iterator<Item = u32> + use<N> {
        let before = self.continues(vertex).then(|| vertex - 1);
        let after = self.continues(vertex + 1).then_some(vertex + 1);
        let across = self.is_in_tree(vertex).then(|| self.opposite(vertex));
        [across, before, after].into_iter().flatten()
    }
}

/// A set of the numbers from 0 to a greatest one.
struct Bits(Vec<u64>);

impl Bits {
    fn new(greatest: usize) -> Bits {
        Bits(vec![0; greatest / 64 + 1])
    }

    #[inline]
    fn get(&self, index: u32) -> bool {
        self.0[index as usize / 64] >> (index % 64) & 1 == 1
    }

    fn set(&mut self, index: u32, value: bool) {
        if self.get(index) != value {
            self.0[index as usize / 64] ^= 1 << (index % 64);
        }
    }
}
