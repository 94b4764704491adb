//! A problem that is edited and solved again and again.
//!
//! The `solver` keeps it `edited`, and hands each edit to the checker that it has `kept` since its last whole solve. What is `solved`
//! is read from that checker's proof.

mod edited;
mod kept;
mod solved;
mod solver;

pub use solved::Solved;
pub use solver::Solver;
