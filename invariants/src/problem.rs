//! How a problem and a list of numbers are shown to the checks. Both are traits, so that a
//! large problem can be judged where it lies.

use crate::Exact;

/// An arc. Nodes and arcs count from 0.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Arc {
    /// The node that the flow leaves.
    pub from: usize,
    /// The node that the flow reaches.
    pub to: usize,
    /// The least flow.
    pub lower: Exact,
    /// The greatest flow; `None` is unlimited.
    pub capacity: Option<Exact>,
    /// The cost of one unit of flow.
    pub cost: Exact,
    /// What arrives for each unit that leaves. It is positive.
    pub gain: Exact,
}

impl Arc {
    /// An arc with the given fields, and gain 1.
    #[inline]
    pub fn new(from: usize, to: usize, lower: Exact, capacity: Option<Exact>, cost: Exact) -> Arc {
        Arc { from, to, lower, capacity, cost, gain: Exact::ONE }
    }

    /// The same arc with another gain.
    #[inline]
    pub fn with_gain(self, gain: Exact) -> Arc {
        Arc { gain, ..self }
    }
}

/// Minimize Σ cost·flow, with each flow within its bounds, and outflow − inflow = supply at
/// each node that is not free.
pub trait Problem {
    /// The number of nodes.
    fn node_count(&self) -> usize;
    /// The number of arcs.
    fn arc_count(&self) -> usize;
    /// The supply of a node below [`node_count`](Self::node_count).
    fn supply(&self, node: usize) -> Exact;
    /// An arc below [`arc_count`](Self::arc_count).
    fn arc(&self, arc: usize) -> Arc;
    /// Whether a node has no balance.
    fn is_free(&self, _node: usize) -> bool {
        false
    }
    /// Whether the caller no longer wants a verdict. A check of an answer asks this at every arc, and
    /// then fails with [`Property::Abandoned`](crate::Property::Abandoned).
    fn is_abandoned(&self) -> bool {
        false
    }
}

/// A problem held as plain data.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Network {
    /// The supply of each node.
    pub supplies: Vec<Exact>,
    /// The arcs.
    pub arcs: Vec<Arc>,
    /// The nodes with no balance.
    pub free: Vec<usize>,
}

impl Network {
    /// A problem with no free nodes.
    pub fn new(supplies: Vec<Exact>, arcs: Vec<Arc>) -> Network {
        Network { supplies, arcs, free: Vec::new() }
    }
}

impl Problem for Network {
    #[inline]
    fn node_count(&self) -> usize {
        self.supplies.len()
    }
    #[inline]
    fn arc_count(&self) -> usize {
        self.arcs.len()
    }
    #[inline]
    fn supply(&self, node: usize) -> Exact {
        self.supplies[node].clone()
    }
    #[inline]
    fn arc(&self, arc: usize) -> Arc {
        self.arcs[arc].clone()
    }
    #[inline]
    fn is_free(&self, node: usize) -> bool {
        self.free.contains(&node)
    }
}

/// One number per node, or per arc.
pub trait Values {
    /// How many numbers there are.
    fn count(&self) -> usize;
    /// The number at an index below [`count`](Self::count).
    fn at(&self, index: usize) -> Exact;
}

impl Values for Vec<Exact> {
    fn count(&self) -> usize {
        self.len()
    }
    fn at(&self, index: usize) -> Exact {
        self[index].clone()
    }
}
