//! The convex hulls of sections 6 and 7. Each answers "which item is least?" for a linear function
//! that is known only at the query, and takes duplicate, collinear and coplanar points.
//!
//! Every operation adds its elementary steps to a counter that the caller passes in.

mod envelope;
mod hull;
mod polytope;
mod prefixes;
mod shifting;
mod slabs;

#[cfg(feature = "unstable-internals")]
pub use envelope::Envelope;
pub use hull::Hull;
pub use shifting::{Query, ShiftingEnvelope, Terms};
