//! Shortest paths whose lengths are floats, and whose sums were rounded down.
//!
//! # Why it is sound
//!
//! No arc offers its head less than that one's *label*, in exact arithmetic. So a label is at most the true distance.
//! The parents give a real path to each node, which is at least as long as the true distance. That path exceeds the
//! label by its *slip*: the sum of what rounding took along it. So each true distance lies from the label to the label
//! plus the slip, and the check is that the slip is at most half of the tolerance times the label.

use crate::tolerance::enclosure::rounding_error;

/// An answer about the shortest paths from `source`.
#[derive(Clone, Copy, Debug)]
pub struct Labelled<'a> {
    /// Where they start.
    pub source: usize,
    /// Per node; infinity if there is no path.
    pub labels: &'a [f64],
    /// Per node: the last arc of its path.
    pub parents: &'a [Option<u32>],
    /// Per arc: how many of those paths it is on.
    pub flow: &'a [i64],
}

/// What is known of a node.
#[derive(Clone, Copy)]
struct Node {
    /// Of its last arc, and once `is_done`, of its whole path.
    slip: f64,
    parent: u32,
    is_done: bool,
}

/// Returns each node's slip, if the labels are surely within a `tolerance` of the distances. With a tolerance of 0
/// they are exact. A length is `None` if it is no float.
pub fn slips(
    ends: &[[u32; 2]],
    lengths: impl ExactSizeIterator<Item = Option<f64>>,
    paths: Labelled,
    tolerance: f64,
) -> Option<Vec<f64>> {
    slips_from(&[], ends, lengths, paths, tolerance)
}

/// The same, for the paths from the nearest of their source and some `others`.
pub fn slips_from(
    others: &[usize],
    ends: &[[u32; 2]],
    lengths: impl ExactSizeIterator<Item = Option<f64>>,
    paths: Labelled,
    tolerance: f64,
) -> Option<Vec<f64>> {
    let Labelled { source, labels, parents, flow } = paths;
    let fits = parents.len() == labels.len() && [flow.len(), lengths.len()] == [ends.len(); 2];
    fits.then_some(())?;
    let (mut nodes, kept) = over_arcs(ends, lengths, paths)?;
    // Paths start at the sources that have no parent. Any other source is at least as near by way of its parent.
    for &source in others.iter().chain([&source]) {
        let (label, is_root) = (*labels.get(source)?, parents[source].is_none());
        (label == 0.0 || (label < 0.0 && !is_root)).then_some(())?;
        nodes[source].is_done = is_root;
    }
    let is_right = |node: usize| match labels[node] == f64::INFINITY {
        true => parents[node].is_none(),
        false => nodes[node].is_done || kept[node] == 1,
    };
    (0..labels.len()).all(is_right).then_some(())?;
    let mut way_up = Vec::new();
    for start in (0..labels.len()).filter(|&node| labels[node] != f64::INFINITY) {
        let mut node = start;
        while !nodes.get(node)?.is_done {
            (way_up.len() < labels.len()).then_some(())?;
            way_up.push(node);
            node = nodes[node].parent as usize;
        }
        while let Some(child) = way_up.pop() {
            nodes[child] =
                Node { slip: nodes[node].slip + nodes[child].slip, is_done: true, ..nodes[child] };
            node = child;
        }
        // The other half of the tolerance covers the rounding of these sums of terms that are not negative.
        let slip = nodes[start].slip;
        (slip == 0.0 || slip / labels[start].abs() < tolerance / 2.0).then_some(())?;
    }
    Some(nodes.into_iter().map(|node| node.slip).collect())
}

/// Checks every arc. Returns the nodes, and the flow that each keeps, which must be one unit where a path ends.
fn over_arcs(
    ends: &[[u32; 2]],
    lengths: impl Iterator<Item = Option<f64>>,
    Labelled { labels, parents, flow, .. }: Labelled,
) -> Option<(Vec<Node>, Vec<i64>)> {
    let mut nodes = vec![Node { slip: 0.0, parent: u32::MAX, is_done: false }; labels.len()];
    let mut kept = vec![0_i64; labels.len()];
    for (arc, ((ends, &x), length)) in ends.iter().zip(flow).zip(lengths).enumerate() {
        let [from, to] = ends.map(|node| node as usize);
        let (before, known) = (*labels.get(from)?, *labels.get(to)?);
        let length = length.filter(|length| length.is_finite())?;
        // Rounding keeps order, so an offer that is rounded to above the label is above it.
        let offered = before + length;
        if (x == 0) & ((offered > known) | (before == f64::INFINITY)) {
            continue;
        }
        // The difference is exact, since the two are the same float or neighbours.
        let slip = (offered - known) + rounding_error(before, length);
        let is_parent = parents[to].map(|parent| parent as usize) == Some(arc);
        let is_near = offered == known || offered == known.next_up();
        (is_near && slip >= 0.0 && (x == 0 || (x > 0 && is_parent))).then_some(())?;
        if is_parent {
            nodes[to] = Node { slip, parent: from as u32, is_done: false };
        }
        kept[from] = kept[from].checked_sub(x)?;
        kept[to] = kept[to].checked_add(x)?;
    }
    Some((nodes, kept))
}
