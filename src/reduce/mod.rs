//! Reductions: each poses a simpler problem, and can undo that for the answer. None is trusted, since the proof sees
//! only the problem as it was posed.
//!
//! | Module | What it takes away |
//! |---|---|
//! | `moves` | In floats: what the user's own rounding has spoiled |
//! | `widening` | Capacities on nodes, own demands, and several sources and sinks |
//! | `to_flow` | Every question but minimum cost flow |
//! | `gates` | On a matrix: a huge cost, which would blind the guess |
//! | `pairs` | On a matrix: the matrix itself, in favour of a network of its pairs |

pub mod ceiling;
mod entrances;
pub mod gates;
pub mod moves;
pub mod pairs;
pub mod part;
mod reductions;
mod search;
mod stack;
mod to_flow;
mod widening;

pub use entrances::{Dual, at_entrances};
pub use reductions::Reductions;
pub use search::reach;
pub use stack::Stack;
pub use to_flow::{AsFlow, repeated_pair};
pub use widening::Widening;
