//! A plan in integers.

use dashu_int::IBig;

use super::costs::Pair;

/// A plan and its potentials, each as whole multiples of a unit.
#[derive(Clone, Copy, Debug)]
pub struct Counted<'a> {
    /// The pairs that carry something.
    pub pairs: &'a [Pair],
    /// Per listed pair, in any one unit.
    pub flow: &'a [IBig],
    /// Per node, in units of 2^−`places`.
    pub potentials: &'a [IBig],
    /// At most 1074, which the least float has.
    pub places: usize,
}

/// What a plan that has been accepted comes to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Totals {
    /// Per node: what it ships or receives, in the unit of the flow.
    pub masses: Vec<IBig>,
    /// In the product of the two units.
    pub cost: IBig,
}
