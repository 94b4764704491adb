//! Makes a flow basic: pushes round each cycle of free arcs until one of them reaches a bound.
//!
//! The free arcs are kept in a forest that begins as a breadth-first one, so cycles are short.

use crate::cluster::NONE;
use crate::model::{Error, Int};
use crate::solver::control::Watch;
use crate::solver::guess::primal_dual::PrimalDual;
use crate::solver::guess::residual::Residual;

/// No node's balance changes, and the rounded cost does not rise.
pub fn untangle<N: Int>(flow: &mut PrimalDual<N>, watch: &Watch) -> Result<(), Error> {
    let nodes = flow.residual.nodes();
    let mut forest = FreeForest {
        up: vec![NONE; nodes],
        marks: vec![0; nodes],
        ways: Default::default(),
        steps: 0,
    };
    for (count, place) in forest.grow(&flow.residual).into_iter().enumerate() {
        watch.poll_at(count)?;
        forest.cancel(flow, place as usize, count as u32 + 1);
    }
    flow.steps += forest.steps;
    Ok(())
}

struct FreeForest {
    /// Per node: the place of its dart up.
    up: Vec<u32>,
    /// Per node: the last cycle whose search came by.
    marks: Vec<u32>,
    /// The nodes on the way up from the tail of the dart that closes a cycle, and from its head.
    ways: [Vec<u32>; 2],
    steps: u64,
}

impl FreeForest {
    /// Returns the places of the free arcs that are left over, each once.
    fn grow<N: Int>(&mut self, residual: &Residual<N>) -> Vec<u32> {
        let (mut is_reached, mut closing) = (vec![false; self.up.len()], Vec::new());
        let mut waiting = std::collections::VecDeque::new();
        for top in 0..self.up.len() {
            waiting.extend((!std::mem::replace(&mut is_reached[top], true)).then_some(top as u32));
            while let Some(node) = waiting.pop_front() {
                for place in residual.places(node).filter(|&place| residual.links[place].is_free())
                {
                    let link = &residual.links[place];
                    if !std::mem::replace(&mut is_reached[link.head as usize], true) {
                        self.up[link.head as usize] = link.reverse() as u32;
                        waiting.push_back(link.head);
                    } else if residual.darts[place].is_backward()
                        && self.up[node as usize] != place as u32
                    {
                        closing.push(place as u32);
                    }
                }
            }
        }
        closing
    }

    /// Pushes round the cycle of a free dart, which takes the place of the arc that blocks it.
    fn cancel<N: Int>(&mut self, flow: &mut PrimalDual<N>, mut closing: usize, mark: u32) {
        let PrimalDual { residual, lengths, .. } = flow;
        self.walk_to_apex(residual, [residual.tail(closing), residual.links[closing].head], mark);
        let length = |&node: &u32| i64::from(lengths[self.up[node as usize] as usize]);
        let [down, up] = self.ways.each_ref().map(|way| way.iter().map(length).sum::<i64>());
        if i64::from(lengths[closing]) + up - down > 0 {
            closing = residual.reverse(closing);
            self.ways.reverse();
        }
        // The flow goes down the tail's way, and up the head's.
        let along = |residual: &Residual<N>, side: usize, node: u32| {
            let up = self.up[node as usize] as usize;
            if side == 0 { residual.reverse(up) } else { up }
        };
        let (mut amount, mut blocking) = (residual.links[closing].residual.clone(), None);
        for (side, way) in self.ways.iter().enumerate() {
            for (step, &node) in way.iter().enumerate() {
                let room = &residual.links[along(residual, side, node)].residual;
                if *room < amount {
                    (amount, blocking) = (room.clone(), Some((side, step)));
                }
            }
        }
        if amount > N::ZERO {
            residual.push(closing, &amount);
            for (side, way) in self.ways.iter().enumerate() {
                way.iter().for_each(|&node| residual.push(along(residual, side, node), &amount));
            }
        }
        let Some((side, last)) = blocking else { return };
        let mut up = if side == 0 { closing } else { residual.reverse(closing) };
        for &node in &self.ways[side][..=last] {
            let old = std::mem::replace(&mut self.up[node as usize], up as u32);
            up = residual.reverse(old as usize);
        }
    }

    /// Walks up from both ends in turn, until one meets the other's way. The ways end just below that node.
    fn walk_to_apex<N: Int>(&mut self, residual: &Residual<N>, mut at: [u32; 2], mark: u32) {
        self.ways.iter_mut().for_each(Vec::clear);
        at.into_iter().for_each(|node| self.marks[node as usize] = mark);
        for side in [0, 1].into_iter().cycle() {
            let Some(link) = residual.links.get(self.up[at[side] as usize] as usize) else {
                continue;
            };
            self.ways[side].push(std::mem::replace(&mut at[side], link.head));
            self.steps += 1;
            if std::mem::replace(&mut self.marks[link.head as usize], mark) == mark {
                let other = &mut self.ways[1 - side];
                other.truncate(
                    other.iter().position(|&node| node == link.head).unwrap_or(other.len()),
                );
                return;
            }
        }
    }
}
