//! Takes the cycles out of a maximum flow, by one depth-first search along the arcs that carry something.

use crate::model::{Error, Int};
use crate::solver::control::Watch;
use crate::solver::guess::residual::Residual;

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    Due,
    OnPath,
    /// No cycle passes through it.
    Done,
}

/// The `flow` is per arc. The residual graph only shows where the arcs lead.
pub fn take_out<N: Int>(
    residual: &Residual<N>,
    flow: &mut [N],
    watch: &Watch,
) -> Result<(), Error> {
    let nodes = residual.nodes() as u32;
    let mut visits = vec![Visit::Due; nodes as usize];
    // Per node: the first place that may still lead on to a cycle.
    let mut current: Vec<u32> = (0..nodes).map(|node| residual.places(node).start as u32).collect();
    let mut path = Vec::new();
    for start in 0..nodes {
        path.extend((visits[start as usize] == Visit::Due).then_some(start));
        while let Some(&node) = path.last() {
            visits[node as usize] = Visit::OnPath;
            let leads_on = |&place: &usize| {
                let dart = residual.darts[place];
                (visits[residual.links[place].head as usize] != Visit::Done)
                    && !dart.is_backward() & (flow[dart.edge()] > N::ZERO)
            };
            let places = current[node as usize] as usize..residual.places(node).end;
            let Some(place) = places.into_iter().find(leads_on) else {
                visits[node as usize] = Visit::Done;
                path.pop();
                continue;
            };
            current[node as usize] = place as u32;
            let head = residual.links[place].head;
            if visits[head as usize] == Visit::Due {
                path.push(head);
                continue;
            }
            watch.poll()?;
            let arc_of = |&node: &u32| residual.darts[current[node as usize] as usize].edge();
            let first = path.iter().rposition(|&node| node == head).unwrap_or(0);
            let cycle = path[first..].iter().map(arc_of);
            let least = cycle.clone().map(|arc| flow[arc].clone()).min().unwrap_or(N::ZERO);
            cycle.clone().for_each(|arc| flow[arc] = flow[arc].minus(&least));
            let emptied = cycle.take_while(|&arc| flow[arc] > N::ZERO).count();
            path.drain(first + emptied + 1..).for_each(|node| visits[node as usize] = Visit::Due);
        }
    }
    Ok(())
}
