//! With gains: gives each basic flow a second float. Where some supply or bound is tiny, the errors of the first alone
//! are too great beside it, and this is far quicker than exact numbers.

use crate::model::{Network, Number, Outcome, State};
use crate::solver::gains::{self, GainInstance};

/// Over the sum of all supplies and forced flows.
const DWARFS: f64 = 1024.0;

/// Corrects an optimum in floats by what its balances lack. Returns false if that is no use.
pub fn add_second_float(network: &Network, outcome: &mut Outcome) -> bool {
    let Outcome::Optimal(best) = outcome else { return false };
    // Flow that dwarfs all that is asked for may circle for nothing, and only the exact solve takes that out.
    let rough = |amount: Number| amount.to_f64_roughly();
    let supplies = network.supply.iter().map(|supply| rough(supply).abs());
    let forced = network
        .lower
        .iter()
        .zip(network.capacity.iter())
        .map(|(lower, capacity)| rough(lower).max(-rough(capacity)).max(0.0));
    if best.flow.column.greatest_magnitude().to_f64() > DWARFS * supplies.chain(forced).sum::<f64>()
    {
        return false;
    }
    let mut exact = GainInstance::new(network);
    let mut unmet = std::mem::take(&mut exact.supply);
    for (arc, (x, lower)) in best.flow.iter().zip(network.lower.iter()).enumerate() {
        if x != lower {
            exact.carry(&mut unmet, arc, &(x - lower));
        }
    }
    exact.supply = unmet;
    let mut state = best.basis.states.clone();
    state.resize(exact.arcs(), State::Lower);
    best.basis.roots.iter().for_each(|&node| state[exact.real + node as usize] = State::Tree);

    let corrections = gains::basic_flow(&exact.rounded(), &state);
    let corrected =
        network.arcs().zip(best.flow.iter()).zip(corrections).map(|(((_, arc), x), more)| {
            let flow = (x + Number::from_binary(more)?).max(arc.lower);
            Some(arc.capacity.into_iter().fold(flow, Number::min))
        });
    corrected.collect::<Option<_>>().map(|flow| best.flow = flow).is_some()
}
