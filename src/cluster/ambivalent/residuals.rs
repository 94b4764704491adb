//! The least residual capacity on paths inside a basic cluster, in parts that a shift does not spoil.
//!
//! Each run is *attached* to the spine at its nearest run there. A path is off the spine, then on it
//! in one direction, then off it again. No shift changes the parts that are off it. In a cluster with
//! no spine, everything is attached at the reference point.
//!
//! Measuring a cluster takes O(z) time, and a path between two of its runs O(log z).

use super::view::View;
use crate::cluster::partition::Partition;
use crate::model::Int;

/// Index into a pair of residual capacities: toward the reference point.
pub const UP: usize = 0;
/// Index into a pair of residual capacities: away from the reference point.
pub const DOWN: usize = 1;

pub struct LocalResiduals<N> {
    /// No residual capacity is ever above this, so it stands for an empty path.
    pub unlimited: N,
    /// Per run: between it and where it is attached. Apart from `entries`, since it is read at random.
    aside: Vec<[N; 2]>,
    /// Per run.
    entries: Vec<Entry<N>>,
}

/// Its residual capacities are as stored, without the shift.
#[derive(Clone)]
struct Entry<N> {
    attached: u32,
    /// Between the run and its parent.
    step: [N; 2],
    /// An ancestor, by Myers's skew-binary scheme.
    jump: u32,
    /// Between the run and that ancestor.
    leap: [N; 2],
}

impl<N: Int> LocalResiduals<N> {
    pub fn new(unlimited: N) -> LocalResiduals<N> {
        LocalResiduals { unlimited, aside: Vec::new(), entries: Vec::new() }
    }

    /// Between a run and the spine, `UP` or `DOWN`.
    #[inline]
    pub fn aside(&self, run: u32, direction: usize) -> &N {
        &self.aside[run as usize][direction]
    }

    pub fn attached(&self, run: u32) -> u32 {
        self.entries[run as usize].attached
    }

    pub fn measure(&mut self, View { partition, paths, .. }: &View<N>, id: u32, steps: &mut u64) {
        let runs = &partition.cluster(id).runs;
        let empty = [self.unlimited.clone(), self.unlimited.clone()];
        let root =
            Entry { attached: runs[0], step: empty.clone(), jump: runs[0], leap: empty.clone() };
        self.aside.resize(partition.run_capacity(), empty.clone());
        self.entries.resize(partition.run_capacity(), root.clone());
        self.aside[runs[0] as usize] = empty.clone();
        self.entries[runs[0] as usize] = root;

        let depth = |run: u32| partition.run(run).depth;
        for &run in &runs[1..] {
            let (up, parent) = (partition.run(run).up, partition.run(run).parent);
            let step = [up, up.reversed()].map(|dart| paths.stored_residual(dart).clone());
            let (attached, aside) = if paths.is_on_spine(id, partition.run(run)) {
                (run, empty.clone())
            } else {
                (self.attached(parent), joined(&step, &self.aside[parent as usize]))
            };
            let near = &self.entries[parent as usize];
            let far = &self.entries[near.jump as usize];
            let (jump, leap) =
                if depth(parent) - depth(near.jump) == depth(near.jump) - depth(far.jump) {
                    (far.jump, joined(&joined(&step, &near.leap), &far.leap))
                } else {
                    (parent, step.clone())
                };
            self.aside[run as usize] = aside;
            self.entries[run as usize] = Entry { attached, step, jump, leap };
        }
        *steps += runs.len() as u64;
    }

    /// The least stored residual capacity from one run to another of the same cluster, if they differ.
    pub fn between(
        &self,
        partition: &Partition<N>,
        from: u32,
        to: u32,
        steps: &mut u64,
    ) -> Option<N> {
        let depth = |run: u32| partition.run(run).depth;
        let (mut ends, mut least) = ([from, to], &self.unlimited);
        while ends[UP] != ends[DOWN] {
            // The deeper end climbs, by a jump unless that could pass the common ancestor.
            let direction = if depth(ends[UP]) < depth(ends[DOWN]) { DOWN } else { UP };
            let (run, other) = (ends[direction], ends[1 - direction]);
            let entry = &self.entries[run as usize];
            let may_jump = if depth(run) == depth(other) {
                entry.jump != self.entries[other as usize].jump
            } else {
                depth(entry.jump) >= depth(other)
            };
            least = least.min(&(if may_jump { &entry.leap } else { &entry.step })[direction]);
            ends[direction] = if may_jump { entry.jump } else { partition.run(run).parent };
            *steps += 1;
        }
        (from != to).then(|| least.clone())
    }
}

/// Of two paths together.
fn joined<N: Int>(a: &[N; 2], b: &[N; 2]) -> [N; 2] {
    [UP, DOWN].map(|direction| (&a[direction]).min(&b[direction]).clone())
}
