//! Checks of the structures in section 2 of the paper, and of what section 3 stores in them.

mod expansion;
mod partition;
mod snapshot;
mod topology;

pub use expansion::expands;
pub use snapshot::{Boundary, Cluster, Clustering, Edge, Level, Pair, Role, Vertex};

use crate::audit::rooted::Rooted;
use crate::violation::require;
use crate::{Exact, Place, Violation};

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
