//! From the lines of a matrix to its cells. It has no known titles, so the separator is told by its numbers.

use std::cmp::Reverse;

use crate::formats::table::header::{SEPARATORS, first_lines};
use crate::formats::table::records::{Splitter, decode, each_record};
use crate::formats::table::{
    Grid, Merges, Page, Recurring, Remarks, fault, is_closed, is_number, notes,
};
use crate::model::Error;
use crate::model::memory::Growth;

pub const SPACE: u8 = b' ';

/// Whether a cell can stand for a pair. A formula that has failed is refused only if it is read, as a total is not.
pub fn is_value(cell: &str) -> bool {
    cell.is_empty() || is_closed(cell) || is_number(cell) || fault(cell).is_some()
}

/// The cells of one line. Any number of spaces is one separator.
fn cells(line: &[u8], separator: u8) -> Vec<String> {
    let mut splitter = Splitter::new(separator);
    let fields = splitter.feed(line).into_iter().flatten().map(|field| decode(field).into_owned());
    fields.filter(|cell| separator != SPACE || !cell.is_empty()).collect()
}

/// The first lines, but for comments. The last may be cut short.
fn sample(start: &[u8]) -> impl Iterator<Item = &[u8]> {
    first_lines(start).filter(|line| !line.starts_with(b"# ") && !line.starts_with(b"sep="))
}

/// Whether a row has numbers, and after its first cell only values.
fn has_costs(row: &[String]) -> bool {
    let row = &row[row.iter().take_while(|cell| cell.is_empty()).count()..];
    row.len() > 1
        && row[1..].iter().all(|cell| is_value(cell))
        && row.iter().any(|cell| is_number(cell))
}

/// The one that makes the most lines rows of costs, then finds any number, and then leaves the fewest cells that are no values. A decimal
/// comma splits lines too, so the comma loses a tie to all but the space.
fn separator(start: &[u8]) -> u8 {
    let candidates = SEPARATORS.into_iter().rev().chain([SPACE]).filter_map(|separator| {
        let rows: Vec<_> =
            sample(start).map(|line| cells(line, separator)).filter(|row| row.len() > 1).collect();
        let of_costs = rows.iter().filter(|row| has_costs(row)).count();
        let strays = rows.iter().skip(1).flat_map(|row| &row[1..]).filter(|cell| !is_value(cell));
        let splits_most = 2 * rows.len() >= sample(start).count().max(1);
        let has_no_number = !rows.iter().flatten().any(|cell| is_number(cell));
        (of_costs > 0 || splits_most)
            .then(|| (separator, (Reverse(of_costs), has_no_number, strays.count())))
    });
    candidates.min_by_key(|&(_, rank)| rank).map_or(b',', |(separator, _)| separator)
}

/// Whether two or more of the first lines are rows of costs, and at least a third are.
pub fn seems_to_start(start: &[u8]) -> bool {
    let separator = separator(start);
    let rows = sample(start).map(|line| cells(line, separator));
    let rows: Vec<_> = rows.filter(|row| row.iter().any(|cell| !cell.is_empty())).collect();
    // A name and one number are likelier to be a node and its supply.
    let is_wide = |row: &&Vec<String>| row.iter().filter(|cell| is_value(cell)).count() > 1;
    let of_costs = rows.iter().filter(is_wide).filter(|row| has_costs(row)).count();
    of_costs >= 2 && 3 * of_costs >= rows.len()
}

/// The rows that have anything, and the separator. A sheet and a data frame have commas.
pub fn read_grid(page: &mut Page, remarks: &mut Remarks) -> Result<(Grid, u8), Error> {
    let is_data_frame = page.lines.is_data_frame;
    let separator = if page.source.sheet.is_some() || is_data_frame {
        b','
    } else {
        separator(page.lines.preview()?)
    };
    let (mut grid, mut growth) = (Grid::default(), Growth::default());
    let (mut comments, mut not_utf8) = (Recurring::default(), Recurring::default());
    let mut merges = Merges::new(&page.marks.merges);
    each_record(&mut page.lines, separator, |line, fields| {
        let mut cells: Vec<_> = fields.iter().map(|field| decode(field)).collect();
        cells.retain(|cell| separator != SPACE || !cell.is_empty());
        merges.fill(line, &mut cells, |_| true);
        let first = cells.first().map_or("", AsRef::as_ref);
        let may_be_comment =
            !is_data_frame && (separator == SPACE || (grid.len() == 0 && first != "#"));
        if may_be_comment && (first == "#" || first.starts_with("# ")) {
            notes::note_aside(&mut comments, line, || {
                notes::shown(cells.iter().map(AsRef::as_ref))
            });
        } else if (is_data_frame || cells.iter().any(|cell| !cell.is_empty()))
            && !(may_be_comment && first.starts_with("sep="))
        {
            grid.push(line, cells.iter().map(AsRef::as_ref));
        }
        if fields.iter().any(|field| str::from_utf8(field).is_err()) {
            not_utf8.note(line, || "it is not UTF-8, and is read as Windows-1252; if names look wrong, save the file as UTF-8".to_owned());
        }
        growth.to(grid.bytes(), || format!("reading on from line {line}"))
    })?;
    remarks.leave_out(&comments, "comments");
    remarks.warnings.extend(not_utf8.warning());
    merges.remark(remarks);
    page.marks.remark(|_| true, remarks);
    Ok((grid, separator))
}
