//! Which loop prices arcs in which integers.

use dashu_int::IBig;

use super::kernel::{Group, Lanes, portable};
use crate::model::Int;
use crate::solver::control::Vectors;

/// Prices groups under potentials, given the index of the first group.
type Kernel<C> = fn(Vectors, &[Group<C>], u32, &[C], &mut Lanes<C>);

/// Integers that arcs can be priced in.
pub trait Price: Int {
    /// The integers to use in place of these when every reduced cost is at most `NARROW`.
    type Narrow: Price;
    const NARROW: i64;

    const PRICE: Kernel<Self> = |_, groups, first, potentials, lanes| {
        portable(groups, first, |node| potentials[node as usize].clone(), lanes)
    };
}

impl Price for i32 {
    type Narrow = i32;
    const NARROW: i64 = i32::MAX as i64;

    #[cfg(target_arch = "x86_64")]
    const PRICE: Kernel<i32> = super::x86::price_32;
}

impl Price for i64 {
    type Narrow = i32;
    const NARROW: i64 = i32::MAX as i64;

    #[cfg(target_arch = "x86_64")]
    const PRICE: Kernel<i64> = super::x86::price_64;
}

impl Price for i128 {
    type Narrow = i64;
    const NARROW: i64 = i64::MAX;
}

impl Price for IBig {
    type Narrow = i64;
    const NARROW: i64 = i64::MAX;
}

/// The same value in another width, which must hold it.
#[inline(always)]
pub fn convert<A: Int, B: Int>(value: &A) -> B {
    value.to_i128().map_or_else(|| B::from_number(&value.to_number()), B::from_i128)
}
