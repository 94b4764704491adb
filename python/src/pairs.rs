//! Problems on a matrix whose pairs become the arcs of a network.

use std::iter::repeat;

use clusterflow::formats::Document;
use clusterflow::{Error, Goal};
use numpy::PyUntypedArray;
use pyo3::prelude::*;

use crate::array::Array;
use crate::errors::raised_by;
use crate::problem::Problem;
use crate::reader::Reader;
use crate::terms::{GivenMasses, GivenTerms, Pairs};

type Given<'py> = Bound<'py, PyUntypedArray>;

/// A matrix of costs: all of its entries, or some with their rows and columns.
#[derive(FromPyObject)]
pub struct Costs<'py> {
    shape: [usize; 2],
    entries: Given<'py>,
    places: Option<[Given<'py>; 2]>,
}

impl Costs<'_> {
    /// Has a problem built from the pairs that are not forbidden.
    fn pose(
        &self,
        reader: &Reader,
        name: &'static str,
        maximize: bool,
        build: impl FnOnce(Pairs) -> Result<Document, Error>,
    ) -> PyResult<Problem> {
        let (entries, [rows, columns]) = (Array::new(name, &self.entries)?, self.shape);
        let stored = match &self.places {
            Some([rows, columns]) => Some([Array::new(name, rows)?, Array::new(name, columns)?]),
            None => None,
        };
        let places = || -> Box<dyn Iterator<Item = (usize, usize)>> {
            match &stored {
                Some([rows, columns]) => Box::new(reader.nodes(rows).zip(reader.nodes(columns))),
                None => Box::new((0..rows).flat_map(|row| repeat(row).zip(0..columns))),
            }
        };
        let place = |index| {
            let (row, column) = places().nth(index).unwrap_or_default();
            format!("{name}[{row}, {column}]")
        };
        let costs = reader.pair_costs(&entries, place, maximize);
        let built = build(
            &mut places().zip(costs).filter_map(|((row, column), cost)| Some((row, column, cost?))),
        );
        let document = reader.finish(Ok(built))?.map_err(|error| raised_by(name, error))?;
        Ok(Problem::new(document, reader.has_floats.get(), Some(rows)))
    }
}

#[pyfunction]
pub fn transport(masses: GivenMasses, costs: Costs, decimals: bool) -> PyResult<Problem> {
    let reader = Reader::new(costs.entries.py(), decimals);
    let masses = masses.read(&reader)?;
    costs.pose(&reader, "costs", false, |pairs| masses.document(pairs))
}

#[pyfunction]
pub fn assignment(costs: Costs, terms: GivenTerms, decimals: bool) -> PyResult<Problem> {
    let reader = Reader::new(costs.entries.py(), decimals);
    let terms = terms.read(&reader, costs.shape[0])?;
    costs.pose(&reader, "costs", terms.goal == Goal::Greatest, |pairs| {
        terms.document(costs.shape, pairs)
    })
}
