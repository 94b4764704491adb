//! What a caller may know of a file that the file does not tell.

use super::table::DecimalMark;

/// A format of problem files.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// DIMACS: `p min`, `p gmin`, `p max`, `p asn` or `p sp`.
    Dimacs,
    /// A table of arcs between named nodes.
    Csv,
    /// The table of links of the CALVIN water model.
    Calvin,
    /// A cost for each row and column: an assignment, or with supplies and demands a transportation problem.
    Matrix,
}

/// What to assume where a file does not tell.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Hints {
    /// The format.
    pub format: Option<Format>,
    /// The decimal mark of a table.
    pub decimal_mark: Option<DecimalMark>,
}
