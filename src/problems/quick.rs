//! Shows a maximum flow, or shortest paths, to the checks that take one pass.

use clusterflow_invariants::Exact;
use clusterflow_invariants::quick::{self, Cut, Paths};

use super::kind::Kind;
use super::problem::Problem;
use crate::model::{Detail, Judged, Number, Outcome};
use crate::solver::Solution;

impl Problem<'_> {
    /// `None` if no such check takes this kind of answer, or its numbers.
    pub(super) fn surely_passes(
        &self,
        solution: &Solution,
        tolerance: Option<&Exact>,
    ) -> Option<bool> {
        let (graph, Outcome::Optimal(best)) = (self.graph, &solution.outcome) else { return None };
        let flow = best.flow.column.listed()?;
        match (&self.kind, &solution.detail) {
            (Kind::MaxFlow { source, sink, .. }, Detail::MinimumCut { source_side, arcs }) => {
                let arcs: Vec<usize> = arcs.iter().map(|arc| arc.index()).collect();
                let cut = Cut { source_side: &graph.node_set(source_side), arcs: &arcs };
                let (ends, value) = ([source.index(), sink.index()], best.objective.to_i64()?);
                let potentials = best.potentials.column.listed()?;
                Some(quick::max_flow(
                    graph.in_machine_integers()?,
                    ends,
                    flow,
                    potentials,
                    cut,
                    value,
                ))
            }
            (Kind::ShortestPaths { source }, Detail::ShortestPaths { distances, parents }) => {
                let as_float = |distance: &Option<Number>| {
                    distance.as_ref().map_or(Some(f64::INFINITY), Number::as_float)
                };
                let parents = parents.iter().map(|parent| parent.map(|arc| arc.index() as u32));
                let paths = Paths {
                    source: source.index(),
                    distances: &distances.iter().map(as_float).collect::<Option<Vec<_>>>()?,
                    parents: &parents.collect::<Vec<_>>(),
                    flow,
                    potentials: &Judged(&best.potentials),
                    objective: &best.objective.to_exact(),
                };
                let (nodes, lengths) =
                    (graph.node_count(), (0..graph.cost.len()).map(|arc| graph.cost.float(arc)));
                Some(quick::shortest_paths(nodes, &graph.ends, lengths, &paths, tolerance))
            }
            _ => None,
        }
    }
}
