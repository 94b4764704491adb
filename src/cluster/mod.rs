//! Section 2 of the paper, and the data of section 3: a spanning tree that answers questions about
//! all non-tree edges in O(√m) time per swap, in the worst case.
//!
//! This module knows trees, not flows. Each edge has a *length*, whose sign flips with direction,
//! and a *residual capacity* in each direction. A non-tree edge may enter in at most one direction, its *nonbasic dart*.
//!
//! | Module | Keeps |
//! |---|---|
//! | `expansion` | the graph G′ of degree at most 3 |
//! | `partition` | Definition 1: the restricted partition of order z |
//! | `topology` | Definition 2: the multi-level partition, as a topology tree |
//! | `pairs` | Definition 3: the 2-dimensional topology tree |
//! | `cut` | section 5: the best edge across a cut, from `pairs` |
//! | `paths` | the dynamic tree operations: least residual capacity on a path, and adding along a path |
//! | `ambivalent` | section 7: the edge whose cycle has the best length times residual capacity |

mod ambivalent;
mod clustered;
mod cut;
mod expansion;
mod graph;
mod pairs;
mod partition;
mod paths;
mod routes;
mod rows;
mod scan;
mod slots;
mod snapshot;
mod topology;
mod tree;

pub use ambivalent::Asking;
pub use clustered::{ClusteredTree, Sizes, dense_order, single_level_order, two_thirds_power};
pub use expansion::{Edge, Expansion};
pub use graph::{Dart, Graph, NONE, Role, Rooted};
pub use pairs::key_bits;
#[cfg(feature = "unstable-internals")]
pub use partition::Case;
pub use partition::Partition;
pub use tree::{Half, Tree};
