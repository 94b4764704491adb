//! Theorem 4: a pseudoforest on a single-level partition into O(m^(1/3)) clusters.
//!
//! The partition of section 2 wants one spanning tree. So each component with a cycle leaves one
//! *closing* arc out of the tree, and hangs from the ground by an artificial arc that is not basic,
//! a *tether*. That also groups small components: they hang side by side on the ground's path.
//!
//! - `tree`, `exchange`: that spanning tree, and what a pivot does to it.
//! - `potentials`: inside a cluster each potential is an affine function of one number.
//! - `flows`: the ratio test and the flow update, with a lazy shift on each cluster's spine.
//! - `points`, `pair`, `pricing`: the entering arc, from a convex hull for each pair of clusters.
//! - `greedy`: the greedy rule, which the paper leaves open.
//!
//! A pivot makes at most four swaps in the partition, and mostly one. It takes O((z + k²) log m)
//! amortized expected time for k clusters of z vertices.

mod basis;
mod exchange;
mod flows;
mod greedy;
mod pair;
mod points;
mod potentials;
mod pricing;
mod tree;

pub use basis::Clustered;
