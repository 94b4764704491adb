//! The capacities of a network's nodes.

use clusterflow::formats::Document;
use clusterflow::{NodeId, Number};
use numpy::{PyUntypedArray, PyUntypedArrayMethods};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::array::Array;
use crate::columns::node_list;
use crate::errors::raised;
use crate::reader::Reader;

const NAME: &str = "node_capacities";

/// Some nodes and their capacities. With no nodes, there is one capacity for each node, or one for all.
#[derive(FromPyObject)]
pub struct NodeLimits<'py>(Option<Bound<'py, PyUntypedArray>>, Bound<'py, PyUntypedArray>);

impl NodeLimits<'_> {
    /// If there is one capacity for each.
    pub fn node_count(&self) -> Option<usize> {
        let NodeLimits(nodes, capacities) = self;
        capacities.shape().first().copied().filter(|_| nodes.is_none())
    }

    pub fn apply(&self, reader: &Reader, document: &mut Document) -> PyResult<()> {
        let listed = self.listed(reader, document.network.node_count())?;
        let limited = listed.into_iter().filter_map(|(node, capacity)| Some((node, capacity?)));
        document.set_node_capacities(limited).map_err(raised)
    }

    fn listed(&self, reader: &Reader, count: usize) -> PyResult<Vec<(NodeId, Option<Number>)>> {
        let NodeLimits(nodes, capacities) = self;
        let (capacities, all) = (Array::new(NAME, capacities)?, (0..count).map(NodeId::new));
        let listed = match (nodes, self.node_count()) {
            (Some(nodes), _) => {
                let nodes = node_list(reader, &Array::new("list(node_capacities)", nodes)?)?;
                let place = |index: usize| format!("{NAME}[{}]", nodes[index].index());
                nodes.iter().copied().zip(reader.capacities_at(&capacities, place)).collect()
            }
            (None, None) => {
                let capacity = reader.capacities(&capacities).next().flatten();
                all.map(|node| (node, capacity.clone())).collect()
            }
            (None, Some(length)) if length != count => return Err(unequal(length, count)),
            (None, Some(_)) => all.zip(reader.capacities(&capacities)).collect(),
        };
        reader.finish(Ok(listed))
    }
}

fn unequal(length: usize, nodes: usize) -> PyErr {
    let fault = if length < nodes { "is missing" } else { "is one too many" };
    let index = length.min(nodes);
    PyValueError::new_err(format!(
        "{NAME}[{index}] {fault}: {NAME} has length {length}, and there are {nodes} nodes"
    ))
}
