//! A clustering as plain data.

use crate::Exact;

/// A snapshot of a clustered spanning tree of the expanded graph G′.
#[derive(Clone, Debug)]
pub struct Clustering {
    /// The order z of the finest partition.
    pub order: usize,
    /// The vertices of G′.
    pub vertices: Vec<Vertex>,
    /// The edges of G′.
    pub edges: Vec<Edge>,
    /// The partitions, finest first.
    pub levels: Vec<Level>,
}

/// A vertex of G′.
#[derive(Clone, Debug)]
pub struct Vertex {
    /// The node of G that it is part of.
    pub node: usize,
    /// The stored distance to it from the reference point of its basic cluster.
    pub distance: Exact,
}

/// An edge of G′. An open edge points the way in which it may enter the tree.
#[derive(Clone, Debug)]
pub struct Edge {
    /// One end.
    pub from: usize,
    /// The other end.
    pub to: usize,
    /// The length from `from` to `to`; the way back has the opposite sign.
    pub length: Exact,
    /// The arc of G that it is; `None` for a path edge inside an expanded node.
    pub arc: Option<usize>,
    /// Its part in the tree.
    pub role: Role,
}

/// An edge's part in the tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// In the tree.
    Tree,
    /// Outside the tree, and may enter.
    Open,
    /// Outside the tree, and may not enter.
    Closed,
}

/// One partition, with its level of both topology trees.
#[derive(Clone, Debug)]
pub struct Level {
    /// The clusters.
    pub clusters: Vec<Cluster>,
    /// The pairs of clusters that store an edge. `None` if the 2-dimensional tree starts on a
    /// higher level.
    pub pairs: Option<Vec<Pair>>,
}

/// A node of the topology tree.
#[derive(Clone, Debug)]
pub struct Cluster {
    /// Vertices on the finest level; above it, clusters of the level below.
    pub members: Vec<usize>,
    /// The cluster above, and the stored distance from its reference point to this one's.
    pub parent: Option<(usize, Exact)>,
    /// The vertex that is its reference point.
    pub reference: usize,
    /// The tree edges with one end in it.
    pub boundary: Vec<Boundary>,
}

/// A tree edge that leaves a cluster.
#[derive(Clone, Debug)]
pub struct Boundary {
    /// Its vertex inside the cluster.
    pub inner: usize,
    /// Its vertex outside.
    pub outer: usize,
    /// The cluster of `outer`.
    pub neighbour: usize,
    /// The stored distance from this cluster's reference point to the neighbour's.
    pub distance: Exact,
}

/// A node of the 2-dimensional topology tree.
#[derive(Clone, Debug)]
pub struct Pair {
    /// The cluster that the edge leaves.
    pub from: usize,
    /// The cluster that the edge reaches, which may be the same one.
    pub to: usize,
    /// The open arc that is first by (`length`, arc).
    pub arc: usize,
    /// The length of the path from one reference point through the arc to the other.
    pub length: Exact,
}
