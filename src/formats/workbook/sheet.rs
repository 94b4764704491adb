//! A sheet, as the text of a CSV.

use crate::formats::table::Marks;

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
}
