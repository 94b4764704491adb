//! Keeps potentials as near to zero as the flow allows. An empty arc of huge cost may be in the basis, and lift the
//! potentials beyond it so far that rounding would lose their differences.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::model::{Error, Network, NodeId, Number, Optimal, Values};
use crate::solver::Watch;

/// An arc that is this many times dearer than any in use takes three digits from the potentials beyond it.
const DEARER: f64 = 1024.0;

/// The first `own` arcs of `network` are the problem's.
pub fn level(
    network: &Network,
    own: usize,
    best: &mut Optimal,
    watch: &Watch,
) -> Result<(), Error> {
    let (mut dearest_used, mut dearest_idle) = (0.0_f64, 0.0_f64);
    for arc in (0..own).filter(|_| !network.has_gains()) {
        let size = || network.cost.at(arc).to_f64_roughly().abs();
        if best.flow.column.at(arc) != 0 {
            dearest_used = dearest_used.max(size());
        } else if best.basis.at_capacity(arc).is_none() {
            dearest_idle = dearest_idle.max(size());
        }
    }
    if dearest_idle > DEARER * dearest_used {
        best.potentials = nearest_zero(network, best, watch)?;
    }
    Ok(())
}

/// Per node: the least length of a path with room that ends there, and may be empty. This is Dijkstra's
/// algorithm on the reduced costs.
fn nearest_zero(network: &Network, best: &Optimal, watch: &Watch) -> Result<Values<NodeId>, Error> {
    let mut onward = vec![Vec::new(); network.node_count()];
    for ((_, arc), flow) in network.arcs().zip(best.flow.iter()) {
        if flow > arc.lower {
            onward[arc.to.index()].push((arc.from.index(), -&arc.cost));
        }
        if Some(flow) != arc.capacity {
            onward[arc.from.index()].push((arc.to.index(), arc.cost));
        }
    }
    let old = &best.potentials.column;
    let mut new = vec![Number::ZERO; network.node_count()];
    let mut waiting: BinaryHeap<_> = old.iter().map(|old| -old).zip(0..).map(Reverse).collect();
    while let Some(Reverse((_, node))) = waiting.pop() {
        watch.poll()?;
        for (next, length) in std::mem::take::<Vec<(usize, Number)>>(&mut onward[node]) {
            let offered = &new[node] + &length;
            if offered < new[next] {
                waiting.push(Reverse((&offered - &old.at(next), next)));
                new[next] = offered;
            }
        }
    }
    Ok(new.into_iter().collect())
}
