//! Why a problem is infeasible, in the terms in which it was posed. Each part solves an *elastic* problem: one with
//! added arcs, by which a limit can be broken at a price.

mod diagnosis;
mod limits;
mod mending;
mod shortages;

pub use diagnosis::{Diagnosis, diagnose};
pub use limits::Limit;
pub use mending::Change;
pub use shortages::Shortage;
