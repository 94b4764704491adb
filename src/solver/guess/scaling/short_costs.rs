//! Costs of a few bits, and the first prices under them.

use crate::model::Int;
use crate::solver::basis::Instance;
use crate::solver::guess::primal_dual::PrimalDual;
use crate::solver::guess::scales;

/// ε, in rounded costs, is 2 to this power.
pub const EPSILON_BITS: u32 = 4;

/// A rounded cost is cut off here, so that no path has more than 57 bits.
const DEAREST: f64 = (1 << 26) as f64;

/// The typical cost is found among about this many.
const SAMPLE: usize = 1024;

/// Prices that make no unlimited arc negative are looked for in this many passes.
const PASSES: usize = 8;

/// A typical cost is this many times ε. That suits a flow that has little way to go.
const FINE: f64 = 32.0;

/// A pivot costs more in a larger network. So beyond this many nodes, ε shrinks with the root of their count.
const LARGE: f64 = 65536.0;

/// A way to round the costs, after they are reduced by some prices.
pub struct ShortCosts<'a, N> {
    instance: &'a Instance<N>,
    /// Per node, in the units of `cost`. None at all leave the costs as they are.
    prices: Vec<f64>,
    /// Evenly spread among the arcs that cost something.
    sample: Vec<usize>,
    /// The share of those that are cheaper than the typical one.
    typical: f64,
}

impl<'a, N: Int> ShortCosts<'a, N> {
    pub fn new(instance: &'a Instance<N>) -> Self {
        let paid = || (0..instance.real).filter(|&arc| instance.cost[arc] != N::ZERO);
        let sample = paid().step_by((paid().count() / SAMPLE) | 1).collect();
        ShortCosts { instance, prices: Vec::new(), sample, typical: 0.5 }
    }

    fn costs(&self) -> Vec<i32> {
        let (scale, cost) = (self.scale(), self.reduced_costs());
        let nearest = |scaled: f64| (scaled + 0.5_f64.copysign(scaled)) as i32;
        let arcs = 0..self.instance.real;
        arcs.map(|arc| nearest((cost(arc) * scale).clamp(-DEAREST, DEAREST))).collect()
    }

    pub fn under(&self, prices: Vec<f64>) -> Self {
        ShortCosts { prices, sample: self.sample.clone(), ..*self }
    }

    /// Three in four of the reduced costs are at most this large.
    pub fn spread(&self) -> f64 {
        quantile(&self.sizes(), 0.75)
    }

    pub fn has_many_scales(&self) -> bool {
        let cost_bits = |&arc: &usize| f64::from(self.instance.cost[arc].bits());
        let mut bits: Vec<f64> = self.sample.iter().map(cost_bits).collect();
        bits.sort_unstable_by(f64::total_cmp);
        scales::are_many(|share| (quantile(&bits, share) - quantile(&bits, 0.5)).exp2())
    }

    /// The same, with the typical cost above this share of the others.
    pub fn with_typical(self, share: f64) -> Self {
        ShortCosts { typical: share, ..self }
    }

    /// The factor by which the prices of a phase under this rounding shrink the spread.
    pub fn tilt(&self, prices: &[i64]) -> f64 {
        let scale = self.scale();
        self.spread()
            / self.under(prices.iter().map(|&price| price as f64 / scale).collect()).spread()
    }

    /// The typical cost is a quantile of those that are not zero. It is blind to a few huge penalties.
    fn scale(&self) -> f64 {
        let fineness = FINE * (self.instance.nodes() as f64 / LARGE).sqrt().max(1.0);
        let mut sizes = self.sizes();
        sizes.retain(|&size| size >= 1.0);
        fineness * f64::from(1 << EPSILON_BITS) / quantile(&sizes, self.typical)
    }

    /// Of the reduced costs in the sample, in order.
    fn sizes(&self) -> Vec<f64> {
        let cost = self.reduced_costs();
        let mut sizes: Vec<f64> = self.sample.iter().map(|&arc| cost(arc).abs()).collect();
        sizes.sort_unstable_by(f64::total_cmp);
        sizes
    }

    /// By arc. The costs of a very wide problem lose their low bits.
    pub fn reduced_costs(&self) -> impl Fn(usize) -> f64 {
        let Instance { cost, ends, longest_path, .. } = self.instance;
        let dropped = longest_path.bits().saturating_sub(126);
        move |arc| {
            let [from, to] = ends[arc].map(|node| *self.prices.get(node as usize).unwrap_or(&0.0));
            let cost = match cost[arc].shifted_down(dropped).to_i128().unwrap_or(0) {
                wide if wide.unsigned_abs() >> 63 != 0 => wide as f64,
                narrow => narrow as i64 as f64,
            };
            cost + from - to
        }
    }
}

/// The rounded costs of a phase, and prices under which no unlimited arc has a negative reduced cost.
pub struct Start {
    costs: Vec<i32>,
    prices: Vec<i64>,
}

impl Start {
    pub fn under<N: Int>(rounding: &ShortCosts<N>) -> Option<Start> {
        let costs = rounding.costs();
        Some(Start { prices: first_prices(rounding.instance, &costs)?, costs })
    }

    /// The flow that fills just the arcs of negative reduced cost.
    pub fn flow<N: Int>(self, instance: &Instance<N>) -> PrimalDual<N> {
        let mut flow = PrimalDual::new(instance, &self.costs, self.prices);
        if self.costs.iter().any(|&cost| cost < 0) {
            flow.fill_negative_darts(&instance.most_flow);
        }
        flow
    }
}

/// It is at least 1, the least cost above zero.
fn quantile(sizes: &[f64], share: f64) -> f64 {
    sizes.get((share * sizes.len() as f64) as usize).map_or(1.0, |size| size.max(1.0))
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
