//! Tables of arcs, of supplies and of flows, and CALVIN's table of links.

mod arcs;
mod plan;
mod supplies;
mod write;

pub use arcs::{guess_format, read_arcs};
pub use plan::read_flows;
pub use write::write_answer;
