//! A basis that Python can keep. It is pickled as JSON, which every later release reads.

use clusterflow::formats;
use pyo3::prelude::*;
use pyo3::types::PyType;

use crate::errors::raised;

#[pyclass(frozen, module = "clusterflow._native")]
pub struct Basis(pub clusterflow::Basis);

#[pymethods]
impl Basis {
    #[new]
    fn new(json: &[u8]) -> PyResult<Basis> {
        formats::read_basis(json).map(Basis).map_err(raised)
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyType>, (Vec<u8>,))> {
        let mut json = Vec::new();
        formats::write_basis(&mut json, &self.0)?;
        Ok((py.get_type::<Basis>(), (json,)))
    }
}
