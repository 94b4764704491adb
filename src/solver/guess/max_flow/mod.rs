//! The guess for a maximum flow. It is found by `pseudoflow`, whose forest is a basis, and no pivot is then left.
//!
//! In that basis the sink hangs from the source by the return arc. Every node that can still send to the sink hangs
//! below it, by darts with room, and so has the higher potential. Each other tree of free arcs hangs from the root.

mod branches;
mod opposites;
mod phases;
mod pseudoflow;
mod routing;

use std::borrow::Cow;

use super::forest::Forest;
use super::residual::Capacitated;
use crate::cluster::{Dart, NONE};
use crate::model::{Basis, Column, Error, Int, Network, Optimal, State, Values};
use crate::solver::basis::Instance;
use crate::solver::control::Monitor;
use phases::{Found, find};

pub use opposites::opposites;
pub use routing::route;

/// The forest where nothing is supplied and only the arc `returning` earns. `None` if the flow has no limit.
pub fn max_flow<N: Int>(
    instance: &Instance<N>,
    returning: usize,
    monitor: &mut Monitor,
) -> Result<Option<Forest>, Error> {
    let [sink, source] = instance.ends[returning];
    let found = find(Capacitated::of(instance), &instance.most_flow, [source, sink], monitor)?;
    let Some(Found { residual, branches, sink_side }) = found else { return Ok(None) };

    let mut forest = Forest::bare(instance);
    let is_top = |&node: &u32| branches.parent(node) == NONE && node != sink;
    let others = (0..instance.root).filter(is_top).flat_map(|top| branches.subtree(top));
    forest.rooted.order = others.chain(sink_side).collect();
    residual.full_arcs().for_each(|arc| forest.state[arc] = State::Upper);
    for node in (0..instance.root).filter(|&node| branches.parent(node) != NONE) {
        let up = residual.carrying(branches.up(node), &instance.capacity);
        (forest.rooted.up[node as usize], forest.state[up.edge()]) = (up, State::Tree);
    }
    forest.rooted.up[sink as usize] = Dart::new(returning, false);
    forest.state[returning] = State::Tree;
    Ok(Some(forest))
}

/// The same straight from a graph, as an answer about that. `None` unless its capacities and their sum are
/// machine integers, and the flow has a limit.
pub fn flow_between(
    graph: &Network,
    [source, sink]: [u32; 2],
    monitor: &mut Monitor,
) -> Result<Option<Optimal>, Error> {
    let Column::Small(given) = &graph.capacity else { return Ok(None) };
    // A residual capacity is at most twice that of an unlimited arc.
    let Some(most_flow) = graph.capacity.sum().to_i64().filter(|&sum| sum < i64::MAX / 8) else {
        return Ok(None);
    };
    let mut capacity = Cow::Borrowed(&given[..]);
    for arc in (0..given.len()).filter(|&arc| graph.unlimited[arc]) {
        capacity.to_mut()[arc] = 2 * most_flow + 1;
    }
    let arcs = Capacitated { nodes: graph.node_count(), ends: &graph.ends, capacity: &capacity };
    let found = find(arcs, &most_flow, [source, sink], monitor)?;
    Ok(found.map(|found| answer(graph, &capacity, &found, [source, sink])))
}

fn answer(
    graph: &Network,
    capacity: &[i64],
    found: &Found<i64>,
    [source, sink]: [u32; 2],
) -> Optimal {
    let (Found { residual, branches, sink_side }, arcs) = (found, graph.arc_count());
    // The last place is the return arc's. Until that is set, it takes what backward darts would write.
    let (mut flow, mut states) = (vec![0; arcs + 1], vec![State::Lower; arcs + 1]);
    for (link, dart) in residual.links.iter().zip(&residual.darts) {
        let arc = if dart.is_backward() { arcs } else { dart.edge() };
        flow[arc] = (capacity[dart.edge()] - link.residual).max(0);
        states[arc] = if link.has_room() { State::Lower } else { State::Upper };
    }
    states[arcs] = State::Tree;
    flow.pop();

    let mut roots = Vec::new();
    for node in (0..residual.nodes() as u32).filter(|&node| node != sink) {
        match branches.parent(node) {
            NONE => roots.push(node),
            _ => states[residual.carrying(branches.up(node), capacity).edge()] = State::Tree,
        }
    }
    let mut potentials = vec![0; residual.nodes()];
    sink_side.iter().for_each(|&node| potentials[node as usize] = 1);
    let value: i64 = residual.links[residual.places(sink)].iter().map(|link| link.residual).sum();
    Optimal {
        objective: value.into(),
        flow: Values::from_column(Column::Small(flow)),
        potentials: Values::from_column(Column::Small(potentials)),
        basis: Basis::with_one_more_arc(graph, [sink, source], states, roots),
    }
}
