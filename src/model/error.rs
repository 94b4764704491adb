//! The library's errors.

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

/// Why a solve refuses its arguments. It returns that as [`Error::Invalid`], with the same words;
/// [`Problem::validate`](crate::Problem::validate) gives the cause itself.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Unfit {
    /// The tolerance is out of range.
    #[error("the tolerance must be from 0 to below 1, not {0}")]
    Tolerance(f64),
    /// The option that is named is 0.
    #[error("the {0} must be at least 1")]
    Zero(&'static str),
    /// The rule is not one for flow with gains.
    #[error("the rule {rule} does not apply to a problem with gains; these do: {others}")]
    #[non_exhaustive]
    Rule {
        /// Its name.
        rule: &'static str,
        /// Those that are.
        others: String,
    },
    /// The basis of a warm start is one of another problem, for this reason.
    #[error("the basis does not fit the problem: {0}")]
    Basis(String),
    /// A dense matrix has no basis to start from.
    #[error("a matrix starts from an earlier plan, and not from a basis")]
    BasisForMatrix,
    /// An entry of a matrix is NaN or minus infinity.
    #[error("the cost in row {}, column {} is {cost}", pair[0], pair[1])]
    #[non_exhaustive]
    Cost {
        /// Its row and its column.
        pair: [usize; 2],
        /// What it costs.
        cost: f64,
    },
}

impl From<Unfit> for Error {
    fn from(unfit: Unfit) -> Error {
        Error::Invalid(unfit.to_string())
    }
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
