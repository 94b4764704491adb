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
use super::clusters::{Cluster, Partition, Place, degrees_allow};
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
            let [inner, outer] = [edge.inner, edge.outer].map(|vertex| self.run_of(vertex));
            self.carve(if self.run(inner).parent == outer { inner } else { outer });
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
        self.reroot(self.run_of(root));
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
        let id = self.cluster_of(vertex);
        self.reroot(self.run_of(vertex));
        self.split_root(vertex);
        let mut parts = 0;
        for outer in self.expansion.neighbours(vertex) {
            if self.cluster_of(outer) == id {
                let (edge, part) = (Edge { inner: vertex, outer }, self.carve(self.run_of(outer)));
                self.clusters[id as usize].boundary.push(edge);
                self.clusters[part as usize].boundary.push(edge.reversed());
                parts += 1;
            }
        }
        self.count([Case::SplitOnePart, Case::SplitTwoParts, Case::SplitThreeParts][parts - 1]);
    }

    /// Cuts the first run of a cluster down to `vertex`. Each side of it becomes a run with no parent.
    fn split_root(&mut self, vertex: u32) {
        let (root, id) = (self.run_of(vertex), self.cluster_of(vertex));
        let whole = std::mem::replace(&mut self.runs[root as usize].vertices, vertex..vertex + 1);
        for side in [whole.start..vertex, vertex + 1..whole.end] {
            if !side.is_empty() {
                let run = self.new_run(side, id);
                self.clusters[id as usize].runs.insert(1, run);
            }
        }
        self.steps += self.cluster(id).runs.len() as u64;
        for &run in &self.clusters[id as usize].runs {
            if self.run(run).parent == root {
                self.runs[run as usize].parent =
                    self.run_of(self.expansion.edge(self.run(run).up).outer);
            }
        }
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
        let [near, far] = [edge.inner, edge.outer].map(|vertex| self.run_of(vertex));
        self.reroot(near);
        self.reroot(far);
        let mut other = std::mem::take(&mut self.clusters[other_id as usize]);
        if other.boundary.len().max(self.cluster(id).boundary.len()) == 2 {
            self.count(Case::MergeBranch);
        }
        let down = self.expansion.dart_of(edge);
        let length = down.map_or(N::ZERO, |dart| self.expansion.length(dart));
        self.steps += other.runs.len() as u64;
        for &run in &other.runs {
            let distance = self.place(run).distance.plus(&length);
            self.places[run as usize] = Place { cluster: id, distance };
        }
        let cluster = &mut self.clusters[id as usize];
        cluster.size += other.size;
        cluster.runs.append(&mut other.runs);
        cluster.boundary.append(&mut other.boundary);
        // Its lists go back empty, so that the next cluster with this id allocates nothing.
        self.clusters[other_id as usize] = other;
        if let Some(down) = down {
            self.count(Case::MergeAlongEdge);
            (self.runs[far as usize].parent, self.runs[far as usize].up) = (near, down.reversed());
        } else {
            self.count(Case::MergeAlongPath);
            self.join_roots(id, [near, far]);
        }
    }

    /// Makes one run of the two in a cluster that have no parent, which a path edge joins.
    fn join_roots(&mut self, cluster: u32, mut both: [u32; 2]) {
        both.sort_by_key(|&run| self.run(run).vertices.len());
        let [short, long] = both;
        let moved = self.run(short).vertices.clone();
        let kept = &mut self.runs[long as usize].vertices;
        *kept = kept.start.min(moved.start)..kept.end.max(moved.end);
        self.assign(moved, long);
        self.free_runs.push(short);
        let listed = &mut self.clusters[cluster as usize].runs;
        self.steps += listed.len() as u64;
        listed.retain(|run| !both.contains(run));
        for &run in &*listed {
            if self.runs[run as usize].parent == short {
                self.runs[run as usize].parent = long;
            }
        }
        listed.insert(0, long);
    }

    fn unbound(&mut self, id: u32, edge: Edge) {
        self.slots.mark(id);
        self.clusters[id as usize].boundary.retain(|&other| other != edge);
    }

    fn count(&mut self, case: Case) {
        self.cases[case as usize] += 1;
    }
}
