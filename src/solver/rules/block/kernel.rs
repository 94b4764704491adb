//! The inner loop of pricing. Arcs are dealt round [`LANES`] lanes, and each lane keeps the first
//! of its arcs with the least score. The portable loop here defines the result, and the vector
//! loops in `x86` give the same one.

use dashu_int::IBig;

use crate::model::Int;
use crate::solver::Vectors;

pub const LANES: usize = 16;

/// One arc for each lane.
#[derive(Clone)]
#[repr(C, align(64))]
pub struct Group<C> {
    pub tail: [u32; LANES],
    pub head: [u32; LANES],
    pub cost: [C; LANES],
}

/// Per lane: the least score so far, and the group that has it.
#[derive(Clone, Debug, PartialEq)]
pub struct Lanes<C> {
    pub score: [C; LANES],
    pub group: [u32; LANES],
}

/// Integers that arcs can be priced in.
pub trait Price: Int {
    /// The integers to use in place of these when every score fits 32 bits.
    type Narrow: Price;

    /// Prices `groups`, the first of which has the index `first`.
    fn price(
        _: Vectors,
        groups: &[Group<Self>],
        first: u32,
        potentials: &[Self],
        lanes: &mut Lanes<Self>,
    ) {
        portable(groups, first, potentials, lanes);
    }
}

impl<C: Int> Group<C> {
    /// Potentials matter only by their differences, so they are free to drift and are kept modulo
    /// the width. The true score fits the width, and so it is what this returns.
    #[inline]
    pub fn score(&self, lane: usize, potentials: &[C]) -> C {
        let (tail, head) =
            (&potentials[self.tail[lane] as usize], &potentials[self.head[lane] as usize]);
        self.cost[lane].wrapping_plus(tail).wrapping_minus(head)
    }
}

pub fn portable<C: Int>(groups: &[Group<C>], first: u32, potentials: &[C], lanes: &mut Lanes<C>) {
    for (index, group) in (first..).zip(groups) {
        for lane in 0..LANES {
            let score = group.score(lane, potentials);
            if score < lanes.score[lane] {
                (lanes.score[lane], lanes.group[lane]) = (score, index);
            }
        }
    }
}

impl Price for i32 {
    type Narrow = i32;

    #[cfg(target_arch = "x86_64")]
    fn price(
        vectors: Vectors,
        groups: &[Group<i32>],
        first: u32,
        potentials: &[i32],
        lanes: &mut Lanes<i32>,
    ) {
        super::x86::price_32(vectors, groups, first, potentials, lanes);
    }
}

impl Price for i64 {
    type Narrow = i32;

    #[cfg(target_arch = "x86_64")]
    fn price(
        vectors: Vectors,
        groups: &[Group<i64>],
        first: u32,
        potentials: &[i64],
        lanes: &mut Lanes<i64>,
    ) {
        super::x86::price_64(vectors, groups, first, potentials, lanes);
    }
}

impl Price for i128 {
    type Narrow = i128;
}

impl Price for IBig {
    type Narrow = IBig;
}
