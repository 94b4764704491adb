//! The inner loop of pricing. Arcs are dealt round [`LANES`] lanes, and each lane keeps the first
//! of its arcs with the least reduced cost. The portable loop here defines the result, and the vector
//! loops in `x86` give the same one.

use crate::model::Int;
use crate::prefetch::prefetch;

pub const LANES: usize = 16;

/// One arc for each lane.
#[derive(Clone, Default)]
#[repr(C, align(64))]
pub struct Group<C> {
    pub tail: [u32; LANES],
    pub head: [u32; LANES],
    pub cost: [C; LANES],
}

/// Per lane: the least reduced cost so far, and the group that has it.
#[derive(Clone, Debug, PartialEq, Default)]
pub struct Lanes<C> {
    pub reduced_cost: [C; LANES],
    pub group: [u32; LANES],
}

impl<C: Int> Group<C> {
    /// Potentials matter only by their differences, so they are free to drift and are kept modulo
    /// the width. The true reduced cost fits the width, and so it is what this returns.
    #[inline]
    pub fn reduced_cost(&self, lane: usize, potential: impl Fn(u32) -> C) -> C {
        self.cost[lane]
            .wrapping_plus(&potential(self.tail[lane]))
            .wrapping_minus(&potential(self.head[lane]))
    }
}

#[inline]
pub fn portable<C: Int>(
    groups: &[Group<C>],
    first: u32,
    potential: impl Fn(u32) -> C,
    lanes: &mut Lanes<C>,
) {
    for (index, group) in (first..).zip(groups) {
        fetch_ahead(group);
        for lane in 0..LANES {
            let reduced_cost = group.reduced_cost(lane, &potential);
            if reduced_cost < lanes.reduced_cost[lane] {
                (lanes.reduced_cost[lane], lanes.group[lane]) = (reduced_cost, index);
            }
        }
    }
}

/// Asks for a later group. The processor would not do so in time by itself: a block is over before
/// it has noticed the stream, and it stops at the end of each page.
#[inline]
pub fn fetch_ahead<C>(group: &Group<C>) {
    let later = std::ptr::from_ref(group).wrapping_add(16).cast::<u8>();
    for offset in (0..size_of::<Group<C>>()).step_by(64) {
        prefetch(later.wrapping_add(offset));
    }
}
