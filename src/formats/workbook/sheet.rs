//! A sheet, as the text of a CSV.

use crate::formats::input::Lines;
use crate::formats::table::{Marks, Source};
use crate::model::Error;
use crate::solver::Watch;

/// A sheet is told by this many of its first bytes.
const START: usize = 1 << 16;

pub struct Sheet {
    pub name: String,
    pub is_hidden: bool,
    /// Empty if no cell has anything.
    pub text: Vec<u8>,
    pub marks: Marks,
}

impl Sheet {
    pub fn start(&self) -> &[u8] {
        &self.text[..self.text.len().min(START)]
    }

    /// An error names the sheet, and its line is the row.
    pub fn read<T>(
        &self,
        watch: &Watch,
        reader: impl FnOnce(Lines) -> Result<T, Error>,
    ) -> Result<T, Error> {
        reader(Lines::of_text(&self.text[..], watch)).map_err(|error| self.source().blame(error))
    }

    pub fn source(&self) -> Source {
        Source { file: None, sheet: Some(self.name.clone()) }
    }
}
