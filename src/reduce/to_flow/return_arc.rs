//! Maximum flow: the cheapest circulation when only a return arc from the sink earns anything.

use super::helpers::{AsFlow, Evidence, ToFlow};
use crate::cluster::Dart;
use crate::model::{
    ArcId, Column, Detail, Network, NodeId, Number, Posed, Question, Values, arcs_leaving, members,
};
use crate::reduce::search::search;

/// The graph has room for another arc.
pub fn apply(graph: &Network, source: NodeId, sink: NodeId) -> ToFlow {
    let mut reduction = ToFlow::of(graph, read);
    let network = &mut reduction.network;
    (network.supply, network.cost) =
        (Column::Zeros(graph.node_count()), Column::Zeros(graph.arc_count()));
    network.push_arc(
        [sink, source].map(|node| node.index() as u32),
        Number::ZERO,
        None,
        -Number::ONE,
    );
    reduction.served.push(source);
    reduction.known.return_arc = Some(graph.arc_count());
    reduction
}

fn read(AsFlow { posed, .. }: AsFlow, evidence: Evidence) -> Detail {
    let Posed { graph, question, hints, .. } = posed;
    let (Question::MaxFlow { sources, sinks }, Evidence::Optimum { flow, potentials }) =
        (question, evidence)
    else {
        return Detail::None;
    };
    match hints.cut_nearest_sink {
        true => cut_nearest(graph, sinks[0], flow),
        false => minimum_cut(graph, sources[0], potentials),
    }
}

/// The sink's side is the nodes from which more could be sent to it.
fn cut_nearest(graph: &Network, sink: NodeId, flow: &Values<ArcId>) -> Detail {
    let with_room = |dart: Dart| {
        let (arc, x) = (dart.edge(), flow.column.at(dart.edge()));
        if dart.is_backward() { x > 0 } else { graph.unlimited[arc] || x < graph.capacity.at(arc) }
    };
    let (reached, _) = search(graph, sink, |dart| with_room(dart.reversed()));
    cut_around(graph, &reached.into_iter().map(|reached| !reached).collect::<Vec<_>>())
}

/// The return arc puts the sink's potential above the source's, and a free arc that leads up to a
/// higher potential is full.
fn minimum_cut(graph: &Network, source: NodeId, potentials: &Values<NodeId>) -> Detail {
    let level = potentials.get(source);
    let side: Vec<bool> = potentials.iter().map(|potential| Some(potential) <= level).collect();
    cut_around(graph, &side)
}

fn cut_around(graph: &Network, side: &[bool]) -> Detail {
    Detail::MinimumCut { source_side: members(side), arcs: arcs_leaving(graph, side) }
}
