//! The one way from a problem to its answer. `way` has its four steps; `graph` and `matrix` say what each step does. A
//! `live` solver takes it too, unless it can repair its last optimum.

mod columns;
mod graph;
pub mod live;
mod matrix;
mod nearby;
mod simplex;
mod way;

pub use graph::{certified_on_graph, solve_on_graph, solve_on_graph_and};
pub use matrix::{pairs_on_matrix, solve_on_matrix, stopped_on_matrix};
