//! The basic clusters that the ways from two clusters toward a third pass, until they meet.
//!
//! On the top level a way is one cluster. Each step down replaces a cluster by the one or two
//! children that the way passes, so it takes O(m/z) time in all:
//!
//! ```text
//! upper:   [       A       ] --- [   B   ] --- [  C  ]
//! lower:   [from] --- [a'  ] --- [   b   ] --- [ to  ]
//!                                    |
//!                                [   b'  ]       a child of B that is off the way
//! ```

use super::topology::{Level, Topology};
use crate::model::Int;

/// The two ways.
#[derive(Default)]
pub struct Routes {
    /// Each goes one cluster beyond the first that they share, unless that is their goal.
    ways: [Vec<u32>; 2],
    /// How many clusters they share: one or two.
    shared: usize,
    /// Scratch: a way on the level above.
    coarse: Vec<u32>,
    /// Scratch: per level, the clusters that hold the two starts and the goal.
    holders: Vec<[u32; 3]>,
}

impl Routes {
    /// Finds the ways between basic clusters. Returns the steps that it took.
    pub fn find<N: Int>(&mut self, topology: &Topology<N>, starts: [u32; 2], goal: u32) -> u64 {
        let Routes { ways, shared, coarse, holders } = self;
        let levels = topology.levels();
        holders.clear();
        let mut holder = [starts[0], starts[1], goal];
        for level in &levels[..levels.len() - 1] {
            holders.push(holder);
            holder = holder.map(|id| level.parent[id as usize]);
        }
        for way in &mut *ways {
            way.clear();
            way.push(holder[0]);
        }
        *shared = 1;
        let mut steps = 0;
        for (pair, &[first, second, goal]) in levels.windows(2).zip(&*holders).rev() {
            for (way, start) in ways.iter_mut().zip([first, second]) {
                std::mem::swap(coarse, way);
                refine(coarse, &pair[0], &pair[1], [start, goal], way);
                steps += coarse.len() as u64;
            }
            let common = common_suffix(&ways[0], &ways[1]);
            *shared = common.min(2);
            ways.iter_mut().for_each(|way| way.truncate(way.len() - common + *shared));
        }
        steps
    }

    /// The way from one of the starts, up to the cluster where the two meet.
    pub fn way(&self, side: usize) -> &[u32] {
        &self.ways[side][..=self.ways[side].len() - self.shared]
    }

    /// The cluster where they meet, and the next toward the goal if there is one.
    pub fn meeting(&self) -> &[u32] {
        &self.ways[0][self.ways[0].len() - self.shared..]
    }
}

/// Lists in `fine` the way from `start` toward `goal` on the lower level, as far as the `coarse` one
/// above it tells.
fn refine<N: Int>(
    coarse: &[u32],
    lower: &Level<N>,
    upper: &Level<N>,
    [start, goal]: [u32; 2],
    fine: &mut Vec<u32>,
) {
    let neighbour_within = |child: u32, parent: u32| {
        let mut neighbours = lower.links[child as usize].iter().map(|link| link.neighbour);
        neighbours.find(|&neighbour| lower.parent[neighbour as usize] == parent)
    };
    fine.clear();
    // The child by which the way enters the current cluster.
    let mut entry = start;
    for step in coarse.windows(2) {
        let (cluster, next) = (step[0], step[1]);
        fine.push(entry);
        entry = neighbour_within(entry, next).unwrap_or_else(|| {
            let sibling = upper.children[cluster as usize].sibling(entry);
            fine.push(sibling);
            neighbour_within(sibling, next)
                .expect("the way leaves a cluster by one of its children")
        });
    }
    fine.push(entry);
    if entry != goal && lower.parent[entry as usize] == lower.parent[goal as usize] {
        fine.push(goal);
    }
}

/// How many items two lists end with alike.
pub fn common_suffix<T: PartialEq>(a: &[T], b: &[T]) -> usize {
    a.iter().rev().zip(b.iter().rev()).take_while(|(a, b)| a == b).count()
}
