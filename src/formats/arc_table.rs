//! What is kept of a table, beside the problem that it poses.

use std::collections::HashMap;

use super::posing::Posing;
use super::table::{Dialect, Grid, Title, Units};
use crate::model::{ArcId, NodeId};

/// What is kept of a table of arcs, beside its network.
#[derive(Clone, Debug, Default)]
pub struct ArcTable {
    /// Per node.
    pub names: Vec<String>,
    /// Per node, if `from` and `to` are separate sets of names: whether it is of the first.
    pub is_left: Vec<bool>,
    /// Per node, as far as the table of nodes has a name beside the id.
    pub labels: Vec<String>,
    /// Per arc, unless each row is just one arc.
    pub lines: Vec<usize>,
    pub calvin: bool,
    pub is_matrix: bool,
    pub has_own_supplies: bool,
    pub dialect: Dialect,
    pub posing: Posing,
    pub units: Units,
    pub kept: Option<Kept>,
}

/// A table as it came.
#[derive(Clone, Debug)]
pub struct Kept {
    pub titles: Vec<Title>,
    pub cells: Grid,
    /// The columns that were read as numbers.
    pub numeric: Vec<usize>,
    /// Per row: its arc each way.
    pub arcs_of_rows: Vec<[Option<ArcId>; 2]>,
}

impl ArcTable {
    pub fn new(names: Vec<String>, dialect: Dialect, posing: Posing) -> ArcTable {
        ArcTable { names, dialect, posing, ..ArcTable::default() }
    }

    /// The nodes by name: those that `from` may be, and those that `to` may be.
    pub fn ids_by_side(&self) -> [HashMap<&str, NodeId>; 2] {
        [true, false].map(|left| {
            let is_on_side = |&(node, _): &(usize, _)| {
                self.is_left.get(node).is_none_or(|&is_left| is_left == left)
            };
            let names = self.names.iter().enumerate().filter(is_on_side);
            names.map(|(node, name)| (name.as_str(), NodeId::new(node))).collect()
        })
    }
}
