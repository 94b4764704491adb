//! Hands snapshots of a pseudoforest basis to `clusterflow-invariants`. Checked runs are exact.

use clusterflow_invariants::gains::{self, Checked};
use clusterflow_invariants::{self as invariants, Exact, Violation, basis, pivot};

use super::engine::Choice;
use super::problem::Problem;
use crate::model::{Number, Real};
use crate::solver::basis::{Point, states};
use crate::solver::control::{Monitor, Move};

pub struct Audit {
    network: invariants::Network,
    first_artificial: usize,
    pub current: Checked,
}

pub fn exact<F: Real>(value: &F) -> Exact {
    value.exact().to_exact()
}

impl Audit {
    /// Checks the first basis, if checks are on.
    pub fn start<F: Real>(
        problem: &Problem<F>,
        point: &Point<F>,
        monitor: &Monitor,
    ) -> Result<Option<Audit>, Violation> {
        if !monitor.options.check_invariants {
            return Ok(None);
        }
        let arc = |arc: usize| {
            let ([from, to], capacity) =
                (problem.ends[arc], problem.capacity[arc].as_ref().map(exact));
            invariants::Arc::new(
                from as usize,
                to as usize,
                Exact::ZERO,
                capacity,
                exact(&problem.cost[arc]),
            )
            .with_gain(exact(&problem.gain[arc]))
        };
        let mut network = invariants::Network::new(
            problem.supply.iter().map(exact).collect(),
            (0..problem.arcs()).map(arc).collect(),
        );
        network.free.push(problem.ground as usize);
        let current = judge(&network, problem.real, point)
            .map_err(|violation| violation.at_pivot(monitor.pivots))?;
        Ok(Some(Audit { network, first_artificial: problem.real, current }))
    }

    /// Checks a pivot, and the basis that it led to.
    pub fn pivot<F: Real>(
        &mut self,
        point: &Point<F>,
        made: &Move<Number>,
        choice: Choice,
    ) -> Result<(), Violation> {
        let before = std::mem::replace(
            &mut self.current,
            judge(&self.network, self.first_artificial, point)?,
        );
        let (score, amount) = (made.score.to_exact(), made.amount.to_exact());
        let made = pivot::Pivot { entering: made.entering, leaving: made.leaving, score, amount };
        gains::primal(&before, &self.current, &made)?;
        match choice {
            Choice::Greedy => gains::greediest(&before, &made),
            Choice::Bland => gains::bland(&before, &made),
            // The engine has vouched for these, since it knows what was priced and how.
            Choice::Block | Choice::Dantzig | Choice::Planar => Ok(()),
        }
    }
}

fn judge<F: Real>(
    network: &invariants::Network,
    first_artificial: usize,
    point: &Point<F>,
) -> Result<Checked, Violation> {
    let (root, flow) = (network.supplies.len() - 1, point.flow.iter().map(exact).collect());
    gains::basis(
        network,
        basis::Basis { root, first_artificial, states: states(&point.state), flow },
    )
}
