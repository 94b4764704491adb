//! Reports as the sheets of an `.xlsx` file. Text is always written as text, so none becomes a formula or a date.

use std::io::{self, Write};

use rust_xlsxwriter::{Format, Workbook, Worksheet, XlsxError};

use super::cell::Cell;
use super::kind::Report;
use crate::formats::Document;
use crate::formats::fields::printable;
use crate::formats::table::{self, DecimalMark, Signed};
use crate::formats::workbook::text::without_noise;
use crate::model::Number;
use crate::model::limits::MAX_DIGITS;
use crate::prove::Solution;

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
    mut output: impl Write,
    document: &Document,
    solution: &Solution,
    reports: &[Report],
) -> io::Result<()> {
    let mut book = Workbook::new();
    let filled = reports
        .iter()
        .try_for_each(|&report| fill(book.add_worksheet(), report, document, solution));
    let bytes = filled.and_then(|()| book.save_to_buffer()).map_err(|error| {
        io::Error::other(format!("the answer does not fit a workbook, so write it as CSV: {error}"))
    })?;
    output.write_all(&bytes)
}

fn fill(
    sheet: &mut Worksheet,
    report: Report,
    document: &Document,
    solution: &Solution,
) -> Result<(), XlsxError> {
    sheet.set_name(match report {
        Report::Flows => "Flows",
        Report::Annotated => "Plan",
        Report::Nodes => "Nodes",
        Report::Summary => "Summary",
    })?;
    let (mark, mut row) = (document.dialect().written, 0);
    report.rows(document, solution, &mut |cells| {
        for (column, cell) in cells.iter().enumerate() {
            write(sheet, (row, u16::try_from(column).unwrap_or(u16::MAX)), cell, mark)?;
        }
        row += 1;
        Ok::<_, XlsxError>(())
    })?;
    sheet.set_row_format(0, &Format::new().set_bold())?.set_freeze_panes(1, 0)?.autofit();
    Ok(())
}

fn write(
    sheet: &mut Worksheet,
    (row, column): (u32, u16),
    cell: &Cell,
    mark: DecimalMark,
) -> Result<(), XlsxError> {
    let (text, number) = match cell {
        Cell::Empty | Cell::Given("", _) => return Ok(()),
        Cell::Text(text) => (printable(text, usize::MAX), None),
        Cell::Near(number) if number.to_f64().is_finite() => {
            return sheet.write_number(row, column, number.to_f64()).map(drop);
        }
        Cell::Number(number) | Cell::Near(number) => (number.to_string(), Some(number.clone())),
        Cell::Given(text, is_numeric) => {
            // An id such as 007 or 1.10 is not the number that it looks like.
            let is_as_written = |number: &Number| number.to_string() == text.replace(',', ".");
            let number = table::number(text, mark, None, MAX_DIGITS).ok();
            (
                printable(text, usize::MAX),
                number.filter(|number| *is_numeric || is_as_written(number)),
            )
        }
    };
    match number.as_ref().and_then(as_float) {
        Some(float) => sheet.write_number_with_format(row, column, float, &format_of(&text)),
        None => sheet.write_string(row, column, text),
    }
    .map(drop)
}

/// `None` unless it would be read back as it is, which a fraction or a long integer would not.
fn as_float(number: &Number) -> Option<f64> {
    let float = number.to_f64();
    let is_kept = float.abs() < 1e15
        && Number::try_from(without_noise(float)).is_ok_and(|read| read == *number);
    is_kept.then_some(float)
}

fn format_of(text: &str) -> Format {
    match Signed::of(text) {
        Signed { is_percent: true, .. } => Format::new().set_num_format("0.00%"),
        Signed { currency: Some((_, sign)), .. } => {
            Format::new().set_num_format(format!("#,##0.00 \"{sign}\""))
        }
        _ => Format::new(),
    }
}
