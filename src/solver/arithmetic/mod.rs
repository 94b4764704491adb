//! The numbers that a solve computes in, and the memory that they take.

pub mod need;
mod scale;

pub use scale::{FEW_PHASES, Scaled, Width, common_denominator, times};
