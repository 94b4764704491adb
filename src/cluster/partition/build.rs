//! The first partition, grown greedily from the leaves up in O(m) time.

use super::case::Case;
use super::clusters::{Partition, degrees_allow};
use crate::cluster::NONE;
use crate::cluster::expansion::{Edge, Expansion};
use crate::cluster::slots::Slots;
use crate::model::Int;

impl<N: Int> Partition<N> {
    /// A restricted partition of order `order`, with every cluster marked as changed.
    pub fn new(expansion: Expansion<N>, order: usize) -> Partition<N> {
        let vertices = expansion.vertex_count() as u32;
        let (preorder, parent) = preorder(&expansion);
        let joins_parent = grow(&expansion, order, &preorder, &parent);
        let mut partition = Partition {
            expansion,
            order,
            slots: Slots::default(),
            clusters: Vec::new(),
            runs: Vec::new(),
            places: Vec::new(),
            free_runs: Vec::new(),
            far: vec![NONE; vertices as usize],
            cases: [0; Case::COUNT],
            steps: 0,
            reordered: Vec::new(),
        };

        let mut owner = vec![NONE; vertices as usize];
        for &vertex in &preorder {
            let (index, above) = (vertex as usize, parent[vertex as usize]);
            if joins_parent[index] {
                owner[index] = owner[above as usize];
            } else {
                owner[index] = partition.new_cluster();
                if above != NONE {
                    let up = Edge { inner: vertex, outer: above };
                    partition.clusters[owner[index] as usize].boundary.push(up);
                    partition.clusters[owner[above as usize] as usize].boundary.push(up.reversed());
                }
            }
            partition.clusters[owner[index] as usize].size += 1;
        }
        let mut start = 0;
        for end in 1..=vertices {
            let cluster = owner[start as usize];
            if !partition.expansion.continues(end) || owner[end as usize] != cluster {
                partition.new_run(start..end, cluster);
                start = end;
            }
        }
        for &vertex in &preorder {
            let up = Edge { inner: vertex, outer: parent[vertex as usize] };
            if !joins_parent[vertex as usize] {
                partition.list_run(vertex);
            } else if partition.expansion.dart_of(up).is_some() {
                partition.list_run(vertex);
                partition.hang(up);
            }
        }
        partition.finish();
        partition
    }

    /// Adds the run of a vertex to its cluster's list.
    fn list_run(&mut self, vertex: u32) {
        let (run, id) = (self.run_of(vertex), self.cluster_of(vertex));
        self.clusters[id as usize].runs.push(run);
    }

    /// Makes the run at the outer end of an edge of G the parent of that at its inner end.
    fn hang(&mut self, edge: Edge) {
        let [child, parent] = [edge.inner, edge.outer].map(|vertex| self.run_of(vertex));
        let up = self.expansion.dart(edge.inner);
        (self.runs[child as usize].parent, self.runs[child as usize].up) = (parent, up);
        self.places[child as usize].distance =
            self.place(parent).distance.minus(&self.expansion.length(up));
    }
}

/// The tree's vertices, parents first, and each one's parent.
fn preorder<N: Int>(expansion: &Expansion<N>) -> (Vec<u32>, Vec<u32>) {
    let mut parent = vec![NONE; expansion.vertex_count()];
    let mut order = Vec::with_capacity(parent.len());
    let mut waiting = vec![0];
    while let Some(vertex) = waiting.pop() {
        order.push(vertex);
        for child in expansion.neighbours(vertex) {
            if child != parent[vertex as usize] {
                parent[child as usize] = vertex;
                waiting.push(child);
            }
        }
    }
    (order, parent)
}

/// Per vertex: whether it is in its parent's cluster. Conditions 1 to 3 hold for the result, and
/// condition 4 but for O(1) clusters at the root. That matters: rows are as long as the greatest id
/// that a cluster has ever had.
fn grow<N: Int>(
    expansion: &Expansion<N>,
    order: usize,
    preorder: &[u32],
    parent: &[u32],
) -> Vec<bool> {
    // Of the cluster whose top vertex this is.
    let mut size = vec![1_u32; parent.len()];
    let mut degree: Vec<u8> =
        (0..parent.len() as u32).map(|vertex| expansion.neighbours(vertex).count() as u8).collect();
    let mut joins_parent = vec![false; parent.len()];
    for &vertex in preorder.iter().rev() {
        // Taking in a leaf cluster lowers the degree, which may admit a child that was turned away.
        for child in expansion.neighbours(vertex).chain(expansion.neighbours(vertex)) {
            let (child, above) = (child as usize, vertex as usize);
            if parent[child] == vertex
                && !joins_parent[child]
                && (size[child] + size[above]) as usize <= order
                && degrees_allow(degree[child].into(), degree[above].into())
            {
                joins_parent[child] = true;
                size[above] += size[child];
                degree[above] = degree[above] + degree[child] - 2;
            }
        }
    }
    joins_parent
}
