//! Solves a petgraph graph as it is, and answers by its own ids.

use std::panic::{AssertUnwindSafe, catch_unwind};

use ::petgraph::Directed;
use ::petgraph::visit::{
    EdgeIndexable, EdgeRef, GraphProp, IntoEdgeReferences, IntoNodeReferences, NodeIndexable,
    NodeRef,
};

use crate::model::{Arc, ArcId, Error, Network, NodeId, Number, Outcome};
use crate::prove::Solution;
use crate::solver::Options;

/// Up to this many nodes or edges, an id is searched for before its index is asked.
const SEARCHED: usize = 1 << 12;

/// A directed graph, with the [`Network`] that stands for it.
///
/// ```
/// use clusterflow::{Options, petgraph::Mirror};
///
/// // Node weights are supplies, and edge weights are a cost and a capacity.
/// let mut graph = petgraph::Graph::<i64, (i64, i64)>::new();
/// let (mill, shop) = (graph.add_node(7), graph.add_node(-7));
/// let rail = graph.add_edge(mill, shop, (2, 5));
/// graph.add_edge(mill, shop, (3, 9));
///
/// let mirror = Mirror::new(&graph, |&supply| supply, |arc, &(cost, most)| arc.cost(cost).capacity(most))?;
/// let solution = mirror.solve(&Options::new())?;
/// assert_eq!(mirror.flow(&solution, rail), Some(5.into()));
/// # Ok::<(), clusterflow::Error>(())
/// ```
pub struct Mirror<G> {
    graph: G,
    network: Network,
    /// By the graph's indices, which may have holes.
    nodes: Vec<Option<NodeId>>,
    arcs: Vec<Option<ArcId>>,
}

impl<G> Mirror<G>
where
    G: IntoNodeReferences
        + IntoEdgeReferences
        + NodeIndexable
        + EdgeIndexable
        + GraphProp<EdgeType = Directed>,
{
    /// Reads a graph. `supply` gives a node's supply from its weight. `arc` is handed a free, unlimited
    /// arc for each edge, and the edge's weight, and sets what it needs to.
    ///
    /// # Errors
    /// As for [`Network::add_arc`].
    pub fn new<S: Into<Number>>(
        graph: G,
        mut supply: impl FnMut(&G::NodeWeight) -> S,
        mut arc: impl FnMut(Arc, &G::EdgeWeight) -> Arc,
    ) -> Result<Mirror<G>, Error> {
        let (nodes, arcs) = (vec![None; graph.node_bound()], vec![None; graph.edge_bound()]);
        let mut mirror = Mirror { graph, network: Network::new(), nodes, arcs };
        for node in graph.node_references() {
            mirror.nodes[NodeIndexable::to_index(&graph, node.id())] =
                Some(mirror.network.add_node(supply(node.weight())));
        }
        for edge in graph.edge_references() {
            let ends =
                [edge.source(), edge.target()].map(|end| NodeIndexable::to_index(&graph, end));
            let [Some(from), Some(to)] = ends.map(|end| mirror.nodes[end]) else { continue };
            let id = mirror.network.add_arc(arc(Arc::new(from, to), edge.weight()))?;
            mirror.arcs[EdgeIndexable::to_index(&graph, edge.id())] = Some(id);
        }
        Ok(mirror)
    }

    /// Solves the minimum cost flow problem.
    ///
    /// # Errors
    /// As for [`Network::solve_with`].
    pub fn solve(&self, options: &Options) -> Result<Solution, Error> {
        self.network.solve_with(options)
    }

    /// The network, for any other kind of [`Problem`](crate::Problem).
    pub fn network(&self) -> &Network {
        &self.network
    }

    /// The network's node for one of the graph's; `None` if the graph has no such node.
    pub fn node(&self, node: G::NodeId) -> Option<NodeId> {
        let is_there = || self.graph.node_references().any(|known| known.id() == node);
        look_up(&self.nodes, is_there, || NodeIndexable::to_index(&self.graph, node))
    }

    /// The network's arc for one of the graph's edges; `None` if the graph has no such edge.
    pub fn arc(&self, edge: G::EdgeId) -> Option<ArcId> {
        let is_there = || self.graph.edge_references().any(|known| known.id() == edge);
        look_up(&self.arcs, is_there, || EdgeIndexable::to_index(&self.graph, edge))
    }

    /// The flow on an edge, if the solution is optimal.
    pub fn flow(&self, solution: &Solution, edge: G::EdgeId) -> Option<Number> {
        let Outcome::Optimal(best) = &solution.outcome else { return None };
        best.flow.get(self.arc(edge)?)
    }
}

/// A `GraphMap` panics when it is asked for the index of an id that it lacks, and its traits offer no
/// other test than a search. So a small graph is searched, and on a large one, where that would make
/// reading all flows quadratic, the panic is caught.
fn look_up<T: Copy>(
    by_index: &[Option<T>],
    is_there: impl FnOnce() -> bool,
    index: impl FnOnce() -> usize,
) -> Option<T> {
    if by_index.len() <= SEARCHED && !is_there() {
        return None;
    }
    *by_index.get(catch_unwind(AssertUnwindSafe(index)).ok()?)?
}
