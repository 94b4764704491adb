//! Notes around a matrix, which are taken away with a warning before its frame is found.

use super::splitting::{SPACE, is_value};
use crate::formats::fields::quoted;
use crate::formats::table::{Grid, Recurring, Remarks, Tally, Title, is_number, letters, notes};

/// The titles of a column that holds no costs, however few cells it has.
const NOTES: &[&str] =
    &["note", "notes", "comment", "comments", "remark", "remarks", "description"];

/// What the rows with numbers have in a column.
#[derive(Clone, Default)]
struct Census {
    words: usize,
    /// Anything else, be it a cost or a fault.
    others: usize,
}

/// Takes away the last rows that have only one cell of words, from the first that follows a gap or reads as a note.
pub fn take_off_foot(grid: &mut Grid, remarks: &mut Remarks) {
    let only_words = |row: usize| {
        let mut filled = grid.cells(row).filter(|cell| !cell.is_empty());
        filled.next().filter(|&cell| !is_value(cell) && filled.next().is_none())
    };
    let is_note = |&row: &usize| {
        grid.line(row) > grid.line(row - 1) + 1 || only_words(row).is_some_and(notes::is_note)
    };
    let foot = (1..grid.len()).rev().take_while(|&row| only_words(row).is_some());
    let Some(first) = foot.filter(is_note).last() else { return };
    let mut found = Recurring::default();
    for row in first..grid.len() {
        notes::note_aside(&mut found, grid.line(row), || notes::shown(grid.cells(row)));
    }
    remarks.leave_out(&found, "notes");
    (first..grid.len()).for_each(|_| grid.pop());
}

/// Empties the columns that have a title and only words below it, but for the first, which names the rows. Returns
/// their places.
pub fn blank_word_columns(grid: &mut Grid, separator: u8, remarks: &mut Remarks) -> Vec<usize> {
    let has_number = |&row: &usize| grid.cells(row).any(is_number);
    let first = (0..grid.len()).find(has_number).filter(|&first| first > 0 && separator != SPACE);
    let Some(header) = first.map(|first| first - 1) else { return Vec::new() };
    let (mut columns, mut rows) = (vec![Census::default(); grid.width(header)], 0);
    for row in (header + 1..grid.len()).filter(has_number) {
        rows += 1;
        for (census, cell) in columns.iter_mut().zip(grid.cells(row)) {
            let is_word =
                cell.len() > 1 && cell.starts_with(char::is_alphabetic) && !is_value(cell);
            census.words += usize::from(is_word);
            census.others += usize::from(!is_word && !cell.is_empty());
        }
    }
    let has_only_words = |&place: &usize| {
        let (Census { words, others }, title) = (&columns[place], grid.cell(header, place));
        let is_plain = (*words > 1 && 2 * words >= rows) || Title::new(title).has_name(NOTES);
        *others == 0 && !title.is_empty() && is_plain
    };
    let is_filled = |&place: &usize| columns[place].words + columns[place].others > 0;
    let after_names = (0..columns.len()).find(is_filled).map_or(0, |names| names + 1);
    let places: Vec<usize> = (after_names..columns.len()).filter(has_only_words).collect();

    let shown =
        |&place: &usize| format!("{} ({})", letters(place), quoted(grid.cell(header, place)));
    let Some(named) = Tally::of(&places, shown).named("column") else { return places };
    remarks.warn(grid.line(header), format!(
        "what has words in place of costs is ignored: {named}; the names of the rows go in the first column"
    ));
    remarks.left_out.push(named);
    *grid = without(grid, header, &places);
    places
}

/// With these columns empty from the `header` down. A row that has nothing else is dropped.
fn without(grid: &Grid, header: usize, places: &[usize]) -> Grid {
    let mut rest = Grid::default();
    for row in 0..grid.len() {
        let is_kept = |place: usize| row < header || places.binary_search(&place).is_err();
        let cells =
            grid.cells(row).enumerate().map(|(at, cell)| if is_kept(at) { cell } else { "" });
        if cells.clone().any(|cell| !cell.is_empty()) {
            rest.push(grid.line(row), cells);
        }
    }
    rest
}
