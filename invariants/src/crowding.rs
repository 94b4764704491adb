//! Why no assignment fills the smaller side: some of its nodes need more partners than their neighbours can be.

use crate::certificate::arc_of;
use crate::violation::require;
use crate::{Exact, Place, Problem, Violation};

const ZERO: Exact = Exact::ZERO;

/// Checks that the `crowded` nodes all have to be filled, that `partners` are just their neighbours, and that those
/// offer too little. A neighbour offers its capacity, but no more than it has arcs to crowded nodes.
pub fn check(
    graph: &impl Problem,
    left: &[bool],
    capacities: &[Exact],
    crowded: &[bool],
    partners: &[bool],
) -> Result<(), Violation> {
    let nodes = graph.node_count();
    let fits = [crowded.len(), partners.len()] == [nodes; 2];
    require!(fits, Shape, Place::Whole, "there is not one of each per node");
    require!(left.len() == nodes, Shape, Place::Whole, "there is not a side for each node");
    let mut links = vec![0_i64; nodes];
    for index in 0..graph.arc_count() {
        let arc = arc_of(graph, index)?;
        for (one, other) in [(arc.from, arc.to), (arc.to, arc.from)] {
            let is_covered = !crowded[one] || partners[other];
            require!(
                is_covered,
                Application,
                Place::Arc(index),
                "it leads to a partner that is not listed"
            );
            links[other] += i64::from(crowded[one]);
        }
    }
    let (mut needed, mut offered, mut totals) = (ZERO, ZERO, [ZERO, ZERO]);
    for (node, capacity) in capacities.iter().enumerate() {
        let side = usize::from(left[node]);
        totals[side] = &totals[side] + capacity;
        needed = &needed + if crowded[node] { capacity } else { &ZERO };
        offered = &offered + &capacity.clone().min(links[node].into());
    }
    require!(
        offered < needed,
        Application,
        Place::Whole,
        "{offered} partners are enough for {needed} nodes"
    );
    for node in 0..nodes {
        let (side, place) = (usize::from(left[node]), Place::Node(node));
        let must_be_filled = totals[side] <= totals[1 - side];
        require!(must_be_filled || !crowded[node], Application, place, "it need not be matched");
        require!(links[node] > 0 || !partners[node], Application, place, "it is no partner");
    }
    Ok(())
}
