//! The least costs between all pairs of histograms.

use clusterflow::{Distance, Goal, Matrix, MatrixProblem, Number, Options, Unfit};
use numpy::PyArray1;
use pyo3::prelude::*;

use crate::batch::numbers;
use crate::errors::raised;
use crate::matrix::{Pattern, borrowed, invalid_cost, not_a_matrix, run};
use crate::options::Given;

type Given2d<'py> = (Bound<'py, PyAny>, Option<Pattern<'py>>);

/// How each solve ended and its objective, as in `Plans`.
#[pyfunction]
pub fn pairwise_transport<'py>(
    a: Given2d<'py>,
    b: Given2d<'py>,
    costs: Given2d<'py>,
    given: Given<'py>,
) -> PyResult<(Bound<'py, PyArray1<u8>>, Py<PyAny>)> {
    let py = costs.0.py();
    let solve = |[a, b, costs]: [Matrix; 3], has_floats: bool| {
        let solve = |options: &Options| clusterflow::pairwise_transport(a, b, costs, options);
        let found = run(py, given.options(has_floats)?, false, given.progress, solve)?.map_err(
            |failed| match MatrixProblem::assignment(costs, Goal::Least).validate(&Options::new()) {
                Err(Unfit::Cost { pair: [row, column], cost, .. }) => {
                    invalid_cost(&format!("costs[{row}, {column}]"), cost)
                }
                _ => raised(failed.into()),
            },
        )?;
        let (endings, objectives): (Vec<u8>, Vec<Number>) = found.into_iter().map(parts).unzip();
        let objectives =
            numbers(py, objectives.into_iter().collect(), given.in_floats(has_floats))?;
        Ok((PyArray1::from_vec(py, endings), objectives))
    };
    with(&a, |a, in_a| {
        with(&b, |b, in_b| {
            with(&costs, |costs, in_costs| solve([a, b, costs], in_a || in_b || in_costs))
        })
    })
}

fn with<T>(
    (array, pattern): &Given2d,
    work: impl FnOnce(Matrix, bool) -> PyResult<T>,
) -> PyResult<T> {
    borrowed(array, pattern.as_ref(), work).unwrap_or_else(not_a_matrix)
}

fn parts(distance: Distance) -> (u8, Number) {
    match distance {
        Distance::Least(cost) => (0, cost),
        Distance::Stopped => (2, Number::ZERO),
        _ => (1, Number::ZERO),
    }
}
