//! Judges anyone's answer. One in floats is held against an optimum of our own, so it cannot widen its margins.

mod cheaper;
mod claim;
mod details;
mod exact;
mod floats;
mod judge;
mod near;
pub mod parallel_arcs;

pub use claim::{Claim, Refusal, Verdict};
pub use judge::Judge;
