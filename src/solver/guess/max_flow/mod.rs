//! The guess where nothing is supplied and a single unlimited arc earns: a maximum flow from that arc's head
//! to its tail. It is found by `pseudoflow`, whose forest is a basis, and no pivot is then left.

mod branches;
mod pseudoflow;

use super::forest::Forest;
use super::residual::{Link, Residual};
use crate::cluster::{Dart, NONE};
use crate::model::{Error, Int, State, memory};
use crate::solver::basis::Instance;
use crate::solver::control::Monitor;
use pseudoflow::Pseudoflow;

/// `None` if the problem is of another kind, or the flow has no limit.
///
/// The sink hangs from the source by the return arc. Every node that can still send to the sink hangs below it,
/// by darts with room, and so has the higher potential. Each other tree of free arcs hangs from the root.
pub fn max_flow<N: Int>(
    instance: &Instance<N>,
    monitor: &mut Monitor,
) -> Result<Option<Forest>, Error> {
    let Some(returning) = return_arc(instance) else { return Ok(None) };
    let ([sink, source], watch) = (instance.ends[returning], monitor.watch);
    let bytes = Residual::bytes(instance);
    memory::ensure(bytes as u64, || format!("a maximum flow on {} arcs", instance.real))?;
    // Arcs into the source or out of the sink need no flow, and a user would not expect any.
    let is_wanted = |[from, to]: [u32; 2]| from != sink && to != source;
    let mut flow = Pseudoflow::new(Residual::new(instance, is_wanted));
    if !flood(instance, &mut flow, [source, sink]) {
        return Ok(None);
    }
    flow.drain(sink, watch)?;

    let mut forest = Forest::bare(instance);
    let order = &mut forest.rooted.order;
    order.clear();
    order.push(source);
    hang_all_that_reach(&mut flow, sink, order);
    flow.retire(&order[1..]);
    flow.drain(source, watch)?;
    monitor.work.guess_steps += flow.steps;

    let Pseudoflow { residual, branches, .. } = flow;
    order.extend(branches.subtree(source).skip(1));
    let is_top = |&node: &u32| branches.parent(node) == NONE && node != source && node != sink;
    order.extend((0..instance.root).filter(is_top).flat_map(|top| branches.subtree(top)));
    residual.full_arcs().for_each(|arc| forest.state[arc] = State::Upper);
    for node in (0..instance.root).filter(|&node| branches.parent(node) != NONE) {
        let up = residual.darts[branches.up(node)];
        (forest.rooted.up[node as usize], forest.state[up.edge()]) = (up, State::Tree);
    }
    forest.rooted.up[sink as usize] = Dart::new(returning, false);
    forest.state[returning] = State::Tree;
    Ok(Some(forest))
}

/// The one arc that costs anything, if the problem is a maximum flow.
fn return_arc<N: Int>(instance: &Instance<N>) -> Option<usize> {
    let mut paid = (0..instance.real).filter(|&arc| instance.cost[arc] != N::ZERO);
    let arc = paid.next().filter(|_| paid.next().is_none())?;
    let [from, to] = instance.ends[arc];
    let earns = instance.cost[arc] < N::ZERO && instance.is_unlimited(&instance.capacity[arc]);
    (earns && from != to && instance.supply.iter().all(|supply| *supply == N::ZERO)).then_some(arc)
}

/// Fills every arc out of the set that unlimited arcs lead to from the source. Returns false if the sink is in it.
fn flood<N: Int>(
    instance: &Instance<N>,
    flow: &mut Pseudoflow<N>,
    [source, sink]: [u32; 2],
) -> bool {
    // Each member, with the index of the one that it was reached from, and the place of that dart.
    let (mut members, mut done) = (vec![(source, 0, 0)], 0);
    let mut is_member = vec![false; flow.residual.nodes()];
    is_member[source as usize] = true;
    while let Some(&(node, ..)) = members.get(done) {
        for place in flow.residual.places(node) {
            let Link { head, residual, .. } = &flow.residual.links[place];
            if instance.is_unlimited(residual) && !is_member[*head as usize] {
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
                sent[index] = sent[index].plus(&flow.saturate(place));
            }
        }
        if node != source && sent[index] > N::ZERO {
            flow.residual.push(reached_by, &sent[index]);
            flow.branches.hang(node, flow.residual.reverse(reached_by), &flow.residual);
            sent[parent] = sent[parent].plus(&sent[index]);
        }
    }
    true
}

/// Hangs each tree that can send to the sink below that, and lists their nodes, parents first.
fn hang_all_that_reach<N: Int>(flow: &mut Pseudoflow<N>, sink: u32, order: &mut Vec<u32>) {
    let Pseudoflow { residual, branches, .. } = flow;
    let (mut is_hung, mut done) = (vec![false; residual.nodes()], order.len());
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
}
