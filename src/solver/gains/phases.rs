//! The phases of a solve with gains, which differ in what the artificial arcs cost.

use super::instance::GainInstance;
use super::pseudoforest::{Pseudoforest, settle};
use super::simplex::{self, End};
use crate::model::{Error, Network, Real, State};
use crate::solver::basis::BasicSolution;
use crate::solver::control::{Monitor, Rule};

/// Solves from whatever of `state` makes a basis. The artificial arcs that it needs first cost very
/// much, which nearly always empties them. If not, a phase in which only they cost anything decides.
pub fn phases<F: Real>(
    network: &Network,
    instance: &mut GainInstance<F>,
    state: Vec<State>,
    rule: Rule,
    monitor: &mut Monitor,
) -> Result<(End<F>, BasicSolution<F>), Error> {
    let mut solution = settle(instance, state, Pseudoforest::new, monitor.watch)?;
    let real = instance.real;
    let in_use =
        |solution: &BasicSolution<F>| solution.flow[real..].iter().any(|flow| *flow > F::ZERO);
    let mut run = |instance: &mut GainInstance<F>, solution: &mut BasicSolution<F>, price: F| {
        instance.price_artificial_arcs(&solution.flow, &price);
        monitor.begin(
            network,
            instance
                .cost
                .iter()
                .zip(&solution.flow)
                .map(|(cost, flow)| [cost, flow].map(F::approximate)),
        );
        simplex::run(instance, solution, rule, monitor)
    };
    if in_use(&solution) {
        let price = instance.high_price();
        if let end @ (End::Stopped | End::Lost) = run(instance, &mut solution, price)? {
            return Ok((end, solution));
        }
    }
    if in_use(&solution) {
        let zeros = vec![F::ZERO; instance.arcs()];
        let cost = std::mem::replace(&mut instance.cost, zeros);
        match run(instance, &mut solution, F::ONE)? {
            End::Optimal(potentials) if in_use(&solution) => {
                return Ok((End::Infeasible(potentials), solution));
            }
            End::Optimal(_) => instance.cost = cost,
            end => return Ok((end, solution)),
        }
    }
    Ok((run(instance, &mut solution, F::ZERO)?, solution))
}
