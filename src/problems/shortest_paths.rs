//! Shortest paths with negative arcs: the source sends one unit to each node that it can reach.

use super::kind::Kind;
use super::problem::{Problem, used};
use super::reduction::ensure_plain;
use super::search::reach;
use crate::model::{ArcId, Detail, Error, Network, NodeId, Number, Values};

impl<'a> Problem<'a> {
    /// The shortest paths from `source`, with costs as lengths. The objective is the sum of the
    /// distances to the nodes that can be reached, and the detail is [the paths](Detail::ShortestPaths).
    /// If a [negative cycle](Detail::NegativeCycle) can be reached, the problem is unbounded.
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
        ensure_plain(graph, &[source])?;
        graph.ensure_room_for_copy()?;
        Ok(Problem::unreduced(graph, Kind::ShortestPaths { source }))
    }

    pub(crate) fn paths(
        &self,
        source: NodeId,
        flow: &Values<ArcId>,
        potentials: &Values<NodeId>,
    ) -> Detail {
        let (reached, parents) =
            reach(self.graph, source, |arc| flow.get(arc) != Some(Number::ZERO));
        let level = potentials.get(source).unwrap_or_default();
        let distances: Vec<_> = potentials
            .iter()
            .zip(reached)
            .map(|(potential, reached)| reached.then(|| &potential - &level))
            .collect();
        Detail::ShortestPaths { distances, parents }
    }

    /// The arcs of a ray, which is one simple cycle, in order.
    pub(crate) fn negative_cycle(&self, ray: &Values<ArcId>) -> Detail {
        let (Kind::ShortestPaths { .. }, Some(first)) = (&self.kind, used(ray).next()) else {
            return Detail::None;
        };
        let ends = |arc: ArcId| self.graph.ends[arc.index()].map(|node| node as usize);
        let mut leaving = vec![first; self.graph.node_count()];
        used(ray).for_each(|arc| leaving[ends(arc)[0]] = arc);
        let round = std::iter::successors(Some(first), |&arc| Some(leaving[ends(arc)[1]]));
        Detail::NegativeCycle(round.take(used(ray).count()).collect())
    }
}
