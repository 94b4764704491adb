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
mod engine;
mod phases;
mod plain;
mod problem;
mod pseudoforest;
mod simplex;

use clusterflow_invariants::{Place, Property, Violation};

use crate::model::{
    Basis, Error, Infeasible, Network, NodeId, Number, Optimal, Outcome, State, Stopped, Unbounded,
    Values,
};
use crate::solver::basis::Point;
use crate::solver::control::{Monitor, Rule, Watch};
use plain::Plain;

pub use phases::phases;
pub use problem::Problem;
pub use simplex::End;

/// Where the exact pivots begin.
pub struct Start {
    /// Per arc. They need not make a basis.
    pub state: Vec<State>,
    /// `None` if the solve has been stopped already.
    pub rule: Option<Rule>,
}

/// Pivots to the end in exact numbers, and reads off the outcome.
pub fn finish(
    network: &Network,
    mut problem: Problem<Number>,
    Start { state, rule }: Start,
    monitor: &mut Monitor,
) -> Result<Outcome, Error> {
    let stopped = |state: &[State]| Outcome::Stopped(Stopped { basis: Basis::new(network, state) });
    let Some(rule) = rule else { return Ok(stopped(&state)) };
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solver::control::{Options, Stage};

    #[test]
    fn an_exact_run_that_is_lost_is_a_failed_check() {
        let (network, options) = (Network::new(), Options::new());
        let (problem, watch) = (Problem::new(&network), Watch::start(&options, Stage::Finishing));
        let mut point = Point { state: vec![], flow: vec![] };
        let ended = outcome(&network, &problem, &mut point, End::Lost, &watch);
        assert!(matches!(ended, Err(Error::Check(_))));
    }
}
