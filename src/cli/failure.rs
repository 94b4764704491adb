//! Exit statuses, and errors on their way to one.

use std::borrow::Cow;
use std::io::Write;
use std::path::Path;

use clusterflow::formats::{Culprit, ReadError};
use clusterflow::{Error, Outcome};

#[derive(Clone, Copy)]
pub enum Exit {
    Success = 0,
    CheckFailed = 1,
    BadInput = 2,
    Infeasible = 3,
    Unbounded = 4,
    Stopped = 5,
}

impl Exit {
    pub fn of(outcome: &Outcome) -> Exit {
        match outcome {
            Outcome::Optimal(_) => Exit::Success,
            Outcome::Infeasible(_) => Exit::Infeasible,
            Outcome::Unbounded(_) => Exit::Unbounded,
            _ => Exit::Stopped,
        }
    }
}

pub struct Failure {
    pub exit: Exit,
    pub message: String,
}

impl Failure {
    pub fn usage(message: impl Into<String>) -> Failure {
        Failure { exit: Exit::BadInput, message: message.into() }
    }

    /// An error that concerns a file.
    pub fn in_file(path: &Path, error: impl Into<Error>) -> Failure {
        let Failure { exit, message } = error.into().into();
        Failure { exit, message: format!("{}: {message}", name_of(path)) }
    }
}

pub fn name_of(path: &Path) -> Cow<'_, str> {
    if path == Path::new("-") { "standard input".into() } else { path.to_string_lossy() }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        let exit =
            if matches!(error, Error::Check(_)) { Exit::CheckFailed } else { Exit::BadInput };
        Failure { exit, message: error.to_string() }
    }
}

impl From<ReadError> for Failure {
    fn from(ReadError { culprit, error, .. }: ReadError) -> Failure {
        match culprit {
            Culprit::File(path) => Failure::in_file(&path, error),
            _ => error.into(),
        }
    }
}

/// Writes to standard error. If that is closed there is nobody to tell, which is no reason to panic.
pub fn tell(kind: &str, message: &str) {
    let _ = writeln!(std::io::stderr(), "{kind}: {message}");
}
