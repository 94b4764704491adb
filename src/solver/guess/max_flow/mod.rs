//! The guess where nothing is supplied and a single unlimited arc earns: a maximum flow from that arc's head
//! to its tail. The flow is found by `push_relabel` and made basic by `untangle`, and no pivot is then left.

mod push_relabel;
mod residual;
mod untangle;

use std::collections::VecDeque;

use super::forest::Forest;
use crate::cluster::{Dart, NONE};
use crate::model::{Error, Int, State, memory};
use crate::solver::basis::Instance;
use crate::solver::control::Monitor;
use residual::{Link, Residual};

/// `None` if the problem is of another kind, or the flow has no limit.
pub fn max_flow<N: Int>(
    instance: &Instance<N>,
    monitor: &mut Monitor,
) -> Result<Option<Forest>, Error> {
    let Some(returning) = return_arc(instance) else { return Ok(None) };
    let ([sink, source], watch) = (instance.ends[returning], monitor.watch);
    let bytes = 2 * (size_of::<Link<N>>() + size_of::<Dart>()) * instance.real;
    memory::ensure(bytes as u64, || format!("a maximum flow on {} arcs", instance.real))?;
    let mut residual = Residual::new(instance, [source, sink]);
    // The source is a node like any other, with more than any cut of limited arcs can take.
    let mut excess = vec![N::ZERO; residual.nodes()];
    excess[source as usize] = instance.most_flow.plus(&N::from_u32(1));
    monitor.work.guess_steps +=
        push_relabel::drain(&mut residual, &mut excess, [sink, NONE], watch)?;
    if instance.is_unlimited(&excess[sink as usize]) {
        return Ok(None);
    }
    monitor.work.guess_steps +=
        push_relabel::drain(&mut residual, &mut excess, [source, sink], watch)?;
    monitor.work.guess_steps += untangle::untangle(&mut residual, watch)?;
    Ok(Some(optimal_forest(instance, &residual, returning)))
}

/// The one arc that costs anything, if the problem is a maximum flow.
fn return_arc<N: Int>(instance: &Instance<N>) -> Option<usize> {
    let mut paid = (0..instance.real).filter(|&arc| instance.cost[arc] != N::ZERO);
    let arc = paid.next().filter(|_| paid.next().is_none())?;
    let [from, to] = instance.ends[arc];
    let earns = instance.cost[arc] < N::ZERO && instance.is_unlimited(&instance.capacity[arc]);
    (earns && from != to && instance.supply.iter().all(|supply| *supply == N::ZERO)).then_some(arc)
}

/// The sink hangs from the source by the return arc. Every node that can still send to the sink hangs below it,
/// by darts with room, and so has the higher potential. Each other tree of free arcs hangs from the root.
fn optimal_forest<N: Int>(
    instance: &Instance<N>,
    residual: &Residual<N>,
    returning: usize,
) -> Forest {
    let [sink, source] = instance.ends[returning];
    let mut hanging = Hanging {
        residual,
        forest: Forest::bare(instance),
        is_hung: vec![false; residual.nodes()],
        waiting: VecDeque::new(),
    };
    hanging.forest.rooted.order.clear();
    for (link, dart) in residual.links.iter().zip(&residual.darts) {
        let is_full = !dart.is_backward() && link.residual == N::ZERO;
        if is_full && !instance.is_unlimited(&instance.capacity[dart.edge()]) {
            hanging.forest.state[dart.edge()] = State::Upper;
        }
    }
    hanging.hang(source, Dart::NONE);
    let mut done = hanging.forest.rooted.order.len();
    hanging.hang(sink, Dart::new(returning, false));
    while let Some(&node) = hanging.forest.rooted.order.get(done) {
        done += 1;
        for Link { head, reverse, .. } in &residual.links[residual.places(node)] {
            if !hanging.is_hung[*head as usize] && residual.has_room(*reverse as usize) {
                hanging.hang(*head, residual.darts[*reverse as usize]);
            }
        }
    }
    (0..instance.root).for_each(|node| hanging.hang(node, Dart::NONE));
    hanging.forest
}

struct Hanging<'a, N> {
    residual: &'a Residual<N>,
    forest: Forest,
    is_hung: Vec<bool>,
    waiting: VecDeque<(u32, Dart)>,
}

impl<N: Int> Hanging<'_, N> {
    /// Hangs a node by a dart, and below it all that free arcs join it to.
    fn hang(&mut self, top: u32, up: Dart) {
        let Hanging { residual, forest, is_hung, waiting } = self;
        waiting.push_back((top, up));
        while let Some((node, up)) = waiting.pop_front() {
            if std::mem::replace(&mut is_hung[node as usize], true) {
                continue;
            }
            forest.rooted.up[node as usize] = up;
            forest.rooted.order.push(node);
            if up != Dart::NONE {
                forest.state[up.edge()] = State::Tree;
            }
            let is_child = |&place: &usize| {
                !is_hung[residual.links[place].head as usize] && residual.is_free(place)
            };
            let children = residual.places(node).filter(is_child);
            waiting.extend(
                children
                    .map(|place| (residual.links[place].head, residual.darts[place].reversed())),
            );
        }
    }
}
