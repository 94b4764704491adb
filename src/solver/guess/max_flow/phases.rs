//! From no flow to a basic maximum one: excess goes to the sink, and what cannot goes back to the source.

use super::branches::Branches;
use super::opposites::opposites;
use super::pseudoflow::Pseudoflow;
use crate::model::{Error, Int, memory};
use crate::solver::control::Monitor;
use crate::solver::guess::residual::{Capacitated, Link, Residual};

/// A maximum flow, with a forest that has all its free arcs. The source and the sink are roots.
pub struct Found<N> {
    pub residual: Residual<N>,
    pub branches: Branches,
    /// The sink's tree, parents first. It has just the nodes that can still send to the sink.
    pub sink_side: Vec<u32>,
}

/// `None` if the flow has no limit. A capacity above `most_flow` is unlimited.
pub fn find<N: Int>(
    arcs: Capacitated<N>,
    most_flow: &N,
    [source, sink]: [u32; 2],
    monitor: &mut Monitor,
) -> Result<Option<Found<N>>, Error> {
    let bytes = arcs.residual_bytes() + 8 * arcs.ends.len() + 80 * arcs.nodes;
    memory::ensure(bytes as u64, || format!("a maximum flow on {} arcs", arcs.ends.len()))?;
    // Arcs into the source or out of the sink need no flow, and a user would not expect any.
    let is_usable = |arc: usize| {
        arcs.can_carry(arc) && arcs.ends[arc][0] != sink && arcs.ends[arc][1] != source
    };
    let mut residual =
        Residual::new(arcs.clone(), is_usable, &opposites(arcs.nodes, arcs.ends, is_usable));
    let mut flow = Pseudoflow::new(&mut residual);
    flow.make_bottomless([source, sink]);
    if !flood(&mut flow, most_flow, [source, sink]) {
        return Ok(None);
    }
    flow.drain(&[sink], monitor.watch)?;
    let sink_side = hang_all_that_reach(&mut flow, sink);
    flow.retire(&sink_side);
    flow.drain(&[source], monitor.watch)?;
    monitor.work.guess_steps += flow.steps;
    Ok(Some(Found { branches: flow.branches, residual, sink_side }))
}

/// Fills every arc out of the set that unlimited arcs lead to from the source. Returns false if the sink is in it.
fn flood<N: Int>(flow: &mut Pseudoflow<N>, most_flow: &N, [source, sink]: [u32; 2]) -> bool {
    // Each member, with the index of the one that it was reached from, and the place of that dart.
    let (mut members, mut done) = (vec![(source, 0, 0)], 0);
    let mut is_member = vec![false; flow.residual.nodes()];
    is_member[source as usize] = true;
    while let Some(&(node, ..)) = members.get(done) {
        for place in flow.residual.places(node) {
            let Link { head, residual, .. } = &flow.residual.links[place];
            if residual > most_flow && !is_member[*head as usize] {
                is_member[*head as usize] = true;
                members.push((*head, done, place));
            }
        }
        done += 1;
    }
    if is_member[sink as usize] {
        return false;
    }
    let mut sent = vec![N::ZERO; members.len()];
    for (index, &(node, parent, reached_by)) in members.iter().enumerate().rev() {
        for place in flow.residual.places(node) {
            let link = &flow.residual.links[place];
            if link.has_room() && !is_member[link.head as usize] {
                // Only the source's sum can be too great, and that is not needed.
                sent[index] = sent[index].wrapping_plus(&flow.saturate(place));
            }
        }
        if node != source && sent[index] > N::ZERO {
            flow.residual.push(reached_by, &sent[index]);
            flow.branches.hang(node, flow.residual.reverse(reached_by), flow.residual);
            sent[parent] = sent[parent].wrapping_plus(&sent[index]);
        }
    }
    true
}

/// Hangs each tree that can send to the sink below that, and lists their nodes, parents first.
fn hang_all_that_reach<N: Int>(flow: &mut Pseudoflow<N>, sink: u32) -> Vec<u32> {
    let Pseudoflow { residual, branches, .. } = flow;
    let (mut is_hung, mut done) = (vec![false; residual.nodes()], 0);
    let mut order = Vec::with_capacity(residual.nodes());
    order.extend(branches.subtree(sink).inspect(|&node| is_hung[node as usize] = true));
    while let Some(&node) = order.get(done) {
        done += 1;
        for link in &residual.links[residual.places(node)] {
            if link.has_room_back() & !is_hung[link.head as usize] {
                branches.hang(link.head, link.reverse(), residual);
                let tree = branches.subtree(link.head);
                order.extend(tree.inspect(|&node| is_hung[node as usize] = true));
            }
        }
    }
    order
}
