//! The lists of a network. Plain arrays, and ends that are columns of a table, are copied as they lie. All others go through the
//! [`Reader`], entry by entry.

use clusterflow::limits::MAX_NODES;
use clusterflow::{Columns, NodeId, Number};
use pyo3::prelude::*;

use crate::array::{Array, Entries, Plain};
use crate::numbers::Notation;
use crate::reader::Reader;

/// The tails and the heads of the arcs.
pub struct Ends<'a> {
    reader: &'a Reader<'a>,
    arrays: &'a [Array<'a>; 2],
    /// If both are the usual integers, and are nodes: one more than the greatest.
    node_count: Option<usize>,
}

impl<'a> Ends<'a> {
    pub fn new(reader: &'a Reader<'a>, arrays: &'a [Array<'a>; 2]) -> Ends<'a> {
        let count = |array: &Array| match (array.plain(), array.entries(Notation::Binary)) {
            (Some(Plain::Int64(list)), _) => nodes_in(list),
            (Some(Plain::Int32(list)), _) => nodes_in(list),
            (_, Entries::Int64(strided)) => nodes_in(strided),
            (_, Entries::Int32(strided)) => nodes_in(strided),
            _ => None,
        };
        let node_count =
            count(&arrays[0]).zip(count(&arrays[1])).map(|(one, other)| one.max(other));
        Ends { reader, arrays, node_count }
    }

    /// The fewest nodes that have these ends and the `others` among them.
    pub fn node_count(&self, others: &[NodeId]) -> PyResult<usize> {
        let last = match self.node_count {
            Some(count) => count.checked_sub(1),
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
        let (reader, [tails, heads]) = (self.reader, self.arrays);
        match self.node_count.and(tails.plain().zip(heads.plain())) {
            Some((Plain::Int64(tails), Plain::Int64(heads))) => {
                Columns::new(supplies, nodes(tails), nodes(heads), costs)
            }
            Some((Plain::Int32(tails), Plain::Int32(heads))) => {
                Columns::new(supplies, nodes(tails), nodes(heads), costs)
            }
            _ => {
                match self.node_count.map(|_| [tails, heads].map(|it| it.entries(Notation::Binary)))
                {
                    Some([Entries::Int64(tails), Entries::Int64(heads)]) => {
                        Columns::new(supplies, nodes(tails), nodes(heads), costs)
                    }
                    Some([Entries::Int32(tails), Entries::Int32(heads)]) => {
                        Columns::new(supplies, nodes(tails), nodes(heads), costs)
                    }
                    _ => Columns::new(supplies, reader.nodes(tails), reader.nodes(heads), costs),
                }
            }
        }
    }

    pub fn with_costs(
        &self,
        supplies: impl Iterator<Item: Into<Number>> + 'a,
        costs: &'a Array,
    ) -> Columns<'a> {
        let columns = self.columns(supplies, self.reader.numbers(costs));
        match self.reader.plain(costs) {
            Some(Plain::Int64(costs)) => columns.machine_costs(costs),
            Some(Plain::Int32(costs)) => columns.machine_costs(costs),
            Some(Plain::Float64(costs)) => columns.machine_costs(costs),
            Some(Plain::Float32(costs)) => columns.machine_costs(costs),
            None => columns,
        }
    }
}

fn nodes<'a, T: Copy + Into<i64> + 'a>(
    list: impl IntoIterator<Item = &'a T>,
) -> impl Iterator<Item = usize> {
    list.into_iter().map(|&node| node.into() as usize)
}

/// One more than the greatest; `None` if any is no node. The folds are done in vectors.
fn nodes_in<'a, T: Copy + Into<i64> + 'a>(list: impl IntoIterator<Item = &'a T>) -> Option<usize> {
    let fold =
        |(bits, last): (i64, i32), &node: &T| (bits | node.into(), last.max(node.into() as i32));
    let (bits, last) = list.into_iter().fold((0, -1), fold);
    (0..MAX_NODES as i64).contains(&bits).then(|| (last + 1) as usize)
}

pub fn with_capacities<'a>(
    columns: Columns<'a>,
    reader: &'a Reader,
    capacities: &'a Array,
) -> Columns<'a> {
    match reader.plain(capacities) {
        Some(Plain::Int64(capacities)) => columns.machine_capacities(capacities),
        Some(Plain::Int32(capacities)) => columns.machine_capacities(capacities),
        Some(Plain::Float64(capacities)) => columns.machine_capacities(capacities),
        Some(Plain::Float32(capacities)) => columns.machine_capacities(capacities),
        None => columns.capacities(reader.capacities(capacities)),
    }
}

pub fn node_list(reader: &Reader, array: &Array) -> PyResult<Vec<NodeId>> {
    reader.finish(Ok(reader.nodes(array).map(NodeId::new).collect()))
}
