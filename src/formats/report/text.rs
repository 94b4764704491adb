//! A report as CSV.

use std::borrow::Cow;
use std::io::{self, Write};

use super::cell::Cell;
use super::kind::Report;
use crate::formats::Document;
use crate::formats::fields::printable;
use crate::formats::table::{DecimalMark, Dialect, is_number};
use crate::prove::Solution;

/// A name in a form that neither a spreadsheet nor a terminal will act on.
pub fn as_text(name: &str) -> Cow<'_, str> {
    let plain_number = name
        .strip_prefix('-')
        .is_some_and(|rest| !rest.is_empty() && rest.bytes().all(|byte| byte.is_ascii_digit()));
    let formula = name.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']) && !plain_number;
    (if formula { "'" } else { "" }.to_owned() + &printable(name, usize::MAX)).into()
}

/// Writes a report as CSV. [`Report::Flows`] has commas and decimal points, and the others have the separator and the
/// decimal mark of the problem's table.
///
/// ```
/// use clusterflow::formats::{self, Report};
///
/// let mut document = formats::read_problem("from;to;cost\nMill;Shop;1,5\n".as_bytes())?;
/// document.read_supplies("node;supply\nMill;4\nShop;-4\n".as_bytes())?;
/// let mut table = Vec::new();
/// formats::write_table(&mut table, &document, &document.network.solve()?, Report::Nodes)?;
/// assert_eq!(table, b"node;supply;shipped;price\nMill;4;4;0\nShop;-4;-4;1,5\n");
/// # Ok::<(), clusterflow::Error>(())
/// ```
///
/// # Errors
/// If writing fails.
pub fn write_table(
    output: impl Write,
    document: &Document,
    solution: &Solution,
    report: Report,
) -> io::Result<()> {
    let dialect = if report == Report::Flows { Dialect::default() } else { document.dialect() };
    let separator = if dialect.separator == b' ' { b'\t' } else { dialect.separator };
    let mut writer = csv::WriterBuilder::new().delimiter(separator).from_writer(output);
    let written = report.rows(document, solution, &mut |cells| {
        cells.iter().try_for_each(|cell| writer.write_field(&*field(cell, dialect.written)))?;
        writer.write_record(None::<&str>)
    });
    written.map_err(|error| match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => io::Error::other(format!("{other:?}")),
    })?;
    writer.flush()
}

fn field<'a>(cell: &'a Cell, mark: DecimalMark) -> Cow<'a, str> {
    match cell {
        Cell::Empty => "".into(),
        Cell::Text(text) => as_text(text),
        Cell::Number(number) | Cell::Near(number) if mark == DecimalMark::Point => {
            number.to_string().into()
        }
        Cell::Number(number) | Cell::Near(number) => number.to_string().replace('.', ",").into(),
        Cell::Given(text, _) if is_number(text) => printable(text, usize::MAX).into(),
        Cell::Given(text, _) => as_text(text),
    }
}
