//! Definition 1: the restricted partition of order z.
//!
//! Between calls: (1) each cluster has at most z vertices, (2) is connected, (3) has at most two
//! boundary edges unless it is one vertex, and (4) cannot be combined with another. Building takes
//! O(m) time, and a swap splits and merges O(1) clusters in O(z) time.
//!
//! A cluster is stored as *runs*: maximal stretches of one node's path. The vertices of a run are
//! all at one distance from the reference point, so walking a cluster costs one step per run, not
//! per vertex, and edges between runs of one cluster are always edges of G.

mod build;
mod case;
mod clusters;
mod rooting;
mod update;

#[cfg(feature = "unstable-internals")]
pub use case::Case;
pub use clusters::{Partition, Run, degrees_allow};
