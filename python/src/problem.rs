//! A problem that has been posed, and its solve.

use std::sync::Arc;
use std::time::Duration;

use clusterflow::formats::Document;
use clusterflow::{Error, Options};
use numpy::{IntoPyArray, PyArray1};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::answer::Answer;
use crate::basis::Basis;
use crate::errors::{raised, raised_by};
use crate::worker;

/// The tolerance for floats, unless another is asked for.
const TOLERANCE: f64 = 1e-12;
const TOLERANCE_WITH_GAINS: f64 = 1e-9;

#[pyclass(frozen, module = "clusterflow._native")]
pub struct Problem {
    /// A solve that is interrupted may outlive this object.
    document: Arc<Document>,
    has_floats: bool,
    /// If it is a matrix.
    rows: Option<usize>,
}

/// The fields of `clusterflow._solving.Options`.
#[derive(FromPyObject)]
pub struct Given<'py> {
    tolerance: Option<f64>,
    time_limit: Option<f64>,
    progress: bool,
    rule: String,
    check_invariants: bool,
    basis: Option<Bound<'py, Basis>>,
}

impl Problem {
    pub fn new(document: Document, has_floats: bool, rows: Option<usize>) -> Problem {
        Problem { document: Arc::new(document), has_floats, rows }
    }

    fn tolerance(&self, given: &Given) -> f64 {
        given.tolerance.unwrap_or(match (self.has_floats, self.document.network.has_gains()) {
            (false, _) => 0.0,
            (true, false) => TOLERANCE,
            (true, true) => TOLERANCE_WITH_GAINS,
        })
    }

    fn options(&self, given: &Given) -> PyResult<Options> {
        let mut options = Options::new()
            .rule(given.rule.parse().map_err(raised)?)
            .tolerance(self.tolerance(given))
            .binary_floats(true)
            .check_invariants(given.check_invariants);
        match given.time_limit {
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
        Ok(given
            .basis
            .iter()
            .fold(options, |options, basis| options.warm_start(basis.get().0.clone())))
    }
}

#[pymethods]
impl Problem {
    fn solve<'py>(&self, py: Python<'py>, given: Given<'py>) -> PyResult<Bound<'py, PyDict>> {
        let document = Arc::clone(&self.document);
        let (solution, explanation) =
            worker::run(py, self.options(&given)?, given.progress, move |options| {
                let problem = document.problem().map_err(raised)?.with_cut_nearest_sink();
                let solution = problem.solve(options).map_err(|error| match &error {
                    Error::Invalid(cause) if cause.starts_with("the basis") => {
                        raised_by("warm_start", error)
                    }
                    _ => raised(error),
                })?;
                let explanation =
                    solution.outcome.objective().is_none().then(|| document.explain(&solution));
                Ok((solution, explanation.unwrap_or_default()))
            })?;
        let in_floats = self.tolerance(&given) > 0.0;
        let fields = Answer::new(py, &self.document, self.rows, in_floats).fields(solution)?;
        fields.set_item("explanation", explanation.join("\n"))?;
        Ok(fields)
    }

    fn warnings(&self) -> Vec<String> {
        self.document.warnings.clone()
    }

    fn names(&self) -> Vec<String> {
        self.document
            .network
            .nodes()
            .map(|(node, _)| self.document.node_name(node).into_owned())
            .collect()
    }

    /// The tails, and the heads.
    fn ends<'py>(&self, py: Python<'py>) -> [Bound<'py, PyArray1<i64>>; 2] {
        let ends = self
            .document
            .network
            .arcs()
            .map(|(_, arc)| (arc.from.index() as i64, arc.to.index() as i64));
        let (tails, heads): (Vec<_>, Vec<_>) = ends.unzip();
        [tails, heads].map(|nodes| nodes.into_pyarray(py))
    }
}
