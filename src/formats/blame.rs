//! An error in reading a problem, with the file or the setting that caused it.

use std::fmt;
use std::path::{Path, PathBuf};

use crate::model::Error;

/// What to mend.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Culprit {
    /// The file at this path.
    File(PathBuf),
    /// The field of this name in the [`Request`](super::Request).
    Field(&'static str),
}

/// Why a [`Request`](super::Request) could not be read.
#[derive(Debug)]
#[non_exhaustive]
pub struct ReadError {
    /// Where the fault is.
    pub culprit: Culprit,
    /// What it is.
    pub error: Error,
}

impl ReadError {
    pub(super) fn in_file(path: &Path, error: impl Into<Error>) -> ReadError {
        ReadError { culprit: Culprit::File(path.to_owned()), error: error.into() }
    }

    pub(super) fn in_field(field: &'static str, error: Error) -> ReadError {
        ReadError { culprit: Culprit::Field(field), error }
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match &self.culprit {
            Culprit::File(path) => write!(formatter, "{}: {}", path.display(), self.error),
            Culprit::Field(field) => write!(formatter, "{field}: {}", self.error),
        }
    }
}

impl std::error::Error for ReadError {}

impl From<ReadError> for Error {
    fn from(error: ReadError) -> Error {
        error.error
    }
}
