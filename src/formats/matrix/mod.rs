//! A matrix of costs: an assignment, or with supplies and demands the textbook's transportation table.

mod asides;
mod costs;
mod doubts;
mod frame;
mod margins;
mod read;
mod sides;
pub mod splitting;

pub use read::read;
pub use splitting::seems_to_start;
