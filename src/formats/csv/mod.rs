//! Tables of arcs, of supplies and of flows as spreadsheets save them, and CALVIN's table of links.

mod arcs;
mod header;
mod numbers;
mod plan;
mod records;
mod slips;
mod supplies;
mod table;
mod titles;
mod units;
mod write;

pub use arcs::{guess_format, read_arcs};
pub use numbers::DecimalMark;
pub use plan::read_flows;
pub use write::write_answer;

/// What is kept of a table of arcs, beside its network.
#[derive(Clone, Debug)]
pub struct ArcTable {
    /// Per node.
    pub names: Vec<String>,
    pub calvin: bool,
    dialect: numbers::Dialect,
    given_mark: Option<DecimalMark>,
    units: units::Units,
}

/// About what a name takes beyond its text, in the maps that find it and compare it with others.
const BYTES_PER_NAME: usize = 128;
