//! Transportation and assignment on a borrowed matrix.

mod finish;
mod judge;
mod problem;
mod steps;

pub use problem::{MatrixProblem, Plan};
