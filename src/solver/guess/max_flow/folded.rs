//! A maximum flow in a picture: a graph of opposite arcs, in which many nodes have an arc from the source or to the sink.
//! Those arcs are folded into the nodes, and `trees` finds the flow. It has no basis.

use super::circling;
use super::counted::{Count, MaxFlow};
use super::opposites::opposites;
use super::trees::{Side, Trees};
use crate::model::{Basis, Error, memory};
use crate::solver::control::Monitor;
use crate::solver::guess::residual::{Capacitated, Residual};

/// It is a picture if at least one node in so many has a pull.
const NODES_PER_PULL: usize = 4;

/// Where the trees take more steps than this for each arc, paths are long, and pseudoflow is the better method.
const MOST_STEPS_PER_ARC: u64 = 48;

/// `None` if it is no picture, or proves slow. A capacity above `most_flow` is unlimited.
pub fn in_picture<N: Count>(
    arcs: Capacitated<N>,
    most_flow: N,
    terminals @ [source, sink]: [u32; 2],
    monitor: &mut Monitor,
) -> Result<Option<MaxFlow<N>>, Error> {
    let Capacitated { nodes, ends, capacity } = arcs;
    let bytes = arcs.residual_bytes() + 8 * ends.len() + 64 * nodes;
    memory::ensure(bytes as u64, || format!("a maximum flow on {} arcs", ends.len()))?;
    let Some(mut pulls) = pulls(arcs, terminals) else { return Ok(None) };
    // Arcs with no capacity stay, since which those are is often a matter of chance.
    let is_usable = |arc: usize| {
        let [from, to] = ends[arc];
        (from != source) & (from != sink) & (to != source) & (to != sink) & (from != to)
    };
    let opposites = opposites(nodes, ends, is_usable);
    if opposites.is_empty() {
        return Ok(None);
    }
    let mut residual = Residual::new(arcs, is_usable, &opposites);
    drop(opposites);

    let mut trees = Trees::new(&mut residual, &mut pulls);
    let is_done = trees.run(MOST_STEPS_PER_ARC * ends.len() as u64, monitor.watch)?;
    monitor.work.guess_steps += trees.steps;
    if !is_done {
        return Ok(None);
    }
    let mut side: Vec<bool> = trees.sides.iter().map(|&side| side != Side::Sink).collect();
    (side[source as usize], side[sink as usize]) = (true, false);
    drop(trees);

    let (mut flow, mut value) = (residual.flow(capacity), 0_i128);
    // What is left of a node's pull is missing from its arcs.
    for (arc, &[from, to]) in ends.iter().enumerate() {
        if (from == source) & (to != source) {
            let unused = capacity[arc].min(pulls[to as usize].max(N::ZERO));
            (flow[arc], pulls[to as usize]) =
                (capacity[arc].minus(&unused), pulls[to as usize].minus(&unused));
            value = value.saturating_add(flow[arc].into());
        } else if (to == sink) & (from != sink) {
            let unused = capacity[arc].min(pulls[from as usize].negated().max(N::ZERO));
            (flow[arc], pulls[from as usize]) =
                (capacity[arc].minus(&unused), pulls[from as usize].plus(&unused));
        }
    }
    // The flow may have no limit, which pseudoflow can tell.
    let is_full = |(flow, capacity): (&N, &N)| (*capacity > most_flow) & (*flow > most_flow);
    if flow.iter().zip(capacity).fold(false, |any, arc| any | is_full(arc)) {
        return Ok(None);
    }
    if monitor.options.tolerance > 0.0 {
        circling::take_out(&residual, &mut flow, monitor.watch)?;
    }
    Ok(Some(MaxFlow { flow, value, side, basis: Basis::blank() }))
}

/// Per node: the capacities from the source, less those to the sink. `None` if few have any, or a sum is too great.
fn pulls<N: Count>(arcs: Capacitated<N>, [source, sink]: [u32; 2]) -> Option<Vec<N>> {
    let (mut pulls, mut count) = (vec![N::ZERO; arcs.nodes], 0);
    for (&[from, to], &capacity) in arcs.ends.iter().zip(arcs.capacity) {
        if (from == source) != (to == sink) && from != to {
            let node = if from == source { to } else { from } as usize;
            pulls[node] = pulls[node].checked_plus(capacity.negated_if(to == sink))?;
            count += usize::from(capacity > N::ZERO);
        }
    }
    (NODES_PER_PULL * count >= arcs.nodes).then_some(pulls)
}
