//! What is kept of a table, beside the problem that it poses.

use std::collections::{HashMap, HashSet};

use super::posing::Posing;
use super::table::{Dialect, Grid, Original, Originals, Source, Title, Units};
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
    /// Per arc.
    pub lines: Vec<usize>,
    /// Per table of arcs: its first arc, and where it came from.
    pub sources: Vec<(usize, Source)>,
    /// Per node, as far as a table of nodes lists it.
    pub listings: Vec<Option<Listing>>,
    /// Per table of nodes.
    pub node_sources: Vec<Source>,
    pub calvin: bool,
    pub is_matrix: bool,
    /// Whether it is a matrix with supplies and demands.
    pub has_margins: bool,
    /// Whether they came with the problem, as margins or as a sheet.
    pub has_own_supplies: bool,
    pub dialect: Dialect,
    pub posing: Posing,
    pub units: Units,
    pub kept: Option<Kept>,
    /// What the tables of arcs, or the matrix, add to the account of the reading.
    pub account: Vec<String>,
    /// What the tables of nodes add to it.
    pub nodes_account: Vec<String>,
    /// Those of all workbooks that were opened.
    pub sheets: Vec<SheetUse>,
    /// Where titles speak of something to maximize. Each starts a sentence.
    pub profits: Vec<String>,
    /// A warning that holds unless a table of nodes gives the matrix its supplies.
    pub unknown_margins: Option<String>,
    /// Those of the document's warnings that a later step may take back.
    pub open_doubts: Vec<String>,
}

/// A sheet that has anything, and whether it was read.
#[derive(Clone, Debug)]
pub struct SheetUse {
    pub source: Source,
    /// Of its name and its text. One workbook may be opened twice, for its arcs and for its nodes.
    pub digest: u64,
    pub is_hidden: bool,
    pub is_read: bool,
    /// What its titles say that it holds.
    pub content: Content,
}

impl SheetUse {
    pub fn shown(&self) -> String {
        self.source.name().unwrap_or_default() + if self.is_hidden { " (hidden)" } else { "" }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Content {
    Arcs,
    Nodes,
    Unknown,
}

/// A row of one of several tables.
#[derive(Clone, Copy, Debug)]
pub struct Listing {
    pub table: usize,
    pub line: usize,
}

/// A table as it came.
#[derive(Clone, Debug)]
pub struct Kept {
    pub titles: Vec<Title>,
    pub cells: Grid,
    /// The columns that were read as numbers.
    #[cfg_attr(not(feature = "workbooks"), allow(dead_code))]
    pub numeric: Vec<usize>,
    /// Per row: its arc each way.
    pub arcs_of_rows: Vec<[Option<ArcId>; 2]>,
    /// By the rows and columns of `cells`.
    pub originals: Originals,
}

/// A cell that was a number, a percentage, a date or a time in a workbook.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "workbooks"), allow(dead_code))]
pub struct Stored<'a> {
    /// A date or a time is Excel's serial number, in the 1900 system.
    pub value: f64,
    /// An Excel number format that shows it as before. It is empty for the general one.
    pub format: &'a str,
}

#[cfg_attr(not(feature = "workbooks"), allow(dead_code))]
impl Kept {
    pub fn stored(&self, row: usize, column: usize) -> Option<Stored<'_>> {
        match self.originals.get([row, column])? {
            Original::Number { value, format } => Some(Stored { value: *value, format }),
            Original::Text => None,
        }
    }

    /// Whether a workbook had it as text, however much it looks like a number.
    pub fn was_text(&self, row: usize, column: usize) -> bool {
        matches!(self.originals.get([row, column]), Some(Original::Text))
    }
}

impl ArcTable {
    /// Each sheet that has anything and was not read, once.
    pub fn unread_sheets(&self) -> Vec<&SheetUse> {
        let read = self.sheets.iter().filter(|sheet| sheet.is_read);
        let mut seen: HashSet<u64> = read.map(|sheet| sheet.digest).collect();
        self.sheets.iter().filter(|sheet| seen.insert(sheet.digest)).collect()
    }

    /// Such as "row 5 of `Rail`".
    pub fn row_of(&self, arc: ArcId) -> Option<String> {
        let line = *self.lines.get(arc.index())?;
        let source = self.sources.iter().rfind(|(first, _)| *first <= arc.index());
        Some(source.map_or(&Source::default(), |(_, source)| source).row(line))
    }

    /// The row that lists a node, such as "row 5 of `Plants`".
    pub fn listing_of(&self, node: NodeId) -> Option<String> {
        let Listing { table, line } = (*self.listings.get(node.index())?)?;
        let source = self.node_sources.get(table)?;
        Some(match source.name() {
            None if !self.has_margins => format!("row {line} of the nodes"),
            _ => source.row(line),
        })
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
