//! Many problems on matrices, in one call. Their entries come as one list, with the shape of each.

use clusterflow::formats::Document;
use clusterflow::{
    Error, Matrix, MatrixProblem, Number, Options, Outcome, PackedPlans, Unfit, Values,
};
use numpy::{Element, IntoPyArray, PyArray1, PyArrayMethods, PyReadonlyArray1, PyReadonlyArray2};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::answer::Answer;
use crate::array::Array;
use crate::errors::raised;
use crate::matrix::{BRIEF, fields_of, invalid_cost, no_pairs, not_a_matrix, run};
use crate::options::Given;
use crate::reader::Reader;
use crate::reserve;
use crate::terms::{GivenMasses, GivenTerms, Masses, Terms};

/// The fields of `clusterflow._stacks.Stack`.
#[derive(FromPyObject)]
pub struct Stack<'py> {
    entries: Bound<'py, PyAny>,
    /// Per problem: where its entries start, and its rows and columns.
    starts: PyReadonlyArray1<'py, usize>,
    shapes: PyReadonlyArray2<'py, usize>,
}

/// What is asked of each problem.
enum Asked {
    /// For all, or for each.
    Assignments(Vec<Terms>),
    Transports(Vec<Masses>),
}

/// The answers of a batch. A `Result` is made of one only when that is asked for.
#[pyclass(frozen, module = "clusterflow._native")]
pub struct Plans {
    plans: PackedPlans,
    shapes: Vec<[usize; 2]>,
    asked: Asked,
    in_floats: bool,
}

/// `None` if no float holds a cost limit.
#[pyfunction]
pub fn assignment_batch(
    costs: Stack,
    terms: Vec<GivenTerms>,
    given: Given,
) -> PyResult<Option<Plans>> {
    let (reader, shapes) = (Reader::new(costs.entries.py(), false), costs.shapes()?);
    let rows = shapes.iter().map(|shape| shape[0]).max().unwrap_or(0);
    let terms =
        terms.iter().map(|terms| terms.read(&reader, rows)).collect::<PyResult<Vec<_>>>()?;
    if !terms.iter().all(Terms::has_limit_in_floats) {
        return Ok(None);
    }
    costs.solve(Asked::Assignments(terms), reader.has_floats.get(), &given).map(Some)
}

/// The masses of all problems come as one list for each side.
#[pyfunction]
pub fn transport_batch(masses: GivenMasses, costs: Stack, given: Given) -> PyResult<Plans> {
    let reader = Reader::new(costs.entries.py(), false);
    let list = |name, given| -> PyResult<std::vec::IntoIter<Number>> {
        let array = Array::new(name, given)?;
        reader.finish(Ok(reader.masses(&array).collect::<Vec<_>>().into_iter()))
    };
    let (mut a, mut b) = (list("a", &masses.a)?, list("b", &masses.b)?);
    let mut moved = masses.mass.as_ref().map(|mass| list("mass", mass)).transpose()?;
    let own = |&[rows, columns]: &[usize; 2]| Masses {
        supplies: a.by_ref().take(rows).collect(),
        demands: b.by_ref().take(columns).collect(),
        mass: moved.as_mut().and_then(Iterator::next),
    };
    let masses = costs.shapes()?.iter().map(own).collect();
    costs.solve(Asked::Transports(masses), reader.has_floats.get(), &given)
}

impl Stack<'_> {
    fn shapes(&self) -> PyResult<&[[usize; 2]]> {
        Ok(self.shapes.as_slice()?.as_chunks().0)
    }

    fn solve(&self, asked: Asked, has_floats: bool, given: &Given) -> PyResult<Plans> {
        reserve::ensure()?;
        macro_rules! as_one_of {
            ($($element:ty: $is_float:literal),*) => {$(
                if let Ok(typed) = self.entries.cast::<PyArray1<$element>>() {
                    let entries = typed.try_readonly()?;
                    return self.solve_on(entries.as_slice()?, asked, has_floats || $is_float, given);
                }
            )*};
        }
        as_one_of!(f64: true, f32: true, i64: false, i32: false, u64: false);
        not_a_matrix()
    }

    fn solve_on<T: Element + clusterflow::Cost>(
        &self,
        entries: &[T],
        asked: Asked,
        has_floats: bool,
        given: &Given,
    ) -> PyResult<Plans> {
        let (py, shapes) = (self.entries.py(), self.shapes()?.to_vec());
        let matrix = |(&start, &shape): (&usize, &[usize; 2])| {
            let own =
                entries.get(start..).and_then(|rest| rest.get(..shape[0].checked_mul(shape[1])?));
            Matrix::by_rows(own.unwrap_or_default(), shape).map_err(raised)
        };
        let costs = self
            .starts
            .as_slice()?
            .iter()
            .zip(&shapes)
            .map(matrix)
            .collect::<PyResult<Vec<_>>>()?;
        let is_brief =
            entries.len().saturating_mul(shapes.len()) <= BRIEF && !given.check_invariants;
        let options = given.options(has_floats)?;
        let solve = |options: &Options| {
            clusterflow::solve_batch_packed(
                &costs,
                |index, costs| asked.pose(index, costs),
                options,
            )
        };
        match run(py, options.clone(), is_brief, given.progress, solve)? {
            Ok(plans) => Ok(Plans { plans, shapes, asked, in_floats: given.in_floats(has_floats) }),
            Err(failed) => {
                let unfit = |index| {
                    Some((index, asked.pose(index, costs[index]).ok()?.validate(&options).err()?))
                };
                Err(match failed.problem.and_then(unfit) {
                    Some((index, Unfit::Cost { pair: [row, column], cost, .. })) => {
                        invalid_cost(&format!("problem {index}: costs[{row}, {column}]"), cost)
                    }
                    _ => raised(failed.into()),
                })
            }
        }
    }
}

impl Asked {
    #[inline]
    fn pose<'a>(&self, index: usize, costs: Matrix<'a>) -> Result<MatrixProblem<'a>, Error> {
        match self {
            Asked::Assignments(terms) => of_problem(terms, index)?.pose(costs),
            Asked::Transports(masses) => of_problem(masses, index)?.pose(costs),
        }
    }

    fn document(&self, index: usize, shape: [usize; 2]) -> Result<Document, Error> {
        match self {
            Asked::Assignments(terms) => of_problem(terms, index)?.document(shape, &mut no_pairs()),
            Asked::Transports(masses) => of_problem(masses, index)?.document(&mut no_pairs()),
        }
    }
}

#[inline]
fn of_problem<T>(list: &[T], index: usize) -> Result<&T, Error> {
    list.get(index).or(list.first()).ok_or_else(|| Error::Invalid("nothing is asked of it".into()))
}

#[pymethods]
impl Plans {
    /// Per problem: 0 for an optimum, 1 if it is infeasible, and 2 if it was stopped.
    fn endings<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<u8>> {
        let ending = |(status, _)| match status {
            "optimal" => 0,
            "stopped" => 2,
            _ => 1,
        };
        PyArray1::from_iter(py, self.plans.endings().map(ending))
    }

    /// 0 where there is none.
    fn objectives(&self, py: Python) -> PyResult<Py<PyAny>> {
        let objectives =
            self.plans.endings().map(|(_, objective)| objective.cloned().unwrap_or_default());
        numbers(py, objectives.collect(), self.in_floats)
    }

    /// For all optima, one after another: how many pairs each has; their rows and columns; their amounts; and the potentials.
    fn listed<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let (mut counts, mut pairs) = (Vec::new(), Vec::new());
        let (mut amounts, mut potentials) = (Vec::new(), Vec::new());
        for plan in (0..self.plans.len()).filter_map(|index| self.plans.get(index)) {
            let before = amounts.len();
            if let Outcome::Optimal(best) = &plan.solution.outcome {
                pairs.extend(plan.pairs.as_flattened().iter().map(|&index| index as i64));
                amounts.extend(best.flow.iter());
                potentials.extend(&plan.prices);
            }
            counts.push((amounts.len() - before) as i64);
        }
        let pairs = pairs.into_pyarray(py).reshape([amounts.len(), 2])?;
        let amounts = numbers(py, amounts.into_iter().collect(), self.in_floats)?;
        let potentials: Bound<PyArray1<f64>> = potentials.into_pyarray(py);
        Ok((counts.into_pyarray(py), pairs, amounts, potentials).into_pyobject(py)?.into_any())
    }

    /// Those of a `Result`.
    fn fields<'py>(&self, py: Python<'py>, index: usize) -> PyResult<Bound<'py, PyDict>> {
        let Some((plan, &shape)) = self.plans.get(index).zip(self.shapes.get(index)) else {
            return Err(PyValueError::new_err(format!("there is no problem {index}")));
        };
        fields_of(py, plan, shape[0], self.in_floats, false, || self.asked.document(index, shape))
    }
}

pub fn numbers(py: Python, values: Values<()>, in_floats: bool) -> PyResult<Py<PyAny>> {
    let blank = &Document::assignment([0, 0], no_pairs()).map_err(raised)?;
    Answer::new(py, blank, None, in_floats).array(values)
}
