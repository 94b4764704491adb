//! Two sets of points, whose costs are never stored.

use numpy::{IntoPyArray, PyArray2, PyArrayMethods, PyReadonlyArray2, PyUntypedArrayMethods};
use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;

use crate::errors::raised;
use crate::reserve;

#[pyclass(frozen, module = "clusterflow._native")]
pub struct Points {
    pub points: clusterflow::Points,
    /// Whether its costs count as integers.
    pub is_whole: bool,
}

#[pymethods]
impl Points {
    /// Both are in C's order, and have as many columns.
    #[new]
    fn new(
        x: PyReadonlyArray2<f64>,
        y: PyReadonlyArray2<f64>,
        metric: &str,
        is_whole: bool,
    ) -> PyResult<Points> {
        reserve::ensure()?;
        let (dimensions, metric) = (x.shape()[1], metric.parse().map_err(raised)?);
        let points = clusterflow::Points::new(x.as_slice()?, y.as_slice()?, dimensions, metric);
        Ok(Points { points: points.map_err(raised)?, is_whole })
    }

    fn matrix<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyArray2<f64>>> {
        let (shape @ [rows, columns], mut costs) = (self.points.shape(), Vec::new());
        costs.try_reserve_exact(rows * columns).map_err(|_| {
            PyMemoryError::new_err(format!("not enough memory for a matrix of {rows} by {columns}"))
        })?;
        for row in 0..rows {
            py.check_signals()?;
            costs.extend((0..columns).filter_map(|column| self.points.cost([row, column])));
        }
        costs.into_pyarray(py).reshape(shape)
    }
}
