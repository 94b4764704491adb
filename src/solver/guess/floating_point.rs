//! The guess with gains: the rule's own pivots, made in floating point.

use crate::model::{Error, Network, Number, State};
use crate::solver::control::{Monitor, Options, Rule, Stage};
use crate::solver::gains::{self, End, GainInstance, Start};

/// A checked run, and a twin, make every pivot exactly, and so get no guess but their warm start.
pub fn in_floating_point(
    network: &Network,
    instance: &GainInstance<Number>,
    monitor: &mut Monitor,
) -> Result<Start, Error> {
    let mut state = vec![State::Lower; instance.arcs()];
    if let Some(basis) = &monitor.options.warm_start {
        basis.fits(network)?;
        state[..basis.states.len()].copy_from_slice(&basis.states);
        basis.roots.iter().for_each(|&node| state[instance.real + node as usize] = State::Tree);
    }
    let Options { check_invariants, reference, twin_in_floats, .. } = *monitor.options;
    if check_invariants || (reference && !twin_in_floats) {
        return Ok(Start { state, rule: Some(monitor.rule) });
    }
    let (end, solution) =
        gains::phases(network, &mut instance.rounded(), state, monitor.rule, monitor)?;
    monitor.watch.stage.set(Stage::Finishing);
    // Hulls in rationals would take far longer to build than the few pivots that are left.
    Ok(Start { state: solution.state, rule: (!matches!(end, End::Stopped)).then_some(Rule::Block) })
}
