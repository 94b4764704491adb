//! Problems on a matrix that is solved where it lies.

use clusterflow::formats::Document;
use clusterflow::{Error, Matrix, MatrixProblem, Number, Options, Outcome, Plan, Precision, Unfit};
use numpy::{
    Element, IntoPyArray, PyArray1, PyArray2, PyArrayDyn, PyArrayMethods, PyReadonlyArray1,
    PyReadonlyArray2, PyReadonlyArrayDyn, PyUntypedArray, PyUntypedArrayMethods,
};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::answer::Answer;
use crate::errors::{raised, raised_by};
use crate::options::Given;
use crate::points::Points;
use crate::reader::Reader;
use crate::terms::{GivenMasses, GivenTerms, goal};
use crate::{reserve, worker};

/// A matrix of up to this many entries is solved too soon to be worth a thread that listens for Ctrl-C.
pub const BRIEF: usize = 1 << 16;

type Indices<'py> = Bound<'py, PyArray1<i64>>;

/// The pairs and the prices of an earlier result.
type Start<'py> = (PyReadonlyArray2<'py, i64>, PyReadonlyArray1<'py, f64>);

/// Of a sparse matrix in compressed rows: its shape, the column of each entry, and where each row starts.
pub type Pattern<'py> = ([usize; 2], PyReadonlyArray1<'py, u32>, PyReadonlyArray1<'py, usize>);

/// Calls `work` with the matrix, and whether it holds floats. `None` unless the array is a contiguous one of machine
/// numbers: the whole matrix, or the entries of the `pattern`. It may also be points.
pub fn borrowed<T>(
    array: &Bound<PyAny>,
    pattern: Option<&Pattern>,
    work: impl FnOnce(Matrix, bool) -> PyResult<T>,
) -> Option<PyResult<T>> {
    if let Err(error) = reserve::ensure() {
        return Some(Err(error));
    }
    if let Ok(given) = array.cast::<Points>() {
        let Points { points, is_whole } = given.get();
        return Some(work(Matrix::of_points(points), !is_whole));
    }
    macro_rules! as_one_of {
        ($($element:ty: $is_float:literal),*) => {$(
            if let Ok(typed) = array.cast::<PyArrayDyn<$element>>() {
                let typed = typed.try_readonly().ok()?;
                return Some(matrix_of(&typed, pattern)?.map_err(raised).and_then(|matrix| work(matrix, $is_float)));
            }
        )*};
    }
    as_one_of!(f64: true, f32: true, i64: false, i32: false, i16: false, i8: false);
    as_one_of!(u8: false, u16: false, u32: false, u64: false);
    None
}

fn matrix_of<'a, T: Element + clusterflow::Cost>(
    array: &'a PyReadonlyArrayDyn<T>,
    pattern: Option<&'a Pattern>,
) -> Option<Result<Matrix<'a>, Error>> {
    let entries = array.as_slice().ok()?;
    if let Some((shape, columns, starts)) = pattern {
        return Some(Matrix::sparse(
            entries,
            columns.as_slice().ok()?,
            starts.as_slice().ok()?,
            *shape,
        ));
    }
    let shape = array.shape().try_into().ok()?;
    Some(if array.is_c_contiguous() {
        Matrix::by_rows(entries, shape)
    } else {
        Matrix::by_columns(entries, shape)
    })
}

pub fn no_pairs() -> impl Iterator<Item = (usize, usize, Number)> {
    std::iter::empty()
}

pub fn not_a_matrix<T>() -> PyResult<T> {
    Err(PyTypeError::new_err("costs is not a contiguous matrix of machine numbers"))
}

#[pyfunction]
pub fn matrix_transport<'py>(
    masses: GivenMasses<'py>,
    costs: &Bound<'py, PyAny>,
    pattern: Option<Pattern<'py>>,
    given: Given<'py>,
    start: Option<Start<'py>>,
) -> PyResult<Bound<'py, PyDict>> {
    let reader = Reader::new(costs.py(), given.tolerance == Some(0.0));
    let masses = &masses.read(&reader)?;
    let solve = |matrix: Matrix, is_float: bool| {
        let problem = masses.pose(matrix);
        let posed = Posed {
            py: costs.py(),
            matrix,
            is_sparse: pattern.is_some(),
            has_floats: is_float || reader.has_floats.get(),
        };
        posed.solve(problem.map_err(raised)?, &given, start, || masses.document(&mut no_pairs()))
    };
    borrowed(costs, pattern.as_ref(), solve).unwrap_or_else(not_a_matrix)
}

/// `None` if no float holds the cost limit.
#[pyfunction]
pub fn matrix_assignment<'py>(
    costs: &Bound<'py, PyAny>,
    pattern: Option<Pattern<'py>>,
    terms: GivenTerms<'py>,
    given: Given<'py>,
    start: Option<Start<'py>>,
) -> PyResult<Option<Bound<'py, PyDict>>> {
    let solve = |matrix: Matrix, is_float: bool| {
        let reader = Reader::new(costs.py(), given.tolerance == Some(0.0));
        let terms = terms.read(&reader, matrix.shape()[0])?;
        if !terms.has_limit_in_floats() {
            return Ok(None);
        }
        let problem = terms.pose(matrix).map_err(raised)?;
        let has_floats = is_float || reader.has_floats.get();
        let posed = Posed { py: costs.py(), matrix, is_sparse: pattern.is_some(), has_floats };
        posed
            .solve(problem, &given, start, || terms.document(matrix.shape(), &mut no_pairs()))
            .map(Some)
    };
    borrowed(costs, pattern.as_ref(), solve).unwrap_or_else(not_a_matrix)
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
        let pairs =
            run(py, options, is_brief(matrix), false, |options| problem.best_pairs(options))?;
        Ok(pairs.ok().flatten().map(|pairs| {
            let side =
                |side: usize| PyArray1::from_iter(py, pairs.iter().map(|pair| pair[side] as i64));
            (side(0), side(1))
        }))
    };
    gathered(costs, solve).or_else(|| borrowed(costs, None, solve)).unwrap_or(Ok(None))
}

/// As `borrowed`, for a small array of floats that is a slice of another, or whose lines are the short way. It is copied.
fn gathered<T>(
    array: &Bound<PyAny>,
    work: impl FnOnce(Matrix, bool) -> PyResult<T>,
) -> Option<PyResult<T>> {
    let untyped = array.cast::<PyUntypedArray>().ok()?;
    let shape @ [rows, columns]: [usize; 2] = untyped.shape().try_into().ok()?;
    let is_tall = rows > columns;
    let lies_well =
        if is_tall { untyped.is_fortran_contiguous() } else { untyped.is_c_contiguous() };
    (!lies_well && rows.checked_mul(columns)? <= BRIEF && untyped.is_aligned()).then_some(())?;
    let floats =
        along_lines::<f32>(array, is_tall).or_else(|| along_lines::<f64>(array, is_tall))?;
    let matrix =
        if is_tall { Matrix::by_columns(&floats, shape) } else { Matrix::by_rows(&floats, shape) };
    Some(matrix.map_err(raised).and_then(|matrix| work(matrix, true)))
}

fn along_lines<T: Element + Copy + Into<f64>>(
    array: &Bound<PyAny>,
    by_columns: bool,
) -> Option<Vec<f64>> {
    let typed = array.cast::<PyArray2<T>>().ok()?.try_readonly().ok()?;
    typed.strides().iter().all(|stride| stride % size_of::<T>() as isize == 0).then_some(())?;
    let lines = if by_columns { typed.as_array().reversed_axes() } else { typed.as_array() };
    let mut floats = Vec::with_capacity(lines.len());
    for line in lines.rows() {
        floats.extend((0..line.len()).map(|place| line[place].into()));
    }
    Some(floats)
}

fn is_brief(matrix: Matrix) -> bool {
    matrix.shape().iter().product::<usize>() <= BRIEF
}

pub fn run<T: Send>(
    py: Python,
    options: Options,
    is_brief: bool,
    shows_progress: bool,
    solve: impl FnOnce(&Options) -> T + Send,
) -> PyResult<T> {
    if is_brief && !shows_progress {
        return Ok(py.detach(|| solve(&options)));
    }
    worker::run_borrowing(py, options, shows_progress, |options| Ok(solve(options)))
}

struct Posed<'a, 'py> {
    py: Python<'py>,
    is_sparse: bool,
    matrix: Matrix<'a>,
    has_floats: bool,
}

impl<'py> Posed<'_, 'py> {
    fn solve(
        &self,
        mut problem: MatrixProblem,
        given: &Given,
        start: Option<Start>,
        document: impl FnOnce() -> Result<Document, Error>,
    ) -> PyResult<Bound<'py, PyDict>> {
        let py = self.py;
        if let Some((pairs, prices)) = start {
            let indices: Vec<usize> =
                pairs.as_array().iter().map(|&index| index as usize).collect();
            let warm = problem.warm_start(indices.as_chunks().0, &prices.as_array().to_vec());
            problem = warm.map_err(|error| raised_by("warm_start", error))?;
        }
        let is_brief = is_brief(self.matrix) && !given.check_invariants;
        let options = given.options(self.has_floats)?;
        let plan =
            run(py, options.clone(), is_brief, given.progress, |options| problem.solve(options))?;
        let plan = plan.map_err(|error| refusal(&problem, &options, error))?;
        let in_floats = given.in_floats(self.has_floats);
        fields_of(py, plan, self.matrix.shape()[0], in_floats, self.is_sparse, document)
    }
}

/// The fields of a `Result`. `document` makes the problem with no pairs, which explains any other outcome than an optimum.
pub fn fields_of(
    py: Python<'_>,
    Plan { pairs, solution, prices, .. }: Plan,
    rows: usize,
    in_floats: bool,
    is_sparse: bool,
    document: impl FnOnce() -> Result<Document, Error>,
) -> PyResult<Bound<'_, PyDict>> {
    let fields = if let Outcome::Optimal(_) = solution.outcome {
        let blank = &Document::assignment([0, 0], no_pairs()).map_err(raised)?;
        Answer::new(py, blank, Some(rows), in_floats).fields_of_plan(&pairs, solution)?
    } else {
        let document = &document().map_err(raised)?;
        let explanation = document.explain(&solution).join("\n");
        Answer::new(py, document, Some(rows), in_floats).fields(solution, explanation)?
    };
    if is_sparse {
        return Ok(fields);
    }
    let ends: Vec<i64> = pairs.as_flattened().iter().map(|&index| index as i64).collect();
    let start = (ends.into_pyarray(py).reshape([pairs.len(), 2])?, prices.into_pyarray(py));
    fields.set_item("_start", start)?;
    fields.set_item("_basis", py.None())?;
    Ok(fields)
}

fn refusal(problem: &MatrixProblem, options: &Options, error: Error) -> PyErr {
    match matches!(error, Error::Invalid(_)).then(|| problem.validate(options)) {
        Some(Err(Unfit::Cost { pair: [row, column], cost, .. })) => {
            invalid_cost(&format!("costs[{row}, {column}]"), cost)
        }
        Some(Err(Unfit::Basis(_))) => raised_by("warm_start", error),
        _ => raised(error),
    }
}

pub fn invalid_cost(place: &str, cost: f64) -> PyErr {
    let fault = if cost.is_nan() { "NaN" } else { "-inf, and must be finite" };
    PyValueError::new_err(format!("{place} is {fault}"))
}
