//! The numbers that a solve computes in, and the memory that they take.

mod counts;
pub mod need;
mod scale;

pub use counts::Counts;
pub use scale::{FEW_PHASES, Scaled, Width, common_denominator};
