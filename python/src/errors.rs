//! The library's errors as Python's exceptions.

use std::path::Path;

use clusterflow::{Error, ErrorKind};
use pyo3::PyErr;
use pyo3::exceptions::{PyMemoryError, PyOSError, PyRuntimeError, PyValueError};

pub fn raised(error: Error) -> PyErr {
    with_message(error.kind(), error.to_string())
}

/// The same, for an error that one argument is to blame for.
pub fn raised_by(argument: &str, error: Error) -> PyErr {
    with_message(error.kind(), format!("{argument}: {error}"))
}

pub fn raised_in(path: &Path, error: Error) -> PyErr {
    match &error {
        // Python picks the subclass by the number.
        Error::Io(cause) if cfg!(unix) && cause.raw_os_error().is_some() => PyOSError::new_err((
            cause.raw_os_error(),
            cause.kind().to_string(),
            path.as_os_str().to_owned(),
        )),
        Error::Io(cause) => {
            std::io::Error::new(cause.kind(), format!("{}: {cause}", path.display())).into()
        }
        _ => raised_by(&path.display().to_string(), error),
    }
}

fn with_message(kind: ErrorKind, message: String) -> PyErr {
    match kind {
        ErrorKind::Syntax | ErrorKind::Invalid => PyValueError::new_err(message),
        ErrorKind::Memory => PyMemoryError::new_err(message),
        ErrorKind::Io => PyOSError::new_err(message),
        _ => PyRuntimeError::new_err(message),
    }
}

/// What a word among the `choices` of an argument stands for.
pub fn one_of<T: Copy>(argument: &str, word: &str, choices: &[(&str, T)]) -> Result<T, PyErr> {
    choices.iter().find(|(known, _)| *known == word).map(|(_, meaning)| *meaning).ok_or_else(|| {
        let words: Vec<_> = choices.iter().map(|(known, _)| format!("{known:?}")).collect();
        PyValueError::new_err(format!("{argument} is {word:?}, not one of {}", words.join(", ")))
    })
}
