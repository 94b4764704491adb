//! The paper's applications, each reduced to minimum cost flow so that every rule solves it.
//!
//! A reduction keeps the graph's nodes and arcs with their ids. After them it may add one *hub* node,
//! and *helper* arcs. An answer is cut back to the graph, with the hub's potential made 0. Only then is it
//! judged, on the graph itself (`judge`), so a fault in a reduction cannot give a wrong answer.
//!
//! Capacities on nodes, and several sources, first make a `widening` of the graph, which is trusted.

mod assignment;
mod entrances;
mod judge;
mod kind;
mod matrix;
mod max_flow;
mod problem;
mod reduction;
mod search;
mod shortest_paths;
mod supplies;
mod widened;
mod widening;

pub use entrances::{Dual, at_entrances};
pub use kind::{Goal, Kind, Supplies};
pub use matrix::{MatrixProblem, Plan, Task};
pub use problem::{Problem, members, used};
pub use search::reach;
