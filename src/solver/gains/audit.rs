//! Hands snapshots of a pseudoforest basis to `clusterflow-invariants`. Checked runs are exact.

use clusterflow_invariants::gains::{self, Checked};
use clusterflow_invariants::{self as invariants, Exact, Violation, basis};

use super::engine::{Choice, Engine};
use super::instance::GainInstance;
use crate::model::{Number, Real};
use crate::solver::basis::{BasicSolution, shown_pivot, states};
use crate::solver::control::film::{Camera, Clusters, Why};
use crate::solver::control::{Monitor, Move};

pub struct Audit {
    network: invariants::Network,
    first_artificial: usize,
    pub current: Checked,
    camera: Option<Camera>,
}

pub fn exact<F: Real>(value: &F) -> Exact {
    value.exact().to_exact()
}

impl Audit {
    /// Checks the first basis, if checks are on.
    pub fn start<F: Real>(
        instance: &GainInstance<F>,
        solution: &BasicSolution<F>,
        monitor: &Monitor,
    ) -> Result<Option<Audit>, Violation> {
        if !monitor.options.check_invariants {
            return Ok(None);
        }
        let arc = |arc: usize| {
            let ([from, to], capacity) =
                (instance.ends[arc], instance.capacity[arc].as_ref().map(exact));
            invariants::Arc::new(
                from as usize,
                to as usize,
                Exact::ZERO,
                capacity,
                exact(&instance.cost[arc]),
            )
            .with_gain(exact(&instance.gain[arc]))
        };
        let mut network = invariants::Network::new(
            instance.supply.iter().map(exact).collect(),
            (0..instance.arcs()).map(arc).collect(),
        );
        network.free.push(instance.ground as usize);
        let camera = monitor.camera(&network, None);
        let current = monitor.stamped(judge(&network, instance.real, solution, camera.as_ref()))?;
        Ok(Some(Audit { network, first_artificial: instance.real, current, camera }))
    }

    pub fn film_partition<F>(&self, engine: &dyn Engine<F>) {
        if let Some(camera) = &self.camera {
            camera.note(|still| still.clusters = engine.partition().map(Clusters::Partition));
        }
    }

    /// Checks a pivot, and the basis that it led to.
    pub fn pivot<F: Real>(
        &mut self,
        solution: &BasicSolution<F>,
        made: &Move<Number>,
        choice: Choice,
    ) -> Result<(), Violation> {
        let before = std::mem::replace(
            &mut self.current,
            judge(&self.network, self.first_artificial, solution, self.camera.as_ref())?,
        );
        let made = shown_pivot(made, exact);
        if let Some(camera) = &self.camera {
            camera.note(|still| still.led_by = Some((made.clone(), why(choice))));
        }
        gains::primal(&before, &self.current, &made)?;
        match choice {
            Choice::Greedy => gains::greediest(&before, &made),
            Choice::Bland => gains::bland(&before, &made),
            // The engine has verified these, since it knows what was priced and how.
            Choice::Block | Choice::Dantzig | Choice::Planar => Ok(()),
        }
    }
}

fn why(choice: Choice) -> Why {
    match choice {
        Choice::Block => Why::BestOfBlock,
        Choice::Dantzig => Why::Cheapest,
        Choice::Planar => Why::CheapestAtReference,
        Choice::Greedy => Why::Greediest,
        Choice::Bland => Why::FirstImproving,
    }
}

fn judge<F: Real>(
    network: &invariants::Network,
    first_artificial: usize,
    solution: &BasicSolution<F>,
    camera: Option<&Camera>,
) -> Result<Checked, Violation> {
    let (root, flow) = (network.supplies.len() - 1, solution.flow.iter().map(exact).collect());
    let basis = basis::Basis { root, first_artificial, states: states(&solution.state), flow };
    camera.iter().for_each(|camera| camera.shoot(&basis));
    gains::basis(network, basis)
}
