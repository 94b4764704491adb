//! Costs of a few bits, and the first prices under them.

use crate::model::Int;
use crate::solver::basis::Instance;

/// ε, in rounded costs, is 2 to this power.
pub const EPSILON_BITS: u32 = 4;

/// A rounded cost is cut off here, so that no path has more than 57 bits.
const DEAREST: f64 = (1 << 26) as f64;

/// The typical cost is the median of about this many.
const SAMPLE: usize = 1024;

/// Prices that make no unlimited arc negative are looked for in this many passes.
const PASSES: usize = 8;

/// A typical cost is `fineness` times ε. It is a median, which is blind to a few huge penalties.
pub fn rounded<N: Int>(instance: &Instance<N>, fineness: f64) -> Vec<i32> {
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
pub fn first_prices<N: Int>(instance: &Instance<N>, costs: &[i32]) -> Option<Vec<i64>> {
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
