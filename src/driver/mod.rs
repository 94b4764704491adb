//! The one way from a problem to its answer. `way` has its four steps; `graph` and `matrix` say what each step does.

mod columns;
mod graph;
mod matrix;
mod nearby;
mod simplex;
mod way;

pub use graph::{certified_on_graph, solve_on_graph};
pub use matrix::{pairs_on_matrix, solve_on_matrix};
