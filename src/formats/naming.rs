//! What a file calls its nodes and arcs.

use std::borrow::Cow;

use super::document::{Document, Names, Origin};
use super::fields::printable;
use crate::model::{ArcId, NodeId};

impl Document {
    /// What the file calls a node. It can be any text: escape it for wherever it goes.
    pub fn node_name(&self, node: NodeId) -> Cow<'_, str> {
        match &self.names {
            Names::From(first) => node.index().saturating_add(*first).to_string().into(),
            Names::Table(table) => table.names.get(node.index()).map_or("", String::as_str).into(),
        }
    }

    /// A node's name, fit for a message. Where that is an id, what the table of nodes calls it comes first.
    pub(super) fn shown(&self, node: NodeId) -> String {
        let label = self
            .table()
            .and_then(|table| table.labels.get(node.index()))
            .filter(|label| !label.is_empty());
        let name = || printable(&self.node_name(node), 80);
        match (self.origin, node.index(), label) {
            (Origin::Matrix { rows } | Origin::PartOfMatrix { rows }, row, _) if row < rows => {
                format!("row {row}")
            }
            (Origin::PartOfMatrix { .. }, index, _) if index + 2 == self.network.node_count() => {
                "the start".to_owned()
            }
            (Origin::PartOfMatrix { .. }, index, _) if index + 1 == self.network.node_count() => {
                "the end".to_owned()
            }
            (Origin::Matrix { rows } | Origin::PartOfMatrix { rows }, index, _) => {
                format!("column {}", index - rows)
            }
            (_, _, Some(label)) => format!("{} [{}]", printable(label, 80), name()),
            _ => name(),
        }
    }

    /// The same, with the row that lists it among the nodes, if one does: "Mill (row 2 of `Plants`)".
    pub(super) fn node_with_row(&self, node: NodeId) -> String {
        match self.table().and_then(|table| table.listing_of(node)) {
            Some(row) => format!("{} ({row})", self.shown(node)),
            None => self.shown(node),
        }
    }

    /// An arc with its ends. A table's goes by its row, as in "row 5 of `Rail` (A -> B)", and any other by its number
    /// in file order, as in "arc 3 (1 -> 4)".
    pub(super) fn arc_name(&self, arc: ArcId) -> String {
        let Some(found) = self.network.arc(arc) else {
            return "an arc that the reduction adds".to_owned();
        };
        let ends = format!("{} -> {}", self.shown(found.from), self.shown(found.to));
        match self.table().and_then(|table| table.row_of(arc)) {
            Some(row) => format!("{row} ({ends})"),
            None if self.is_matrix() => ends,
            None => {
                format!("arc {} ({ends})", arc.index() + usize::from(self.origin == Origin::File))
            }
        }
    }
}
