//! Which of a matrix's cells are names, and which are numbers. Names may be numbers too, and where that leaves a
//! doubt, a warning says how it was settled.

use std::collections::HashSet;
use std::ops::Range;

use super::splitting::{SPACE, is_value};
use crate::formats::fields::quoted;
use crate::formats::table::{
    Grid, Recurring, Remarks, Title, instead_of_a_number, is_number, notes,
};
use crate::model::Error;

/// What the row of demands may be called.
pub const DEMAND: &[&str] =
    &["demand", "demands", "requirement", "requirements", "required", "need"];

/// What people write above the names of the rows.
const CORNERS: &[&str] = &[
    "from", "to", "id", "name", "row", "index", "cost", "costs", "worker", "agent", "person",
    "source", "origin", "plant", "machine", "job", "task", "node",
];

pub struct Frame {
    /// Of the numbers.
    pub rows: Range<usize>,
    pub columns: Range<usize>,
    /// The row of the columns' names, and by how many places those stand too far left.
    header: Option<(usize, usize)>,
    has_row_names: bool,
}

impl Frame {
    pub fn of(grid: &Grid, separator: u8, remarks: &mut Remarks) -> Result<Frame, Error> {
        let margin = margin(grid);
        let filled = |row: usize| {
            grid.cells(row).rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
        };
        let is_data = |&row: &usize| {
            let mut rest = grid.cells(row).skip(margin + 1);
            rest.clone().all(is_value)
                && (rest.any(|cell| !cell.is_empty()) || is_number(grid.cell(row, margin)))
        };
        let width = (0..grid.len())
            .filter(is_data)
            .map(filled)
            .max()
            .ok_or_else(|| no_costs(grid, margin))?;
        let count = |row: usize| grid.cells(row).filter(|cell| !cell.is_empty()).count();
        let in_use = width - margin - spacers(grid, margin..width);
        // Above the numbers, a row with about as many cells is the header, and any other a heading.
        let is_full = |&row: &usize| {
            count(row) + 1 >= in_use
                && filled(row) > margin + 1
                && (separator != SPACE || count(row) <= width)
        };
        let is_heading = |row: usize| {
            let is_of_words =
                |next| is_full(&next) && !is_data(&next) && !grid.cells(next).any(is_number);
            filled(row) < width && row + 1 < grid.len() && is_of_words(row + 1)
        };
        let first = (0..grid.len()).filter(is_data).find(|&row| !is_heading(row)).unwrap_or(0);
        let width = (first..grid.len()).map(filled).fold(width, usize::max);
        let mut frame = Frame {
            rows: first..grid.len(),
            columns: margin..width,
            header: None,
            has_row_names: false,
        };
        // A header may have two rows, of which the first only groups the names.
        let is_grouping = |row: usize| {
            let mut below = grid.cells(row).zip(grid.cells(row + 1)).skip(margin + 1);
            below.any(|(group, name)| group.is_empty() && !name.is_empty())
                && count(row + 1) >= count(row)
                && !grid.cells(row + 1).any(is_number)
        };
        match (0..first).find(|row| is_full(row) && !(row + 1 < first && is_grouping(*row))) {
            Some(header) => frame.under_words(grid, header, filled(header), remarks),
            None => frame.under_numbers(grid, remarks),
        }
        frame.columns.start += usize::from(frame.has_row_names);
        frame.remark_on_headings(grid, remarks);
        frame.ensure_even(grid, separator, remarks)?;
        // The header may have rows below it that only a note at the side kept from counting so far.
        frame.columns.end = frame.rows.clone().map(filled).fold(frame.columns.end, usize::max);
        Ok(frame)
    }

    /// The labels name the rows, unless they only number them, and the first column after them has names.
    pub fn of_data_frame(grid: &Grid) -> Result<Frame, Error> {
        ensure!(grid.len() > 1 && grid.width(0) > 1, "the matrix has no rows, or no columns");
        let (rows, columns) = (1..grid.len(), 1..grid.width(0));
        if let Some(row) = rows.clone().find(|&row| grid.width(row) != columns.end) {
            let cause = "it is not as long as the header".to_owned();
            return Err(Error::Syntax { line: grid.line(row), cause });
        }
        let mut frame = Frame { rows, columns, header: Some((0, 0)), has_row_names: true };
        let mut labels = frame.rows.clone().map(|row| grid.cell(row, 0));
        let are_numbered = grid.cell(0, 0).is_empty() && labels.all(|it| it.parse::<u64>().is_ok());
        let has_names =
            frame.has_words_for_labels(grid) || Title::new(grid.cell(0, 1)).is_all_of(CORNERS);
        frame.columns.start += usize::from(are_numbered && has_names && frame.columns.len() > 1);
        Ok(frame)
    }

    /// The first cell of each row.
    fn labels<'a>(&self, grid: &'a Grid) -> impl Iterator<Item = &'a str> + Clone + use<'a> {
        let column = self.columns.start;
        self.rows.clone().map(move |row| grid.cell(row, column))
    }

    fn has_words_for_labels(&self, grid: &Grid) -> bool {
        2 * self.labels(grid).filter(|label| !is_value(label)).count() >= self.rows.len().max(1)
    }

    fn under_words(&mut self, grid: &Grid, header: usize, width: usize, remarks: &mut Remarks) {
        let corner = grid.cell(header, self.columns.start);
        let numbers_only =
            Frame { rows: self.rows.clone(), columns: self.columns.clone(), ..*self };
        self.rows.start = header + 1;
        let (has_words, is_counted) =
            (self.has_words_for_labels(grid), counts_up(self.labels(grid)));
        // R leaves the corner out.
        let lacks_corner =
            width < self.columns.end && !corner.is_empty() && grid.width(header) == width;
        if lacks_corner && !has_words && !is_counted {
            *self = numbers_only;
            return;
        }
        self.header = Some((header, usize::from(lacks_corner)));
        self.columns.end = self.columns.end.max(width);
        self.has_row_names = has_words || lacks_corner || corner.is_empty() || is_corner(corner);
        if !self.has_row_names && is_counted && self.rows.len() > 2 {
            let line = grid.line(header);
            remarks.warnings.push(format!("line {line}: the first column is read as costs; if it names the rows, leave its title empty"));
        }
    }

    /// The first row has only numbers after its corner, and may still be a header.
    fn under_numbers(&mut self, grid: &Grid, remarks: &mut Remarks) {
        let (first, line) = (self.rows.start, grid.line(self.rows.start));
        let corner = grid.cell(first, self.columns.start);
        let titles =
            (self.columns.start + 1..self.columns.end).map(|column| grid.cell(first, column));
        let below =
            Frame { rows: first + 1..self.rows.end, columns: self.columns.clone(), ..*self };
        let has_words = below.has_words_for_labels(grid);
        let are_ids =
            are_distinct_integers(titles.clone()) && are_distinct_integers(below.labels(grid));
        let is_header = !below.rows.is_empty()
            && match corner {
                "" => has_words || are_ids,
                _ => !is_value(corner) && (is_corner(corner) || (!has_words && are_ids)),
            };
        if is_header {
            (self.header, self.has_row_names, self.rows.start) =
                (Some((first, 0)), true, first + 1);
            let are_counted = counts_up(titles) && counts_up(self.labels(grid));
            if !(is_corner(corner) || has_words || are_counted) {
                remarks.warnings.push(format!("line {line}: the first row and column are read as names; if they are costs, write `NA` in the corner, or leave a heading out"));
            }
            return;
        }
        self.has_row_names = self.has_words_for_labels(grid);
        let whole_row = self
            .columns
            .clone()
            .skip(usize::from(self.has_row_names))
            .map(|column| grid.cell(first, column));
        if whole_row.len() > 2 && whole_row.len() + 1 == self.rows.len() && counts_up(whole_row) {
            remarks.warnings.push(format!(
                "line {line}: this row is read as costs; if it numbers the columns, leave it out"
            ));
        }
    }

    /// The first row of the matrix, with its header.
    fn top(&self) -> usize {
        self.header.map_or(self.rows.start, |(row, _)| row)
    }

    /// The cell above the names of the rows, if there is one.
    fn corner<'a>(&self, grid: &'a Grid) -> Option<&'a str> {
        let (row, _) = self.header.filter(|&(_, shift)| self.has_row_names && shift == 0)?;
        Some(grid.cell(row, self.columns.start - 1)).filter(|corner| !corner.is_empty())
    }

    /// The cells above the matrix and its corner, with their lines.
    pub fn headings<'a>(&self, grid: &'a Grid) -> impl Iterator<Item = (usize, &'a str)> {
        let above = (0..self.top())
            .flat_map(move |row| grid.cells(row).map(move |cell| (grid.line(row), cell)));
        above.chain(self.corner(grid).map(|corner| (self.line(grid), corner)))
    }

    fn remark_on_headings(&self, grid: &Grid, remarks: &mut Remarks) {
        let mut headings = Recurring::default();
        for row in 0..self.top() {
            notes::note_heading(&mut headings, grid.line(row), || notes::shown(grid.cells(row)));
        }
        remarks.leave_out(&headings, "above the matrix");
        let Some(corner) = self.corner(grid) else { return };
        remarks.left_out.push(format!("{} in the corner", quoted(corner)));
        if is_value(corner) {
            let words = "stands above the names of the rows, and is not read; if it is more than a title, move it into the matrix";
            remarks.warn(self.line(grid), format!("{} {words}", quoted(corner)));
        }
    }

    /// Spaces cannot show which cell is missing from a short row.
    fn ensure_even(&self, grid: &Grid, separator: u8, remarks: &mut Remarks) -> Result<(), Error> {
        let mut short = Recurring::default();
        for row in self.rows.clone().filter(|&row| grid.width(row) < self.columns.end) {
            // The corner of the margins is often left out. If they are not known as those, that has its own warning.
            let lacks_corner = row + 1 == self.rows.end
                && self.has_row_names
                && self.header.is_some()
                && grid.width(row) + 1 == self.columns.end;
            let is_plain = || {
                separator != SPACE
                    || Title::new(grid.cell(row, self.columns.start - 1)).is_amount(DEMAND)
            };
            if lacks_corner && is_plain() {
                continue;
            }
            let (line, width) = (grid.line(row), grid.width(row));
            let fault = || format!("it has {width} fields, and others have {}", self.columns.end);
            if separator == SPACE {
                let remedy = "write `NA` for a pair that is not allowed, and put a name with spaces in quotes";
                return Err(Error::Syntax { line, cause: format!("{}; {remedy}", fault()) });
            }
            short.note(line, || format!("{}; the missing pairs are not allowed", fault()));
        }
        remarks.warnings.extend(short.warning());
        Ok(())
    }

    /// That of the header, or else of the first row.
    pub fn line(&self, grid: &Grid) -> usize {
        grid.line(self.top())
    }

    pub fn row_name<'a>(&self, grid: &'a Grid, row: usize) -> Option<&'a str> {
        self.has_row_names.then(|| grid.cell(row, self.columns.start - 1))
    }

    pub fn column_name<'a>(&self, grid: &'a Grid, column: usize) -> Option<&'a str> {
        self.header.map(|(row, shift)| grid.cell(row, column - shift))
    }
}

/// Names the first cell that keeps a row with a number from being one of costs.
fn no_costs(grid: &Grid, margin: usize) -> Error {
    let stray =
        |row: usize| Some((row, grid.cells(row).skip(margin + 1).find(|cell| !is_value(cell))?));
    match (0..grid.len()).filter(|&row| grid.cells(row).any(is_number)).find_map(stray) {
        Some((row, cell)) => no_cost(grid.line(row), cell),
        None => {
            Error::Syntax { line: 1, cause: "no row has only costs, after any name".to_owned() }
        }
    }
}

fn no_cost(line: usize, cell: &str) -> Error {
    let fault = instead_of_a_number(cell).unwrap_or(
        "is not a cost; only a row's first cell may be a name, and a pair that is not allowed is `NA`",
    );
    Error::Syntax { line, cause: format!("{} {fault}", quoted(cell)) }
}

/// How many of some columns are empty in every row.
fn spacers(grid: &Grid, columns: Range<usize>) -> usize {
    let mut is_empty = vec![true; columns.len()];
    for row in 0..grid.len() {
        for (is_empty, cell) in is_empty.iter_mut().zip(grid.cells(row).skip(columns.start)) {
            *is_empty &= cell.is_empty();
        }
    }
    is_empty.into_iter().filter(|&is_empty| is_empty).count()
}

/// The columns on the left that are empty in every row of more than one cell.
fn margin(grid: &Grid) -> usize {
    let is_wide = |&row: &usize| grid.cells(row).filter(|cell| !cell.is_empty()).count() > 1;
    let indents = (0..grid.len())
        .filter(is_wide)
        .map(|row| grid.cells(row).take_while(|cell| cell.is_empty()).count());
    let margin = indents.min().unwrap_or(0);
    // A bare matrix may have one number in a row, and that in its first column.
    let has_number = |row: usize| grid.cells(row).take(margin).any(is_number);
    if (0..grid.len()).any(has_number) { 0 } else { margin }
}

fn is_corner(cell: &str) -> bool {
    cell.contains(['/', '\\']) || Title::new(cell).is_all_of(CORNERS)
}

/// Whether they are 0, 1, 2 and so on, or the same from 1.
fn counts_up<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> bool {
    [0, 1].into_iter().any(|first: usize| {
        (first..).zip(cells.clone()).all(|(count, cell)| cell.parse() == Ok(count))
    })
}

fn are_distinct_integers<'a>(mut cells: impl Iterator<Item = &'a str>) -> bool {
    let mut seen = HashSet::new();
    cells.all(|cell| cell.parse::<u64>().is_ok() && seen.insert(cell))
}
