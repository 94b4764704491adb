//! A cell of a report.

use std::borrow::Cow;

use crate::model::Number;

pub enum Cell<'a> {
    Empty,
    Text(Cow<'a, str>),
    Number(Number),
    /// One that a check will not read, so that a workbook may round it.
    Near(Number),
    /// The user's own, and whether its column holds numbers.
    #[cfg_attr(not(feature = "workbooks"), allow(dead_code))]
    Given(&'a str, bool),
}

/// Takes a row.
pub type Sink<'a, E> = dyn FnMut(&[Cell]) -> Result<(), E> + 'a;

impl Cell<'_> {
    pub fn text<'a>(text: impl Into<Cow<'a, str>>) -> Cell<'a> {
        Cell::Text(text.into())
    }

    /// A spreadsheet cannot read a fraction.
    pub fn near<'a>(number: Number) -> Cell<'a> {
        match number.is_decimal() {
            true => Cell::Near(number),
            false => Cell::Near(Number::try_from(number.to_f64()).unwrap_or(number)),
        }
    }
}
