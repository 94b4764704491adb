//! Goldberg and Tarjan's *refine*: pushes and relabels until the nodes are balanced, while no dart with room has
//! a reduced cost below −ε. It has Goldberg's partial augmentations and his global updates of the prices.
//!
//! A dart is *admissible* if it has room and a negative reduced cost.

use std::collections::VecDeque;
use std::hint::select_unpredictable;
use std::ops::{ControlFlow, Range};

use super::short_costs::EPSILON_BITS;
use crate::model::{Error, Int};
use crate::solver::control::Watch;
use crate::solver::guess::buckets::Buckets;
use crate::solver::guess::primal_dual::PrimalDual;

/// No price falls below this, so no sum overflows.
const FLOOR: i64 = -1 << 60;

/// The rank of a node that an update has not reached.
const UNREACHED: u64 = u64::MAX;

/// A visit to a node counts as this many steps besides its darts.
const NODE_STEPS: u64 = 4;

/// An augmentation goes over at most this many darts.
const LONGEST_PATH: usize = 8;

/// Between two updates lies this many times the work of one.
const PATIENCE: u64 = 2;

pub enum Refined {
    Balanced,
    /// Per node: whether it has no path to a deficit. Some such node has excess.
    Stranded(Vec<bool>),
    OverBudget,
}

pub struct Refinement<'a, N> {
    pub flow: &'a mut PrimalDual<N>,
    /// ε is 2 to this power.
    epsilon_bits: u32,
    /// Per node: the place before which no dart is admissible.
    current: Vec<u32>,
    /// The nodes with excess.
    active: VecDeque<u32>,
    /// Admissible darts in a row, as their tails and places.
    path: Vec<(u32, usize)>,
    /// The count of steps at which the next update is due.
    update_at: u64,
}

impl<'a, N: Int> Refinement<'a, N> {
    pub fn new(flow: &'a mut PrimalDual<N>) -> Self {
        let nodes = 0..flow.residual.nodes() as u32;
        Refinement {
            current: vec![0; nodes.len()],
            active: nodes.filter(|&node| flow.excess[node as usize] > N::ZERO).collect(),
            flow,
            epsilon_bits: EPSILON_BITS,
            path: Vec::new(),
            update_at: 0,
        }
    }

    /// A greater ε leaves less to do here, and more to the pivots.
    pub fn coarsen(&mut self, bits: u32) {
        self.epsilon_bits += bits;
    }

    /// Works for about as long as this many passes over the network take, at most.
    pub fn run(&mut self, passes: u64, watch: &Watch) -> Result<Refined, Error> {
        let pass = self.flow.lengths.len() as u64 + NODE_STEPS * self.current.len() as u64;
        let (end, mut next_poll) = (self.flow.steps + passes * pass, 0);
        while let Some(&node) = self.active.front() {
            if self.flow.steps >= next_poll {
                watch.poll()?;
                next_poll = self.flow.steps + (1 << 14);
            }
            if self.flow.excess[node as usize] <= N::ZERO {
                self.active.pop_front();
            } else if self.flow.steps > end {
                return Ok(Refined::OverBudget);
            } else if self.flow.steps < self.update_at {
                self.find_path(node);
                self.augment();
            } else if let ControlFlow::Break(inside) = self.update_prices(watch)? {
                return Ok(Refined::Stranded(inside));
            }
        }
        Ok(Refined::Balanced)
    }

    /// Goes along admissible darts. At a node that has none, it relabels that and goes back.
    #[inline]
    fn find_path(&mut self, start: u32) {
        let mut node = start;
        self.path.clear();
        while self.path.len() < LONGEST_PATH && self.flow.excess[node as usize] >= N::ZERO {
            match self.admissible(node) {
                ControlFlow::Break(place) => {
                    self.path.push((node, place));
                    node = self.flow.residual.links[place].head;
                }
                ControlFlow::Continue(best) => {
                    let back = self.path.pop();
                    self.relabel(node, best, back);
                    let Some((tail, _)) = back else { return };
                    node = tail;
                }
            }
        }
    }

    /// The place of the node's next admissible dart, or else the best offer of the darts that it passed.
    #[inline]
    fn admissible(&mut self, node: u32) -> ControlFlow<usize, i64> {
        let rest = self.current[node as usize] as usize..self.flow.residual.places(node).end;
        let (price, mut best, mut passed) = (self.flow.prices[node as usize], FLOOR, 0);
        for offer in self.offers(rest.clone()) {
            if offer > price {
                break;
            }
            (best, passed) = (best.max(offer), passed + 1);
        }
        self.flow.steps += passed as u64 + NODE_STEPS;
        if passed == rest.len() {
            return ControlFlow::Continue(best);
        }
        self.current[node as usize] += passed as u32;
        ControlFlow::Break(rest.start + passed)
    }

    /// For each dart with room: the price of its tail at which its reduced cost is zero.
    #[inline]
    fn offers(&self, places: Range<usize>) -> impl Iterator<Item = i64> + '_ {
        let PrimalDual { residual, lengths, prices, .. } = &*self.flow;
        residual.links[places.clone()].iter().zip(&lengths[places]).map(|(link, &length)| {
            let offer = prices[link.head as usize] - i64::from(length);
            select_unpredictable(link.has_room(), offer, FLOOR)
        })
    }

    /// `best` is the best offer from the current place on. The way `back` counts as if flow had come that way.
    #[inline]
    fn relabel(&mut self, node: u32, best: i64, back: Option<(u32, usize)>) {
        let passed = self.flow.residual.places(node).start..self.current[node as usize] as usize;
        let PrimalDual { lengths, prices, .. } = &*self.flow;
        let back = back.map(|(tail, place)| prices[tail as usize] + i64::from(lengths[place]));
        let best = self.offers(passed.clone()).fold(best.max(back.unwrap_or(FLOOR)), i64::max);
        self.flow.prices[node as usize] = FLOOR.max(best - (1 << self.epsilon_bits));
        self.current[node as usize] = passed.start as u32;
        self.flow.steps += passed.len() as u64;
        if best == FLOOR {
            self.update_at = 0;
        }
    }

    /// Sends as much over each dart of the path as it can take.
    #[inline]
    fn augment(&mut self) {
        let mut was_idle = false;
        for &(node, place) in &self.path {
            let (link, excess) = (&self.flow.residual.links[place], &self.flow.excess);
            let amount = (&link.residual).min(&excess[node as usize]).clone();
            let head_was_idle = excess[link.head as usize] <= N::ZERO;
            if amount > N::ZERO {
                self.flow.send(node, place, &amount);
            }
            if was_idle && self.flow.excess[node as usize] > N::ZERO {
                self.active.push_back(node);
            }
            was_idle = head_was_idle;
        }
        let last = self.path.last().map(|&(_, place)| self.flow.residual.links[place].head);
        self.active
            .extend(last.filter(|&last| was_idle && self.flow.excess[last as usize] > N::ZERO));
    }

    /// Lowers each price by ε for each of its *ranks*: its distance to a deficit, with each reduced cost rounded
    /// up to the next multiple of ε. The search ends at the last node with excess.
    fn update_prices(&mut self, watch: &Watch) -> Result<ControlFlow<Vec<bool>>, Error> {
        let (flow, bits) = (&mut *self.flow, self.epsilon_bits);
        let (mut ranks, mut buckets) = (vec![UNREACHED; self.current.len()], Buckets::new());
        let (mut level, mut waiting, mut steps) = (Vec::new(), 0, ranks.len() as u64);
        for (node, excess) in flow.excess.iter().enumerate() {
            waiting += usize::from(*excess > N::ZERO);
            if *excess < N::ZERO {
                ranks[node] = 0;
                buckets.push(0, node as u32);
            }
        }
        while waiting > 0 {
            let Some(rank) = buckets.nearest() else {
                return Ok(ControlFlow::Break(
                    ranks.iter().map(|&rank| rank == UNREACHED).collect(),
                ));
            };
            buckets.take(rank, &mut level);
            level.retain(|&node| ranks[node as usize] == rank);
            let mut at = 0;
            while let Some(&node) = level.get(at).filter(|_| waiting > 0) {
                flow.fetch_ahead(&level, at);
                at += 1;
                waiting -= usize::from(flow.excess[node as usize] > N::ZERO);
                let (places, price) = (flow.residual.places(node), flow.prices[node as usize]);
                steps += places.len() as u64 + NODE_STEPS;
                for (link, &length) in
                    flow.residual.links[places.clone()].iter().zip(&flow.lengths[places])
                {
                    let reduced_cost = flow.prices[link.head as usize] - i64::from(length) - price;
                    let through = rank + ((reduced_cost >> bits) + 1).max(0) as u64;
                    if link.has_room_back() & (through < ranks[link.head as usize]) {
                        ranks[link.head as usize] = through;
                        if through == rank {
                            level.push(link.head)
                        } else {
                            buckets.push(through, link.head)
                        }
                    }
                }
            }
        }
        watch.poll()?;
        for (node, (price, rank)) in flow.prices.iter_mut().zip(ranks).enumerate() {
            *price = FLOOR.max(*price - (rank.min(buckets.reached) << bits) as i64);
            self.current[node] = flow.residual.places(node as u32).start as u32;
        }
        flow.steps += steps;
        self.update_at = flow.steps + PATIENCE * steps;
        Ok(ControlFlow::Continue(()))
    }
}
