//! A flow that need not balance the nodes, with prices, on costs that are rounded to a few bits.

use crate::cache::prefetch_all;
use crate::cluster::Dart;
use crate::model::Int;
use crate::solver::basis::Instance;
use crate::solver::guess::residual::{Capacitated, Residual};

/// ε, in rounded costs, is 2 to this power.
pub const EPSILON_BITS: u32 = 4;

/// A rounded cost is cut off here, so that no path has more than 57 bits.
const DEAREST: f64 = (1 << 26) as f64;

/// The typical cost is the median of about this many.
const SAMPLE: usize = 1024;

/// Prices that make no unlimited arc negative are looked for in this many passes.
const PASSES: usize = 8;

/// A search fetches the darts of the node that is this far along in its level.
const AHEAD: usize = 6;

pub struct Priced<N> {
    pub residual: Residual<N>,
    /// Per place: the rounded cost.
    pub lengths: Vec<i32>,
    /// Per node.
    pub prices: Vec<i64>,
    pub excess: Vec<N>,
    /// The darts and nodes that were visited.
    pub steps: u64,
}

impl<N: Int> Priced<N> {
    /// The flow that fills just the arcs of negative reduced cost. A typical cost is `fineness` times ε. `None`
    /// if that would take filling an unlimited arc.
    pub fn new(instance: &Instance<N>, fineness: f64) -> Option<Priced<N>> {
        let costs = rounded(instance, fineness);
        let prices = first_prices(instance, &costs)?;
        let arcs = Capacitated::of(instance);
        let residual = Residual::new(arcs.clone(), |arc| arcs.can_carry(arc), &[]);
        let length = |dart: &Dart| costs[dart.edge()] * if dart.is_backward() { -1 } else { 1 };
        let lengths = residual.darts.iter().map(length).collect();
        let excess = instance.supply[..residual.nodes()].to_vec();
        let mut flow = Priced { residual, lengths, prices, excess, steps: 0 };
        if costs.iter().any(|&cost| cost < 0) {
            flow.fill_negative_darts();
        }
        Some(flow)
    }

    fn fill_negative_darts(&mut self) {
        for node in 0..self.residual.nodes() as u32 {
            for place in self.residual.places(node) {
                let link = &self.residual.links[place];
                let rise = self.prices[link.head as usize] - self.prices[node as usize];
                if link.has_room() & (i64::from(self.lengths[place]) < rise) {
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

/// A median is blind to a few huge penalties, as a mean would not be.
fn rounded<N: Int>(instance: &Instance<N>, fineness: f64) -> Vec<i32> {
    let costs = &instance.cost[..instance.real];
    let dropped = instance.longest_path.bits().saturating_sub(126);
    let float = |cost: &N| match cost.shifted_down(dropped).to_i128().unwrap_or(0) {
        wide if wide.unsigned_abs() >> 63 != 0 => wide as f64,
        narrow => narrow as i64 as f64,
    };
    let paid = || costs.iter().filter(|&cost| *cost != N::ZERO);
    let stride = (paid().count() / SAMPLE) | 1;
    let mut sample: Vec<f64> = paid().step_by(stride).map(|cost| float(cost).abs()).collect();
    sample.sort_unstable_by(f64::total_cmp);
    let typical = sample.get(sample.len() / 2).map_or(1.0, |&median| median.max(1.0));
    let scale = fineness * f64::from(1 << EPSILON_BITS) / typical;
    let nearest = |scaled: f64| (scaled + 0.5_f64.copysign(scaled)) as i32;
    costs.iter().map(|cost| nearest((float(cost) * scale).clamp(-DEAREST, DEAREST))).collect()
}

/// Bellman and Ford's method, on the unlimited arcs.
fn first_prices<N: Int>(instance: &Instance<N>, costs: &[i32]) -> Option<Vec<i64>> {
    let mut prices = vec![0; instance.root as usize];
    for _ in 0..PASSES {
        let mut is_settled = true;
        for arc in (0..costs.len()).filter(|&arc| instance.is_unlimited(&instance.capacity[arc])) {
            let [from, to] = instance.ends[arc].map(|node| node as usize);
            let offered = prices[from] + i64::from(costs[arc]);
            is_settled &= offered >= prices[to];
            prices[to] = prices[to].min(offered);
        }
        if is_settled {
            return Some(prices);
        }
    }
    None
}
