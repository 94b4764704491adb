//! The guess for a large sparse network: one phase of cost scaling.
//!
//! A single phase, with an ε far below a typical cost, gives a feasible flow and nearly the right prices. That
//! leaves a tenth of the pivots or fewer, and those cost less than further phases would. So costs are rounded
//! (`short_costs`), the flow is balanced (`refine`), and a tree is grown for it (`crossover`).
//!
//! Costs are *tilted* if they are mostly differences of potentials. Then what sets good arcs apart from bad ones is
//! rounded away. The phase's prices show that, and it begins again with the tilt taken out (`level`).
//!
//! Costs of many scales need a phase for each (`descent`).

mod descent;
mod level;
mod refine;
mod short_costs;

use super::crossover::crossover;
use super::forest::FirstBasis;
use super::max_flow::route;
use super::primal_dual::PrimalDual;
use crate::model::{Error, Int};
use crate::solver::basis::Instance;
use crate::solver::control::{Guess, Monitor};
use level::level;
use refine::{Refined, Refinement};
use short_costs::{ShortCosts, Start};

/// After this many passes over the network, ε grows by so many bits.
const FINE_PASSES: u64 = 24;
const COARSER_BITS: u32 = 4;

/// From then on it doubles after this many, and so many times. Then the pivots get what there is.
const COARSE_PASSES: u64 = 150;
const DOUBLINGS: usize = 5;

/// The tilt from which levelling is tried. A phase that ends in its fine passes leaves few pivots on a slight one.
const SLIGHT: f64 = 1.5;
const STEEP: f64 = 16.0;

/// How far the flow is thought to have to go.
#[derive(Clone, Copy, PartialEq)]
pub enum Way {
    Unknown,
    Long,
}

/// `None` if unlimited arcs of negative cost stand in the way, there is no room for it, or the costs have many scales and
/// pivots are the quicker way through those.
pub fn scaling<N: Int>(
    instance: &Instance<N>,
    way: Way,
    monitor: &mut Monitor,
) -> Result<Option<FirstBasis>, Error> {
    if !PrimalDual::fits(instance) {
        return Ok(None);
    }
    let rounding = ShortCosts::new(instance);
    if rounding.has_many_scales() {
        return through_many_scales(instance, rounding, monitor);
    }
    let Some(start) = Start::under(&rounding) else { return Ok(None) };
    monitor.guess = Guess::CostScaling;
    let mut flow = start.flow(instance);
    let mut unlevelled = Some(rounding);
    let refined = loop {
        match balance(&mut flow, way, &mut unlevelled, monitor)? {
            Phase::Ended(refined) => break refined,
            Phase::Tilted(start) => {
                monitor.work.guess_steps += flow.steps;
                drop(flow);
                flow = start.flow(instance);
            }
        }
    };
    as_basis(instance, flow, refined, monitor).map(Some)
}

fn through_many_scales<N: Int>(
    instance: &Instance<N>,
    rounding: ShortCosts<N>,
    monitor: &mut Monitor,
) -> Result<Option<FirstBasis>, Error> {
    let Some(mut flow) = descent::start(instance, rounding, monitor.options) else {
        return Ok(None);
    };
    monitor.guess = Guess::CostScaling;
    let refined = match stranded(&mut flow, monitor)? {
        Some(inside) => Refined::Stranded(inside),
        None => descent::descend(&mut flow, &instance.most_flow, monitor.watch)?,
    };
    as_basis(instance, flow, refined, monitor).map(Some)
}

fn as_basis<N: Int>(
    instance: &Instance<N>,
    mut flow: PrimalDual<N>,
    refined: Refined,
    monitor: &mut Monitor,
) -> Result<FirstBasis, Error> {
    let guess = match refined {
        Refined::Stranded(inside) if instance.is_closed(&inside) => FirstBasis::Overfull(inside),
        _ => FirstBasis::Primal(crossover(instance, &mut flow, monitor.watch)?),
    };
    monitor.work.guess_steps += flow.steps;
    Ok(guess)
}

enum Phase {
    Ended(Refined),
    /// It should begin again from here.
    Tilted(Start),
}

/// `unlevelled` has the phase's rounding, unless levelling has been tried.
fn balance<N: Int>(
    flow: &mut PrimalDual<N>,
    way: Way,
    unlevelled: &mut Option<ShortCosts<N>>,
    monitor: &mut Monitor,
) -> Result<Phase, Error> {
    let watch = monitor.watch;
    let mut levelled = |flow: &mut PrimalDual<N>, refined: &Refined, least_tilt: f64| {
        let is_stranded = matches!(refined, Refined::Stranded(_));
        let tilted =
            unlevelled.take_if(|each| !is_stranded && each.tilt(&flow.prices) > least_tilt);
        tilted.map_or(Ok(None), |rounding| level(&rounding, flow, watch))
    };
    let mut refinement = Refinement::new(flow);
    let mut refined = match way {
        Way::Unknown => refinement.run(FINE_PASSES, watch)?,
        Way::Long => {
            refinement.coarsen(1);
            Refined::OverBudget
        }
    };
    let least_tilt = if let Refined::Balanced = refined { STEEP } else { SLIGHT };
    if let Some(start) = levelled(refinement.flow, &refined, least_tilt)? {
        return Ok(Phase::Tilted(start));
    }
    // The rest is long work, beside which a maximum flow costs little.
    if matches!(refined, Refined::OverBudget)
        && let Some(inside) = stranded(refinement.flow, monitor)?
    {
        return Ok(Phase::Ended(Refined::Stranded(inside)));
    }
    for bits in [COARSER_BITS].into_iter().chain([1; DOUBLINGS]) {
        if let Refined::OverBudget = refined {
            refinement.coarsen(bits);
            refined = refinement.run(COARSE_PASSES, watch)?;
        }
    }
    Ok(levelled(flow, &refined, least_tilt)?.map_or(Phase::Ended(refined), Phase::Tilted))
}

/// The nodes that a maximum flow cuts off from the deficits, if it leaves excess there. The flow stays as it was.
fn stranded<N: Int>(
    flow: &mut PrimalDual<N>,
    monitor: &mut Monitor,
) -> Result<Option<Vec<bool>>, Error> {
    let rooms = flow.residual.rooms();
    let inside = route(&mut flow.residual, &mut flow.excess.clone(), monitor)?;
    flow.residual.restore(&rooms);
    Ok(inside)
}
