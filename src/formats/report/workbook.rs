//! Reports as the sheets of an `.xlsx` file.
//!
//! Every number is one that a spreadsheet can add up. A column with any that a float cannot hold has a second beside it,
//! with the exact values as text.

use std::collections::BTreeSet;
use std::convert::Infallible;
use std::io::{self, Write};

use rust_xlsxwriter::{Format, Workbook, Worksheet, XlsxError};

use super::cell::{Cell, EXACT, Medium};
use super::kind::Report;
use super::sheet_cells::{Converted, Converter, Value};
use crate::formats::{Answer, Document};
use crate::prove::Solution;

/// The most characters in a cell.
const CELL_LENGTH: usize = 32_767;

/// No column is made wider than this many pixels. A line of the summary then runs on over the empty cells beside it.
const WIDEST: u32 = 420;

/// Writes a workbook with a sheet for each report.
///
/// ```
/// use clusterflow::formats::{self, Report};
///
/// let document = formats::read_problem("from,to,cost,capacity\n=A1,=A1,-2,3\n".as_bytes())?;
/// let mut file = Vec::new();
/// formats::write_workbook(&mut file, &document, &document.network.solve()?, &[Report::Flows])?;
/// assert!(formats::check_solution(&file[..], &document)?.is_accepted());
/// # Ok::<(), clusterflow::Error>(())
/// ```
///
/// # Errors
/// If a report has more rows, or a cell more text, than a sheet holds; or if writing fails.
pub fn write_workbook(
    output: impl Write,
    document: &Document,
    solution: &Solution,
    reports: &[Report],
) -> io::Result<()> {
    Answer::new(document, solution).write_workbook(output, reports)
}

impl Answer<'_> {
    /// As [`write_workbook`], with all that has been added to the answer.
    ///
    /// # Errors
    /// As for that.
    pub fn write_workbook(&self, mut output: impl Write, reports: &[Report]) -> io::Result<()> {
        let (mut book, converter) = (Workbook::new(), Converter::of(self));
        let filled = reports
            .iter()
            .try_for_each(|&report| fill(book.add_worksheet(), report, self, &converter));
        let bytes = filled.and_then(|()| book.save_to_buffer()).map_err(|error| {
            io::Error::other(format!(
                "the answer does not fit a workbook, so write it as CSV: {error}"
            ))
        })?;
        output.write_all(&bytes)
    }
}

/// Where the next row of a report belongs.
#[derive(Clone, Copy, Default)]
struct Place {
    row: u32,
    block: usize,
    is_below_titles: bool,
}

impl Place {
    fn pass(&mut self, cells: &[Cell]) {
        self.row = self.row.saturating_add(1);
        self.block += usize::from(cells.is_empty());
        self.is_below_titles = !cells.is_empty();
    }
}

/// The blocks and the columns that need their exact values beside them.
fn inexact_columns(report: Report, answer: &Answer, converter: &Converter) -> BTreeSet<[usize; 2]> {
    let (mut found, mut place) = (BTreeSet::new(), Place::default());
    let Ok(()) = report.rows::<Infallible>(answer, Medium::Workbook, &mut |cells| {
        let inexact = (0..cells.len()).filter(|&at| converter.convert(&cells[at]).exact.is_some());
        found.extend(inexact.map(|column| [place.block, column]));
        place.pass(cells);
        Ok(())
    });
    found
}

fn fill(
    sheet: &mut Worksheet,
    report: Report,
    answer: &Answer,
    converter: &Converter,
) -> Result<(), XlsxError> {
    sheet.set_name(report.sheet())?;
    let (inexact, mut place) = (inexact_columns(report, answer, converter), Place::default());
    let mut widths = Vec::new();
    report.rows(answer, Medium::Workbook, &mut |cells| {
        let mut values = Vec::with_capacity(cells.len());
        for (column, cell) in cells.iter().enumerate() {
            let converted = converter.convert(cell);
            let beside =
                inexact.contains(&[place.block, column]).then(|| exactly(&converted, place));
            values.extend([converted.value].into_iter().chain(beside));
        }
        if !place.is_below_titles {
            sheet.set_row_format(place.row, &Format::new().set_bold())?;
        }
        for (column, value) in values.into_iter().enumerate() {
            // Only a plan is read back, and so has to be whole.
            let value = if matches!(report, Report::Flows | Report::Annotated) {
                value
            } else {
                shortened(value)
            };
            widths.resize(widths.len().max(column + 1), 0);
            widths[column] = widths[column].max(value.formatted_width());
            write(sheet, (place.row, u16::try_from(column).unwrap_or(u16::MAX)), value)?;
        }
        place.pass(cells);
        Ok::<_, XlsxError>(())
    })?;
    if place.block == 0 {
        sheet.set_freeze_panes(1, 0)?;
    }
    // Fitting to the contents knows nothing of formats, but only widens what has been set.
    for (column, width) in (0..=u16::MAX).zip(widths).filter(|&(_, width)| width > 0) {
        sheet.set_column_width(column, width as f64)?;
    }
    sheet.set_autofit_max_width(WIDEST).autofit();
    Ok(())
}

/// What stands beside a cell, in a column of exact values.
fn exactly(Converted { value, exact }: &Converted, place: Place) -> Value {
    match (value, exact) {
        (_, Some(exact)) => Value::Text(exact.to_string()),
        (Value::Text(title), _) if !place.is_below_titles => Value::Text(format!("{title}{EXACT}")),
        (Value::Text(text), _) => Value::Text(text.clone()),
        (Value::Float(float, format), _) => Value::Float(*float, format.clone()),
        (Value::Empty, _) => Value::Empty,
    }
}

/// A path, or an exact value, may be too long for a cell.
fn shortened(value: Value) -> Value {
    match value {
        Value::Text(text) if text.chars().count() > CELL_LENGTH => {
            Value::Text(text.chars().take(CELL_LENGTH - 1).chain(['…']).collect())
        }
        other => other,
    }
}

fn write(sheet: &mut Worksheet, (row, column): (u32, u16), value: Value) -> Result<(), XlsxError> {
    match value {
        Value::Empty => return Ok(()),
        Value::Text(text) => sheet.write_string(row, column, text),
        Value::Float(float, format) if format.is_empty() => sheet.write_number(row, column, float),
        Value::Float(float, format) => sheet.write_number_with_format(
            row,
            column,
            float,
            &Format::new().set_num_format(format),
        ),
    }
    .map(drop)
}
