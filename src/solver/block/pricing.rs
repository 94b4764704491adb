//! The choice of the entering arc.
//!
//! Each arc that may enter has a *slot*, and is stored in the direction in which it would enter, so
//! a reduced cost is one sum with no sign to look up. The best arc of each lane is kept from one
//! pivot to the next and priced again, which gives a good part of a larger block's benefit for
//! nothing.

use super::kernel::{Group, LANES, Lanes};
use super::nonbasic::Nonbasic;
use super::numbers::{Price, convert};
use super::potentials::Potentials;
use crate::cluster::Dart;
use crate::model::Int;
use crate::solver::basis::Instance;
use crate::solver::control::Vectors;

/// This many consecutive arcs get consecutive slots. It divides `LANES`.
const RUN: usize = 4;

#[derive(Default)]
pub struct Pricing<N, C> {
    /// An empty slot is a free loop at node 0, whose reduced cost is 0.
    groups: Vec<Group<C>>,
    /// Per slot: the dart and its residual capacity.
    darts: Vec<(Dart, N)>,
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

/// An improving arc.
pub struct Found<N, C> {
    pub slot: usize,
    pub arc: Nonbasic<N, C>,
    pub reduced_cost: C,
}

impl<N: Int, C: Price> Pricing<N, C> {
    /// A search with no arcs yet.
    pub fn new(vectors: Vectors) -> Pricing<N, C> {
        Pricing { block: 1, vectors, ..Pricing::default() }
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
        self.next = self.groups.len();
        self.groups.resize(self.groups.len() + groups, Group::default());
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
    pub fn find(&mut self, potentials: &mut Potentials<C>) -> Option<Found<N, C>> {
        let Pricing { groups, lanes, .. } = self;
        for lane in 0..LANES {
            lanes.reduced_cost[lane] = groups[lanes.group[lane] as usize]
                .reduced_cost(lane, |node| potentials.at(node))
                .min(C::ZERO);
        }
        self.scanned = 0;
        let reduced_cost = loop {
            if self.scanned >= groups.len() {
                return None;
            }
            let end = (self.next + self.block).min(groups.len());
            potentials.price(self.vectors, &groups[self.next..end], self.next as u32, lanes);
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
        self.steps += self.darts.len() as u64;
    }
}

#[cfg(test)]
mod tests {
    use super::super::threaded::{Node, Threaded};
    use super::*;
    use crate::solver::control::Options;

    /// The checks judge a pivot by this list, so one that is too short would let any pivot pass.
    #[test]
    fn the_priced_arcs_are_the_blocks_that_were_scanned_and_the_arcs_that_were_kept() {
        let root = Node { parent: 0, size: 1, last: 0, dart: Dart::NONE, residuals: [0_i64; 2] };
        let mut potentials =
            Potentials::new(vec![0], &Threaded::in_preorder(vec![root]), &Options::new());
        let mut pricing = Pricing::<i64, i64>::new(Vectors::Portable);
        pricing.groups = vec![Group { tail: [0; LANES], head: [0; LANES], cost: [0; LANES] }; 5];
        pricing.darts = (0..5 * LANES).map(|arc| (Dart::new(arc, false), 1)).collect();
        (pricing.next, pricing.lanes.group) = (4, [2; LANES]);
        pricing.groups[0].cost[3] = -1;
        pricing.clear(7);
        assert_eq!(pricing.find(&mut potentials).map(|found| found.slot), Some(3));
        let priced = std::collections::BTreeSet::from_iter(pricing.priced());
        let expected = (0..5 * LANES).filter(|&arc| {
            [0, 2, 4].contains(&(arc / LANES)) && ![7, 2 * LANES + 3].contains(&arc)
        });
        assert_eq!(priced, expected.collect());
    }
}
