//! A report as CSV.

use std::borrow::Cow;
use std::io::{self, Write};

use super::cell::{Cell, Medium};
use super::kind::Report;
use crate::formats::fields::printable;
use crate::formats::table::{DecimalMark, Dialect, is_number};
use crate::formats::{Answer, Document};
use crate::model::Number;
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
    Answer::new(document, solution).write_table(output, report)
}

impl Answer<'_> {
    /// As [`write_table`], with all that has been added to the answer.
    ///
    /// # Errors
    /// If writing fails.
    pub fn write_table(&self, output: impl Write, report: Report) -> io::Result<()> {
        write(output, self, report, self.dialect_of(report))
    }

    /// The same, with tabs between the fields.
    ///
    /// # Errors
    /// If writing fails.
    pub fn write_tabbed(&self, output: impl Write, report: Report) -> io::Result<()> {
        write(output, self, report, Dialect { separator: b'\t', ..self.dialect_of(report) })
    }

    fn dialect_of(&self, report: Report) -> Dialect {
        if report == Report::Flows { Dialect::default() } else { self.document.dialect() }
    }
}

fn write(output: impl Write, answer: &Answer, report: Report, dialect: Dialect) -> io::Result<()> {
    let separator = if dialect.separator == b' ' { b'\t' } else { dialect.separator };
    let mut writer =
        csv::WriterBuilder::new().delimiter(separator).flexible(true).from_writer(output);
    let written = report.rows(answer, Medium::Csv, &mut |cells| {
        if cells.is_empty() {
            return Ok(());
        }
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
    let numeral = |number: &Number| match mark {
        DecimalMark::Point => number.to_string().into(),
        _ => number.to_string().replace('.', ",").into(),
    };
    match cell {
        Cell::Empty => "".into(),
        Cell::Text(text) | Cell::Name(text) => as_text(text),
        // A spreadsheet cannot read a fraction.
        Cell::Near(number) if !number.is_decimal() => {
            numeral(Number::try_from(number.to_f64()).as_ref().unwrap_or(number))
        }
        Cell::Number(number) | Cell::Near(number) => numeral(number),
        &Cell::Given(kept, [row, column]) => match kept.cells.cell(row, column) {
            text if is_number(text) => printable(text, usize::MAX).into(),
            text => as_text(text),
        },
    }
}
