//! The phases of a solve with gains, which differ in what the artificial arcs cost.

use super::problem::Problem;
use super::pseudoforest;
use super::simplex::{self, End};
use crate::model::{Error, Network, Real, State};
use crate::solver::basis::Point;
use crate::solver::control::{Monitor, Rule};

/// Solves from whatever of `state` makes a basis. The artificial arcs that it needs first cost very
/// much, which nearly always empties them. If not, a phase in which only they cost anything decides.
pub fn phases<F: Real>(
    network: &Network,
    problem: &mut Problem<F>,
    state: Vec<State>,
    rule: Rule,
    monitor: &mut Monitor,
) -> Result<(End<F>, Point<F>), Error> {
    let mut point = pseudoforest::settle(problem, state, monitor.watch)?;
    let real = problem.real;
    let in_use = |point: &Point<F>| point.flow[real..].iter().any(|flow| *flow > F::ZERO);
    let mut run = |problem: &mut Problem<F>, point: &mut Point<F>, price: F| {
        problem.price_artificial_arcs(&point.flow, &price);
        monitor.begin(
            network,
            problem
                .cost
                .iter()
                .zip(&point.flow)
                .map(|(cost, flow)| [cost, flow].map(F::approximate)),
        );
        simplex::run(problem, point, rule, monitor)
    };
    if in_use(&point) {
        let price = problem.high_price();
        if let end @ (End::Stopped | End::Lost) = run(problem, &mut point, price)? {
            return Ok((end, point));
        }
    }
    if in_use(&point) {
        let zeros = vec![F::ZERO; problem.arcs()];
        let cost = std::mem::replace(&mut problem.cost, zeros);
        match run(problem, &mut point, F::ONE)? {
            End::Optimal(potentials) if in_use(&point) => {
                return Ok((End::Infeasible(potentials), point));
            }
            End::Optimal(_) => problem.cost = cost,
            end => return Ok((end, point)),
        }
    }
    Ok((run(problem, &mut point, F::ZERO)?, point))
}
