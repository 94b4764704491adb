//! Tables of arcs, of nodes and of flows, and CALVIN's table of links.

mod arcs;
mod columns;
mod doubts;
mod ends;
mod joined;
mod node_list;
mod nodes;
mod plan;
mod supplies;
mod ways;

pub use arcs::{ArcList, read_arcs};
pub use columns::{guess_format, has_arcs, table_format};
pub use nodes::names_its_nodes;
pub use plan::{has_flows, read_flows};
pub use supplies::content;
