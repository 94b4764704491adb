//! The last step of every solve, and the only maker of a [`Certified`] answer. Only rounding follows it.
//!
//! It takes the problem as it was posed, and a candidate that nothing vouches for. It shows both to
//! `clusterflow-invariants`, and measures any numbers that were moved.

mod moves;
mod network;
mod plan;
mod quick;
mod rounding;

pub use moves::{Moved, are_negligible};
pub use network::{Candidate, Certified, prove};
pub use plan::{CertifiedPlan, is_cut, prove_cut, prove_plan};
pub use rounding::Notation;
