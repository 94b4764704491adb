//! Problems on a matrix that is solved where it lies.

use clusterflow::formats::Document;
use clusterflow::{Error, Goal, Matrix, MatrixProblem, Number, Options, Plan, Precision};
use numpy::{
    Element, IntoPyArray, PyArray1, PyArray2, PyArrayMethods, PyReadonlyArray1, PyReadonlyArray2,
    PyUntypedArray, PyUntypedArrayMethods,
};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::answer::Answer;
use crate::array::Array;
use crate::errors::{raised, raised_by};
use crate::options::Given;
use crate::reader::Reader;
use crate::worker;

/// A matrix of up to this many entries is solved too soon to be worth a thread that listens for Ctrl-C.
const BRIEF: usize = 1 << 16;

type Untyped<'py> = Bound<'py, PyUntypedArray>;
type Indices<'py> = Bound<'py, PyArray1<i64>>;

/// The pairs and the prices of an earlier result.
type Start<'py> = (PyReadonlyArray2<'py, i64>, PyReadonlyArray1<'py, f64>);

/// Calls `work` with the matrix, and whether it holds floats. `None` unless the array is a contiguous matrix
/// of machine numbers.
fn borrowed<T>(
    array: &Bound<PyAny>,
    work: impl FnOnce(Matrix, bool) -> PyResult<T>,
) -> Option<PyResult<T>> {
    macro_rules! as_one_of {
        ($($element:ty: $is_float:literal),*) => {$(
            if let Ok(typed) = array.cast::<PyArray2<$element>>() {
                let typed = typed.try_readonly().ok()?;
                return Some(matrix_of(&typed)?.map_err(raised).and_then(|matrix| work(matrix, $is_float)));
            }
        )*};
    }
    as_one_of!(f64: true, f32: true, i64: false, i32: false, i16: false, i8: false);
    as_one_of!(u8: false, u16: false, u32: false, u64: false);
    None
}

fn matrix_of<'a, T: Element + clusterflow::Cost>(
    array: &'a PyReadonlyArray2<T>,
) -> Option<Result<Matrix<'a>, Error>> {
    let (entries, shape) = (array.as_slice().ok()?, [array.shape()[0], array.shape()[1]]);
    Some(if array.is_c_contiguous() {
        Matrix::by_rows(entries, shape)
    } else {
        Matrix::by_columns(entries, shape)
    })
}

fn not_a_matrix<T>() -> PyResult<T> {
    Err(PyTypeError::new_err("costs is not a contiguous matrix of machine numbers"))
}

fn goal(maximize: bool) -> Goal {
    if maximize { Goal::Greatest } else { Goal::Least }
}

#[pyfunction]
pub fn dense_transport<'py>(
    masses: [Untyped<'py>; 2],
    costs: &Bound<'py, PyAny>,
    given: Given<'py>,
    start: Option<Start<'py>>,
) -> PyResult<Bound<'py, PyDict>> {
    let reader = Reader::new(costs.py(), given.tolerance == Some(0.0));
    let (a, b) = (Array::new("a", &masses[0])?, Array::new("b", &masses[1])?);
    let masses = [&a, &b].map(|masses| reader.masses(masses).collect::<Vec<Number>>());
    let [supplies, demands] = &reader.finish(Ok(masses))?;
    let solve = |matrix: Matrix, is_float: bool| {
        let problem = MatrixProblem::transport(matrix, supplies, demands).map_err(raised)?;
        let dense = Dense { costs, matrix, has_floats: is_float || reader.has_floats.get() };
        dense.solve(problem, &given, start, |pairs| {
            Document::transportation(supplies, demands, pairs)
        })
    };
    borrowed(costs, solve).unwrap_or_else(not_a_matrix)
}

#[pyfunction]
pub fn dense_assignment<'py>(
    costs: &Bound<'py, PyAny>,
    maximize: bool,
    partial: bool,
    given: Given<'py>,
    start: Option<Start<'py>>,
) -> PyResult<Bound<'py, PyDict>> {
    let solve = |matrix: Matrix, has_floats: bool| {
        let problem = match partial {
            true => MatrixProblem::partial_assignment(matrix, goal(maximize)),
            false => MatrixProblem::assignment(matrix, goal(maximize)),
        };
        let dense = Dense { costs, matrix, has_floats };
        dense.solve(problem, &given, start, |pairs| Document::assignment(matrix.shape(), pairs))
    };
    borrowed(costs, solve).unwrap_or_else(not_a_matrix)
}

/// The rows and the columns of a best assignment, with no other work. `None` if there is none, or anything
/// is amiss: the general call then says what.
#[pyfunction]
pub fn matching<'py>(
    costs: &Bound<'py, PyAny>,
    maximize: bool,
) -> PyResult<Option<(Indices<'py>, Indices<'py>)>> {
    let py = costs.py();
    let solve = |matrix: Matrix, is_float: bool| {
        let problem = MatrixProblem::assignment(matrix, goal(maximize));
        let options =
            if is_float { Options::new().floats(Precision::Double) } else { Options::new() };
        let plan = run(py, &problem, options, is_brief(matrix), false)?.ok();
        Ok(plan.filter(|plan| plan.solution.outcome.objective().is_some()).map(|plan| {
            let side = |side: usize| {
                PyArray1::from_iter(py, plan.pairs.iter().map(|pair| pair[side] as i64))
            };
            (side(0), side(1))
        }))
    };
    borrowed(costs, solve).unwrap_or(Ok(None))
}

fn is_brief(matrix: Matrix) -> bool {
    matrix.shape().iter().product::<usize>() <= BRIEF
}

fn run(
    py: Python,
    problem: &MatrixProblem,
    options: Options,
    is_brief: bool,
    shows_progress: bool,
) -> PyResult<Result<Plan, Error>> {
    if is_brief && !shows_progress {
        return Ok(py.detach(|| problem.solve(&options)));
    }
    worker::run_borrowing(py, options, shows_progress, |options| Ok(problem.solve(options)))
}

struct Dense<'a, 'py> {
    costs: &'a Bound<'py, PyAny>,
    matrix: Matrix<'a>,
    has_floats: bool,
}

type Pairs<'a> = &'a mut dyn Iterator<Item = (usize, usize, i64)>;

impl<'py> Dense<'_, 'py> {
    /// The fields of a `Result`. `document` makes a problem of the plan's pairs, in whose terms they are told.
    fn solve(
        &self,
        mut problem: MatrixProblem,
        given: &Given,
        start: Option<Start>,
        document: impl FnOnce(Pairs) -> Result<Document, Error>,
    ) -> PyResult<Bound<'py, PyDict>> {
        let py = self.costs.py();
        if let Some((pairs, prices)) = start {
            let indices: Vec<usize> =
                pairs.as_array().iter().map(|&index| index as usize).collect();
            let warm = problem.warm_start(indices.as_chunks().0, &prices.as_array().to_vec());
            problem = warm.map_err(|error| raised_by("warm_start", error))?;
        }
        let is_brief = is_brief(self.matrix) && !given.check_invariants;
        let plan = run(py, &problem, given.options(self.has_floats)?, is_brief, given.progress)?;
        let Plan { pairs, solution, prices, .. } =
            plan.map_err(|error| self.refusal(&problem, error))?;

        let document =
            document(&mut pairs.iter().map(|&[row, column]| (row, column, 0))).map_err(raised)?;
        let answer = Answer::new(
            py,
            &document,
            Some(self.matrix.shape()[0]),
            given.in_floats(self.has_floats),
        );
        let explanation = document.explain(&solution).join("\n");
        let fields = answer.fields(solution, explanation)?;
        let ends: Vec<i64> = pairs.as_flattened().iter().map(|&index| index as i64).collect();
        fields.set_item(
            "_start",
            (ends.into_pyarray(py).reshape([pairs.len(), 2])?, prices.into_pyarray(py)),
        )?;
        fields.set_item("_basis", py.None())?;
        Ok(fields)
    }

    fn refusal(&self, problem: &MatrixProblem, error: Error) -> PyErr {
        let invalid = matches!(error, Error::Invalid(_)).then(|| problem.invalid_pair()).flatten();
        let Some([row, column]) = invalid else { return raised(error) };
        let entry = self.costs.get_item((row, column)).and_then(|entry| entry.extract());
        let fault = if entry.is_ok_and(f64::is_nan) { "NaN" } else { "-inf, and must be finite" };
        PyValueError::new_err(format!("costs[{row}, {column}] is {fault}"))
    }
}
