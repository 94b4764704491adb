//! Cost scaling in several phases, for costs that are spread over many orders of magnitude.
//!
//! Cheap arcs join the nodes into small groups, within which pivots are quick. So the phases end at the scale at which those groups
//! merge into one. They pay only in a *compact* network, where every pivot above that scale moves a large part of the tree. On a grid,
//! they take three times as long as the pivots that they save.

use std::collections::VecDeque;
use std::mem::replace;

use super::refine::{Refined, Refinement};
use super::short_costs::{ShortCosts, Start};
use crate::model::{Error, Int};
use crate::solver::basis::Instance;
use crate::solver::control::{Options, Watch};
use crate::solver::guess::primal_dual::PrimalDual;
use crate::solver::guess::residual::Residual;
use crate::solver::select;

/// The groups have merged once there are so many cheap arcs for each node, or else this share of all.
const CHEAP_ARCS_PER_NODE: f64 = 2.3;
const MOST_CHEAP: f64 = 0.6;

/// There are so many phases before the last, and each has an ε of so many bits more than the next.
const EARLY_PHASES: u32 = 6;
const BITS_PER_PHASE: u32 = 3;

/// If a phase takes more passes over the network than this, the pivots get what there is.
const MOST_PASSES: u64 = 200;

/// A node with this many times the mean number of darts is a hub, which makes any network look compact.
const HUB: usize = 8;

/// `None` if pivots are the quicker way, or unlimited arcs of negative cost stand in the way.
pub fn start<N: Int>(
    instance: &Instance<N>,
    rounding: ShortCosts<N>,
    options: &Options,
) -> Option<PrimalDual<N>> {
    select::scales_in_phases(instance.nodes(), instance.real, options).then_some(())?;
    let cheap = CHEAP_ARCS_PER_NODE * instance.nodes() as f64 / instance.real as f64;
    let flow = Start::under(&rounding.with_typical(cheap.min(MOST_CHEAP)))?.flow(instance);
    (options.hooks.as_if_large || is_compact(&flow.residual)).then_some(flow)
}

/// A dart with more room than `most_flow` is unlimited.
pub fn descend<N: Int>(
    flow: &mut PrimalDual<N>,
    most_flow: &N,
    watch: &Watch,
) -> Result<Refined, Error> {
    for phase in (0..=EARLY_PHASES).rev() {
        lower_prices_along_unlimited(flow, most_flow, watch)?;
        flow.fill_negative_darts(most_flow);
        let mut refinement = Refinement::new(flow);
        refinement.coarsen(BITS_PER_PHASE * phase);
        match refinement.run(MOST_PASSES, watch)? {
            Refined::Balanced => {}
            unfinished => return Ok(unfinished),
        }
    }
    Ok(Refined::Balanced)
}

/// An unlimited dart cannot be filled. So its head's price falls until it is not negative, by Bellman and Ford's method.
fn lower_prices_along_unlimited<N: Int>(
    flow: &mut PrimalDual<N>,
    most_flow: &N,
    watch: &Watch,
) -> Result<(), Error> {
    let PrimalDual { residual, lengths, prices, steps, .. } = flow;
    let mut waiting: VecDeque<u32> = (0..residual.nodes() as u32).collect();
    let mut is_waiting = vec![true; residual.nodes()];
    let end = *steps + MOST_PASSES * lengths.len() as u64;
    while let Some(node) = waiting.pop_front().filter(|_| *steps < end) {
        if watch.is_over_after(1 + residual.places(node).len()) {
            watch.poll()?;
        }
        is_waiting[node as usize] = false;
        *steps += residual.places(node).len() as u64;
        for place in residual.places(node) {
            let link = &residual.links[place];
            let offered = prices[node as usize] + i64::from(lengths[place]);
            if link.residual > *most_flow && offered < prices[link.head as usize] {
                prices[link.head as usize] = offered;
                if !replace(&mut is_waiting[link.head as usize], true) {
                    waiting.push_back(link.head);
                }
            }
        }
    }
    Ok(())
}

/// Whether half of all nodes are within log₂ n arcs of one of a few, on paths that pass no hub.
fn is_compact<N: Int>(residual: &Residual<N>) -> bool {
    let nodes = residual.nodes();
    let is_hub = |node: u32| residual.places(node).len() * nodes > HUB * residual.links.len();
    [nodes / 3, 2 * nodes / 3].into_iter().any(|center| {
        let (mut reached, mut is_reached) = (vec![center as u32], vec![false; nodes]);
        let mut done = 0;
        for _ in 0..nodes.ilog2() {
            for at in replace(&mut done, reached.len())..done {
                let places = if is_hub(reached[at]) { 0..0 } else { residual.places(reached[at]) };
                let heads = residual.links[places].iter().map(|link| link.head);
                reached
                    .extend(heads.filter(|&head| !replace(&mut is_reached[head as usize], true)));
            }
        }
        2 * reached.len() >= nodes
    })
}
