//! A table that is about to be read: a file of text, or a sheet.

use super::marks::Marks;
use super::source::Source;
use crate::formats::input::Lines;

pub struct Page<'a> {
    pub lines: Lines<'a>,
    pub marks: &'a Marks,
    pub source: Source,
}
