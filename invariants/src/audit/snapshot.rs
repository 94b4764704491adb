//! A basis as plain data.

use crate::Exact;

/// Which of T, L and U an arc is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    /// In the spanning tree.
    Tree,
    /// At its lower bound.
    Lower,
    /// At its capacity.
    Upper,
}

/// A snapshot of a basis.
#[derive(Clone, Debug)]
pub struct Basis {
    /// The root of the tree.
    pub root: usize,
    /// Arcs from this index on are artificial: once out of the tree, they never enter again.
    pub first_artificial: usize,
    /// Per arc.
    pub states: Vec<State>,
    /// Per arc.
    pub flow: Vec<Exact>,
}
