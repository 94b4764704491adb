//! What the cells of a workbook were before they became text, so that they can be written back as that.

use std::sync::Arc;

#[derive(Clone, Debug)]
pub enum Original {
    Text,
    /// A number, or a date or time as Excel's serial number in the 1900 system, with its Excel number format.
    #[cfg_attr(not(feature = "workbooks"), allow(dead_code))]
    Number {
        value: f64,
        format: Arc<str>,
    },
}

/// By row and column.
#[derive(Clone, Debug, Default)]
pub struct Originals(Vec<([usize; 2], Original)>);

impl Originals {
    /// They must come row by row, and from left to right.
    pub fn push(&mut self, place: [usize; 2], original: Original) {
        self.0.push((place, original));
    }

    pub fn get(&self, place: [usize; 2]) -> Option<&Original> {
        let at = self.0.binary_search_by_key(&place, |(place, _)| *place).ok()?;
        Some(&self.0[at].1)
    }
}
