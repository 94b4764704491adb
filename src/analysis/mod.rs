//! What is asked of a finished solve. Nothing here changes an answer, and any solve that it needs goes through the driver.
//!
//! | Module | Says |
//! |---|---|
//! | `sensitivity` | What a small change to the problem would cost |
//! | `paths` | Which source serves which demand, and by what route |
//! | `infeasibility` | Where a problem falls short, and the least change that mends it |

mod grouped;
mod infeasibility;
mod paths;
mod sensitivity;
mod side_solve;
mod slack;

pub use infeasibility::{Change, Diagnosis, Limit, Shortage, diagnose};
pub use paths::{Path, paths};
pub use sensitivity::{Sensitivity, sensitivity};
