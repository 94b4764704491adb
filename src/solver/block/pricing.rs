//! The choice of the entering arc.
//!
//! Each arc that may enter has a *slot*, and is stored in the direction in which it would enter, so
//! a reduced cost is one sum with no sign to look up. The best arc of each lane is kept from one
//! pivot to the next and priced again, which gives a good part of a larger block's benefit for
//! nothing.

use std::array::from_fn;

use super::kernel::{Group, LANES, Lanes};
use super::price::{Price, convert};
use crate::cluster::Dart;
use crate::model::Int;
use crate::solver::basis::Instance;
use crate::solver::control::Vectors;

/// This many consecutive arcs get consecutive slots. It divides `LANES`.
const RUN: usize = 4;

pub struct Pricing<N, C> {
    /// An empty slot is a free loop at node 0, whose reduced cost is 0.
    groups: Vec<Group<C>>,
    /// Per slot: the dart and its residual capacity.
    darts: Vec<(Dart, N)>,
    potentials: Vec<C>,
    lanes: Lanes<C>,
    /// The group at which the next block starts.
    next: usize,
    /// Groups per block.
    block: usize,
    /// How many groups the last search priced.
    scanned: usize,
    vectors: Vectors,
    pub steps: u64,
}

/// An arc outside the tree, in the direction in which it has residual capacity.
pub struct Nonbasic<N, C> {
    pub dart: Dart,
    pub tail: u32,
    pub head: u32,
    pub residual: N,
    pub cost: C,
}

/// An improving arc.
pub struct Found<N, C> {
    pub slot: usize,
    pub arc: Nonbasic<N, C>,
    pub reduced_cost: C,
}

impl<N: Int, C: Price> Pricing<N, C> {
    /// A search with no arcs yet. `potentials` is indexed by the nodes' numbers in the tree.
    pub fn new(potentials: Vec<C>, vectors: Vectors) -> Pricing<N, C> {
        Pricing {
            groups: Vec::new(),
            darts: Vec::new(),
            potentials,
            lanes: Lanes { reduced_cost: from_fn(|_| C::ZERO), group: [0; LANES] },
            next: 0,
            block: 1,
            scanned: 0,
            vectors,
            steps: 0,
        }
    }

    /// Gives slots to more darts. `position` has each node's number in the tree.
    pub fn extend(
        &mut self,
        instance: &Instance<N>,
        position: &[u32],
        mut darts: impl Iterator<Item = Dart> + Clone,
    ) {
        let (count, first) = (darts.clone().count(), self.darts.len());
        let groups = count.div_ceil(LANES).max(1);
        let empty = Group { tail: [0; LANES], head: [0; LANES], cost: from_fn(|_| C::ZERO) };
        self.next = self.groups.len();
        self.groups.resize(self.groups.len() + groups, empty);
        self.darts.resize(first + groups * LANES, (Dart::NONE, N::ZERO));
        self.block = self.darts.len().isqrt().div_ceil(LANES);
        // Files list similar arcs together, and a block of those alone has little to offer. So runs of
        // arcs are dealt out over several rounds. Within a run, arcs tend to share their tail.
        let (runs, rounds) = (groups * LANES / RUN, (count / instance.nodes()).max(3));
        let (length, longer) = (runs / rounds, runs % rounds);
        for turn in 0..=length {
            for round in 0..rounds {
                let start = first + RUN * (round * length + round.min(longer) + turn);
                for (slot, dart) in (start..start + RUN).zip(&mut darts) {
                    let [tail, head] = [dart.tail(&instance.ends), dart.head(&instance.ends)]
                        .map(|node| position[node as usize]);
                    let residual = instance.capacity[dart.edge()].clone();
                    let cost = convert(&dart.length(&instance.cost));
                    self.replace(slot, Nonbasic { dart, tail, head, residual, cost });
                }
            }
        }
    }

    pub fn slots(&self) -> usize {
        self.darts.len()
    }

    pub fn potentials(&mut self) -> &mut [C] {
        &mut self.potentials
    }

    #[inline]
    pub fn replace(
        &mut self,
        slot: usize,
        Nonbasic { dart, tail, head, residual, cost }: Nonbasic<N, C>,
    ) {
        let (group, lane) = (&mut self.groups[slot / LANES], slot % LANES);
        (group.tail[lane], group.head[lane], group.cost[lane]) = (tail, head, cost);
        self.darts[slot] = (dart, residual);
    }

    pub fn clear(&mut self, slot: usize) {
        self.replace(
            slot,
            Nonbasic { dart: Dart::NONE, tail: 0, head: 0, residual: N::ZERO, cost: C::ZERO },
        );
    }

    /// The best of the kept arcs and the next block. Further blocks are priced until one improves.
    #[inline]
    pub fn find(&mut self) -> Option<Found<N, C>> {
        let Pricing { groups, potentials, lanes, .. } = self;
        for lane in 0..LANES {
            lanes.reduced_cost[lane] =
                groups[lanes.group[lane] as usize].reduced_cost(lane, potentials).min(C::ZERO);
        }
        self.scanned = 0;
        let reduced_cost = loop {
            if self.scanned >= groups.len() {
                return None;
            }
            let end = (self.next + self.block).min(groups.len());
            C::price(self.vectors, &groups[self.next..end], self.next as u32, potentials, lanes);
            self.scanned += end - self.next;
            self.steps += ((end - self.next) * LANES) as u64;
            self.next = if end == groups.len() { 0 } else { end };
            let reduced_cost = lanes.reduced_cost.iter().cloned().min()?;
            if reduced_cost < C::ZERO {
                break reduced_cost;
            }
        };
        // The least reduced cost first and its lane after, since the first of these needs no branch.
        let lane = lanes.reduced_cost.iter().position(|other| *other == reduced_cost)?;
        let group = lanes.group[lane] as usize;
        let (slot, group) = (group * LANES + lane, &groups[group]);
        let (dart, residual) = self.darts[slot].clone();
        let (tail, head, cost) = (group.tail[lane], group.head[lane], group.cost[lane].clone());
        Some(Found { slot, arc: Nonbasic { dart, tail, head, residual, cost }, reduced_cost })
    }

    /// The arcs that the last search priced and had not dropped by its end.
    pub fn priced(&self) -> Vec<usize> {
        let count = self.groups.len();
        let groups = (1..=self.scanned.min(count)).map(|back| (self.next + count - back) % count);
        let kept = (0..LANES).map(|lane| self.lanes.group[lane] as usize * LANES + lane);
        let slots = groups.flat_map(|group| group * LANES..(group + 1) * LANES).chain(kept);
        slots
            .map(|slot| self.darts[slot].0)
            .filter(|&dart| dart != Dart::NONE)
            .map(Dart::edge)
            .collect()
    }

    /// Gives each node its number in `position`.
    pub fn renumber(&mut self, position: &[u32]) {
        for group in &mut self.groups {
            group.tail = group.tail.map(|node| position[node as usize]);
            group.head = group.head.map(|node| position[node as usize]);
        }
        let mut moved = self.potentials.clone();
        for (potential, &position) in self.potentials.iter().zip(position) {
            moved[position as usize] = potential.clone();
        }
        self.potentials = moved;
        self.steps += self.darts.len() as u64;
    }
}
