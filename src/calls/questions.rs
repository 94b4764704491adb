//! The questions that can be asked of a graph.

use super::problem::{Problem, ensure_distinct};
use crate::model::{ArcId, Error, Goal, Network, NodeId, Question, Supplies};

impl<'a> Problem<'a> {
    /// The minimum cost flow in a network. Unless supplies are exact, the detail is the total
    /// [shipped](crate::Detail::Shipped).
    ///
    /// ```
    /// use clusterflow::{Detail, Network, Options, Problem, Supplies};
    ///
    /// let network = Network::transportation([9, 9], [4, 6], [[1, 5], [3, 2]])?;
    /// let solution = Problem::min_cost_flow(&network, Supplies::AtMost)?.solve(&Options::new())?;
    /// assert_eq!(solution.outcome.objective(), Some(&16.into()));
    /// assert_eq!(solution.detail, Detail::Shipped(10.into()));
    /// # Ok::<(), clusterflow::Error>(())
    /// ```
    ///
    /// # Errors
    /// If [`Supplies::MaxFlow`] is asked of a network with gains, where it has no one meaning.
    pub fn min_cost_flow(network: &'a Network, supplies: Supplies) -> Result<Problem<'a>, Error> {
        if supplies == Supplies::MaxFlow && network.has_gains() {
            bail!(
                "with gains, what is shipped is not what arrives, so `max-flow` supplies do not apply; `at-most` does"
            );
        }
        Problem::new(network, Question::Flow(supplies, Goal::Least))
    }

    /// The greatest flow from `source` to `sink`. The objective is its value, and the detail a
    /// [minimum cut](crate::Detail::MinimumCut). Supplies and costs are ignored.
    ///
    /// ```
    /// use clusterflow::{Arc, Detail, Network, Options, Problem};
    ///
    /// let mut graph = Network::new();
    /// let [s, v, t] = [0; 3].map(|supply| graph.add_node(supply));
    /// graph.add_arc(Arc::new(s, v).capacity(5))?;
    /// let narrow = graph.add_arc(Arc::new(v, t).capacity(3))?;
    /// let solution = Problem::max_flow(&graph, s, t)?.solve(&Options::new())?;
    /// assert_eq!(solution.outcome.objective(), Some(&3.into()));
    /// assert!(matches!(solution.detail, Detail::MinimumCut { arcs, .. } if arcs == [narrow]));
    /// # Ok::<(), clusterflow::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the two are not distinct nodes of the graph, or it has lower bounds or gains.
    pub fn max_flow(
        graph: &'a Network,
        source: NodeId,
        sink: NodeId,
    ) -> Result<Problem<'a>, Error> {
        ensure!(source != sink, "the source is also the sink");
        if let Some(id) = graph.lower.first_not_zero().map(ArcId::new) {
            bail!("{id:?} has a lower bound, which a maximum flow problem cannot have");
        }
        ensure_plain(graph, &[source, sink])?;
        Problem::new(graph, Question::MaxFlow { sources: vec![source], sinks: vec![sink] })
    }

    /// The most that can arrive at the `sinks` from the `sources`. The arcs may have gains; if they have none, the
    /// detail is a [minimum cut](crate::Detail::MinimumCut). Supplies and costs are ignored.
    ///
    /// ```
    /// use clusterflow::{Columns, NodeId, Options, Problem};
    ///
    /// let graph = Columns::new([0; 3], [0, 1], [2, 2], [0; 2]).capacities([Some(4); 2]).gains([1, 2]).build()?;
    /// let [a, b, town] = [0, 1, 2].map(NodeId::new);
    /// let solution = Problem::max_flow_between(&graph, &[a, b], &[town])?.solve(&Options::new())?;
    /// assert_eq!(solution.outcome.objective(), Some(&12.into()));
    /// # Ok::<(), clusterflow::Error>(())
    /// ```
    ///
    /// # Errors
    /// If either list is empty, a node is in both or not in the graph, or the graph has lower bounds or free nodes.
    pub fn max_flow_between(
        graph: &'a Network,
        sources: &[NodeId],
        sinks: &[NodeId],
    ) -> Result<Problem<'a>, Error> {
        let terminals = [sources, sinks].map(each_once);
        let (Some(&source), Some(&sink)) = (sources.first(), sinks.first()) else {
            bail!("a maximum flow needs a source and a sink");
        };
        if terminals.iter().all(|nodes| nodes.len() == 1) && !graph.has_gains() {
            return Problem::max_flow(graph, source, sink);
        }
        ensure_distinct(graph, terminals.iter().flatten(), "both a source and a sink")?;
        if graph.lower.first_not_zero().is_some() || graph.nodes().any(|(v, _)| graph.is_free(v)) {
            bail!("a maximum flow problem cannot have lower bounds, or nodes with no balance");
        }
        let [sources, sinks] = terminals;
        Problem::new(graph, Question::MaxFlow { sources, sinks })
    }

    /// The shortest paths from `source`, with costs as lengths. The objective is the sum of the
    /// distances to the nodes that can be reached, and the detail is [the paths](crate::Detail::ShortestPaths).
    /// If a [negative cycle](crate::Detail::NegativeCycle) can be reached, the problem is unbounded.
    /// Supplies and bounds are ignored.
    ///
    /// ```
    /// use clusterflow::{Arc, Detail, Network, Options, Problem};
    ///
    /// let mut graph = Network::new();
    /// let [s, v, _far] = [0; 3].map(|supply| graph.add_node(supply));
    /// graph.add_arc(Arc::new(s, v).cost(-4))?;
    /// let solution = Problem::shortest_paths(&graph, s)?.solve(&Options::new())?;
    /// let Detail::ShortestPaths { distances, .. } = solution.detail else { panic!("it has no cycle") };
    /// assert_eq!(distances, [Some(0.into()), Some((-4).into()), None]);
    /// # Ok::<(), clusterflow::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the source is not a node of the graph, or it has gains.
    pub fn shortest_paths(graph: &'a Network, source: NodeId) -> Result<Problem<'a>, Error> {
        Problem::shortest_paths_from(graph, &[source])
    }

    /// The [shortest paths](Self::shortest_paths) to each node from the nearest of the `sources`. With negative lengths, a
    /// source may be nearer than 0 from another.
    ///
    /// ```
    /// use clusterflow::{Columns, Detail, NodeId, Options, Problem};
    ///
    /// let graph = Columns::new([0; 3], [0, 1], [2, 2], [5, 3]).build()?;
    /// let solution = Problem::shortest_paths_from(&graph, &[0, 1].map(NodeId::new))?.solve(&Options::new())?;
    /// let Detail::ShortestPaths { distances, .. } = solution.detail else { panic!("it has no cycle") };
    /// assert_eq!(distances, [0, 0, 3].map(|distance| Some(distance.into())));
    /// # Ok::<(), clusterflow::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there is no source, one is not a node of the graph, or it has gains.
    pub fn shortest_paths_from(
        graph: &'a Network,
        sources: &[NodeId],
    ) -> Result<Problem<'a>, Error> {
        ensure!(!sources.is_empty(), "shortest paths need a source");
        ensure_plain(graph, sources)?;
        Problem::new(graph, Question::ShortestPaths { sources: each_once(sources) })
    }

    /// The best [matching](crate::Detail::Matching) that covers the smaller of two sides: `left`, and all
    /// other nodes. If there is none, the detail is a set with [too few
    /// partners](crate::Detail::TooFewPartners). Supplies and bounds are ignored.
    ///
    /// ```
    /// use clusterflow::{Arc, Detail, Goal, Network, Options, Problem};
    ///
    /// let mut graph = Network::new();
    /// let [worker, easy, hard] = [0; 3].map(|supply| graph.add_node(supply));
    /// graph.add_arc(Arc::new(worker, easy).cost(2))?;
    /// let best = graph.add_arc(Arc::new(worker, hard).cost(9))?;
    /// let solution = Problem::assignment(&graph, &[worker], Goal::Greatest)?.solve(&Options::new())?;
    /// assert_eq!(solution.detail, Detail::Matching(vec![best]));
    /// # Ok::<(), clusterflow::Error>(())
    /// ```
    ///
    /// # Errors
    /// If an arc does not lead from left to right, a left node is not in the graph, or it has gains.
    pub fn assignment(
        graph: &'a Network,
        left: &[NodeId],
        goal: Goal,
    ) -> Result<Problem<'a>, Error> {
        ensure_plain(graph, left)?;
        Problem::new(
            graph,
            Question::Assignment { left: left.to_vec(), goal, partial: false, cost_limit: None },
        )
    }

    /// The best of the [matchings](crate::Detail::Matching) with the most pairs. There always is one.
    ///
    /// ```
    /// use clusterflow::{Arc, Detail, Goal, Network, Options, Problem};
    ///
    /// let mut graph = Network::new();
    /// let [ann, ben, job, _idle] = [0; 4].map(|supply| graph.add_node(supply));
    /// graph.add_arc(Arc::new(ann, job).cost(5))?;
    /// let best = graph.add_arc(Arc::new(ben, job).cost(4))?;
    /// let problem = Problem::partial_assignment(&graph, &[ann, ben], Goal::Least)?;
    /// assert_eq!(problem.solve(&Options::new())?.detail, Detail::Matching(vec![best]));
    /// # Ok::<(), clusterflow::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`assignment`](Self::assignment).
    pub fn partial_assignment(
        graph: &'a Network,
        left: &[NodeId],
        goal: Goal,
    ) -> Result<Problem<'a>, Error> {
        ensure_plain(graph, left)?;
        Problem::new(
            graph,
            Question::Assignment { left: left.to_vec(), goal, partial: true, cost_limit: None },
        )
    }
}

/// The graph must have the given nodes, and no gains.
fn ensure_plain(graph: &Network, nodes: &[NodeId]) -> Result<(), Error> {
    if let Some(node) = nodes.iter().find(|node| node.index() >= graph.node_count()) {
        bail!("the graph has no {node:?}");
    }
    ensure!(!graph.has_gains(), "this kind of problem is not defined on a graph with gains");
    graph.within_limits()
}

fn each_once(nodes: &[NodeId]) -> Vec<NodeId> {
    let mut nodes = nodes.to_vec();
    nodes.sort_unstable();
    nodes.dedup();
    nodes
}
