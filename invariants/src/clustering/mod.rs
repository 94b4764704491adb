//! Checks of the structures in section 2 of the paper, and of what section 3 stores in them.

mod expansion;
mod partition;
mod topology;

pub use expansion::expands;

use crate::rooted::Rooted;
use crate::violation::require;
use crate::{Exact, Place, Violation};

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

/// Checks Definition 1 alone: that `tree` is one, and `clusters` a restricted partition of its vertices.
pub fn restricted_partition(
    tree: &[[usize; 2]],
    clusters: &[Vec<usize>],
    order: usize,
) -> Result<(), Violation> {
    let vertices = tree.len() + 1;
    require!(
        tree.as_flattened().iter().all(|&vertex| vertex < vertices),
        Shape,
        Place::Whole,
        "an edge ends at no vertex"
    );
    Rooted::new(
        vertices,
        0,
        &tree.iter().map(|&[from, to]| (0, (from, to, Exact::ZERO))).collect::<Vec<_>>(),
    )?;
    partition::restricted(
        0,
        &clusters.iter().map(Vec::as_slice).collect::<Vec<_>>(),
        vertices,
        tree,
        order,
    )
    .map(drop)
}

/// Checks Definitions 1 to 3, every stored distance, and every pair's stored arc.
pub fn check(clustering: &Clustering) -> Result<(), Violation> {
    let Clustering { order, vertices, edges, levels } = clustering;
    let mut degree = vec![0; vertices.len()];
    for vertex in edges.iter().flat_map(|edge| [edge.from, edge.to]) {
        require!(vertex < vertices.len(), Shape, Place::Vertex(vertex), "there is no such vertex");
        degree[vertex] += 1;
        require!(degree[vertex] <= 3, Expansion, Place::Vertex(vertex), "its degree is above 3");
    }
    let in_tree = edges.iter().filter(|edge| edge.role == Role::Tree);
    let in_tree: Vec<_> = in_tree.map(|e| (e.from, e.to, e.length.clone())).enumerate().collect();
    let distance = Rooted::new(vertices.len(), 0, &in_tree)?.distance;
    let tree: Vec<[usize; 2]> = in_tree.iter().map(|(_, (from, to, _))| [*from, *to]).collect();

    // Definition 2: each level is a restricted partition of the tree that contracting the level
    // below leaves, of order z at the bottom and 2 above.
    let mut owner: Vec<usize> = (0..vertices.len()).collect();
    let mut owners = Vec::new();
    let mut members = vertices.len();
    for (index, level) in levels.iter().enumerate() {
        let contracted = tree.iter().map(|edge| edge.map(|vertex| owner[vertex]));
        let contracted: Vec<_> = contracted.filter(|[a, b]| a != b).collect();
        let order = if index == 0 { *order } else { 2 };
        let clusters: Vec<&[usize]> =
            level.clusters.iter().map(|cluster| &cluster.members[..]).collect();
        let above = partition::restricted(index, &clusters, members, &contracted, order)?;
        owner = owner.iter().map(|&member| above[member]).collect();
        owners.push(owner.clone());
        members = level.clusters.len();
    }
    let top = levels.last().map(|level| level.clusters.len());
    require!(top == Some(1), SingleTop, Place::Whole, "the top level has {top:?} clusters");

    let truth = topology::Truth { clustering, tree, distance, owners };
    (0..levels.len()).try_for_each(|level| truth.references(level))?;
    truth.vertex_distances()?;
    (0..levels.len()).try_for_each(|level| {
        truth.parents(level)?;
        truth.boundaries(level)?;
        truth.pairs(level)
    })
}
