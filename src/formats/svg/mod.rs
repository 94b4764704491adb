//! Pictures of small networks.

mod basis;
mod canvas;
mod choice;
mod flow;
mod lanes;
mod layout;

pub use basis::draw_basis;
pub use flow::draw_flow;
