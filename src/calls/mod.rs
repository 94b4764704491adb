//! The public ways to pose a problem. Each checks its arguments, and hands them to the driver.

mod conditions;
mod matrix;
mod network;
mod problem;
mod questions;

pub use matrix::MatrixProblem;
pub use problem::Problem;
