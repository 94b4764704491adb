//! The public ways to pose a problem. Each checks its arguments, and hands them to the driver.

mod matrix;
mod network;
mod problem;

pub use matrix::MatrixProblem;
pub use problem::Problem;
