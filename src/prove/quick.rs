//! Shows a maximum flow, or shortest paths, to the checks that take one pass.

use clusterflow_invariants::quick::{self, Cut, Labelled};

use crate::model::{ArcId, Column, Detail, Network, NodeId, Number, Optimal, Outcome};
use crate::problems::{Kind, Problem};
use crate::solver::{Options, Solution, accurate_sum};

/// Whether such a check accepts the solution. If not, it is for the general ones to judge.
pub fn passes(posed: &Problem, solution: &mut Solution, options: &Options) -> bool {
    let (graph, Outcome::Optimal(best)) = (posed.graph, &mut solution.outcome) else {
        return false;
    };
    let verdict = match (&posed.kind, &mut solution.detail) {
        (&Kind::MaxFlow { source, sink, .. }, Detail::MinimumCut { source_side, arcs }) => {
            max_flow(graph, [source, sink], best, source_side, arcs)
        }
        (&Kind::ShortestPaths { source }, Detail::ShortestPaths { distances, parents }) => {
            shortest_paths(graph, source, best, distances, parents, options.tolerance_of_paths())
        }
        _ => None,
    };
    verdict.is_some()
}

fn max_flow(
    graph: &Network,
    ends: [NodeId; 2],
    best: &Optimal,
    source_side: &[NodeId],
    arcs: &[ArcId],
) -> Option<()> {
    let arcs: Vec<usize> = arcs.iter().map(|arc| arc.index()).collect();
    let cut = Cut { source_side: &graph.node_set(source_side), arcs: &arcs };
    let (flow, potentials) = (best.flow.column.listed()?, best.potentials.column.listed()?);
    let (ends, value) = (ends.map(NodeId::index), best.objective.to_i64()?);
    quick::max_flow(graph.in_machine_integers()?, ends, flow, potentials, cut, value).then_some(())
}

/// Distances that were rounded down become the floats nearest to the lengths of their paths, as the check finds those.
fn shortest_paths(
    graph: &Network,
    source: NodeId,
    best: &mut Optimal,
    distances: &mut [Option<Number>],
    parents: &[Option<ArcId>],
    tolerance: f64,
) -> Option<()> {
    let (stated, nodes) = (&best.potentials.column, graph.node_count());
    ([distances.len(), stated.len()] == [nodes; 2]).then_some(())?;
    let label = |(node, distance): (usize, &Option<Number>)| match distance {
        None => Some(f64::INFINITY),
        Some(distance) => distance.as_float().filter(|&label| stated.float(node) == Some(label)),
    };
    let mut labels: Vec<f64> = distances.iter().enumerate().map(label).collect::<Option<_>>()?;
    let parents: Vec<_> =
        parents.iter().map(|parent| parent.map(|arc| arc.index() as u32)).collect();
    let paths = Labelled {
        source: source.index(),
        labels: &labels,
        parents: &parents,
        flow: best.flow.column.listed()?,
    };
    let lengths = (0..graph.arc_count()).map(|arc| graph.cost.float(arc));
    let slips = quick::slips(&graph.ends, lengths, paths, tolerance)?;

    let reached = |labels: &[f64]| {
        Number::from_binary(accurate_sum(labels.iter().copied().filter(|label| label.is_finite())))
    };
    if tolerance == 0.0 || !matches!(stated, Column::Floats(_)) {
        let is_exact = slips.iter().all(|&slip| slip == 0.0);
        return (is_exact && distances.iter().flatten().cloned().sum::<Number>() == best.objective)
            .then_some(());
    }
    // A sum of terms of one sign has no more error than they have.
    (labels.iter().all(|&label| label >= 0.0) && reached(&labels)? == best.objective)
        .then_some(())?;
    labels.iter_mut().zip(slips).for_each(|(label, slip)| *label += slip);
    best.objective = reached(&labels)?;
    for (distance, label) in distances.iter_mut().zip(&mut labels) {
        *distance = Number::from_binary(*label);
        *label = if label.is_finite() { *label } else { 0.0 };
    }
    best.potentials.column = Column::Floats(labels);
    Some(())
}
