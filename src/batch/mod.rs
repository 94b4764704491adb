//! Many problems on matrices at once. Each takes the one way to its proof, on whichever thread of the `pool` is free.

mod calls;
mod cores;
mod packed;
mod pairwise;
mod pool;
mod stores;

pub use calls::{assignment_batch, solve_batch, solve_batch_packed, transport_batch};
pub use packed::PackedPlans;
pub use pairwise::{Distance, pairwise_transport};
pub use pool::BatchError;
