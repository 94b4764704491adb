//! The module `clusterflow._native`. It converts between Python and the library, and decides nothing.
//! `clusterflow/_native.pyi` has its signatures.

#[cfg(target_os = "linux")]
mod allocator;
mod analysis;
mod answer;
mod array;
mod bar;
mod basis;
mod batch;
mod checking;
mod columns;
mod errors;
mod files;
mod inputs;
mod live;
mod matrix;
mod node_limits;
mod numbers;
mod options;
mod pairs;
mod pairwise;
mod points;
mod posing;
mod problem;
mod reader;
mod reserve;
mod terms;
mod worker;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::basis::Basis;
    #[pymodule_export]
    use crate::batch::{Plans, assignment_batch, transport_batch};
    #[pymodule_export]
    use crate::files::read;
    #[pymodule_export]
    use crate::live::{Repaired, Solver};
    #[pymodule_export]
    use crate::matrix::{matching, matrix_assignment, matrix_transport};
    #[pymodule_export]
    use crate::pairs::{assignment, transport};
    #[pymodule_export]
    use crate::pairwise::pairwise_transport;
    #[pymodule_export]
    use crate::points::Points;
    #[pymodule_export]
    use crate::posing::{max_flow, min_cost_flow, shortest_paths};
    #[pymodule_export]
    use crate::problem::Problem;

    #[pymodule_export]
    const MAX_ARCS: usize = clusterflow::limits::MAX_ARCS;
    #[pymodule_export]
    const MAX_NODES: usize = clusterflow::limits::MAX_NODES;
    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
