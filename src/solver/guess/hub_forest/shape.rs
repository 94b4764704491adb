//! Finds the hub, and the forest that is left without it.

use super::slopes::Slope;
use crate::cluster::{Dart, Rooted};
use crate::model::Int;
use crate::solver::basis::Instance;

/// With more arcs than this for each node, beside those at the hub, a network is not searched for a forest.
const MOST_ARCS_PER_NODE: usize = 4;

pub struct Shape {
    /// The nodes but for the hub, each before its children.
    order: Vec<u32>,
    /// Per node. A top has the hub.
    parents: Vec<u32>,
    /// A dart of each arc. Node v has group 2v, from the hub, and group 2v + 1, to its parent and in order of slope.
    darts: Vec<Dart>,
    starts: Vec<u32>,
    /// The arcs that have no dart here.
    pub loops: Vec<usize>,
}

impl Shape {
    /// The hub is the node with the most arcs.
    pub fn of<N: Int>(instance: &Instance<N>) -> Option<Shape> {
        let (nodes, ends) = (instance.root as usize, &instance.ends[..instance.real]);
        (ends.len() <= 4 * MOST_ARCS_PER_NODE * nodes).then_some(())?;
        let mut degrees = vec![0_u32; nodes];
        ends.as_flattened().iter().for_each(|&node| degrees[node as usize] += 1);
        let hub = (0..instance.root).max_by_key(|&node| degrees[node as usize])?;
        let others = ends.len().saturating_sub(degrees[hub as usize] as usize);
        (others <= MOST_ARCS_PER_NODE * nodes && has_leaf(nodes, ends, hub)).then_some(())?;

        let (loops, arcs): (Vec<usize>, Vec<usize>) =
            (0..ends.len()).partition(|&arc| ends[arc][0] == ends[arc][1]);
        let apart = arcs.iter().copied().filter(|&arc| !ends[arc].contains(&hub));
        let Rooted { up, order } =
            Rooted::new(nodes, ends, apart, (0..instance.root).filter(|&node| node != hub));
        let parent = |&up: &Dart| if up == Dart::NONE { hub } else { up.head(ends) };
        let parents: Vec<u32> = up.iter().map(parent).collect();
        let grouped = |arc: usize| match ends[arc] {
            [from, to] if from == hub => Some((2 * to, Dart::new(arc, false))),
            [from, to] if to == hub => Some((2 * from, Dart::new(arc, true))),
            [from, to] if parents[from as usize] == to => {
                Some((2 * from + 1, Dart::new(arc, false)))
            }
            [from, to] if parents[to as usize] == from => Some((2 * to + 1, Dart::new(arc, true))),
            _ => None,
        };
        let grouped: Vec<(u32, Dart)> = arcs.into_iter().map(grouped).collect::<Option<_>>()?;
        let (mut darts, starts) = in_groups(&grouped, 2 * nodes);
        for group in (1..2 * nodes).step_by(2) {
            darts[starts[group] as usize..starts[group + 1] as usize]
                .sort_by_key(|&dart| Slope::of(instance, dart));
        }
        Some(Shape { order, parents, darts, starts, loops })
    }

    /// Each node but the hub, with its parent; children come first.
    pub fn ascending(&self) -> impl DoubleEndedIterator<Item = (usize, usize)> + Clone {
        self.order.iter().rev().map(|&node| (node as usize, self.parents[node as usize] as usize))
    }

    pub fn darts(&self) -> &[Dart] {
        &self.darts
    }

    pub fn darts_from_hub(&self, node: usize) -> &[Dart] {
        self.group(2 * node)
    }

    pub fn darts_to_parent(&self, node: usize) -> &[Dart] {
        self.group(2 * node + 1)
    }

    fn group(&self, group: usize) -> &[Dart] {
        &self.darts[self.starts[group] as usize..self.starts[group + 1] as usize]
    }
}

/// Whether some node has at most one neighbour beside the hub. That is a quick way to tell a grid from a forest.
fn has_leaf(nodes: usize, ends: &[[u32; 2]], hub: u32) -> bool {
    let mut ranges = vec![[u32::MAX, 0]; nodes];
    for &[from, to] in ends.iter().filter(|&&[from, to]| from != to && from != hub && to != hub) {
        for [node, neighbour] in [[from, to], [to, from]] {
            let [least, greatest] = ranges[node as usize];
            ranges[node as usize] = [least.min(neighbour), greatest.max(neighbour)];
        }
    }
    (0..).zip(ranges).any(|(node, [least, greatest])| node != hub && least >= greatest)
}

/// The darts by group, and where each group starts.
fn in_groups(grouped: &[(u32, Dart)], groups: usize) -> (Vec<Dart>, Vec<u32>) {
    let mut starts = vec![0; groups + 1];
    grouped.iter().for_each(|&(group, _)| starts[group as usize] += 1);
    (1..=groups).for_each(|group| starts[group] += starts[group - 1]);
    let mut darts = vec![Dart::NONE; grouped.len()];
    for &(group, dart) in grouped {
        starts[group as usize] -= 1;
        darts[starts[group as usize] as usize] = dart;
    }
    (darts, starts)
}
