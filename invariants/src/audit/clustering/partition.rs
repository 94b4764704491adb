//! Definition 1: the restricted partition of order z.

use crate::violation::require;
use crate::{Place, Violation};

/// Checks that `clusters` are a restricted partition of a tree on `members` vertices. Returns the
/// cluster of each vertex.
pub(super) fn restricted(
    level: usize,
    clusters: &[&[usize]],
    members: usize,
    tree: &[[usize; 2]],
    order: usize,
) -> Result<Vec<usize>, Violation> {
    let place = |cluster| Place::Cluster(level, cluster);
    let mut owner = vec![None; members];
    for (index, cluster) in clusters.iter().enumerate() {
        require!(!cluster.is_empty(), Partition, place(index), "it is empty");
        for &member in *cluster {
            let free = owner.get(member) == Some(&None);
            require!(free, Partition, place(index), "member {member} is taken or does not exist");
            owner[member] = Some(index);
        }
    }
    let owner: Vec<usize> = owner.into_iter().flatten().collect();
    require!(owner.len() == members, Partition, Place::Whole, "level {level} misses a member");

    let size: Vec<usize> = clusters.iter().map(|cluster| cluster.len()).collect();
    let mut inside = vec![0; clusters.len()];
    let mut leaving = vec![0; clusters.len()];
    let joins = || tree.iter().map(|edge| edge.map(|member| owner[member]));
    for [a, b] in joins() {
        if a == b {
            inside[a] += 1;
        } else {
            leaving[a] += 1;
            leaving[b] += 1;
        }
    }
    for (index, &size) in size.iter().enumerate() {
        let (place, leaving) = (place(index), leaving[index]);
        require!(size <= order, ClusterSize, place, "{size} members, and the order is {order}");
        // Part of a tree is connected exactly when it has one edge fewer than vertices.
        require!(inside[index] == size - 1, ClusterConnected, place, "it is in pieces");
        require!(size == 1 || leaving <= 2, ClusterDegree, place, "{leaving} edges leave it");
    }
    // Only neighbours make a connected union, and the edge between them stops being a boundary.
    for [a, b] in joins().filter(|[a, b]| a != b) {
        let fits = size[a] + size[b] <= order && leaving[a] + leaving[b] - 2 <= 2;
        require!(!fits, ClusterMaximal, Place::Pair(level, a, b), "they can be combined");
    }
    Ok(owner)
}
