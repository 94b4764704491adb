//! The guess with gains: the rule's own pivots, made in floating point.

use super::cheapest_delivery::cheapest_delivery;
use super::rough_cut::rough_cut;
use super::safe_potentials::{Costs, safe_potentials};
use crate::model::accurate_sum;
use crate::model::{ArcId, Basis, Error, Network, Number, Optimal, Outcome, State, Values};
use crate::solver::basis::BasicSolution;
use crate::solver::control::{Guess, Monitor, Options, Rule, Stage};
use crate::solver::gains::{self, End, GainInstance, Start};

/// Bounds are loosened by this share of the least amount: far above rounding, and far below what could change a basis.
const HAIR: f64 = 1e-8;

pub enum InFloats {
    /// What seems to be the answer, if that `may_stand`.
    Answer(Outcome),
    /// Where the exact pivots begin.
    Start(Start),
}

/// A checked run, and a twin, make every pivot exactly, and so get no guess but their warm start.
pub fn in_floating_point(
    network: &Network,
    instance: &GainInstance<Number>,
    may_stand: bool,
    monitor: &mut Monitor,
) -> Result<InFloats, Error> {
    let mut state = vec![State::Lower; instance.arcs()];
    if let Some(basis) = &monitor.options.warm_start {
        basis.fits(network)?;
        monitor.guess = Guess::WarmStart;
        state[..basis.states.len()].copy_from_slice(&basis.states);
        basis.roots.iter().for_each(|&node| state[instance.real + node as usize] = State::Tree);
    }
    let Options { check_invariants, reference, hooks, .. } = *monitor.options;
    if check_invariants || (reference && !hooks.twin_in_floats) {
        return Ok(InFloats::Start(Start { state, rule: Some(monitor.rule) }));
    }
    if monitor.guess == Guess::None {
        monitor.guess = Guess::FloatingPoint;
    }
    let mut rounded = instance.rounded();
    if monitor.guess == Guess::FloatingPoint && monitor.is_free_to_guess() {
        cheapest_delivery(&rounded, &mut state);
    }
    let (mut end, mut last) = pivot_to_an_end(network, instance, &mut rounded, state, monitor)?;
    while let (End::Optimal(potentials), true) = (&end, monitor.is_free_to_guess())
        && rounded.refines_threshold(&last.state, potentials)
    {
        match gains::phases(network, &mut rounded, last.state.clone(), monitor.rule, monitor)? {
            finer @ (End::Optimal(_) | End::Stopped, _) => (end, last) = finer,
            _ => break,
        }
    }
    if let (End::Infeasible(potentials), true) = (&end, may_stand)
        && let Some(cut) =
            rough_cut(network, &mut rounded, &mut last, potentials.clone(), monitor.watch)
    {
        return Ok(InFloats::Answer(Outcome::Infeasible(cut)));
    }
    let state = last.state;
    if let (End::Optimal(potentials), true) = (&end, may_stand) {
        // The flows that the pivots leave have the rounding of all of those.
        let mut rounded = instance.rounded();
        let mut settled = gains::settle(
            &mut rounded,
            state.clone(),
            gains::Pseudoforest::topped_at_cycles,
            monitor.watch,
        )?;
        let potentials = safe_potentials(
            network,
            Costs::Given,
            &mut rounded,
            &mut settled,
            potentials.clone(),
            monitor.watch,
        );
        if let Some(best) = optimum(network, &rounded, &settled, &potentials) {
            return Ok(InFloats::Answer(Outcome::Optimal(best)));
        }
    }
    monitor.watch.stage.set(Stage::Finishing);
    // Hulls in rationals would take far longer to build than the few pivots that are left.
    let rule = (!matches!(end, End::Stopped)).then_some(Rule::Block);
    Ok(InFloats::Start(Start { state, rule }))
}

/// If the default rule loses its way, it goes on once more with the bounds loosened.
fn pivot_to_an_end(
    network: &Network,
    instance: &GainInstance<Number>,
    rounded: &mut GainInstance<f64>,
    state: Vec<State>,
    monitor: &mut Monitor,
) -> Result<(End<f64>, BasicSolution<f64>), Error> {
    let (end, last) = gains::phases(network, rounded, state, monitor.rule, monitor)?;
    if !matches!(end, End::Lost) || monitor.options.rule != Rule::Auto {
        return Ok((end, last));
    }
    let least = Some(network.least_amount().to_f64_roughly()).filter(|least| least.is_normal());
    *rounded = instance.rounded().loosened(HAIR * least.unwrap_or(1.0));
    gains::phases(network, rounded, last.state, monitor.rule, monitor)
}

/// The answer of a basis, with each flow within its exact bounds; `None` if a number is not finite.
fn optimum(
    network: &Network,
    instance: &GainInstance<f64>,
    solution: &BasicSolution<f64>,
    potentials: &[f64],
) -> Option<Optimal> {
    let flow = network.arcs().zip(&solution.state).zip(&solution.flow).map(
        |(((_, arc), state), &above)| match state {
            State::Upper => arc.capacity,
            State::Tree if above > 0.0 => {
                let flow = Number::from_binary(arc.lower.to_f64_roughly() + above)?.max(arc.lower);
                Some(arc.capacity.into_iter().fold(flow, Number::min))
            }
            _ => Some(arc.lower),
        },
    );
    let flow: Values<ArcId> = flow.collect::<Option<_>>()?;
    let terms = flow.iter().zip(&instance.cost).map(|(flow, cost)| flow.to_f64_roughly() * cost);
    let objective = Number::from_binary(accurate_sum(terms))?;
    let potential = |node| Number::from_binary(potentials[instance.image(network, node) as usize]);
    let potentials = (0..network.node_count()).map(potential).collect::<Option<_>>()?;
    Some(Optimal { objective, flow, potentials, basis: Basis::new(network, &solution.state) })
}
