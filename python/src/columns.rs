//! The lists of a network. Plain arrays are copied as they lie, and all others go through the
//! [`Reader`], entry by entry.

use clusterflow::limits::MAX_NODES;
use clusterflow::{Columns, NodeId, Number};
use pyo3::prelude::*;

use crate::array::Array;
use crate::reader::Reader;

/// The tails and the heads of the arcs.
pub struct Ends<'a> {
    reader: &'a Reader<'a>,
    arrays: &'a [Array<'a>; 2],
    /// If both are plain and hold only nodes: their entries, and the greatest.
    plain: Option<([&'a [i64]; 2], u64)>,
}

impl<'a> Ends<'a> {
    pub fn new(reader: &'a Reader<'a>, arrays: &'a [Array<'a>; 2]) -> Ends<'a> {
        // A negative number counts as a huge one.
        let last = |list: &[i64]| list.iter().fold(0, |last, &node| last.max(node as u64));
        let lists = arrays[0].integers().zip(arrays[1].integers());
        let plain = lists.map(|(tails, heads)| ([tails, heads], last(tails).max(last(heads))));
        Ends { reader, arrays, plain: plain.filter(|&(_, last)| last < MAX_NODES as u64) }
    }

    /// The fewest nodes that have these ends and the `others` among them.
    pub fn node_count(&self, others: &[NodeId]) -> PyResult<usize> {
        let last = match self.plain {
            Some(([tails, _], last)) => (!tails.is_empty()).then_some(last as usize),
            None => self.arrays.iter().flat_map(|array| self.reader.nodes(array)).max(),
        };
        let last = last.into_iter().chain(others.iter().map(|node| node.index())).max();
        self.reader.finish(Ok(last.map_or(0, |last| last + 1)))
    }

    pub fn columns(
        &self,
        supplies: impl Iterator<Item: Into<Number>> + 'a,
        costs: impl Iterator<Item: Into<Number>> + 'a,
    ) -> Columns<'a> {
        let nodes = |list: &'a [i64]| list.iter().map(|&node| node as usize);
        let (reader, [tails, heads]) = (self.reader, self.arrays);
        match self.plain {
            Some(([tails, heads], _)) => Columns::new(supplies, nodes(tails), nodes(heads), costs),
            None => Columns::new(supplies, reader.nodes(tails), reader.nodes(heads), costs),
        }
    }

    pub fn with_costs(
        &self,
        supplies: impl Iterator<Item: Into<Number>> + 'a,
        costs: &'a Array,
    ) -> Columns<'a> {
        match (costs.integers(), self.reader.plain_floats(costs)) {
            (Some(costs), _) => self.columns(supplies, costs.iter().copied()),
            (_, Some(costs)) => self.columns(supplies, costs),
            _ => self.columns(supplies, self.reader.numbers(costs)),
        }
    }
}

pub fn with_capacities<'a>(
    columns: Columns<'a>,
    reader: &'a Reader,
    capacities: &'a Array,
) -> Columns<'a> {
    match capacities.integers() {
        Some(capacities) => columns.capacities(capacities.iter().copied().map(Some)),
        None => columns.capacities(reader.capacities(capacities)),
    }
}

pub fn node_list(reader: &Reader, array: &Array) -> PyResult<Vec<NodeId>> {
    reader.finish(Ok(reader.nodes(array).map(NodeId::new).collect()))
}
