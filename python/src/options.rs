//! The options of a solve.

use std::time::Duration;

use clusterflow::{Options, Precision};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::basis::Basis;
use crate::errors::raised;

/// The fields of `clusterflow._options.Options`.
#[derive(FromPyObject)]
pub struct Given<'py> {
    pub tolerance: Option<f64>,
    time_limit: Option<f64>,
    pub progress: bool,
    rule: String,
    pub check_invariants: bool,
    basis: Option<Bound<'py, Basis>>,
    threads: Option<usize>,
    is_single: bool,
}

impl Given<'_> {
    /// Whether the answer is in floats, for a problem that `has_floats` or not.
    pub fn in_floats(&self, has_floats: bool) -> bool {
        self.tolerance.map_or(has_floats, |tolerance| tolerance > 0.0)
    }

    pub fn options(&self, has_floats: bool) -> PyResult<Options> {
        let precision = if self.is_single { Precision::Single } else { Precision::Double };
        let numbers = match self.tolerance {
            None if has_floats => Options::new().floats(precision),
            given => Options::new().tolerance(given.unwrap_or(0.0)),
        };
        let mut options = numbers
            .rule(self.rule.parse().map_err(raised)?)
            .binary_floats(true)
            .check_invariants(self.check_invariants);
        match self.time_limit {
            Some(seconds) if seconds >= 0.0 => {
                options = options
                    .time_limit(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
            }
            Some(seconds) => {
                return Err(PyValueError::new_err(format!(
                    "time_limit is {seconds}, not 0 or more seconds"
                )));
            }
            None => {}
        }
        let options = self.threads.into_iter().fold(options, Options::threads);
        Ok(self
            .basis
            .iter()
            .fold(options, |options, basis| options.warm_start(basis.get().0.clone())))
    }
}
