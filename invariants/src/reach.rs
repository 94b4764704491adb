//! The nodes that can be reached from others.

use crate::certificate::arc_of;
use crate::{Problem, Violation};

/// Per node: whether a walk leads to it from one of the `starts`. `passable` says of an arc whether a
/// walk may take it forward, and backward.
pub(crate) fn reach(
    graph: &impl Problem,
    starts: Vec<usize>,
    passable: impl Fn(usize) -> Result<[bool; 2], Violation>,
) -> Result<Vec<bool>, Violation> {
    let mut onward = vec![Vec::new(); graph.node_count()];
    for index in 0..graph.arc_count() {
        let arc = arc_of(graph, index)?;
        let [forward, backward] = passable(index)?;
        onward[arc.from].extend(forward.then_some(arc.to));
        onward[arc.to].extend(backward.then_some(arc.from));
    }
    let (mut reached, mut waiting) = (vec![false; onward.len()], starts);
    while let Some(node) = waiting.pop() {
        reached[node] = true;
        waiting.append(&mut onward[node]);
    }
    Ok(reached)
}
