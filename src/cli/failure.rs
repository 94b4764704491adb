//! Exit statuses, and errors on their way to one.

use std::path::Path;

use clusterflow::Error;

#[derive(Clone, Copy)]
pub enum Exit {
    Success = 0,
    CheckFailed = 1,
    BadInput = 2,
    Infeasible = 3,
    Unbounded = 4,
    Stopped = 5,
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
        let name =
            if path == Path::new("-") { "standard input".into() } else { path.to_string_lossy() };
        Failure { exit, message: format!("{name}: {message}") }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        let exit =
            if matches!(error, Error::Check(_)) { Exit::CheckFailed } else { Exit::BadInput };
        Failure { exit, message: error.to_string() }
    }
}
