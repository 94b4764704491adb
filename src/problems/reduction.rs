//! What the reductions to minimum cost flow are made with.

use super::search::reach;
use crate::model::{Arc, Column, Error, Network, NodeId, Number};

/// A copy of the graph, on its way to a minimum cost flow problem.
pub struct Reduction {
    pub network: Network,
    /// Per helper arc: the node that it serves.
    pub served: Vec<NodeId>,
}

impl Reduction {
    pub fn of(graph: &Network) -> Result<Reduction, Error> {
        graph.ensure_room_for_copy()?;
        Ok(Reduction { network: graph.clone(), served: Vec::new() })
    }

    pub fn add_helper(&mut self, arc: Arc, serves: NodeId) -> Result<(), Error> {
        self.served.push(serves);
        self.network.add_arc(arc).map(drop)
    }
}

/// The graph must have the given nodes, and no gains.
pub fn ensure_plain(graph: &Network, nodes: &[NodeId]) -> Result<(), Error> {
    if let Some(node) = nodes.iter().find(|node| node.index() >= graph.node_count()) {
        return Err(Error::Invalid(format!("the graph has no {node:?}")));
    }
    if graph.has_gains() {
        return Err(Error::Invalid(
            "this kind of problem is not defined on a graph with gains".to_owned(),
        ));
    }
    graph.within_limits()
}

/// The reduction of the shortest paths from `source`.
pub fn one_unit_to_each(graph: &Network, source: NodeId) -> Network {
    let reached = reach(graph, source, |_| true).0;
    let others = reached.iter().filter(|&&reached| reached).count().saturating_sub(1);
    let supply = |node: usize| {
        if node == source.index() { others.into() } else { (-i8::from(reached[node])).into() }
    };
    let mut reduced = graph.clone();
    reduced.supply = (0..graph.node_count()).map(supply).collect();
    // A negative cycle that cannot be reached must not count.
    reduced.set_open(graph.ends.iter().map(|&[from, _]| reached[from as usize]).collect());
    reduced
}

/// The reduction of a maximum flow. The graph has room for another arc.
pub fn with_return_arc(graph: &Network, source: NodeId, sink: NodeId) -> Network {
    let mut reduced = graph.clone();
    reduced.supply = Column::Zeros(graph.node_count());
    reduced.cost = Column::Zeros(graph.arc_count());
    let ends = [sink, source].map(|node| node.index() as u32);
    reduced.push_arc(ends, Number::ZERO, None, -Number::ONE);
    reduced
}
