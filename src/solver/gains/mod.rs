//! Section 6: the network simplex for generalized flow.
//!
//! All nodes with no balance are merged into one, the *ground*, whose potential is 0. Each other
//! node has an artificial arc to the ground. A basis is then a pseudoforest: one tree holds the
//! ground, and each other component has exactly one cycle, whose gain is not 1.
//!
//! The same code runs in `f64` and in exact rationals. Floating point goes first and only suggests a
//! basis. The exact run starts from that, mends what rounding got wrong, and gives the answer.
//!
//! **It cannot cycle.** If exact pivots that move no flow ever return to a basis, Bland's rule takes
//! over until one moves some. The floating-point run ends after a set number of pivots in any case.

mod audit;
mod clustered;
mod plain;
mod problem;
mod pseudoforest;
mod simplex;

use clusterflow_invariants::{Place, Property, Violation};

use super::Rule;
use super::instance::Point;
use super::monitor::Monitor;
use super::progress::Stage;
use super::watch::Watch;
use crate::model::{
    Basis, Error, Infeasible, Network, NodeId, Number, Optimal, Outcome, Real, State, Stopped,
    Unbounded, Values,
};
use plain::Plain;
use problem::Problem;
use simplex::End;

pub fn solve(network: &Network, monitor: &mut Monitor) -> Result<Outcome, Error> {
    let mut problem = Problem::new(network);
    let mut state = vec![State::Lower; problem.arcs()];
    if let Some(basis) = &monitor.options.warm_start {
        basis.fits(network)?;
        state[..basis.states.len()].copy_from_slice(&basis.states);
        basis.roots.iter().for_each(|&node| state[problem.real + node as usize] = State::Tree);
    }
    let mut rule = monitor.rule;
    let stopped = |state: &[State]| Outcome::Stopped(Stopped { basis: Basis::new(network, state) });
    if !monitor.options.check_invariants && !monitor.options.reference {
        let (end, point) = phases(network, &mut problem.rounded(), state, rule, monitor)?;
        state = point.state;
        if let End::Stopped = end {
            return Ok(stopped(&state));
        }
        // Hulls in rationals would take far longer to build than the few pivots that are left.
        rule = Rule::Block;
        monitor.watch.stage.set(Stage::Finishing);
    }
    let (end, mut point) = match phases(network, &mut problem, state.clone(), rule, monitor) {
        Err(Error::Stopped) => return Ok(stopped(&state)),
        ended => ended?,
    };
    match outcome(network, &problem, &mut point, end, monitor.watch) {
        Err(Error::Stopped) => Ok(stopped(&point.state)),
        outcome => outcome,
    }
}

/// Reads the outcome off the last exact basis.
fn outcome(
    network: &Network,
    problem: &Problem<Number>,
    point: &mut Point<Number>,
    end: End<Number>,
    watch: &Watch,
) -> Result<Outcome, Error> {
    let basis = Basis::new(network, &point.state);
    let unshifted = point.flow.iter().zip(network.lower.iter());
    let flow = unshifted.map(|(flow, lower)| watch.poll().map(|()| flow + &lower));
    let flow: Values<_> = flow.collect::<Result<_, _>>()?;
    let per_node = |potentials: Vec<Number>| -> Values<NodeId> {
        (0..network.node_count())
            .map(|node| &potentials[problem.image(network, node) as usize])
            .collect()
    };
    Ok(match end {
        End::Optimal(potentials) => {
            let carried =
                flow.iter().enumerate().filter(|(arc, flow)| *flow != 0 && problem.cost[*arc] != 0);
            let terms = carried.map(|(arc, flow)| &flow * &problem.cost[arc]);
            let objective = Number::try_sum(terms, || watch.poll())?;
            Outcome::Optimal(Optimal { objective, flow, potentials: per_node(potentials), basis })
        }
        // By duality, the first phase's potentials are a Farkas vector, and its optimum the shortfall.
        End::Infeasible(potentials) => Outcome::Infeasible(Infeasible {
            multipliers: per_node(potentials.iter().map(|potential| -potential).collect()),
            shortfall: Number::try_sum(point.flow[problem.real..].iter().cloned(), || {
                watch.poll()
            })?,
        }),
        End::Ray(entering) => {
            let direction = Plain::new(problem, point, false, watch).direction(entering);
            watch.poll()?;
            let ray = direction.into_iter().take(problem.real).collect();
            Outcome::Unbounded(Unbounded { flow, ray })
        }
        End::Stopped => Outcome::Stopped(Stopped { basis }),
        // Only rounding can spoil a pivot, so in exact numbers this is a defect.
        End::Lost => {
            let cause = "an exact pivot did not lead to a basis".to_owned();
            return Err(Violation::new(Property::Pseudoforest, Place::Whole, cause).into());
        }
    })
}

/// Solves from whatever of `state` makes a basis. The artificial arcs that it needs first cost very
/// much, which nearly always empties them. If not, a phase in which only they cost anything decides.
fn phases<F: Real>(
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solver::Options;

    #[test]
    fn an_exact_run_that_is_lost_is_a_failed_check() {
        let (network, options) = (Network::new(), Options::new());
        let (problem, watch) = (Problem::new(&network), Watch::start(&options, Stage::Finishing));
        let mut point = Point { state: vec![], flow: vec![] };
        let ended = outcome(&network, &problem, &mut point, End::Lost, &watch);
        assert!(matches!(ended, Err(Error::Check(_))));
    }
}
