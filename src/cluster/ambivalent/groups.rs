//! The nonbasic darts from each basic cluster to each, with what no shift changes of their cycles.
//!
//! As in `pairs`, a changed cluster writes one row for both directions, in O(z + k) time, and a group
//! is current in the row of whichever of its two clusters changed last.

use super::residuals::{DOWN, LocalResiduals, UP};
use super::view::View;
use crate::cluster::rows::{IN, OUT};
use crate::cluster::{Dart, NONE};
use crate::geometry::ShiftingEnvelope;
use crate::model::Int;

/// Per cluster.
#[derive(Default)]
pub struct Groups<N> {
    rows: Vec<Row<N>>,
    /// Counts the rows that were written.
    now: u64,
}

#[derive(Default)]
struct Row<N> {
    written: u64,
    /// Over its groups.
    widest: N,
    /// Per cluster, `OUT` and `IN`.
    groups: Vec<[Group<N>; 2]>,
    members: Vec<Member<N>>,
}

/// The darts from one cluster to another, or to itself, but for those that cannot lower the cost.
pub struct Group<N> {
    pub least_length: N,
    /// The greatest `fixed` of a member, or 0 if there is none.
    pub widest: N,
    pub count: u32,
    first: u32,
    /// How often it has been scanned.
    pub scans: u32,
    pub envelopes: Option<Box<Envelopes<N>>>,
}

/// Per boundary edge of the tails' cluster, and of the heads'.
pub type Envelopes<N> = [[Option<Indexed<N>>; 2]; 2];

/// An envelope, and the dart of each of its items with its length.
pub type Indexed<N> = (ShiftingEnvelope<N>, Vec<(Dart, N)>);

pub struct Member<N> {
    pub dart: Dart,
    /// From one reference point through the dart to the other.
    pub length: N,
    /// The least residual capacity of the dart, and of its cycle off the spines in its two clusters.
    pub fixed: N,
    pub tail_run: u32,
    pub head_run: u32,
    next: u32,
}

impl<N: Int> Group<N> {
    const EMPTY: Group<N> = Group {
        least_length: N::ZERO,
        widest: N::ZERO,
        count: 0,
        first: NONE,
        scans: 0,
        envelopes: None,
    };

    /// Its members, given those of its row.
    pub fn members<'a>(
        &self,
        all: &'a [Member<N>],
    ) -> impl Iterator<Item = &'a Member<N>> + use<'a, N> {
        std::iter::successors(all.get(self.first as usize), |member| all.get(member.next as usize))
    }

    fn add(&mut self, mut member: Member<N>, all: &mut Vec<Member<N>>) {
        let least = if self.count == 0 { &member.length } else { &self.least_length };
        self.least_length = least.min(&member.length).clone();
        self.widest = (&self.widest).max(&member.fixed).clone();
        self.count += 1;
        member.next = std::mem::replace(&mut self.first, all.len() as u32);
        all.push(member);
    }
}

impl<N: Int> Groups<N> {
    /// No cycle has more residual capacity than this.
    pub fn widest(&self, view: &View<N>) -> N {
        let rows = view.partition.slots.live().map(|id| &self.rows[id as usize].widest);
        rows.max().map_or(N::ZERO, N::clone)
    }

    /// A group, and the members of its row.
    #[inline]
    pub fn get(&mut self, tails: u32, heads: u32) -> (&mut Group<N>, &[Member<N>]) {
        let (tails, heads) = (tails as usize, heads as usize);
        let (newer, other, way) = if self.rows[tails].written >= self.rows[heads].written {
            (tails, heads, OUT)
        } else {
            (heads, tails, IN)
        };
        let Row { groups, members, .. } = &mut self.rows[newer];
        (&mut groups[other][way], members)
    }

    /// Writes a cluster's row. The residual capacities of all clusters must have been measured.
    pub fn gather(
        &mut self,
        View { partition, pairs, paths, .. }: &View<N>,
        residuals: &LocalResiduals<N>,
        id: u32,
        steps: &mut u64,
    ) {
        let clusters = partition.slots.capacity();
        self.rows.resize_with(clusters, Row::default);
        self.now += 1;
        let Row { written, widest, groups, members } = &mut self.rows[id as usize];
        *written = self.now;
        members.clear();
        groups.clear();
        groups.resize_with(clusters, || [Group::EMPTY, Group::EMPTY]);
        *steps += clusters as u64;

        for (near, edges) in pairs.edges(partition, id) {
            let vertices = partition.run(near).vertices.clone();
            *steps += vertices.len() as u64;
            for (vertex, (far, way, key)) in vertices.zip(edges) {
                let Some(own_length) = pairs.length_in(key) else { continue };
                let (tail_run, head_run) = if way == OUT { (near, far) } else { (far, near) };
                let (tail, head) = (partition.place(tail_run), partition.place(head_run));
                let length = own_length.plus(&pairs.unscaled(&tail.distance.minus(&head.distance)));
                let is_inside = tail.cluster == head.cluster;
                // Inside a cluster each dart is seen twice, and its length is its reduced cost.
                if is_inside && (way == IN || length >= N::ZERO) {
                    continue;
                }
                let aside =
                    if is_inside && residuals.attached(tail_run) == residuals.attached(head_run) {
                        let path = residuals.between(partition, head_run, tail_run, steps);
                        path.unwrap_or_else(|| residuals.unlimited.clone())
                    } else {
                        residuals.aside(head_run, UP).min(residuals.aside(tail_run, DOWN)).clone()
                    };
                if aside == N::ZERO {
                    continue;
                }
                let leaving = partition.expansion.dart(vertex);
                let dart = if way == OUT { leaving } else { leaving.reversed() };
                let fixed = aside.min(paths.stored_residual(dart).clone());
                let member = Member { dart, length, fixed, tail_run, head_run, next: NONE };
                groups[partition.place(far).cluster as usize][way].add(member, members);
            }
        }
        *widest = groups
            .as_flattened()
            .iter()
            .map(|group| &group.widest)
            .fold(&N::ZERO, Ord::max)
            .clone();
    }
}
