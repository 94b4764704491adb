//! Judges anyone's solution.
//!
//! Where a solution brings no potentials, the solver looks for them, or for a cheaper cycle. The
//! solver is not trusted for that: either find is checked by `clusterflow-invariants`.

pub use crate::claims::{Claim, Refusal, Verdict};
