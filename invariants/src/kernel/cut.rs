//! Cuts that a flow fills.

use super::graph::has_length;
use super::{Fault, Graph, List, Listed, Number, Question, posed_arc};

/// Checks that `side` is a minimum cut, beside a `flow` that is feasible for a maximum flow.
/// That flow is then a greatest one. Returns the arcs that leave the side.
pub fn minimum_cut<N: Number>(
    graph: &impl Graph<N>,
    source: usize,
    sink: usize,
    flow: &impl List<N>,
    side: &[bool],
) -> Result<Vec<usize>, Fault<N>> {
    if side.len() != graph.node_count() || source >= side.len() || sink >= side.len() {
        return Err(Fault::NotSeparated);
    }
    if !side[source] | side[sink] {
        return Err(Fault::NotSeparated);
    }
    has_length(Listed::Flows, flow.count(), graph.arc_count())?;
    full_cut(graph, &Question::MaxFlow { source, sink }, flow, side)
}

/// Checks that no more can leave `side`, and no less enter it. Returns the arcs that leave it.
#[inline(always)]
pub fn full_cut<N: Number>(
    graph: &impl Graph<N>,
    question: &Question<N>,
    flow: &impl List<N>,
    side: &[bool],
) -> Result<Vec<usize>, Fault<N>> {
    let mut leaving = Vec::new();
    for index in 0..graph.arc_count() {
        let arc = posed_arc(graph, question, index)?;
        if side[arc.from] != side[arc.to] {
            let x = flow.at(index);
            let leaves = side[arc.from];
            let is_tight =
                if leaves { arc.is_limited && x == arc.capacity } else { x == arc.lower };
            if !is_tight {
                return Err(Fault::NotTight(index, x));
            }
            if leaves {
                leaving.push(index);
            }
        }
    }
    Ok(leaving)
}
