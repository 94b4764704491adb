//! With gains: a first basis in which each node is supplied in the cheapest way, as if no arc had a capacity.
//!
//! It is Dijkstra's algorithm on the price of a unit at each node. What does not fit is cut off when the basis is settled.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::cluster::NONE;
use crate::model::{State, binary};
use crate::solver::gains::GainInstance;

/// Makes some arcs basic. None is so far.
pub fn cheapest_delivery(instance: &GainInstance<f64>, state: &mut [State]) {
    let GainInstance { ground, supply, ends, gain, cost, capacity, real, .. } = instance;
    // Per node: its price and the arc that gives it, and the arcs that leave it as a linked list.
    let mut best = vec![(f64::INFINITY, NONE); instance.nodes()];
    let (mut first, mut next) = (vec![NONE; instance.nodes()], vec![NONE; *real]);
    let has_stock = |node: u32| supply[node as usize] > 0.0;
    for arc in (0..*real).filter(|&arc| capacity[arc] != Some(0.0)) {
        let [from, to] = ends[arc];
        // A source is worth what it would cost to get rid of its stock, and a loop that gains is a source too.
        let price = match () {
            _ if from == to && has_stock(from) == (gain[arc] < 1.0) => {
                cost[arc] / (gain[arc] - 1.0)
            }
            _ if to == *ground && has_stock(from) => -cost[arc],
            _ => {
                next[arc] = std::mem::replace(&mut first[from as usize], arc as u32);
                continue;
            }
        };
        if price.is_finite() && price < best[from as usize].0 {
            best[from as usize] = (price, arc as u32);
        }
    }
    best[*ground as usize] = (0.0, NONE);
    let mut heap = BinaryHeap::new();
    for (node, (price, arc)) in (0..).zip(&mut best) {
        if has_stock(node) && *arc == NONE {
            *price = 0.0;
        }
        heap.extend(price.is_finite().then(|| Reverse((binary::rank(*price), node))));
    }

    let mut is_settled = vec![false; instance.nodes()];
    while let Some(Reverse((_, node))) = heap.pop() {
        if std::mem::replace(&mut is_settled[node as usize], true) {
            continue;
        }
        let (price, basic) = best[node as usize];
        if basic != NONE {
            state[basic as usize] = State::Tree;
        }
        let mut arc = first[node as usize] as usize;
        while let Some(&[_, to]) = ends[..*real].get(arc) {
            let offer = (price + cost[arc]) / gain[arc];
            if offer < best[to as usize].0
                && !is_settled[to as usize]
                && !has_stock(to)
                && to != *ground
            {
                best[to as usize] = (offer, arc as u32);
                heap.push(Reverse((binary::rank(offer), to)));
            }
            arc = next[arc] as usize;
        }
    }
}
