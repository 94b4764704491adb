//! The basic clusters as they are stored.

use std::ops::Range;

use super::case::Case;
use crate::cluster::expansion::{Edge, Expansion};
use crate::cluster::slots::Slots;
use crate::cluster::{Dart, NONE};
use crate::model::Int;
use crate::prefetch::{prefetch, prefetch_all};

/// How many runs ahead of a scan their vertices are fetched.
const AHEAD: usize = 3;

/// The basic clusters, with the expansion that they partition.
pub struct Partition<N> {
    pub expansion: Expansion<N>,
    /// The order z.
    pub order: usize,
    pub slots: Slots,
    pub(super) clusters: Vec<Cluster>,
    pub(super) runs: Vec<Run>,
    /// Per run. Apart from `runs`, because scanning a cluster's edges reads this at random.
    pub(super) places: Vec<Place<N>>,
    pub(super) free_runs: Vec<u32>,
    /// Per vertex: the run of its opposite. Scans read it in order, and it changes only when a run is
    /// split or joined.
    pub(super) far: Vec<u32>,
    /// How often each [`Case`] has come up.
    pub cases: [u64; Case::COUNT],
    pub steps: u64,
    /// Scratch: a cluster's runs in their next order.
    pub(super) reordered: Vec<u32>,
}

/// A basic cluster.
#[derive(Default)]
pub struct Cluster {
    /// Parents before children. The first holds the reference point, which is the inner end of the
    /// first boundary edge if there is one.
    pub runs: Vec<u32>,
    pub boundary: Vec<Edge>,
    /// The number of its vertices.
    pub size: usize,
}

/// Consecutive vertices of one node, and their place in the cluster's own tree.
#[derive(Clone)]
pub struct Run {
    pub vertices: Range<u32>,
    /// The next run toward the reference point, or `NONE`.
    pub parent: u32,
    /// The dart to `parent`.
    pub up: Dart,
    /// The number of darts to the reference point.
    pub depth: u32,
}

/// Where a run is.
#[derive(Clone)]
pub struct Place<N> {
    pub cluster: u32,
    /// From the cluster's reference point.
    pub distance: N,
}

impl<N: Int> Partition<N> {
    #[inline]
    pub fn cluster(&self, id: u32) -> &Cluster {
        &self.clusters[id as usize]
    }

    #[inline]
    pub fn run(&self, id: u32) -> &Run {
        &self.runs[id as usize]
    }

    /// One more than the greatest id of a run.
    pub fn run_capacity(&self) -> usize {
        self.runs.len()
    }

    #[inline]
    pub fn place(&self, run: u32) -> &Place<N> {
        &self.places[run as usize]
    }

    #[inline]
    pub fn run_of(&self, vertex: u32) -> u32 {
        self.far[self.expansion.opposite(vertex) as usize]
    }

    #[inline]
    pub fn cluster_of(&self, vertex: u32) -> u32 {
        self.place(self.run_of(vertex)).cluster
    }

    /// For each vertex of a run, the run of its opposite.
    #[inline]
    pub fn far_runs(&self, run: u32) -> &[u32] {
        let Range { start, end } = self.run(run).vertices;
        &self.far[start as usize..end as usize]
    }

    /// Each run of a cluster, with its [`far_runs`](Self::far_runs) and its part of a list that has an
    /// item per vertex. Those a little further on are fetched into the cache meanwhile.
    #[inline]
    pub fn scan<'a, T>(
        &'a self,
        id: u32,
        per_vertex: &'a [T],
    ) -> impl Iterator<Item = (u32, &'a [u32], &'a [T])> + 'a {
        let runs = &self.cluster(id).runs;
        let parts = move |&run: &u32| {
            let Range { start, end } = self.run(run).vertices;
            (run, self.far_runs(run), &per_vertex[start as usize..end as usize])
        };
        let fetch = move |run: &u32| {
            let (_, far, items) = parts(run);
            prefetch_all(far);
            prefetch_all(items);
        };
        let (soon, later) = runs.split_at(runs.len().min(AHEAD));
        runs.iter().for_each(|&run| prefetch(self.run(run)));
        soon.iter().for_each(fetch);
        let mut later = later.iter();
        runs.iter().inspect(move |_| later.next().into_iter().for_each(fetch)).map(parts)
    }

    /// The distance from the reference point on the inner side of a boundary edge to that on the
    /// outer side.
    pub fn distance_across(&self, edge: Edge) -> N {
        let [inner, outer] = [edge.inner, edge.outer].map(|v| &self.place(self.run_of(v)).distance);
        let length =
            self.expansion.dart_of(edge).map_or(N::ZERO, |dart| self.expansion.length(dart));
        inner.plus(&length).minus(outer)
    }

    pub(super) fn new_cluster(&mut self) -> u32 {
        let id = self.slots.take();
        self.clusters.resize_with(self.slots.capacity(), Cluster::default);
        let cluster = &mut self.clusters[id as usize];
        cluster.runs.clear();
        cluster.boundary.clear();
        cluster.size = 0;
        id
    }

    /// Makes a run in `cluster`. The caller lists it there, and accounts for the cluster's size.
    pub(super) fn new_run(&mut self, vertices: Range<u32>, cluster: u32) -> u32 {
        let run = Run { vertices: vertices.clone(), parent: NONE, up: Dart::NONE, depth: 0 };
        let place = Place { cluster, distance: N::ZERO };
        let id = self.free_runs.pop().unwrap_or(self.runs.len() as u32);
        if id as usize == self.runs.len() {
            self.runs.push(run);
            self.places.push(place);
        } else {
            self.runs[id as usize] = run;
            self.places[id as usize] = place;
        }
        self.assign(vertices, id);
        id
    }

    pub(super) fn assign(&mut self, vertices: Range<u32>, run: u32) {
        self.steps += vertices.len() as u64;
        for vertex in vertices {
            self.far[self.expansion.opposite(vertex) as usize] = run;
        }
    }

    /// Restores condition 4 around the changed clusters, then measures each from its reference
    /// point.
    pub(super) fn finish(&mut self) {
        self.merge_changed();
        for index in 0..self.slots.changed().len() {
            let id = self.slots.changed()[index];
            if self.slots.is_live(id) {
                let Cluster { runs, boundary, .. } = self.cluster(id);
                self.reroot(boundary.first().map_or(runs[0], |edge| self.run_of(edge.inner)));
            }
        }
    }
}

/// Whether two neighbours satisfy condition 3 together. The edge between them is a boundary edge
/// of each, and not of their union.
pub fn degrees_allow(first: usize, second: usize) -> bool {
    first + second - 2 <= 2
}
