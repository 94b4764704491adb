//! The library's one error type.

use clusterflow_invariants::Violation;

/// Bad input, or a failed check. A problem that is infeasible or unbounded is no error: see
/// [`Outcome`](crate::Outcome).
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file is not what its format says.
    #[error("line {line}: {cause}")]
    #[non_exhaustive]
    Syntax {
        /// The line, counted from 1.
        line: usize,
        /// What is wrong there.
        cause: String,
    },
    /// An arc, an option or a basis does not fit the network, or is beyond a
    /// [limit](crate::limits).
    #[error("{0}")]
    Invalid(String),
    /// Reading or writing failed.
    #[error(transparent)]
    Io(#[from] std::io::Error),
    /// The system does not give the memory that the next step needs.
    #[error("not enough memory: {task} needs about {} MB more", needed.div_ceil(1_000_000))]
    #[non_exhaustive]
    Memory {
        /// In bytes, beyond what was in use.
        needed: u64,
        /// What for.
        task: String,
    },
    /// A time limit or an interrupt ended the reading of a file. A solve that is stopped is no error.
    #[error("stopped before the end")]
    Stopped,
    /// The solver's own work failed its check, so no answer is given. This is a defect in
    /// clusterflow, whatever the input.
    #[error("internal check failed: {0}")]
    Check(#[from] Violation),
}

/// The kind of an [`Error`], without its message.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file is not what its format says.
    Syntax,
    /// An argument does not fit the problem, or is beyond a limit.
    Invalid,
    /// Reading or writing failed.
    Io,
    /// There is not enough memory.
    Memory,
    /// Reading was stopped.
    Stopped,
    /// Our own work failed its check.
    Check,
}

impl Error {
    /// What to match on, where the message is passed on as it is.
    ///
    /// ```
    /// use clusterflow::{ErrorKind, formats};
    ///
    /// let error = formats::read_problem("p min two 0".as_bytes()).unwrap_err();
    /// assert_eq!(error.kind(), ErrorKind::Syntax);
    /// ```
    pub fn kind(&self) -> ErrorKind {
        match self {
            Error::Syntax { .. } => ErrorKind::Syntax,
            Error::Invalid(_) => ErrorKind::Invalid,
            Error::Io(_) => ErrorKind::Io,
            Error::Memory { .. } => ErrorKind::Memory,
            Error::Stopped => ErrorKind::Stopped,
            Error::Check(_) => ErrorKind::Check,
        }
    }
}
