//! Takes a flow apart into directed cycles, and a rest that has none.

use crate::cluster::{Dart, NONE};
use crate::model::{ArcId, Column, Error, Network, Number, Real, Values};
use crate::solver::Watch;

/// Flow that no bound forces, in the direction that it runs.
pub struct Carried {
    pub dart: Dart,
    pub amount: Number,
}

/// What an arc carries beyond the flow nearest to zero that its bounds allow.
pub fn unforced(network: &Network, flow: &Values<ArcId>, arc: usize) -> Option<Carried> {
    let x = flow.column.at(arc);
    if x == 0 {
        return None;
    }
    let is_backward = x < 0;
    let amount = match is_backward {
        false => x - network.lower.at(arc).max(Number::ZERO),
        true => network.capacity.at(arc).min(Number::ZERO) - x,
    };
    (amount > 0).then(|| Carried { dart: Dart::new(arc, is_backward), amount })
}

pub fn length(costs: &Column, dart: Dart) -> Number {
    costs.at(dart.edge()).negated_if(dart.is_backward())
}

pub fn lengths(costs: &Column, cycle: &[Dart]) -> Column {
    cycle.iter().map(|&dart| length(costs, dart)).collect()
}

/// Lowers the amounts until no cycle is left, by depth-first search. `visit` sees each cycle's darts, in order.
pub fn take_out(
    network: &Network,
    carried: &mut [Carried],
    watch: &Watch,
    mut visit: impl FnMut(&[Dart]) -> Result<(), Error>,
) -> Result<(), Error> {
    let (nodes, ends) = (network.node_count(), &network.ends);
    // A node's darts are a linked list, from which those that can be on no more cycles are dropped.
    let (mut first, mut next) = (vec![NONE; nodes], vec![NONE; carried.len()]);
    for (index, Carried { dart, .. }) in carried.iter().enumerate() {
        next[index] = std::mem::replace(&mut first[dart.tail(ends) as usize], index as u32);
    }
    // Per node on the path: how many darts lead to it.
    let (mut depths, mut path, mut darts) = (vec![NONE; nodes], Vec::<usize>::new(), Vec::new());
    for start in 0..nodes {
        let mut node = start;
        for step in 0.. {
            watch.poll_at(start + step)?;
            let index = first[node] as usize;
            let Some(Carried { dart, amount }) = carried.get(index) else {
                depths[node] = NONE;
                let Some(last) = path.pop() else { break };
                node = carried[last].dart.tail(ends) as usize;
                first[node] = next[last];
                continue;
            };
            if *amount == 0 {
                first[node] = next[index];
                continue;
            }
            depths[node] = path.len() as u32;
            path.push(index);
            node = dart.head(ends) as usize;
            if depths[node] == NONE {
                continue;
            }
            let cycle = path.split_off(depths[node] as usize);
            let amounts = cycle.iter().map(|&index| &carried[index].amount);
            let least = amounts.min().cloned().unwrap_or_default();
            darts.clear();
            for index in cycle {
                let Carried { dart, amount } = &mut carried[index];
                *amount = &*amount - &least;
                depths[dart.tail(ends) as usize] = NONE;
                darts.push(*dart);
            }
            visit(&darts)?;
        }
    }
    Ok(())
}
