//! Where a table came from, and how messages speak of its rows.

use std::sync::Arc;

use super::labels::Labels;
use crate::formats::fields::{printable, quoted};
use crate::model::Error;

/// The file and the sheet of a table, as far as they tell it from others.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Source {
    /// Only where several files are read for one purpose, or it is a data frame.
    pub file: Option<String>,
    pub sheet: Option<String>,
    /// Only of a data frame.
    pub labels: Option<Arc<Labels>>,
}

impl Source {
    /// Such as "`Rail`", "`rail.csv`" or "`Rail` in `lanes.xlsx`".
    pub fn name(&self) -> Option<String> {
        let file = self.file.as_ref().map(|file| format!("`{}`", printable(file, 200)));
        match (&self.sheet, file) {
            (Some(sheet), Some(file)) => Some(format!("{} in {file}", quoted(sheet))),
            (Some(sheet), None) => Some(quoted(sheet)),
            (None, file) => file,
        }
    }

    /// Such as "row 5 of `Rail`".
    pub fn row(&self, line: usize) -> String {
        let row = self.labels.as_ref().map_or_else(|| line.to_string(), |labels| labels.of(line));
        match self.name() {
            Some(name) => format!("row {row} of {name}"),
            None => format!("row {row}"),
        }
    }

    /// Words about its rows, with their labels if they have any.
    pub fn labelled(&self, words: String) -> String {
        self.labels.iter().fold(words, |words, labels| labels.put_into(&words))
    }

    /// A warning, with the table that it is about. One that starts with "line N: " gets that row.
    pub fn locate(&self, warning: String) -> String {
        let Some(name) = self.name() else { return warning };
        let warning = self.labelled(warning);
        let sheet = if self.sheet.is_some() { "the sheet " } else { "" };
        match warning.strip_prefix("line ") {
            Some(rest) => format!("in {sheet}{name}, row {rest}"),
            None => format!("in {sheet}{name}, {warning}"),
        }
    }

    /// The error, with the sheet or the label. Its file is for the caller to name.
    pub fn blame(&self, error: Error) -> Error {
        match (error, &self.sheet) {
            (error @ Error::Syntax { .. }, _) if self.labels.is_some() => {
                Error::Invalid(self.labelled(error.to_string()))
            }
            (Error::Syntax { line, cause }, Some(sheet)) => {
                Error::Syntax { line, cause: format!("in the sheet {}, {cause}", quoted(sheet)) }
            }
            (other, _) => other,
        }
    }
}
