//! Solving within a tolerance, for an answer in floats.
//!
//! With gains, the answer of the pivots in floating point is proved as it stands. Otherwise, or if that fails,
//! the problem is solved exactly, the answer is rounded, and the rounded answer is proved. Two things can
//! stand in the way, and each has its repair:
//!
//! - **The problem has been rounded itself**, so that by a hair it has no optimum. Its supplies are then
//!   moved (`supplies`) or its costs raised (`costs`), within the tolerance.
//! - **Rounded potentials prove too little.** Others are looked for, which floats hold exactly
//!   (`potentials`). Failing that, the numbers that floats cannot hold stay exact.
//!
//! No repair is trusted: every answer is checked against the problem as it was posed.

mod costs;
mod potentials;
mod rounding;
mod run;
mod steps;
mod supplies;

pub use costs::raised;
pub use rounding::Rounding;
pub use steps::solve;
