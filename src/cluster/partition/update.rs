//! Keeping the partition restricted under a swap, in O(z) time.
//!
//! 1. Cutting the leaving edge splits at most one cluster in two. Neither part has more boundary
//!    edges than the whole had.
//! 2. Linking the entering edge gives two clusters another boundary edge. One that now has three is
//!    split at the vertex where the paths between them meet: that vertex becomes a cluster, and
//!    each of the up to three parts around it has at most two boundary edges.
//! 3. Changed clusters merge with neighbours until condition 4 holds again. No two unchanged
//!    clusters could merge, so each changed one takes in O(1) of them.

use super::case::Case;
use super::clusters::{Cluster, Partition, degrees_allow};
use crate::cluster::Dart;
use crate::cluster::expansion::Edge;
use crate::model::Int;

impl<N: Int> Partition<N> {
    /// Replaces the tree edge `leaving` by `entering`. Every cluster that holds an end of either is
    /// marked as changed.
    pub fn swap(&mut self, entering: usize, leaving: usize) {
        self.cut(leaving);
        self.link(entering);
        self.finish();
    }

    fn cut(&mut self, leaving: usize) {
        let edge = self.expansion.edge(Dart::new(leaving, false));
        self.expansion.set_in_tree(leaving, false);
        let (near, far) = (self.cluster_of(edge.inner), self.cluster_of(edge.outer));
        if near == far {
            self.count(Case::CutInside);
            self.carve(self.run_of(edge.outer));
        } else {
            self.count(Case::CutBoundary);
            self.unbound(near, edge);
            self.unbound(far, edge.reversed());
        }
    }

    fn link(&mut self, entering: usize) {
        let edge = self.expansion.edge(Dart::new(entering, false));
        self.expansion.set_in_tree(entering, true);
        for edge in [edge, edge.reversed()] {
            let id = self.cluster_of(edge.inner);
            self.slots.mark(id);
            let cluster = &mut self.clusters[id as usize];
            cluster.boundary.push(edge);
            match cluster.boundary[..] {
                [_, _, _] if cluster.size == 1 => self.count(Case::LinkSingle),
                [a, b, c] => {
                    let meeting = self.meeting_vertex(a.inner, b.inner, c.inner);
                    self.isolate(meeting);
                }
                _ => self.count(Case::LinkPlain),
            }
        }
    }

    /// The vertex on all three paths between three vertices of one cluster.
    fn meeting_vertex(&mut self, root: u32, mut a: u32, mut b: u32) -> u32 {
        self.walk(self.run_of(root));
        let (mut run_a, mut run_b) = (self.run_of(a), self.run_of(b));
        while run_a != run_b {
            if self.run(run_a).depth < self.run(run_b).depth {
                (b, run_a, run_b) = (a, run_b, run_a);
            }
            a = self.expansion.edge(self.run(run_a).up).outer;
            run_a = self.run(run_a).parent;
            self.steps += 1;
        }
        // All three paths enter this run, which is a path itself, so they meet at the middle entry.
        let up = self.run(run_a).up;
        let c = if up == Dart::NONE { root } else { self.expansion.edge(up).inner };
        c.clamp(a.min(b), a.max(b))
    }

    /// Splits a cluster into `vertex` alone and the parts around it.
    fn isolate(&mut self, vertex: u32) {
        let (run, id) = (self.run_of(vertex), self.cluster_of(vertex));
        let whole = std::mem::replace(&mut self.runs[run as usize].vertices, vertex..vertex + 1);
        for side in [whole.start..vertex, vertex + 1..whole.end] {
            if !side.is_empty() {
                self.new_run(side, id);
            }
        }
        self.walked.clear();
        self.walked.push(run);
        let single = self.split_off_walked();

        let mut parts = 0;
        for outer in self.expansion.neighbours(vertex) {
            if self.cluster(single).boundary.iter().any(|edge| edge.outer == outer) {
                continue;
            }
            let edge = Edge { inner: vertex, outer };
            self.clusters[single as usize].boundary.push(edge);
            self.clusters[id as usize].boundary.push(edge.reversed());
            parts += 1;
            // The last part is what remains of the cluster.
            if self.cluster(single).boundary.len() < 3 {
                self.carve(self.run_of(outer));
            }
        }
        self.count([Case::SplitOnePart, Case::SplitTwoParts, Case::SplitThreeParts][parts - 1]);
    }

    /// Makes a new cluster of the connected part of a cluster that holds `run`.
    fn carve(&mut self, run: u32) {
        self.walk(run);
        self.split_off_walked();
    }

    /// Moves the runs in `walked`, and their boundary edges, to a new cluster.
    fn split_off_walked(&mut self) -> u32 {
        let old_id = self.place(self.walked[0]).cluster;
        let new_id = self.new_cluster();
        self.slots.mark(old_id);
        let mut old = std::mem::take(&mut self.clusters[old_id as usize]);
        let mut new = std::mem::take(&mut self.clusters[new_id as usize]);
        for &run in &self.walked {
            self.places[run as usize].cluster = new_id;
            new.size += self.runs[run as usize].vertices.len();
            new.runs.push(run);
        }
        self.steps += old.runs.len() as u64;
        old.size -= new.size;
        old.runs.retain(|&run| self.place(run).cluster == old_id);
        new.boundary
            .extend(old.boundary.extract_if(.., |edge| self.cluster_of(edge.inner) == new_id));
        self.clusters[old_id as usize] = old;
        self.clusters[new_id as usize] = new;
        new_id
    }

    /// Merges changed clusters with their neighbours until condition 4 holds.
    pub(super) fn merge_changed(&mut self) {
        // A cluster that a merge marks is one that the same merge releases.
        for index in 0..self.slots.changed().len() {
            let id = self.slots.changed()[index];
            while let Some(edge) = self.slots.is_live(id).then(|| self.mergeable(id)).flatten() {
                self.absorb(id, edge);
            }
        }
    }

    fn mergeable(&self, id: u32) -> Option<Edge> {
        let Cluster { boundary, size, .. } = self.cluster(id);
        boundary.iter().copied().find(|edge| {
            let other = self.cluster(self.cluster_of(edge.outer));
            size + other.size <= self.order && degrees_allow(boundary.len(), other.boundary.len())
        })
    }

    /// Adds to a cluster its neighbour across `edge`.
    fn absorb(&mut self, id: u32, edge: Edge) {
        let other_id = self.cluster_of(edge.outer);
        self.unbound(id, edge);
        self.unbound(other_id, edge.reversed());
        self.slots.release(other_id);
        let mut other = std::mem::take(&mut self.clusters[other_id as usize]);
        if other.boundary.len().max(self.cluster(id).boundary.len()) == 2 {
            self.count(Case::MergeBranch);
        }
        self.steps += other.runs.len() as u64;
        other.runs.iter().for_each(|&run| self.places[run as usize].cluster = id);
        let cluster = &mut self.clusters[id as usize];
        cluster.size += other.size;
        cluster.runs.append(&mut other.runs);
        cluster.boundary.append(&mut other.boundary);
        // Its lists go back empty, so that the next cluster with this id allocates nothing.
        self.clusters[other_id as usize] = other;
        if self.expansion.dart_of(edge).is_some() {
            self.count(Case::MergeAlongEdge);
        } else {
            self.count(Case::MergeAlongPath);
            self.join_runs(id, edge);
        }
    }

    /// Makes one run of the two that a path edge inside a cluster joins.
    fn join_runs(&mut self, cluster: u32, edge: Edge) {
        let mut both = [edge.inner, edge.outer].map(|vertex| self.run_of(vertex));
        both.sort_by_key(|&run| self.run(run).vertices.len());
        let [short, long] = both;
        let moved = self.run(short).vertices.clone();
        let kept = &mut self.runs[long as usize].vertices;
        *kept = kept.start.min(moved.start)..kept.end.max(moved.end);
        self.assign(moved, long);
        self.free_runs.push(short);
        let runs = &mut self.clusters[cluster as usize].runs;
        self.steps += runs.len() as u64;
        runs.retain(|&run| run != short);
    }

    fn unbound(&mut self, id: u32, edge: Edge) {
        self.slots.mark(id);
        self.clusters[id as usize].boundary.retain(|&other| other != edge);
    }

    fn count(&mut self, case: Case) {
        self.cases[case as usize] += 1;
    }
}
