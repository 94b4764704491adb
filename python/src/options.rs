//! The options of a solve.

use std::time::Duration;

use clusterflow::Options;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::basis::Basis;
use crate::errors::raised;

/// The tolerance for floats, unless another is asked for.
pub const TOLERANCE: f64 = 1e-12;
const TOLERANCE_WITH_GAINS: f64 = 1e-9;

/// The fields of `clusterflow._solving.Options`.
#[derive(FromPyObject)]
pub struct Given<'py> {
    pub tolerance: Option<f64>,
    time_limit: Option<f64>,
    pub progress: bool,
    rule: String,
    pub check_invariants: bool,
    basis: Option<Bound<'py, Basis>>,
    threads: Option<usize>,
}

impl Given<'_> {
    pub fn tolerance(&self, has_floats: bool, has_gains: bool) -> f64 {
        self.tolerance.unwrap_or(match (has_floats, has_gains) {
            (false, _) => 0.0,
            (true, false) => TOLERANCE,
            (true, true) => TOLERANCE_WITH_GAINS,
        })
    }

    pub fn options(&self, tolerance: f64) -> PyResult<Options> {
        let mut options = Options::new()
            .rule(self.rule.parse().map_err(raised)?)
            .tolerance(tolerance)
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
