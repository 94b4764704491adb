//! The guess for a maximum flow. It is found by `pseudoflow`, whose forest is a basis, and no pivot is then left.
//!
//! In that basis the sink hangs from the source by the return arc. Every node that can still send to the sink hangs
//! below it, by darts with room, and so has the higher potential. Each other tree of free arcs hangs from the root.

mod between;
mod branches;
mod circling;
mod counted;
mod folded;
mod opposites;
mod phases;
mod pseudoflow;
mod routing;
mod trees;

use super::forest::Forest;
use super::residual::Capacitated;
use crate::cluster::{Dart, NONE};
use crate::model::{Error, Int, State};
use crate::solver::basis::Instance;
use crate::solver::control::Monitor;
use phases::{Found, find};

pub use between::flow_between;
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
