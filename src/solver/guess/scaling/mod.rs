//! The guess for a large sparse network: one phase of cost scaling.
//!
//! A single phase, with an ε far below a typical cost, gives a feasible flow and nearly the right prices. That
//! leaves a tenth of the pivots or fewer, and those cost less than further phases would. So costs are rounded
//! (`rounding`), the flow is balanced (`refine`), and a tree is grown for it (`crossover`).

mod refine;
mod rounding;

use super::crossover::crossover;
use super::forest::FirstBasis;
use super::max_flow::route;
use super::priced::Priced;
use crate::model::{Error, Int};
use crate::solver::basis::Instance;
use crate::solver::control::{Guess, Monitor};
use refine::{Refined, Refinement};

/// With fewer nodes, block search alone is as fast.
const LEAST_NODES: usize = 1 << 12;

/// With this many arcs for each node, it is faster, since it leaves most of them aside.
const DENSE: usize = 32;

/// A pivot costs more in a larger network. So beyond this many nodes, ε shrinks with the root of their count.
const LARGE: f64 = 65536.0;

/// A typical cost is at first this many times ε. That suits a flow that has little way to go.
const FINE: f64 = 32.0;

/// After this many passes over the network, ε grows by so many bits.
const FINE_PASSES: u64 = 24;
const COARSER_BITS: u32 = 4;

/// From then on it doubles after this many, and so many times. Then the pivots get what there is.
const COARSE_PASSES: u64 = 150;
const DOUBLINGS: usize = 5;

/// How far the flow is thought to have to go.
#[derive(Clone, Copy, PartialEq)]
pub enum Way {
    Unknown,
    Long,
}

pub fn suits<N: Int>(instance: &Instance<N>, monitor: &Monitor) -> bool {
    let is_large = instance.nodes() >= LEAST_NODES && instance.real / instance.nodes() < DENSE;
    monitor.is_free_to_guess() && (is_large || monitor.options.always_scales)
}

/// `None` if unlimited arcs of negative cost stand in the way, or there is no room for it.
pub fn scaling<N: Int>(
    instance: &Instance<N>,
    way: Way,
    monitor: &mut Monitor,
) -> Result<Option<FirstBasis>, Error> {
    if !Priced::fits(instance) {
        return Ok(None);
    }
    let Some(mut flow) = first_flow(instance) else { return Ok(None) };
    monitor.guess = Guess::CostScaling;
    let guess = match balance(&mut flow, way, monitor)? {
        Refined::Stranded(inside) if instance.is_closed(&inside) => FirstBasis::Overfull(inside),
        _ => FirstBasis::Primal(crossover(instance, &mut flow, monitor.watch)?),
    };
    monitor.work.guess_steps += flow.steps;
    Ok(Some(guess))
}

/// The flow that fills just the arcs of negative reduced cost. `None` if one of those is unlimited.
fn first_flow<N: Int>(instance: &Instance<N>) -> Option<Priced<N>> {
    let fineness = FINE * (instance.nodes() as f64 / LARGE).sqrt().max(1.0);
    let costs = rounding::rounded(instance, fineness);
    let prices = rounding::first_prices(instance, &costs)?;
    let mut flow = Priced::new(instance, &costs, prices);
    if costs.iter().any(|&cost| cost < 0) {
        flow.fill_negative_darts();
    }
    Some(flow)
}

fn balance<N: Int>(
    flow: &mut Priced<N>,
    way: Way,
    monitor: &mut Monitor,
) -> Result<Refined, Error> {
    let mut refinement = Refinement::new(flow);
    let mut refined = match way {
        Way::Unknown => refinement.run(FINE_PASSES, monitor.watch)?,
        Way::Long => {
            refinement.coarsen(1);
            Refined::OverBudget
        }
    };
    // The rest is long work, beside which a maximum flow costs little.
    if matches!(refined, Refined::OverBudget)
        && let Some(inside) = stranded(refinement.flow, monitor)?
    {
        return Ok(Refined::Stranded(inside));
    }
    for bits in [COARSER_BITS].into_iter().chain([1; DOUBLINGS]) {
        if let Refined::OverBudget = refined {
            refinement.coarsen(bits);
            refined = refinement.run(COARSE_PASSES, monitor.watch)?;
        }
    }
    Ok(refined)
}

/// The nodes that a maximum flow cuts off from the deficits, if it leaves excess there. The flow stays as it was.
fn stranded<N: Int>(
    flow: &mut Priced<N>,
    monitor: &mut Monitor,
) -> Result<Option<Vec<bool>>, Error> {
    let rooms = flow.residual.rooms();
    let inside = route(&mut flow.residual, &mut flow.excess.clone(), monitor)?;
    flow.residual.restore(&rooms);
    Ok(inside)
}
