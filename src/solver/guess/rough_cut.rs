//! With gains: a proof of infeasibility from the first phase in floats. Any multipliers will do that leave a shortfall, so
//! they need not be the exact ones.

use super::safe_potentials::{Costs, safe_potentials};
use crate::model::{Infeasible, Network, Number, Values};
use crate::solver::basis::BasicSolution;
use crate::solver::control::Watch;
use crate::solver::gains::GainInstance;

/// No number may move by more than this share of itself, unless the tolerance is greater.
const MOST_LEEWAY: f64 = 1e-5;

/// An arc's weight in floats is off by far less than this share of its terms.
const NOISE: f64 = 1e-14;

/// The `instance` and the `solution` are as the first phase has left them. `None` if numbers that move might make up for the
/// shortfall.
pub fn rough_cut(
    network: &Network,
    instance: &mut GainInstance<f64>,
    solution: &mut BasicSolution<f64>,
    potentials: Vec<f64>,
    watch: &Watch,
) -> Option<Infeasible> {
    let potentials = safe_potentials(network, Costs::None, instance, solution, potentials, watch);
    let rough: Vec<f64> = (0..network.node_count())
        .map(|node| -potentials[instance.image(network, node) as usize])
        .collect();
    let multipliers: Vec<Number> =
        rough.iter().map(|&y| Number::from_binary(y)).collect::<Option<_>>()?;

    let mut terms: Vec<Number> =
        multipliers.iter().zip(network.supply.iter()).map(|(y, supply)| y * &supply).collect();
    for (id, arc) in network.arcs() {
        let [from, to] = [arc.from, arc.to].map(|node| node.index());
        let arrives = instance.gain[id.index()] * rough[to];
        if arc.lower == 0 && rough[from] - arrives <= -NOISE * (rough[from].abs() + arrives.abs()) {
            continue;
        }
        let weight = &multipliers[from] - &(&arc.gain * &multipliers[to]);
        let bound = if weight > 0 { arc.capacity? } else { arc.lower };
        terms.push(-(&weight * &bound));
    }
    let size: f64 = terms.iter().map(|term| term.to_f64_roughly().abs()).sum();
    let shortfall = Number::try_sum(terms.into_iter(), || watch.poll()).ok()?;
    let is_clear =
        shortfall.to_f64_roughly() > 2.0 * watch.options.tolerance.max(MOST_LEEWAY) * size;
    is_clear.then(|| Infeasible { multipliers: Values::from_iter(multipliers), shortfall })
}
