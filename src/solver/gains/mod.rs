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
mod instance;
mod phases;
mod plain;
mod pseudoforest;
mod simplex;

use clusterflow_invariants::{Place, Property, Violation};

use crate::model::{
    Basis, Error, Infeasible, Network, NodeId, Number, Optimal, Outcome, State, Stopped, Unbounded,
    Values,
};
use crate::solver::basis::BasicSolution;
use crate::solver::control::{Monitor, Rule, Watch};
use engine::Engine;
use plain::PlainPseudoforest;

pub use instance::GainInstance;
pub use phases::phases;
pub use pseudoforest::{Pseudoforest, basic_flow, settle};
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
    mut instance: GainInstance<Number>,
    Start { state, rule }: Start,
    monitor: &mut Monitor,
) -> Result<Outcome, Error> {
    let stopped = |state: &[State]| Outcome::Stopped(Stopped { basis: Basis::new(network, state) });
    let Some(rule) = rule else { return Ok(stopped(&state)) };
    let guessed = monitor.pivots;
    let ended = phases(network, &mut instance, state.clone(), rule, monitor);
    monitor.work.exact_pivots = monitor.pivots - guessed;
    monitor.work.exact_rounds += 1;
    let (end, mut solution) = match ended {
        Err(Error::Stopped) => return Ok(stopped(&state)),
        ended => ended?,
    };
    match outcome(network, &instance, &mut solution, end, monitor.watch) {
        Err(Error::Stopped) => Ok(stopped(&solution.state)),
        outcome => outcome,
    }
}

/// Per node: the potential under which each basic arc has no reduced cost.
pub fn potentials(
    instance: &GainInstance<f64>,
    solution: &mut BasicSolution<f64>,
    watch: &Watch,
) -> Vec<f64> {
    PlainPseudoforest::new(instance, solution, false, watch).potentials()
}

/// Reads the outcome off the last exact basis.
fn outcome(
    network: &Network,
    instance: &GainInstance<Number>,
    solution: &mut BasicSolution<Number>,
    end: End<Number>,
    watch: &Watch,
) -> Result<Outcome, Error> {
    let basis = Basis::new(network, &solution.state);
    let unshifted = solution.flow.iter().zip(network.lower.iter());
    let flow = unshifted.map(|(flow, lower)| watch.poll().map(|()| flow + &lower));
    let flow: Values<_> = flow.collect::<Result<_, _>>()?;
    let per_node = |potentials: Vec<Number>| -> Values<NodeId> {
        (0..network.node_count())
            .map(|node| &potentials[instance.image(network, node) as usize])
            .collect()
    };
    Ok(match end {
        End::Optimal(potentials) => {
            let carried = flow
                .iter()
                .enumerate()
                .filter(|(arc, flow)| *flow != 0 && instance.cost[*arc] != 0);
            let terms = carried.map(|(arc, flow)| &flow * &instance.cost[arc]);
            let objective = Number::try_sum(terms, || watch.poll())?;
            Outcome::Optimal(Optimal { objective, flow, potentials: per_node(potentials), basis })
        }
        // By duality, the first phase's potentials are a Farkas vector, and its optimum the shortfall.
        End::Infeasible(potentials) => Outcome::Infeasible(Infeasible {
            multipliers: per_node(potentials.iter().map(|potential| -potential).collect()),
            shortfall: Number::try_sum(solution.flow[instance.real..].iter().cloned(), || {
                watch.poll()
            })?,
        }),
        End::Ray(entering) => {
            let direction =
                PlainPseudoforest::new(instance, solution, false, watch).direction(entering);
            watch.poll()?;
            let ray = direction.into_iter().take(instance.real).collect();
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
        let (instance, watch) =
            (GainInstance::new(&network), Watch::start(&options, Stage::Finishing));
        let mut solution = BasicSolution { state: vec![], flow: vec![] };
        let ended = outcome(&network, &instance, &mut solution, End::Lost, &watch);
        assert!(matches!(ended, Err(Error::Check(_))));
    }
}
