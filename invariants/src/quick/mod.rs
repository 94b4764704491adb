//! Checks on lists of machine numbers, for the answers that most solves give. In integers the kernel judges them.
//!
//! Each says that an answer surely passes the general checks, or says nothing. It is then for those to
//! judge it, and to name the fault. An overflow, an index out of range and a list of the wrong length
//! all say nothing.

mod flows;
mod paths;
mod rounded_flow;
mod rounded_paths;

pub use flows::{Arcs, Cut, Tree, at_bounds, exact_paths, max_flow, optimal};
#[allow(deprecated)]
pub use paths::{Paths, shortest_paths};
pub use rounded_flow::{FloatArcs, InSteps, near_max_flow};
pub use rounded_paths::{Labelled, is_near_sum, near_paths};
