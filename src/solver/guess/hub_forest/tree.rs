//! From an optimal flow to an optimal tree. Each node takes a shortest path of darts with room, and may stop anywhere for
//! nothing. Such a tree is strongly feasible.

use super::shape::Shape;
use crate::cluster::{Dart, Rooted};
use crate::model::{Int, State};
use crate::solver::basis::{Instance, saturated, tree_arcs};
use crate::solver::guess::forest::Forest;

/// A shortest path goes up and down the forest, through the hub, and up and down again. So Bellman and Ford's method needs only
/// this many sweeps up and down.
const SWEEPS: usize = 2;

/// `state` has in the tree just the arcs that are between their bounds.
pub fn optimal_tree<N: Int>(
    instance: &Instance<N>,
    shape: &Shape,
    mut state: Vec<State>,
) -> Forest {
    let (nodes, ends) = (instance.root as usize, &instance.ends);
    let (mut distances, mut exits) = (vec![N::ZERO; nodes], vec![Dart::NONE; nodes]);
    // Per node: when its distance last fell.
    let (mut times, mut now) = (vec![0_u64; nodes], 0);
    let mut relax = |dart: Dart| {
        let (arc, [tail, head]) = (dart.edge(), [dart.tail(ends), dart.head(ends)]);
        if state[arc] != saturated(dart) && instance.capacity[arc] != N::ZERO {
            let through = distances[head as usize].plus(&dart.length(&instance.cost));
            if through < distances[tail as usize] {
                now += 1;
                let tail = tail as usize;
                (distances[tail], exits[tail], times[tail]) = (through, dart, now);
            }
        }
    };
    for _ in 0..SWEEPS {
        for (node, _) in shape.ascending() {
            let darts = shape.darts_from_hub(node).iter().chain(shape.darts_to_parent(node));
            darts.for_each(|dart| relax(dart.reversed()));
        }
        for (node, _) in shape.ascending().rev() {
            let darts = shape.darts_to_parent(node).iter().chain(shape.darts_from_hub(node));
            darts.for_each(|&dart| relax(dart));
        }
    }

    // Each tree of free arcs hangs by the exit of its node that was settled first. So it hangs from an earlier one.
    let mut settled: Vec<u32> = (0..instance.root).collect();
    settled.sort_unstable_by_key(|&node| (times[node as usize], node));
    let mut rooted = Rooted::new(nodes, ends, tree_arcs(&state), settled);
    for (up, exit) in rooted.up.iter_mut().zip(exits) {
        if *up == Dart::NONE && exit != Dart::NONE {
            (*up, state[exit.edge()]) = (exit, State::Tree);
        }
    }
    Forest { rooted, state }
}
