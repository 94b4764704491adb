//! Problems, answers and traces as files. `docs/formats.md` describes each format.
//!
//! Every reader takes UTF-8, or UTF-16 with a byte-order mark, plain or compressed with gzip.
//!
//! ```
//! use clusterflow::formats;
//!
//! let file = "p min 2 1\nn 1 3\nn 2 -3\na 1 2 0 inf 0.1\n";
//! let document = formats::read_problem(file.as_bytes())?;
//! let solution = document.network.solve()?;
//! let mut text = Vec::new();
//! formats::write_text(&mut text, &document, &solution)?;
//! assert!(text.ends_with(b"s 0.3\nf 1 2 3\n"));
//! # Ok::<(), clusterflow::Error>(())
//! ```

mod dimacs;
mod document;
mod fields;
mod flow_lines;
mod input;
mod json;
mod text;

use std::io::Read;

use crate::check::Claim;
use crate::model::Error;
use input::Lines;

pub use dimacs::write_problem;
pub use document::Document;
pub use json::{read_basis, write_json, write_pivot};
pub use text::write_text;

/// Reads a DIMACS `p min` problem.
///
/// # Errors
/// [`Error::Syntax`] names the line and the cause.
pub fn read_problem(input: impl Read) -> Result<Document, Error> {
    dimacs::read(Lines::open(input)?)
}

/// Reads anyone's solution to a problem: a JSON answer, or DIMACS `s` and `f` lines.
///
/// ```
/// use clusterflow::formats;
///
/// let document = formats::read_problem("p min 1 1\na 1 1 0 4 -1\n".as_bytes())?;
/// let claim = formats::read_solution("s -4\nf 1 1 4\n".as_bytes(), &document)?;
/// assert!(document.network.check(&claim)?.is_accepted());
/// # Ok::<(), clusterflow::Error>(())
/// ```
///
/// # Errors
/// If the file is malformed. One that is well formed but wrong is for
/// [`Network::check`](crate::Network::check) to refuse.
pub fn read_solution(input: impl Read, document: &Document) -> Result<Claim, Error> {
    let mut lines = Lines::open(input)?;
    if lines.first_character()? == Some(b'{') {
        json::read_claim(lines.into_reader())
    } else {
        flow_lines::read(lines, document)
    }
}
