//! Pictures of small networks.

mod basis;
mod canvas;
mod flow;

pub use basis::draw_basis;
pub use flow::draw_flow;
