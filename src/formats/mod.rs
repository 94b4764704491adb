//! Problems, answers, traces and pictures as files. `docs/formats.md` describes each format.
//!
//! Every reader takes UTF-8, or UTF-16 with a byte-order mark, plain or compressed with gzip.
//!
//! ```
//! use clusterflow::{Options, formats};
//!
//! let file = "p min 2 1\nn 1 3\nn 2 -3\na 1 2 0 inf 0.1\n";
//! let document = formats::read_problem(file.as_bytes())?;
//! let solution = document.problem()?.solve(&Options::new())?;
//! let mut text = Vec::new();
//! formats::write_text(&mut text, &document, &solution)?;
//! assert!(text.ends_with(b"s 0.3\nf 1 2 3\n"));
//! # Ok::<(), clusterflow::Error>(())
//! ```

mod arrays;
mod csv;
mod dimacs;
mod document;
mod explain;
mod extras;
mod fields;
mod flow_lines;
mod hints;
mod input;
mod json;
mod placing;
mod plain_lines;
mod solution;
mod svg;
mod table;
mod text;

use std::io::Read;

use crate::model::Error;
use crate::solver::{Options, Stage, Watch};
use input::Lines;

pub use dimacs::write_problem;
pub use document::Document;
pub use hints::{Format, Hints};
pub use json::{read_basis, write_basis, write_json, write_pivot};
pub use solution::{check_solution, check_solution_with_tolerance};
pub use svg::{draw_basis, draw_flow};
pub use table::DecimalMark;
pub use text::write_text;

/// Reads a problem in any format, which is told from the content. The [module](self) has an example.
///
/// # Errors
/// [`Error::Syntax`] names the line and the cause.
pub fn read_problem(input: impl Read) -> Result<Document, Error> {
    read_problem_with(input, Hints::default())
}

/// Reads a problem, with hints.
///
/// ```
/// use clusterflow::formats::{self, DecimalMark, Hints};
///
/// let table = "from;to;cost\nOslo;Bergen;1,250\n";
/// assert!(formats::read_problem(table.as_bytes()).is_err(), "is that 1.25, or 1250?");
/// let mut hints = Hints::default();
/// hints.decimal_mark = Some(DecimalMark::Comma);
/// let mut document = formats::read_problem_with(table.as_bytes(), hints)?;
/// document.read_supplies("node;supply\nOslo;4\nBergen;-4\n".as_bytes())?;
/// assert_eq!(document.network.solve()?.outcome.objective(), Some(&5.into()));
/// # Ok::<(), clusterflow::Error>(())
/// ```
///
/// # Errors
/// As for [`read_problem`].
pub fn read_problem_with(input: impl Read, hints: Hints) -> Result<Document, Error> {
    read_problem_within(input, hints, &Options::new())
}

/// Reads a problem under the time limit, interrupt and progress of `options`. They cannot end a call of
/// `input` that blocks.
///
/// ```
/// use std::{io, time::Duration};
/// use clusterflow::{Error, Options, formats};
///
/// let (endless, options) = (io::repeat(b'\n'), Options::new().time_limit(Duration::ZERO));
/// let read = formats::read_problem_within(endless, Default::default(), &options);
/// assert!(matches!(read, Err(Error::Stopped)));
/// ```
///
/// # Errors
/// As for [`read_problem`], and [`Error::Stopped`].
pub fn read_problem_within(
    input: impl Read,
    hints: Hints,
    options: &Options,
) -> Result<Document, Error> {
    let watch = Watch::start(options, Stage::Reading);
    let mut lines = Lines::open(input, &watch)?;
    let format = match hints.format {
        Some(format) => format,
        None if dimacs::seems_to_start(lines.preview()?) => Format::Dimacs,
        None => csv::guess_format(lines.preview()?),
    };
    match format {
        Format::Dimacs => dimacs::read(lines),
        Format::Csv => csv::read_arcs(lines, false, hints.decimal_mark),
        Format::Calvin => csv::read_arcs(lines, true, hints.decimal_mark),
    }
}
