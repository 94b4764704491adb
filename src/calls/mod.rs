//! The public ways to pose a problem. Each checks its arguments, and hands them to the driver.

mod analysis;
mod conditions;
mod matrix;
mod network;
mod posing;
mod problem;
mod questions;
mod stopping;

pub use analysis::options_after;
pub use matrix::MatrixProblem;
pub use posing::Posing;
pub use problem::Problem;
