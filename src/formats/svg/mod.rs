//! Pictures of small networks.

mod basis;
mod canvas;
mod choice;
mod clusters;
mod filming;
mod flow;
mod lanes;
mod layout;
mod shapes;
mod steps;

pub use basis::draw_basis;
pub use flow::draw_flow;
pub use steps::draw_steps;
