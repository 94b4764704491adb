//! Runs every rule and both LP solvers on one problem, or measures how the rules' pivots grow.
//!
//! The rules are exact and certified, so they must agree. The LP solvers work in floating point:
//! where one differs, the certificate decides, and the fault is the oracle's.

mod growth;
mod rules;
mod table;

pub use growth::{Curve, Growth};
pub use rules::{Comparison, ORACLE_LIMIT, ORACLE_THREAD, Opinion};
