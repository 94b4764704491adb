//! Dijkstra's algorithm in floats, for a shortest path problem with no negative length. Its tree is the
//! optimal basis, unless rounding has misled it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::accurate_sum;
use crate::cluster::NONE;
use crate::model::{
    ArcId, Basis, Column, Detail, Error, Network, Number, Optimal, State, Values, memory,
};
use crate::solver::control::Monitor;

/// Floats hold every integer below this.
const WHOLE: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;

#[derive(Clone, Copy)]
struct Link {
    head: u32,
    arc: u32,
    length: f64,
}

struct Tree {
    /// Per node; infinity if there is no path.
    distances: Vec<f64>,
    /// Per node: its arc from its parent, and that parent.
    parents: Vec<[u32; 2]>,
    /// The nodes that have a path, nearest first.
    order: Vec<u32>,
}

/// `None` if a length is negative or no float, or a distance is too great for the answer that is asked for.
pub fn paths_from(
    graph: &Network,
    source: usize,
    monitor: &mut Monitor,
) -> Result<Option<(Optimal, Detail)>, Error> {
    let is_whole = graph.cost.small().is_some();
    if !is_whole && monitor.options.tolerance == 0.0 {
        return Ok(None);
    }
    let (nodes, arcs) = (graph.node_count(), graph.arc_count());
    let bytes = 2 * size_of::<Link>() * arcs + 128 * nodes;
    memory::ensure(bytes as u64, || format!("the shortest paths over {arcs} arcs"))?;
    let Some((first, links)) = by_tail(graph) else { return Ok(None) };
    let tree = search(&first, &links, source, monitor)?;
    drop((first, links));
    let farthest = tree.order.last().map_or(0.0, |&node| tree.distances[node as usize]);
    let limit = if is_whole { WHOLE } else { f64::MAX / nodes as f64 };
    Ok((farthest < limit).then(|| answer(graph, &tree, is_whole)))
}

/// The links of each node, side by side, and where they start.
fn by_tail(graph: &Network) -> Option<(Vec<u32>, Vec<Link>)> {
    let mut first = vec![0_u32; graph.node_count() + 2];
    graph.ends.iter().for_each(|&[from, _]| first[from as usize + 2] += 1);
    (2..first.len()).for_each(|node| first[node] += first[node - 1]);
    let mut links = vec![Link { head: 0, arc: 0, length: 0.0 }; graph.arc_count()];
    for (arc, &[from, head]) in (0..).zip(&graph.ends) {
        let length = graph.cost.at(arc as usize).as_float().filter(|&length| length >= 0.0)?;
        let next = &mut first[from as usize + 1];
        links[*next as usize] = Link { head, arc, length };
        *next += 1;
    }
    first.pop();
    Some((first, links))
}

fn search(
    first: &[u32],
    links: &[Link],
    source: usize,
    monitor: &mut Monitor,
) -> Result<Tree, Error> {
    let nodes = first.len() - 1;
    let (mut distances, mut parents) = (vec![f64::INFINITY; nodes], vec![[NONE; 2]; nodes]);
    let mut order = Vec::with_capacity(nodes);
    // Floats that are not negative are ordered as their bits are. An entry has those above its node.
    let entry = |distance: f64, node: u32| u128::from(distance.to_bits()) << 32 | u128::from(node);
    distances[source] = 0.0;
    let mut heap = BinaryHeap::from([Reverse(entry(0.0, source as u32))]);
    while let Some(Reverse(least)) = heap.pop() {
        let (node, reached) = (least as u32, distances[least as u32 as usize]);
        if least != entry(reached, node) {
            continue;
        }
        if order.len().is_multiple_of(1024) {
            monitor.watch.poll()?;
        }
        order.push(node);
        let places = first[node as usize] as usize..first[node as usize + 1] as usize;
        monitor.work.guess_steps += places.len() as u64;
        for &Link { head, arc, length } in &links[places] {
            let through = reached + length;
            if through < distances[head as usize] {
                (distances[head as usize], parents[head as usize]) = (through, [arc, node]);
                heap.push(Reverse(entry(through, head)));
                crate::cache::prefetch(links.as_ptr().wrapping_add(first[head as usize] as usize));
            }
        }
    }
    Ok(Tree { distances, parents, order })
}

/// Each arc of the tree carries a unit for each node below it.
fn answer(graph: &Network, tree: &Tree, is_whole: bool) -> (Optimal, Detail) {
    let Tree { distances, parents, order } = tree;
    let mut below = vec![1_u32; distances.len()];
    for &node in order[1..].iter().rev() {
        below[parents[node as usize][1] as usize] += below[node as usize];
    }
    let mut flow = vec![0; graph.arc_count()];
    let mut states = vec![State::Lower; graph.arc_count() + graph.node_count()];
    for (node, &[arc, _]) in parents.iter().enumerate() {
        match arc {
            NONE => states[graph.arc_count() + node] = State::Tree,
            _ => (states[arc as usize], flow[arc as usize]) = (State::Tree, below[node].into()),
        }
    }
    let exact = |&distance: &f64| Number::from_binary(distance);
    let potentials: Values<_> =
        distances.iter().map(|distance| exact(distance).unwrap_or_default()).collect();
    let objective = match is_whole {
        true => potentials.column.sum(),
        false => {
            let finite = distances.iter().copied().filter(|distance| distance.is_finite());
            exact(&accurate_sum(finite)).unwrap_or_default()
        }
    };
    let (flow, basis) = (Values::from_column(Column::Small(flow)), Basis::new(graph, &states));
    let parent = |&[arc, _]: &[u32; 2]| (arc != NONE).then(|| ArcId::new(arc as usize));
    let detail = Detail::ShortestPaths {
        distances: distances.iter().map(exact).collect(),
        parents: parents.iter().map(parent).collect(),
    };
    (Optimal { objective, flow, potentials, basis }, detail)
}
