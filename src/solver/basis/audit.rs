//! The hook by which a pivot loop hands snapshots to `clusterflow-invariants`. When checks are off
//! there is no `Audit`, and a loop pays one branch per pivot.

use clusterflow_invariants::basis::{self, Checked};
use clusterflow_invariants::clustering::{self, Clustering};
use clusterflow_invariants::{self as invariants, Exact, Violation, pivot, scaling};

use super::instance::{BasicSolution, Instance};
use crate::model::{Int, State};
use crate::solver::control::film::{Camera, Clusters, Why};
use crate::solver::control::{Monitor, Move};

/// What a basis has to be.
pub enum Method<'a, N> {
    Primal,
    Dual,
    /// Dual, with a guide flow that leaves these excesses. None is negative, unless their window is centred.
    Scaling {
        excess: &'a [N],
        is_centred: bool,
    },
}

/// What a rule promises of a pivot.
#[derive(Clone, Copy)]
pub enum Promise<'a> {
    /// Primal, and the best of all arcs.
    Dantzig,
    /// Primal, and the one that lowers the cost most.
    Greedy,
    /// Primal, and as good as any of these.
    BestOf(&'a [usize]),
    /// Dual, on the arc furthest out of bounds.
    MostInfeasible,
    /// Dual, on the first arc out of bounds.
    Bland,
    /// Dual, on the bad arc nearest this node, as if that were the root.
    BadArcNearest(usize),
}

impl Promise<'_> {
    fn why(self) -> Why {
        match self {
            Promise::Dantzig => Why::Cheapest,
            Promise::Greedy => Why::Greediest,
            Promise::BestOf(_) => Why::BestOfBlock,
            Promise::MostInfeasible => Why::MostInfeasible,
            Promise::Bland => Why::FirstInfeasible,
            Promise::BadArcNearest(_) => Why::BadArc,
        }
    }
}

/// Follows one instance from basis to basis.
pub struct Audit {
    network: invariants::Network,
    root: usize,
    first_artificial: usize,
    pub current: Checked,
    camera: Option<Camera>,
}

pub fn exact<N: Int>(value: &N) -> Exact {
    value.to_number().to_exact()
}

pub fn exact_all<N: Int>(values: &[N]) -> Vec<Exact> {
    values.iter().map(exact).collect()
}

impl Audit {
    /// Checks the first basis, if checks are on.
    pub fn start<N: Int>(
        instance: &Instance<N>,
        solution: &BasicSolution<N>,
        method: &Method<N>,
        monitor: &Monitor,
    ) -> Result<Option<Audit>, Violation> {
        if !monitor.options.check_invariants {
            return Ok(None);
        }
        let arcs = instance.ends.iter().zip(&instance.capacity).zip(&instance.cost);
        let arcs = arcs.map(|((&[from, to], capacity), cost)| {
            let capacity = (!instance.is_unlimited(capacity)).then(|| exact(capacity));
            invariants::Arc::new(from as usize, to as usize, Exact::ZERO, capacity, exact(cost))
        });
        let network = invariants::Network::new(exact_all(&instance.supply), arcs.collect());
        let (root, first_artificial) = (instance.root as usize, instance.real);
        let first = snapshot(root, first_artificial, solution);
        let camera = monitor.camera(&network, instance.names.as_ref());
        camera.iter().for_each(|camera| camera.shoot(&first));
        let current = monitor.stamped(judge(&network, first, method))?;
        Ok(Some(Audit { network, root, first_artificial, current, camera }))
    }

    /// Checks the next basis. Returns the one before it.
    pub fn advance<N: Int>(
        &mut self,
        solution: &BasicSolution<N>,
        method: &Method<N>,
    ) -> Result<Checked, Violation> {
        let next = snapshot(self.root, self.first_artificial, solution);
        self.camera.iter().for_each(|camera| camera.shoot(&next));
        Ok(std::mem::replace(&mut self.current, judge(&self.network, next, method)?))
    }

    /// Checks a pivot, and the basis that it led to.
    pub fn pivot<N: Int>(
        &mut self,
        solution: &BasicSolution<N>,
        method: &Method<N>,
        made: &Move<N>,
        promise: Promise,
    ) -> Result<(), Violation> {
        let (before, after) = (&self.advance(solution, method)?, &self.current);
        let made = &shown_pivot(made, exact);
        if let Some(camera) = &self.camera {
            camera.note(|still| still.led_by = Some((made.clone(), promise.why())));
        }
        match method {
            Method::Primal => pivot::primal(before, after, made)?,
            Method::Dual | Method::Scaling { .. } => pivot::dual(before, after, made)?,
        }
        match promise {
            Promise::Dantzig => pivot::unbeaten(before, made, 0..self.network.arcs.len()),
            Promise::Greedy => pivot::greediest(before, made),
            Promise::BestOf(priced) => pivot::least_score(before, made, priced.iter().copied()),
            Promise::MostInfeasible => pivot::most_infeasible(before, made),
            Promise::Bland => pivot::first_infeasible(before, made),
            Promise::BadArcNearest(node) => scaling::nearest_bad_arc(before, made, node),
        }
    }

    /// Checks a clustering, and that it is of the current basis.
    pub fn clustering(&self, snapshot: Option<Clustering>) -> Result<(), Violation> {
        let Some(snapshot) = snapshot else { return Ok(()) };
        clustering::check(&snapshot)?;
        clustering::expands(&snapshot, &self.current)?;
        if let Some(camera) = &self.camera {
            camera.note(|still| still.clusters = Some(Clusters::Levels(snapshot)));
        }
        Ok(())
    }
}

fn snapshot<N: Int>(
    root: usize,
    first_artificial: usize,
    solution: &BasicSolution<N>,
) -> basis::Basis {
    basis::Basis {
        root,
        first_artificial,
        states: states(&solution.state),
        flow: exact_all(&solution.flow),
    }
}

pub fn shown_pivot<N>(made: &Move<N>, exact: fn(&N) -> Exact) -> pivot::Pivot {
    let (score, amount) = (exact(&made.reduced_cost), exact(&made.amount));
    pivot::Pivot { entering: made.entering, leaving: made.leaving, score, amount }
}

pub fn states(states: &[State]) -> Vec<basis::State> {
    let translate = |state: &State| match state {
        State::Tree => basis::State::Tree,
        State::Lower => basis::State::Lower,
        State::Upper => basis::State::Upper,
    };
    states.iter().map(translate).collect()
}

fn judge<N: Int>(
    network: &invariants::Network,
    basis: basis::Basis,
    method: &Method<N>,
) -> Result<Checked, Violation> {
    match method {
        Method::Primal => basis::primal(network, basis),
        Method::Dual => basis::dual(network, basis),
        Method::Scaling { excess, is_centred } => {
            let check = if *is_centred { scaling::signed_guide } else { scaling::guide };
            check(network, basis, &exact_all(excess))
        }
    }
}
