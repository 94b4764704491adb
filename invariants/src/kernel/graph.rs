//! How a problem and a list of numbers are shown to the kernel.

use super::{Fault, Listed, Number};

/// For each unit that leaves `from`, `gain` units reach `to`.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct Arc<N> {
    pub from: usize,
    pub to: usize,
    pub lower: N,
    /// It counts only if the arc `is_limited`.
    pub capacity: N,
    pub is_limited: bool,
    pub cost: N,
    pub gain: N,
}

/// A problem. Nodes and arcs count from 0, and asking twice gives the same.
pub trait Graph<N> {
    /// The number of nodes.
    fn node_count(&self) -> usize;
    /// The number of arcs.
    fn arc_count(&self) -> usize;
    /// A node's supply.
    fn supply(&self, node: usize) -> N;
    /// Whether a node has no balance.
    fn is_free(&self, node: usize) -> bool;
    /// An arc.
    fn arc(&self, index: usize) -> Arc<N>;
    /// Whether the caller no longer wants a verdict. This alone may change, since it can only refuse.
    fn is_abandoned(&self) -> bool;
}

/// A number for each arc.
pub trait List<N> {
    /// How many there are.
    fn count(&self) -> usize;
    /// One of them.
    fn at(&self, index: usize) -> N;
}

#[inline(always)]
pub fn still_wanted<N: Number>(graph: &impl Graph<N>) -> Result<(), Fault<N>> {
    if graph.is_abandoned() {
        return Err(Fault::Abandoned);
    }
    Ok(())
}

#[inline(always)]
pub fn has_length<N: Number>(list: Listed, found: usize, expected: usize) -> Result<(), Fault<N>> {
    if found != expected {
        return Err(Fault::Length(list, found, expected));
    }
    Ok(())
}
