//! What all methods share: the problem as the pivots see it, a basic solution of it, its audit, the
//! guard against cycling, and reading off an answer.

pub mod answer;
mod audit;
mod fundamental;
mod instance;
mod stall;

pub use audit::{Audit, Method, Promise, exact, exact_all, shown_pivot, states};
pub use fundamental::{cycle, tail_side};
pub use instance::{BasicSolution, DualEnd, End, Instance, flows, saturated, tree_arcs};
pub use stall::Stall;
