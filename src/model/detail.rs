//! What an answer means for a problem that was reduced to minimum cost flow.

use super::{ArcId, NodeId, Number};

/// The natural answer to a [`Problem`](crate::Problem), beside its flow.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Detail {
    /// The outcome says it all.
    #[default]
    None,
    /// The total that the sources ship, where they need not ship everything.
    Shipped(Number),
    /// A minimum cut, whose capacity is the value of the maximum flow.
    #[non_exhaustive]
    MinimumCut {
        /// The nodes on the source's side.
        source_side: Vec<NodeId>,
        /// The arcs that leave that side, all of them full.
        arcs: Vec<ArcId>,
    },
    /// Shortest paths from the nearest source. Both lists are per node.
    #[non_exhaustive]
    ShortestPaths {
        /// `None` where there is no path.
        distances: Vec<Option<Number>>,
        /// The last arc of the path; `None` where there is none, and at a source where paths start.
        parents: Vec<Option<ArcId>>,
    },
    /// The arcs, in order, of a cycle of negative length that a source can reach.
    NegativeCycle(Vec<ArcId>),
    /// The arcs of a best assignment.
    Matching(Vec<ArcId>),
    /// Why there is no assignment.
    #[non_exhaustive]
    TooFewPartners {
        /// Nodes that must all be matched.
        nodes: Vec<NodeId>,
        /// All their neighbours, which are fewer. With capacities they offer less than those nodes need: each its capacity,
        /// but no more than it has arcs to them.
        partners: Vec<NodeId>,
    },
}
