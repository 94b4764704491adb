//! Maximum flow: the cheapest circulation when only a return arc from the sink earns anything.

use super::kind::Kind;
use super::problem::{Problem, members};
use super::reduction::ensure_plain;
use super::search::search;
use crate::cluster::Dart;
use crate::model::{ArcId, Detail, Error, Network, NodeId, Values};

impl<'a> Problem<'a> {
    /// The greatest flow from `source` to `sink`. The objective is its value, and the detail a
    /// [minimum cut](Detail::MinimumCut). Supplies and costs are ignored.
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
        if source == sink {
            return Err(Error::Invalid("the source is also the sink".to_owned()));
        }
        if let Some(id) = graph.lower.first_not_zero().map(ArcId::new) {
            return Err(Error::Invalid(format!(
                "{id:?} has a lower bound, which a maximum flow problem cannot have"
            )));
        }
        ensure_plain(graph, &[source, sink])?;
        graph.ensure_room_for_copy()?;
        graph.has_room_for_arc()?;
        let kind = Kind::MaxFlow { source, sink, cut_nearest_sink: false };
        Ok(Problem { served: vec![source], ..Problem::unreduced(graph, kind) })
    }

    /// Asks a maximum flow problem for the one minimum cut that has the fewest nodes on the sink's side.
    /// Otherwise the cut depends on the pivots. A problem of another kind stays as it is.
    ///
    /// ```
    /// use clusterflow::{Columns, Detail, NodeId, Options, Problem};
    ///
    /// let path = Columns::new([0; 3], [0, 1], [1, 2], [0; 2]).capacities([Some(4); 2]).build()?;
    /// let problem = Problem::max_flow(&path, NodeId::new(0), NodeId::new(2))?.with_cut_nearest_sink();
    /// let detail = problem.solve(&Options::new())?.detail;
    /// assert!(matches!(detail, Detail::MinimumCut { source_side, .. } if source_side.len() == 2));
    /// # Ok::<(), clusterflow::Error>(())
    /// ```
    #[must_use]
    pub fn with_cut_nearest_sink(mut self) -> Problem<'a> {
        if let Kind::MaxFlow { cut_nearest_sink, .. } = &mut self.kind {
            *cut_nearest_sink = true;
        }
        self
    }

    /// The sink's side is the nodes from which more could be sent to it.
    pub(crate) fn cut_nearest(&self, sink: NodeId, flow: &Values<ArcId>) -> Detail {
        let graph = self.graph;
        let with_room = |dart: Dart| {
            let (arc, x) = (dart.edge(), flow.column.at(dart.edge()));
            if dart.is_backward() {
                x > 0
            } else {
                graph.unlimited[arc] || x < graph.capacity.at(arc)
            }
        };
        let (reached, _) = search(graph, sink, |dart| with_room(dart.reversed()));
        self.cut_around(&reached.into_iter().map(|reached| !reached).collect::<Vec<_>>())
    }

    /// The return arc puts the sink's potential above the source's, and a free arc that leads up to a
    /// higher potential is full.
    pub(crate) fn minimum_cut(&self, source: NodeId, potentials: &Values<NodeId>) -> Detail {
        let level = potentials.get(source);
        let side: Vec<bool> = potentials.iter().map(|potential| Some(potential) <= level).collect();
        self.cut_around(&side)
    }

    fn cut_around(&self, side: &[bool]) -> Detail {
        Detail::MinimumCut { source_side: members(side), arcs: self.graph.arcs_leaving(side) }
    }
}

impl Network {
    /// `side` is per node.
    pub(crate) fn arcs_leaving(&self, side: &[bool]) -> Vec<ArcId> {
        let leaves = |&arc: &usize| self.ends[arc].map(|node| side[node as usize]) == [true, false];
        (0..self.arc_count()).filter(leaves).map(ArcId::new).collect()
    }
}
