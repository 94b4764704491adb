//! The way from a problem to its answer: reduce, guess and pivot, undo, prove, and only then round.
//!
//! | Module | Job |
//! |---|---|
//! | `calls` | The public `solve` of a network and of a problem |
//! | `network` | The steps, on a graph |
//! | `nearby` | In floats: the moves that the user's rounding calls for |
//! | `matrix` | The steps, on a matrix |
//! | `finish` | A matrix that its guess has not solved, as a growing graph |
//! | `run` | Several solves on one clock |

mod calls;
mod finish;
mod matrix;
mod nearby;
mod network;
mod run;

#[cfg(feature = "unstable-internals")]
pub use calls::solve_at_least;
pub use network::{certified, restated};
pub use run::Run;
