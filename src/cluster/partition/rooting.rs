//! The tree of runs inside a cluster: moving its root, and taking off a subtree.
//!
//! Each takes a step per run, and reads nothing but the runs. A search of the expansion would miss
//! the cache several times for each.

use super::clusters::{Partition, Run};
use crate::cluster::{Dart, NONE};
use crate::model::Int;

impl<N: Int> Partition<N> {
    /// Makes `root` the first run of its cluster, and measures depths and distances from it.
    pub(super) fn reroot(&mut self, root: u32) {
        let Partition { clusters, runs, places, reordered, steps, .. } = self;
        let listed = &mut clusters[places[root as usize].cluster as usize].runs;
        *steps += listed.len() as u64;

        // The way up from the new root turns round and comes first. All other runs keep their parents.
        reordered.clear();
        let (mut id, mut parent, mut up) = (root, NONE, Dart::NONE);
        while id != NONE {
            let run = &mut runs[id as usize];
            let (old_parent, old_up) = (run.parent, run.up);
            (run.parent, run.up, run.depth) = (parent, up, NONE);
            reordered.push(id);
            (id, parent, up) = (old_parent, id, old_up.reversed());
        }
        reordered.extend(listed.iter().filter(|&&id| runs[id as usize].depth != NONE));
        listed.clone_from(reordered);

        let origin = std::mem::replace(&mut places[root as usize].distance, N::ZERO);
        runs[root as usize].depth = 0;
        for &id in &listed[1..] {
            runs[id as usize].depth = runs[runs[id as usize].parent as usize].depth + 1;
            places[id as usize].distance = places[id as usize].distance.minus(&origin);
        }
    }

    /// Makes a new cluster of `top` and the runs below it, with their boundary edges. Their depths and
    /// distances are still from the old root.
    pub(super) fn carve(&mut self, top: u32) -> u32 {
        let old_id = self.place(top).cluster;
        let new_id = self.new_cluster();
        self.slots.mark(old_id);
        let mut old = std::mem::take(&mut self.clusters[old_id as usize]);
        let mut new = std::mem::take(&mut self.clusters[new_id as usize]);
        self.steps += old.runs.len() as u64;
        old.runs.retain(|&id| {
            let Run { vertices, parent, .. } = &self.runs[id as usize];
            let is_below = *parent != NONE && self.places[*parent as usize].cluster == new_id;
            let moves = id == top || is_below;
            if moves {
                self.places[id as usize].cluster = new_id;
                new.size += vertices.len();
                new.runs.push(id);
            }
            !moves
        });
        old.size -= new.size;
        let top = &mut self.runs[top as usize];
        (top.parent, top.up) = (NONE, Dart::NONE);
        new.boundary
            .extend(old.boundary.extract_if(.., |edge| self.cluster_of(edge.inner) == new_id));
        self.clusters[old_id as usize] = old;
        self.clusters[new_id as usize] = new;
        new_id
    }
}
