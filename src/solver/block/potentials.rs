//! The potentials of block search: one list while shifts are short, and under a `partition` while that pays.
//!
//! The partition makes a long shift cheap, and pricing dearer by a look-up at each end of an arc. The pivots are the
//! same either way. Potentials matter only by their differences, and are kept modulo the width.

use super::kernel::{Group, Lanes, portable};
use super::numbers::Price;
use super::partition::Partition;
use super::threaded::{Blocking, DOWN, Threaded};
use crate::model::Int;
use crate::solver::control::{Options, Vectors};

/// A step of the partition costs about as much as this many of a plain shift, and a look-up while pricing as one.
const STEP_COST: u64 = 3;

/// The partition is tried once plain shifts take this many steps for each priced arc.
const MARGIN: u64 = 3;

pub struct Potentials<C> {
    /// Per node, by its number in the tree. Under a partition, its offset is still to be added.
    local: Vec<C>,
    partition: Option<Partition<C>>,
    plan: Plan,
    /// z.
    order: u32,
    /// Since the last review: the nodes that plain shifts visit, or would.
    plain_steps: u64,
    /// Likewise: what the partition costs, in such steps, as far as that is known.
    other_steps: u64,
}

#[derive(Clone, Copy, PartialEq)]
enum Plan {
    NotYet,
    WhileItPays,
    Always,
    Never,
}

impl<C: Int> Potentials<C> {
    /// The tree is numbered in preorder.
    pub fn new<N>(local: Vec<C>, tree: &Threaded<N>, options: &Options) -> Potentials<C> {
        let plan = match (options.reference, options.hooks.partitions) {
            (true, _) | (_, Some(false)) => Plan::Never,
            (false, Some(true)) => Plan::Always,
            (false, None) => Plan::NotYet,
        };
        let order = options.cluster_size.unwrap_or(local.len().isqrt()).min(local.len()) as u32;
        let partition = (plan == Plan::Always).then(|| Partition::new(tree, order));
        Potentials { local, partition, plan, order, plain_steps: 0, other_steps: 0 }
    }

    #[inline(always)]
    pub fn at(&self, node: u32) -> C {
        let local = &self.local[node as usize];
        match &self.partition {
            None => local.clone(),
            Some(partition) => local.wrapping_plus(partition.offset(node)),
        }
    }

    /// Shifts them on one side of the blocking arc, so that an entering arc with this reduced cost has none.
    /// Returns the size of the subtree.
    #[inline]
    pub fn shift<N: Int>(
        &mut self,
        tree: &mut Threaded<N>,
        blocking: Blocking,
        reduced_cost: &C,
    ) -> u32 {
        let top = tree.sides[blocking.side][blocking.place];
        let shift = reduced_cost.negated_if(blocking.side == DOWN);
        let size = match &mut self.partition {
            None => tree.shift(top, &shift, &mut self.local),
            Some(partition) => {
                let shifted = partition.shift(tree, top, &shift);
                let steps = u64::from(shifted.steps);
                (tree.steps, tree.jumps) = (tree.steps + steps, tree.jumps + steps);
                self.other_steps += STEP_COST * steps;
                shifted.size
            }
        };
        self.plain_steps += u64::from(size.min(self.local.len() as u32 - size));
        size
    }

    /// The subtree of the last shift now hangs by an arc with these ends, of which the first is inside it.
    #[inline]
    pub fn rehang(&mut self, ends: [u32; 2]) {
        if let Some(partition) = &mut self.partition {
            partition.rehang(ends, &mut self.local);
        }
    }

    /// Once about `period` steps have been seen, decides on the partition. Returns whether that calls for
    /// renumbering. A partition that has not paid is not tried again.
    #[inline]
    pub fn review(&mut self, period: u64) -> bool {
        if self.plain_steps + self.other_steps < period {
            return false;
        }
        let [plain, other] = [&mut self.plain_steps, &mut self.other_steps].map(std::mem::take);
        self.plan = match self.plan {
            Plan::NotYet if plain > MARGIN * other => Plan::WhileItPays,
            Plan::WhileItPays if plain < other => Plan::Never,
            _ => return false,
        };
        true
    }

    /// Gives each node its number in `position`, which the tree has just taken.
    pub fn renumber<N>(&mut self, tree: &Threaded<N>, position: &[u32]) {
        let mut moved = self.local.clone();
        (0..).zip(position).for_each(|(node, &position)| moved[position as usize] = self.at(node));
        self.local = moved;
        self.partition = matches!(self.plan, Plan::WhileItPays | Plan::Always)
            .then(|| Partition::new(tree, self.order));
    }
}

impl<C: Price> Potentials<C> {
    /// Prices `groups`, the first of which has the index `first`.
    #[inline]
    pub fn price(
        &mut self,
        vectors: Vectors,
        groups: &[Group<C>],
        first: u32,
        lanes: &mut Lanes<C>,
    ) {
        self.other_steps += (groups.len() * lanes.group.len()) as u64;
        let local = &self.local[..];
        match &self.partition {
            None => C::PRICE(vectors, groups, first, local, lanes),
            Some(partition) => portable(
                groups,
                first,
                |node| local[node as usize].wrapping_plus(partition.offset(node)),
                lanes,
            ),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::threaded::{Node, UP};
    use super::*;
    use crate::cluster::{Dart, NONE};
    use crate::solver::control::Hooks;

    fn path() -> Threaded<i64> {
        let node = |node: u32| {
            let parent = node.checked_sub(1).unwrap_or(NONE);
            Node { parent, size: 1, last: 0, dart: Dart::NONE, residuals: [0_i64; 2] }
        };
        Threaded::in_preorder((0..10_000).map(node).collect())
    }

    /// Whether each review leaves a partition, where each shift is of the second half of a path.
    fn reviews(order: usize) -> [bool; 4] {
        let mut tree = path();
        let mut potentials =
            Potentials::new(vec![0_i64; 10_000], &tree, &Options::new().cluster_size(order));
        let reviews = [(); 4].map(|()| {
            tree.sides[UP] = vec![5001];
            assert_eq!(potentials.shift(&mut tree, Blocking { side: UP, place: 0 }, &1), 4999);
            assert!(!potentials.review(100_000));
            if potentials.review(4999) {
                potentials.renumber(&tree, &Vec::from_iter(0..10_000));
            }
            potentials.partition.is_some()
        });
        assert_eq!([5000, 5001, 9999].map(|node| potentials.at(node)), [0, 4, 4]);
        reviews
    }

    #[test]
    fn a_review_weighs_the_smaller_side_against_the_clusters_and_wants_a_margin() {
        let (mut tree, options) = (
            path(),
            Options {
                hooks: Hooks { partitions: Some(true), ..Hooks::default() },
                ..Options::new()
            },
        );
        let mut potentials = Potentials::new(vec![0_i64; 10_000], &tree, &options);
        tree.sides[UP] = vec![300];
        potentials.shift(&mut tree, Blocking { side: UP, place: 0 }, &1);
        assert_eq!([potentials.plain_steps, potentials.other_steps], [300, 97 * STEP_COST]);
        for (plan, plain_steps, switches) in [
            (Plan::NotYet, 100 * MARGIN, false),
            (Plan::NotYet, 100 * MARGIN + 1, true),
            (Plan::WhileItPays, 100, false),
            (Plan::WhileItPays, 99, true),
        ] {
            potentials = Potentials { plan, plain_steps, other_steps: 100, ..potentials };
            assert_eq!(potentials.review(0), switches);
        }
    }

    #[test]
    fn a_partition_stays_while_it_pays_and_is_then_given_up_for_good() {
        assert_eq!(reviews(100), [true; 4]);
        assert_eq!(reviews(1), [true, false, false, false]);
    }
}
