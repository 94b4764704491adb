//! Sensitivity that is true of the problem, and not only of one basis.
//!
//! A basis gives one set of potentials that proves a flow optimal. If some basic arc is at a bound there are others, and
//! what a change really costs is the extreme over all of them. With no gains that is a shortest path in the residual
//! network (`detours`). With gains it takes a few dual pivots (`swings`).

mod anchors;
mod detours;
mod forest;
mod prices;
mod pushes;
mod residual;
mod room;
mod swings;
mod values;

pub use values::{Sensitivity, sensitivity};
