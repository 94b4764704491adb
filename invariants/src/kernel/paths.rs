//! The check of distances and parents.

use super::graph::has_length;
use super::number::{plus, sign};
use super::question::is_at;
use super::{Fault, Graph, Listed, Number, Question, posed_arc};

/// Checks that following `parents` from each node with a distance leads to `source` by a path of that length, and that
/// no arc offers a shorter one or reaches further. Only costs count, as lengths. The `ranks` must rise from a parent to
/// its child, which shows that the parents have no cycle.
pub fn shortest_paths<N: Number>(
    graph: &impl Graph<N>,
    source: usize,
    distances: &[Option<N>],
    parents: &[Option<usize>],
    ranks: &[usize],
) -> Result<(), Fault<N>> {
    let nodes = graph.node_count();
    has_length(Listed::Paths, distances.len(), nodes)?;
    has_length(Listed::Paths, parents.len(), nodes)?;
    has_length(Listed::Paths, ranks.len(), nodes)?;
    if source >= nodes {
        return Err(Fault::Start(source));
    }
    if !is_at(&N::zero(), &distances[source]) {
        return Err(Fault::Start(source));
    }
    if parents[source].is_some() {
        return Err(Fault::NoPath(source));
    }
    for index in 0..graph.arc_count() {
        no_shortcut(graph, index, distances)?;
    }
    for node in 0..nodes {
        if node != source {
            has_path(graph, node, distances, parents, ranks)?;
        }
    }
    Ok(())
}

#[inline(always)]
fn no_shortcut<N: Number>(
    graph: &impl Graph<N>,
    index: usize,
    distances: &[Option<N>],
) -> Result<(), Fault<N>> {
    let arc = posed_arc(graph, &Question::Balanced, index)?;
    if let Some(before) = &distances[arc.from] {
        let known = distances[arc.to].as_ref().ok_or(Fault::Shortcut(index))?;
        if sign(&arc.cost, before, &N::one(), known)?.is_negative {
            return Err(Fault::Shortcut(index));
        }
    }
    Ok(())
}

#[inline(always)]
fn has_path<N: Number>(
    graph: &impl Graph<N>,
    node: usize,
    distances: &[Option<N>],
    parents: &[Option<usize>],
    ranks: &[usize],
) -> Result<(), Fault<N>> {
    let is_right = match parents[node] {
        None => distances[node].is_none(),
        Some(index) => {
            if index >= graph.arc_count() {
                return Err(Fault::NoPath(node));
            }
            let arc = graph.arc(index);
            let before = distances[arc.from].as_ref().ok_or(Fault::NoPath(node))?;
            let is_tight = is_at(&plus(&arc.cost, before)?, &distances[node]);
            is_tight & (arc.to == node) & (ranks[arc.from] < ranks[node])
        }
    };
    if !is_right {
        return Err(Fault::NoPath(node));
    }
    Ok(())
}
