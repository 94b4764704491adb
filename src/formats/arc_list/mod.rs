//! Tables of arcs, of nodes and of flows, and CALVIN's table of links.

mod arcs;
mod columns;
mod ends;
mod nodes;
mod plan;
mod supplies;
mod ways;

pub use arcs::read_arcs;
pub use columns::{guess_format, has_arcs, table_format};
pub use nodes::has_nodes;
pub use plan::{has_flows, read_flows};
