//! An arc as pricing and the tree hand it to each other.

use crate::cluster::Dart;

/// An arc outside the tree, in the direction in which it has residual capacity.
pub struct Nonbasic<N, C> {
    pub dart: Dart,
    pub tail: u32,
    pub head: u32,
    pub residual: N,
    pub cost: C,
}
