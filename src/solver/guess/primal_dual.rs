//! A flow that need not balance the nodes, with prices, on costs that are rounded to a few bits.

use super::residual::{Capacitated, Residual};
use crate::cluster::Dart;
use crate::model::{Int, memory};
use crate::prefetch::prefetch_all;
use crate::solver::basis::Instance;

/// A search fetches the darts of the node that is this far along in its level.
const AHEAD: usize = 6;

pub struct PrimalDual<N> {
    pub residual: Residual<N>,
    /// Per place: the rounded cost.
    pub lengths: Vec<i32>,
    /// Per node.
    pub prices: Vec<i64>,
    pub excess: Vec<N>,
    /// The darts and nodes that were visited.
    pub steps: u64,
}

impl<N: Int> PrimalDual<N> {
    /// No flow. There is a cost for each real arc.
    pub fn new(instance: &Instance<N>, costs: &[i32], prices: Vec<i64>) -> PrimalDual<N> {
        let arcs = Capacitated::of(instance);
        let residual = Residual::new(arcs.clone(), |arc| arcs.can_carry(arc), &[]);
        let length = |dart: &Dart| costs[dart.edge()] * if dart.is_backward() { -1 } else { 1 };
        let lengths = residual.darts.iter().map(length).collect();
        let excess = instance.supply[..residual.nodes()].to_vec();
        PrimalDual { residual, lengths, prices, excess, steps: 0 }
    }

    /// Whether there is room for one, and for the work on it.
    pub fn fits(instance: &Instance<N>) -> bool {
        let bytes =
            Capacitated::of(instance).residual_bytes() + 28 * instance.real + 80 * instance.nodes();
        memory::ensure(bytes as u64, String::new).is_ok()
    }

    /// Sends these amounts, which are per real arc.
    pub fn load(&mut self, amounts: &[N]) {
        for node in 0..self.residual.nodes() as u32 {
            for place in self.residual.places(node) {
                let dart = self.residual.darts[place];
                if !dart.is_backward() && amounts[dart.edge()] > N::ZERO {
                    self.send(node, place, &amounts[dart.edge()]);
                }
            }
        }
    }

    /// A dart with more room than `most_flow` is unlimited, and is left as it is.
    pub fn fill_negative_darts(&mut self, most_flow: &N) {
        for node in 0..self.residual.nodes() as u32 {
            for place in self.residual.places(node) {
                let link = &self.residual.links[place];
                let rise = self.prices[link.head as usize] - self.prices[node as usize];
                let is_limited = link.residual <= *most_flow;
                if link.has_room() & is_limited & (i64::from(self.lengths[place]) < rise) {
                    self.send(node, place, &link.residual.clone());
                }
            }
        }
    }

    /// Moves a positive amount of a node's excess over one of its darts.
    #[inline]
    pub fn send(&mut self, node: u32, place: usize, amount: &N) {
        let head = self.residual.links[place].head as usize;
        self.residual.push(place, amount);
        self.excess[node as usize] = self.excess[node as usize].minus(amount);
        self.excess[head] = self.excess[head].plus(amount);
    }

    /// Starts to load the darts of a node that a search will soon come to.
    #[inline]
    pub fn fetch_ahead(&self, level: &[u32], at: usize) {
        if let Some(&node) = level.get(at + AHEAD) {
            let places = self.residual.places(node);
            let first = places.start..places.end.min(places.start + 32);
            prefetch_all(&self.residual.links[first.clone()]);
            prefetch_all(&self.lengths[first]);
        }
    }
}
