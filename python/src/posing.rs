//! A function for each problem on a list of arcs. With `decimals`, a float is the decimal that it prints as.

use std::iter::repeat_n;

use clusterflow::Supplies;
use clusterflow::formats::Document;
use numpy::PyUntypedArray;
use pyo3::prelude::*;

use crate::array::Array;
use crate::columns::{Ends, last_node, with_capacities};
use crate::errors::{one_of, raised};
use crate::problem::Problem;
use crate::reader::Reader;

type Given<'py> = Bound<'py, PyUntypedArray>;

pub const BALANCES: &[(&str, Supplies)] =
    &[("exact", Supplies::Exact), ("at-most", Supplies::AtMost), ("max-flow", Supplies::MaxFlow)];

#[pyfunction]
pub fn min_cost_flow<'py>(
    ends: [Given<'py>; 2],
    costs: Given<'py>,
    supplies: Given<'py>,
    optional: [Option<Given<'py>>; 3],
    balance: &str,
    decimals: bool,
) -> PyResult<Problem> {
    let (reader, ends) = (Reader::new(costs.py(), decimals), named_ends(&ends)?);
    let (costs, supplies) = (Array::new("costs", &costs)?, Array::new("supplies", &supplies)?);
    let named = |name, given: &Option<Given<'py>>| {
        given.as_ref().map(|given| Array::new(name, given)).transpose()
    };
    let [capacities, lower, gains] = &optional;
    let (capacities, lower, gains) =
        (named("capacities", capacities)?, named("lower", lower)?, named("gains", gains)?);

    let mut columns = Ends::new(&reader, &ends).with_costs(reader.numbers(&supplies), &costs);
    if let Some(capacities) = &capacities {
        columns = with_capacities(columns, &reader, capacities);
    }
    if let Some(lower) = &lower {
        columns = columns.lower(reader.numbers(lower));
    }
    if let Some(gains) = &gains {
        columns = columns.gains(reader.numbers(gains));
    }
    let mut document = Document::indexed(reader.finish(columns.build())?);
    document.set_supplies(one_of("balance", balance, BALANCES)?).map_err(raised)?;
    Ok(Problem::new(document, reader.has_floats.get(), None))
}

#[pyfunction]
pub fn max_flow<'py>(
    ends: [Given<'py>; 2],
    capacities: Given<'py>,
    source: Given<'py>,
    sink: Given<'py>,
    decimals: bool,
) -> PyResult<Problem> {
    let (reader, ends) = (Reader::new(source.py(), decimals), named_ends(&ends)?);
    let capacities = Array::new("capacities", &capacities)?;
    let (source, sink) = (
        last_node(&reader, &Array::new("source", &source)?)?,
        last_node(&reader, &Array::new("sink", &sink)?)?,
    );
    let (arcs, ends) = (ends[0].shape[0], Ends::new(&reader, &ends));
    let supplies = repeat_n(0, ends.last()?.max(source).max(sink).index() + 1);
    let columns = with_capacities(ends.columns(supplies, repeat_n(0, arcs)), &reader, &capacities);
    let mut document = Document::indexed(reader.finish(columns.build())?);
    document.pose_max_flow(source, sink);
    Ok(Problem::new(document, reader.has_floats.get(), None))
}

#[pyfunction]
pub fn shortest_paths<'py>(
    ends: [Given<'py>; 2],
    lengths: Given<'py>,
    source: Given<'py>,
    decimals: bool,
) -> PyResult<Problem> {
    let (reader, ends) = (Reader::new(source.py(), decimals), named_ends(&ends)?);
    let (lengths, source) =
        (Array::new("lengths", &lengths)?, last_node(&reader, &Array::new("source", &source)?)?);
    let ends = Ends::new(&reader, &ends);
    let columns = ends.with_costs(repeat_n(0, ends.last()?.max(source).index() + 1), &lengths);
    let mut document = Document::indexed(reader.finish(columns.build())?);
    document.pose_shortest_paths(source);
    Ok(Problem::new(document, reader.has_floats.get(), None))
}

fn named_ends<'py>([tails, heads]: &[Given<'py>; 2]) -> PyResult<[Array<'py>; 2]> {
    Ok([Array::new("tails", tails)?, Array::new("heads", heads)?])
}
