//! Checks of bases, pivots and clusterings. No answer rests on these.

pub mod basis;
pub mod clustering;
pub mod gains;
pub mod pivot;
mod rooted;
pub mod scaling;
mod scored;
mod snapshot;
pub mod view;
