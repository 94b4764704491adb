//! The guess for a large sparse network: one phase of cost scaling.
//!
//! A single phase, with an ε far below a typical cost, gives a feasible flow and nearly the right prices. That
//! leaves a tenth of the pivots or fewer, and those cost less than further phases would. So costs are rounded
//! (`priced`), the flow is balanced (`refine`) and made basic (`untangle`), and a tree is grown for it (`crossover`).

mod crossover;
mod priced;
mod refine;
mod untangle;

use super::forest::FirstBasis;
use super::residual::Capacitated;
use crate::model::{Error, Int, memory};
use crate::solver::basis::Instance;
use crate::solver::control::{Guess, Monitor};
use priced::Priced;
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
    let bytes =
        Capacitated::of(instance).residual_bytes() + 12 * instance.real + 64 * instance.nodes();
    if memory::ensure(bytes as u64, String::new).is_err() {
        return Ok(None);
    }
    let fineness = FINE * (instance.nodes() as f64 / LARGE).sqrt().max(1.0);
    let Some(mut flow) = Priced::new(instance, fineness) else { return Ok(None) };
    monitor.guess = Guess::CostScaling;
    let guess = match balance(&mut flow, way, monitor)? {
        Refined::Stranded(inside) if is_closed(instance, &inside) => FirstBasis::Overfull(inside),
        _ => {
            untangle::untangle(&mut flow, monitor.watch)?;
            FirstBasis::Primal(crossover::crossover(instance, &flow, monitor.watch)?)
        }
    };
    monitor.work.guess_steps += flow.steps;
    Ok(Some(guess))
}

fn balance<N: Int>(flow: &mut Priced<N>, way: Way, monitor: &Monitor) -> Result<Refined, Error> {
    let mut refinement = Refinement::new(flow);
    let mut refined = match way {
        Way::Unknown => refinement.run(FINE_PASSES, monitor.watch)?,
        Way::Long => {
            refinement.coarsen(1);
            Refined::OverBudget
        }
    };
    for bits in [COARSER_BITS].into_iter().chain([1; DOUBLINGS]) {
        if let Refined::OverBudget = refined {
            refinement.coarsen(bits);
            refined = refinement.run(COARSE_PASSES, monitor.watch)?;
        }
    }
    Ok(refined)
}

/// Whether no unlimited arc leaves a set. The refinement takes such an arc to have a vast capacity.
fn is_closed<N: Int>(instance: &Instance<N>, inside: &[bool]) -> bool {
    let leaves =
        |&arc: &usize| instance.ends[arc].map(|node| inside[node as usize]) == [true, false];
    !(0..instance.real).filter(leaves).any(|arc| instance.is_unlimited(&instance.capacity[arc]))
}
