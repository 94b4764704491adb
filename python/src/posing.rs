//! A function for each problem on a list of arcs. With `decimals`, a float is the decimal that it prints as.

use std::iter::repeat_n;

use clusterflow::formats::Document;
use clusterflow::{NodeId, Supplies};
use numpy::PyUntypedArray;
use pyo3::prelude::*;

use crate::array::Array;
use crate::columns::{Ends, node_list, with_capacities};
use crate::errors::{one_of, raised};
use crate::node_limits::NodeLimits;
use crate::problem::Problem;
use crate::reader::Reader;

type Given<'py> = Bound<'py, PyUntypedArray>;

pub const BALANCES: &[(&str, Supplies)] =
    &[("exact", Supplies::Exact), ("at-most", Supplies::AtMost), ("max-flow", Supplies::MaxFlow)];

/// With no `supplies`, it is a circulation.
#[pyfunction]
pub fn min_cost_flow<'py>(
    ends: [Given<'py>; 2],
    costs: Given<'py>,
    supplies: Option<Given<'py>>,
    optional: [Option<Given<'py>>; 3],
    node_limits: Option<NodeLimits<'py>>,
    balance: &str,
    decimals: bool,
) -> PyResult<Problem> {
    let (reader, ends) = (Reader::new(costs.py(), decimals), named_ends(&ends)?);
    let named = |name, given: &Option<Given<'py>>| {
        given.as_ref().map(|given| Array::new(name, given)).transpose()
    };
    let (costs, supplies) = (Array::new("costs", &costs)?, named("supplies", &supplies)?);
    let [capacities, lower, gains] = &optional;
    let (capacities, lower, gains) =
        (named("capacities", capacities)?, named("lower", lower)?, named("gains", gains)?);

    let ends = Ends::new(&reader, &ends);
    let mut columns = match &supplies {
        Some(supplies) => ends.with_costs(reader.numbers(supplies), &costs),
        None => ends.with_costs(repeat_n(0, node_count(&ends, &[], &node_limits)?), &costs),
    };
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
    if let Some(node_limits) = node_limits {
        node_limits.apply(&reader, &mut document)?;
    }
    Ok(Problem::new(document, reader.has_floats.get(), None))
}

#[pyfunction]
pub fn max_flow<'py>(
    ends: [Given<'py>; 2],
    capacities: Given<'py>,
    source: Given<'py>,
    sink: Given<'py>,
    node_limits: Option<NodeLimits<'py>>,
    decimals: bool,
) -> PyResult<Problem> {
    let (reader, ends) = (Reader::new(source.py(), decimals), named_ends(&ends)?);
    let capacities = Array::new("capacities", &capacities)?;
    let sources = node_list(&reader, &Array::new("source", &source)?)?;
    let sinks = node_list(&reader, &Array::new("sink", &sink)?)?;
    let (arcs, ends) = (ends[0].shape[0], Ends::new(&reader, &ends));
    let supplies = repeat_n(0, node_count(&ends, &[&sources[..], &sinks].concat(), &node_limits)?);
    let columns = with_capacities(ends.columns(supplies, repeat_n(0, arcs)), &reader, &capacities);
    let mut document = Document::indexed(reader.finish(columns.build())?);
    document.pose_max_flow_between(&sources, &sinks).map_err(raised)?;
    if let Some(node_limits) = node_limits {
        node_limits.apply(&reader, &mut document)?;
    }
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
    let lengths = Array::new("lengths", &lengths)?;
    let sources = node_list(&reader, &Array::new("source", &source)?)?;
    let ends = Ends::new(&reader, &ends);
    let columns = ends.with_costs(repeat_n(0, ends.node_count(&sources)?), &lengths);
    let mut document = Document::indexed(reader.finish(columns.build())?);
    document.pose_shortest_paths_from(&sources);
    Ok(Problem::new(document, reader.has_floats.get(), None))
}

/// Where no supplies tell it. A list of capacities may go on beyond the last node that is mentioned.
fn node_count(ends: &Ends, terminals: &[NodeId], limits: &Option<NodeLimits>) -> PyResult<usize> {
    let listed = limits.as_ref().and_then(NodeLimits::node_count);
    Ok(ends.node_count(terminals)?.max(listed.unwrap_or(0)))
}

fn named_ends<'py>([tails, heads]: &[Given<'py>; 2]) -> PyResult<[Array<'py>; 2]> {
    Ok([Array::new("tails", tails)?, Array::new("heads", heads)?])
}
