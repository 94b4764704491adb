//! With gains: gives each basic flow a second float. Where some supply or bound is tiny, the errors of the first alone
//! are too great beside it, and this is far quicker than exact numbers.

use crate::model::{ArcId, Network, Number, Outcome, State, Twofold, Values};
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
    let exact = GainInstance::new(network);
    let Some(supply) = unmet(network, &exact, &best.flow) else { return false };
    let mut state = best.basis.states.clone();
    state.resize(exact.arcs(), State::Lower);
    best.basis.roots.iter().for_each(|&node| state[exact.real + node as usize] = State::Tree);

    let corrections = gains::basic_flow(&GainInstance { supply, ..exact.rounded() }, &state);
    let corrected =
        network.arcs().zip(best.flow.iter()).zip(corrections).map(|(((_, arc), x), more)| {
            let flow = (x + Number::from_binary(more)?).max(arc.lower);
            Some(arc.capacity.into_iter().fold(flow, Number::min))
        });
    corrected.collect::<Option<_>>().map(|flow| best.flow = flow).is_some()
}

/// Per node: what the flow leaves of its supply. `None` if a number is beyond the range of floats.
fn unmet(
    network: &Network,
    exact: &GainInstance<Number>,
    flow: &Values<ArcId>,
) -> Option<Vec<f64>> {
    let mut unmet: Vec<Twofold> = exact.supply.iter().map(Twofold::of).collect::<Option<_>>()?;
    for (arc, (x, lower)) in flow.iter().zip(network.lower.iter()).enumerate() {
        if x != lower {
            let [from, to] = exact.ends[arc].map(|node| node as usize);
            let leaves = Twofold::of(&(x - lower))?;
            unmet[from] = unmet[from].minus(leaves);
            unmet[to] = unmet[to].minus(leaves.times(Twofold::of(&-&exact.gain[arc])?));
        }
    }
    unmet[exact.ground as usize] = Twofold::new(0.0);
    Some(unmet.into_iter().map(Twofold::rounded).collect())
}
