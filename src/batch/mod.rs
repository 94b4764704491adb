//! Many problems on matrices at once. Each takes the one way to its proof, on whichever thread of the `pool` is free.

mod calls;
mod pairwise;
mod pool;

pub use calls::{assignment_batch, solve_batch, transport_batch};
pub use pairwise::{Distance, pairwise_transport};
pub use pool::BatchError;
