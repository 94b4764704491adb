//! A cell of a report.

use std::borrow::Cow;

use crate::formats::arc_table::Kept;
use crate::model::Number;

/// What ends the title of a column that has the exact values of the one before it.
pub const EXACT: &str = "_exact";

pub enum Cell<'a> {
    Empty,
    Text(Cow<'a, str>),
    /// That of a node, which may be a number or a date of the user's.
    Name(Cow<'a, str>),
    Number(Number),
    /// One that a check will not read, so that it may be rounded.
    Near(Number),
    /// The user's own: the table as it came, and its row and column there.
    Given(&'a Kept, [usize; 2]),
}

/// What a report is written as.
#[derive(Clone, Copy, PartialEq)]
pub enum Medium {
    /// A flow stays a fraction there, and has its decimal beside it.
    Csv,
    #[cfg_attr(not(feature = "workbooks"), allow(dead_code))]
    Workbook,
}

/// Takes a row. An empty one ends a block, and the next has the titles of another.
pub type Sink<'a, E> = dyn FnMut(&[Cell]) -> Result<(), E> + 'a;

impl Cell<'_> {
    pub fn text<'a>(text: impl Into<Cow<'a, str>>) -> Cell<'a> {
        Cell::Text(text.into())
    }

    pub fn near_or_empty<'a>(number: &Option<Number>) -> Cell<'a> {
        number.clone().map_or(Cell::Empty, Cell::Near)
    }
}
