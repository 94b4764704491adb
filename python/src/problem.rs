//! A problem that has been posed, and its solve.

use std::sync::Arc;

use clusterflow::formats::{self, Document};
use clusterflow::{Error, Options, Unfit};
use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::analysis::{Flow, failed, on_arcs};
use crate::answer::Answer;
use crate::checking::Offered;
use crate::errors::{raised, raised_by};
use crate::options::Given;
use crate::reader::Reader;
use crate::worker;

/// With up to so many nodes and arcs, a thread would take a good part of the time.
const BRIEF: usize = 1 << 10;

#[pyclass(frozen, module = "clusterflow._native")]
pub struct Problem {
    /// A solve that is interrupted may outlive this object.
    pub document: Arc<Document>,
    pub has_floats: bool,
    /// If it is a matrix.
    rows: Option<usize>,
}

impl Problem {
    pub fn new(document: Document, has_floats: bool, rows: Option<usize>) -> Problem {
        Problem { document: Arc::new(document), has_floats, rows }
    }

    fn answer<'py>(&self, py: Python<'py>, given: &Given) -> Answer<'_, 'py> {
        Answer::new(py, &self.document, self.rows, given.in_floats(self.has_floats))
    }

    fn analyse<T: Send + 'static>(
        &self,
        py: Python,
        given: &Given,
        work: impl FnOnce(&clusterflow::Problem, &Options) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let document = Arc::clone(&self.document);
        worker::run(py, given.options(self.has_floats)?, given.progress, move |options| {
            document.problem().and_then(|problem| work(&problem, options)).map_err(failed)
        })
    }
}

#[pymethods]
impl Problem {
    fn solve<'py>(&self, py: Python<'py>, given: Given<'py>) -> PyResult<Bound<'py, PyDict>> {
        let document = Arc::clone(&self.document);
        let solve = move |options: &Options| {
            let problem = document.problem().map_err(raised)?.with_cut_nearest_sink();
            let solution =
                problem.solve(options).map_err(|error| match problem.validate(options) {
                    Err(unfit @ Unfit::Basis(_)) => raised_by("warm_start", unfit.into()),
                    _ => raised(error),
                })?;
            let explanation = solution.outcome.objective().is_none().then(|| {
                let mut answer = formats::Answer::new(&document, &solution);
                // If time or memory runs out, the cut that was found says it too.
                _ = document.is_table().then(|| answer.add_diagnosis(options));
                answer.explain()
            });
            Ok((solution, explanation.unwrap_or_default()))
        };
        let (options, network) = (given.options(self.has_floats)?, &self.document.network);
        let is_brief = network.node_count() + network.arc_count() <= BRIEF && !network.has_gains();
        let (solution, explanation) = match is_brief && !given.progress {
            true => worker::run_here(py, options, solve)?,
            false => worker::run(py, options, given.progress, solve)?,
        };
        self.answer(py, &given).fields(solution, explanation.join("\n"))
    }

    fn sensitivity<'py>(
        &self,
        py: Python<'py>,
        flow: Flow<'py>,
        given: Given<'py>,
    ) -> PyResult<Bound<'py, PyDict>> {
        let flow = on_arcs(&self.document, flow)?;
        let found = self
            .analyse(py, &given, move |problem, options| problem.sensitivity_of(&flow, options))?;
        self.answer(py, &given).sensitivity(self.document.sensitivity_out(found))
    }

    fn paths<'py>(
        &self,
        py: Python<'py>,
        flow: Flow<'py>,
        given: Given<'py>,
    ) -> PyResult<Vec<Bound<'py, PyDict>>> {
        let flow = on_arcs(&self.document, flow)?;
        let mut found =
            self.analyse(py, &given, move |problem, options| problem.paths_of(&flow, options))?;
        found.iter_mut().for_each(|path| self.document.leave_ends_out_of_path(path));
        found.iter().map(|path| self.answer(py, &given).path(path)).collect()
    }

    fn diagnosis(&self, py: Python, given: Given) -> PyResult<Vec<String>> {
        let found = self.analyse(py, &given, |problem, options| problem.diagnose(options))?;
        Ok(self.document.describe(&found))
    }

    /// With `decimals`, a float in the answer is the decimal that it prints as.
    fn check<'py>(
        &self,
        py: Python<'py>,
        answer: Offered<'py>,
        tolerance: f64,
        decimals: bool,
    ) -> PyResult<Bound<'py, PyDict>> {
        let answer = answer.read(&Reader::new(py, decimals), &self.document)?;
        let document = Arc::clone(&self.document);
        let found =
            worker::run(py, Options::new(), false, move |_| answer.judge(&document, tolerance))?;
        let given = Answer::new(py, &self.document, self.rows, tolerance > 0.0);
        given.verdict(&self.document, &found)
    }

    fn has_floats(&self) -> bool {
        self.has_floats
    }

    /// How many nodes it has, and how many arcs.
    fn size(&self) -> (usize, usize) {
        let (nodes, arcs) = (self.document.network.node_count(), self.document.network.arc_count());
        self.document
            .shape_of_part()
            .map_or((nodes, arcs), |[rows, columns]| (rows + columns, arcs - rows - columns))
    }

    fn warnings(&self) -> Vec<String> {
        self.document.warnings.clone()
    }

    fn reading(&self) -> Vec<String> {
        self.document.reading()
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
            .skip(self.document.network.arc_count() - self.size().1)
            .map(|(_, arc)| (arc.from.index() as i64, arc.to.index() as i64));
        let (tails, heads): (Vec<_>, Vec<_>) = ends.unzip();
        [tails, heads].map(|nodes| nodes.into_pyarray(py))
    }
}
