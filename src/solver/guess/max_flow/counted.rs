//! A maximum flow in machine integers.

use crate::model::{Basis, Column, Int};

/// A maximum flow, and the cut that is nearest the sink.
pub struct MaxFlow<N> {
    /// Per arc.
    pub flow: Vec<N>,
    pub value: i128,
    /// Per node: whether it is on the source's side.
    pub side: Vec<bool>,
    pub basis: Basis,
}

/// The machine integers that a flow is counted in.
pub trait Count: Int + Copy + Into<i128> {
    /// Sums of two amounts of so many bits have room to spare.
    const BITS: i32;
    /// A float that is not negative, rounded down.
    fn below(float: f64) -> Self;
    /// `None` unless the sum and its negative fit.
    fn checked_plus(self, other: Self) -> Option<Self>;
    fn column(counts: Vec<Self>) -> Column;
}

impl Count for i64 {
    const BITS: i32 = 62;

    #[inline(always)]
    fn below(float: f64) -> i64 {
        float as i64
    }

    #[inline(always)]
    fn checked_plus(self, other: i64) -> Option<i64> {
        self.checked_add(other).filter(|&sum| sum != i64::MIN)
    }

    fn column(counts: Vec<i64>) -> Column {
        Column::Small(counts)
    }
}

impl Count for i128 {
    // The value of the flow must fit too.
    const BITS: i32 = 125;

    fn below(float: f64) -> i128 {
        float as i128
    }

    fn checked_plus(self, other: i128) -> Option<i128> {
        self.checked_add(other).filter(|&sum| sum != i128::MIN)
    }

    fn column(counts: Vec<i128>) -> Column {
        match counts.iter().all(|&count| i64::try_from(count).is_ok()) {
            true => Column::Small(counts.iter().map(|&count| count as i64).collect()),
            false => Column::Wide(counts),
        }
    }
}
