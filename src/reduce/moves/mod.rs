//! What makes a problem in floats, or its optimum, fit to be proved exactly and then rounded.
//!
//! The user's own rounding can take an optimum away, or make it absurd. The first four steps move numbers within
//! their [leeway](crate::model::Leeway) to mend that. None is trusted: the proof measures every move.
//!
//! | Module | What it mends |
//! |---|---|
//! | `totals` | Supplies that do not quite sum to zero |
//! | `feasibility` | Any other cut that is too narrow by a hair |
//! | `negative_cycles` | Cycles of length zero that rounding has made negative |
//! | `dust` | Rounding error that pays a huge cost |
//! | `circling` | Flow that circles for nothing, and would erase the real flow when it is rounded |
//! | `small_potentials` | Huge potentials that nothing pays for, which would erase the small costs |

mod blocks;
pub mod circling;
pub mod cycles;
pub mod dust;
pub mod feasibility;
mod nearly_free;
pub mod negative_cycles;
pub mod small_potentials;
mod spreading;
pub mod totals;
