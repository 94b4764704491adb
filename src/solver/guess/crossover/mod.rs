//! From a flow and its prices to a basis.
//!
//! The flow is made basic (`untangle`). Then every node joins the root by a shortest path of darts with room, where any node may go straight to the root
//! for nothing. That tree is strongly feasible, and it is optimal if the prices prove the flow so.

mod untangle;

use super::buckets::Buckets;
use super::forest::Forest;
use super::primal_dual::PrimalDual;
use crate::cluster::{Dart, NONE};
use crate::model::{Error, Int, State};
use crate::solver::basis::Instance;
use crate::solver::control::Watch;

pub fn crossover<N: Int>(
    instance: &Instance<N>,
    flow: &mut PrimalDual<N>,
    watch: &Watch,
) -> Result<Forest, Error> {
    untangle::untangle(flow, watch)?;
    let PrimalDual { residual, lengths, prices, .. } = &*flow;
    let mut forest = Forest::bare(instance);
    let is_limited = |&arc: &usize| !instance.is_unlimited(&instance.capacity[arc]);
    residual.full_arcs().filter(is_limited).for_each(|arc| forest.state[arc] = State::Upper);

    // Distances are in reduced costs, and count from 1. A node that has joined has 0.
    let lowest = prices.iter().copied().min().unwrap_or(0);
    let mut distances: Vec<u64> = prices.iter().map(|&price| 1 + price.abs_diff(lowest)).collect();
    let mut tops: Vec<(u64, u32)> = distances.iter().copied().zip(0..).collect();
    tops.sort_unstable_by_key(|&(distance, _)| distance);
    let mut tops = tops.into_iter().peekable();
    let (mut ups, mut buckets) = (vec![NONE; prices.len()], Buckets::new());
    let (order, mut level, mut joining) = (&mut forest.rooted.order, Vec::new(), Vec::new());
    order.clear();
    while let Some(&(straight, _)) = tops.peek() {
        let reached = buckets.nearest().map_or(straight, |nearest| nearest.min(straight));
        buckets.take(reached, &mut level);
        if level.is_empty() {
            level.extend(tops.next().map(|(_, top)| top));
        }
        level.retain(|&node| distances[node as usize] != 0);
        for at in 0..level.len() {
            flow.fetch_ahead(&level, at);
            if std::mem::take(&mut distances[level[at] as usize]) != 0 {
                joining.push(level[at]);
            }
            // All of a tree of free arcs joins at once.
            while let Some(node) = joining.pop() {
                watch.poll_at(order.len())?;
                order.push(node);
                let (places, price) = (residual.places(node), prices[node as usize]);
                for (link, &length) in residual.links[places.clone()].iter().zip(&lengths[places]) {
                    let head = link.head as usize;
                    let through =
                        reached + (prices[head] - i64::from(length) - price).max(0) as u64;
                    let through = if link.has_room() { 0 } else { through };
                    if link.has_room_back() & (through < distances[head]) {
                        (distances[head], ups[head]) = (through, link.reverse() as u32);
                        if through == 0 {
                            joining.push(link.head)
                        } else {
                            buckets.push(through, link.head)
                        }
                    }
                }
            }
        }
        while tops.next_if(|&(_, top)| distances[top as usize] == 0).is_some() {}
    }
    for (node, &place) in ups.iter().enumerate().filter(|(_, place)| **place != NONE) {
        let up: Dart = residual.darts[place as usize];
        (forest.rooted.up[node], forest.state[up.edge()]) = (up, State::Tree);
    }
    Ok(forest)
}
