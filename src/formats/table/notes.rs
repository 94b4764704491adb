//! Rows that are no part of the table that they stand in: headings, notes, and the header of a second table.

use std::borrow::Cow;

use super::remarks::Recurring;
use crate::formats::fields::quoted;

/// Text of so many words is a sentence rather than a name.
const SENTENCE: usize = 4;

/// Whether text starts as a note does.
pub fn is_label(text: &str) -> bool {
    text.starts_with(['*', '('])
        || text.starts_with("# ")
        || text.ends_with(':')
        || text.contains(": ")
}

pub fn is_note(text: &str) -> bool {
    is_label(text) || text.split_whitespace().nth(SENTENCE - 1).is_some()
}

/// The cells of a row that have anything, for a message.
pub fn shown<'a>(cells: impl Iterator<Item = &'a str>) -> String {
    quoted(cells.filter(|cell| !cell.is_empty()).take(20).collect::<Vec<_>>().join(" "))
}

pub fn note_heading(headings: &mut Recurring, line: usize, shown: impl FnOnce() -> String) {
    headings.note(line, || {
        format!(
            "{} stands above the table, and is not read; if it is more than a heading, move it into the table",
            shown()
        )
    });
}

pub fn note_aside(notes: &mut Recurring, line: usize, shown: impl FnOnce() -> String) {
    notes.note(line, || {
        format!("{} is taken for a note, and is not read; if it is more, fill in its row", shown())
    });
}

/// Whether a row has the usual titles of a list of arcs or of nodes.
pub fn is_header(cells: &[Cow<str>]) -> bool {
    let has_one_of = |titles: &[&str]| {
        cells.iter().any(|cell| titles.iter().any(|title| cell.eq_ignore_ascii_case(title)))
    };
    has_one_of(&["from", "node", "name", "id"])
        && has_one_of(&["to", "supply", "demand", "capacity"])
}
