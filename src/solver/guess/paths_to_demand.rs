//! The first forest of the primal rules: shortest paths toward the nodes with demand.
//!
//! It is only a guess at the optimal tree. Any forest gives a correct solve; a good one saves the
//! pivots that would otherwise grow these paths arc by arc. Where many costs are negative, node
//! prices are estimated first, the arcs that those favour start full, and paths are measured in
//! reduced costs.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::dual_ascent::estimate;
use super::forest::Forest;
use crate::cluster::Dart;
use crate::model::{Int, State};
use crate::solver::basis::Instance;

/// With fewer nodes for each limited arc of negative cost, those arcs decide where the flow goes.
const NODES_PER_EARNING_ARC: usize = 16;

pub fn paths_to_demand<N: Int>(instance: &Instance<N>) -> Forest {
    let Instance { ends, cost, capacity, real, .. } = instance;
    let mut forest = Forest::bare(instance);
    let mut supply = instance.supply.clone();
    let negative = cost.iter().filter(|&cost| *cost < N::ZERO).count();
    if negative > instance.nodes() {
        let prices = estimate(instance);
        let mut darts = Vec::with_capacity(*real);
        for arc in (0..*real).filter(|&arc| capacity[arc] != N::ZERO) {
            let reduced_cost = instance.reduced_cost(Dart::new(arc, false), &prices);
            let full = reduced_cost < N::ZERO && !instance.is_unlimited(&capacity[arc]);
            if full {
                let [from, to] = ends[arc].map(|node| node as usize);
                forest.state[arc] = State::Upper;
                supply[from] = supply[from].minus(&capacity[arc]);
                supply[to] = supply[to].plus(&capacity[arc]);
            }
            darts.push((Dart::new(arc, full), reduced_cost.negated_if(full)));
        }
        grow(instance, &supply, darts.iter().cloned(), &mut forest);
        return forest;
    }

    let total = supply
        .iter()
        .filter(|&supply| *supply > N::ZERO)
        .fold(N::ZERO, |total, supply| total.plus(supply));
    if total == N::ZERO {
        return forest;
    }
    // Where nearly every node has demand, paths toward them are no help, but those from the sources
    // are.
    if 4 * supply.iter().filter(|&supply| *supply >= N::ZERO).count() < instance.nodes() {
        let mirrored: Vec<N> = supply.iter().map(N::negated).collect();
        let nonbasic = (0..*real).filter(|&arc| capacity[arc] != N::ZERO);
        grow(
            instance,
            &mirrored,
            nonbasic.map(|arc| (Dart::new(arc, true), cost[arc].clone())),
            &mut forest,
        );
        return forest;
    }
    let at_least = |width: N| {
        let arcs = (0..*real).filter(move |&arc| capacity[arc] >= width);
        arcs.map(|arc| (Dart::new(arc, false), cost[arc].clone()))
    };
    // Paths that can take the whole supply give a feasible basis at once, if there are such paths.
    let wide: Vec<_> = at_least(total).collect();
    grow(instance, &supply, wide.iter().cloned(), &mut forest);
    if supply
        .iter()
        .zip(&forest.rooted.up)
        .any(|(supply, &up)| *supply > N::ZERO && up == Dart::NONE)
    {
        forest = Forest::bare(instance);
        grow(instance, &supply, at_least(N::from_u32(1)), &mut forest);
    }
    forest
}

/// Whether the optimum may well be little more than one tree of shortest paths: if all flow goes from one node to
/// another, or if it has one node at either end and no capacity stands in its way. Not so if many arcs earn, since flow then
/// goes out of its way for each.
pub fn may_suffice<N: Int>(instance: &Instance<N>) -> bool {
    let Instance { supply, capacity, cost, .. } = instance;
    let earns = |(cost, most): &(&N, &N)| **cost < N::ZERO && !instance.is_unlimited(most);
    if NODES_PER_EARNING_ARC * cost.iter().zip(capacity).filter(earns).count() > instance.nodes() {
        return false;
    }
    let sources = || supply.iter().filter(|&supply| *supply > N::ZERO);
    let total = sources().fold(N::ZERO, |total, supply| total.plus(supply));
    match [sources().count(), supply.iter().filter(|&supply| *supply < N::ZERO).count()] {
        [1, 1] => true,
        [1, _] | [_, 1] => capacity.iter().all(|width| *width >= total || *width == N::ZERO),
        _ => false,
    }
}

/// Dijkstra's algorithm, backward from all nodes with demand. Negative lengths count as zero.
fn grow<N: Int>(
    instance: &Instance<N>,
    supply: &[N],
    darts: impl Iterator<Item = (Dart, N)> + Clone,
    forest: &mut Forest,
) {
    let (nodes, ends) = (instance.root as usize, &instance.ends);
    let mut first = vec![0_u32; nodes + 2];
    darts.clone().for_each(|(dart, _)| first[dart.head(ends) as usize + 2] += 1);
    (2..first.len()).for_each(|node| first[node] += first[node - 1]);
    // A guess can do with rough lengths, and these keep an entry to 12 bytes.
    let mut incoming = vec![(Dart::NONE, 0, 0); first[nodes + 1] as usize];
    let coarseness = instance.longest_path.bits().saturating_sub((nodes as u64 + 1).ilog2() + 31);
    darts.for_each(|(dart, length)| {
        let next = &mut first[dart.head(ends) as usize + 1];
        let length = length.max(N::ZERO).shifted_down(coarseness).min(N::from_u32(u32::MAX));
        incoming[*next as usize] = (dart, dart.tail(ends), length.low_bits(32));
        *next += 1;
    });

    let (up, order) = (&mut forest.rooted.up, &mut forest.rooted.order);
    order.clear();
    let mut distance = vec![u64::MAX; nodes];
    // An entry of the heap is a distance above a node, in one word.
    let node_bits = (nodes as u64 + 1).ilog2() + 1;
    let mut heap = BinaryHeap::new();
    for node in (0..nodes).filter(|&node| supply[node] < N::ZERO) {
        distance[node] = 0;
        heap.push(Reverse(node as u64));
    }
    while let Some(Reverse(entry)) = heap.pop() {
        let (reached, node) = (entry >> node_bits, (entry & ((1 << node_bits) - 1)) as u32);
        if reached != distance[node as usize] {
            continue;
        }
        order.push(node);
        for &(dart, from, length) in
            &incoming[first[node as usize] as usize..first[node as usize + 1] as usize]
        {
            let through = (reached + u64::from(length)).min(u64::MAX >> node_bits);
            if through < distance[from as usize] {
                (distance[from as usize], up[from as usize]) = (through, dart);
                heap.push(Reverse(through << node_bits | u64::from(from)));
            }
        }
    }
    order.extend((0..nodes as u32).filter(|&node| distance[node as usize] == u64::MAX));
    for (_, dart) in forest.rooted.descending() {
        forest.state[dart.edge()] = State::Tree;
    }
}
