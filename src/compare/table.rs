//! Rows of text, in columns.

use std::fmt;

/// A longer cell sticks out rather than widen every row.
const WIDEST: usize = 60;

/// The rows are equally long.
pub fn write_table(f: &mut fmt::Formatter<'_>, rows: &[impl AsRef<[String]>]) -> fmt::Result {
    let width = |column: usize| {
        rows.iter().map(|row| row.as_ref()[column].len().min(WIDEST)).max().unwrap_or(0)
    };
    rows.iter().try_for_each(|row| {
        let cells = row.as_ref().iter().enumerate();
        let cells: Vec<_> =
            cells.map(|(column, cell)| format!("{cell:0$}", width(column))).collect();
        writeln!(f, "{}", cells.join("  ").trim_end())
    })
}
