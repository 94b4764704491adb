//! What is asked of a result: its sensitivity, and its paths.

use clusterflow::formats::Document;
use clusterflow::{ArcId, Error, Number, Path, Sensitivity, Values};
use numpy::{PyReadonlyArray2, PyUntypedArray};
use pyo3::exceptions::PyTimeoutError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::answer::Answer;
use crate::array::Array;
use crate::errors::raised;
use crate::reader::Reader;

/// A result's flow: that of each arc, or that of some pairs of a matrix.
pub type Flow<'py> = (Bound<'py, PyUntypedArray>, Option<PyReadonlyArray2<'py, i64>>);

pub fn on_arcs(document: &Document, (amounts, pairs): Flow) -> PyResult<Values<ArcId>> {
    let (reader, amounts) = (Reader::new(amounts.py(), false), Array::new("flow", &amounts)?);
    let amounts: Vec<Number> = reader.finish(Ok(reader.numbers(&amounts).collect()))?;
    let Some(pairs) = pairs else { return Ok(document.flows_in(amounts)) };
    let pairs = pairs.as_array();
    let pairs = pairs.outer_iter().map(|pair| [pair[0] as usize, pair[1] as usize]);
    document.flow_of_plan(pairs.zip(amounts)).map_err(raised)
}

/// A solve that is stopped has a status for it, and an analysis has none.
pub fn failed(error: Error) -> PyErr {
    match error {
        Error::Stopped => PyTimeoutError::new_err("time ran out before the end"),
        other => raised(other),
    }
}

impl<'py> Answer<'_, 'py> {
    /// The fields of a `clusterflow.Sensitivity`. A limit that there is not is infinite, and any other gap is NaN.
    pub fn sensitivity(self, values: Sensitivity) -> PyResult<Bound<'py, PyDict>> {
        self.set("cost_min", self.with_gaps(&values.cost_min, f64::NEG_INFINITY)?)?;
        self.set("cost_max", self.with_gaps(&values.cost_max, f64::INFINITY)?)?;
        self.set("capacity_value", self.array(Values::<ArcId>::from_iter(values.capacity_value))?)?;
        self.set("node_capacity_value", self.with_gaps(&values.node_capacity_value, f64::NAN)?)?;
        self.set("price_up", self.with_gaps(&values.price_up, f64::NAN)?)?;
        self.set("price_down", self.with_gaps(&values.price_down, f64::NAN)?)?;
        self.set("unique", values.unique)?;
        Ok(self.fields)
    }

    /// The items of a `clusterflow.Path`.
    pub fn path(self, path: &Path) -> PyResult<Bound<'py, PyDict>> {
        let nodes: Vec<usize> = path.nodes.iter().map(|node| node.index()).collect();
        self.set("from", nodes.first())?;
        self.set("to", nodes.last())?;
        self.set("flow", self.number(&path.flow)?)?;
        self.set("cost", self.number(&path.cost)?)?;
        self.set("path", nodes)?;
        self.set("arcs", path.arcs.iter().map(|arc| arc.index()).collect::<Vec<_>>())?;
        self.set("arrives", self.number(&path.arrives)?)?;
        Ok(self.fields)
    }
}
