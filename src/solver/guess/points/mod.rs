//! Two ways to find the cheap pairs among points without working out every cost. In few dimensions it is a `tree`, whose
//! cells have `bounds` under given prices. In many it is blocks of `products`.

mod bounds;
mod products;
mod tree;

pub use bounds::{Bounds, Nearest};
pub use products::{Block, Products};
pub use tree::{GROUP, Tree};
