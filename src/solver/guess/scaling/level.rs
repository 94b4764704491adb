//! Prices that take out of the costs whatever is a difference of potentials.
//!
//! Such a part makes no flow better than another. But where it is large, rounding loses the part that does.

use std::collections::VecDeque;
use std::mem::replace;

use super::short_costs::{ShortCosts, Start};
use crate::cluster::Dart;
use crate::model::{Error, Int};
use crate::solver::control::Watch;
use crate::solver::guess::primal_dual::PrimalDual;
use crate::solver::guess::residual::Residual;

/// The passes that smooth the prices of the tree.
const SWEEPS: usize = 8;

/// Levelling is worth a new phase if it shrinks the spread of the costs by this factor.
const SHRUNK: f64 = 2.5;

/// A start on levelled costs, which are the same whatever the tilt was. `None` if they are not much smaller, or if
/// unlimited arcs of negative cost stand in the way.
pub fn level<N: Int>(
    rounding: &ShortCosts<N>,
    flow: &mut PrimalDual<N>,
    watch: &Watch,
) -> Result<Option<Start>, Error> {
    let (residual, cost) = (&flow.residual, rounding.reduced_costs());
    let length = |dart: &Dart| cost(dart.edge()) * if dart.is_backward() { -1.0 } else { 1.0 };
    let lengths: Vec<f64> = residual.darts.iter().map(length).collect();
    let mut prices = along_a_tree(residual, &lengths);
    for _ in 0..SWEEPS {
        watch.poll()?;
        smooth(residual, &lengths, &mut prices);
    }
    flow.steps += ((SWEEPS + 1) * lengths.len()) as u64;
    let levelled = rounding.under(prices);
    let is_better = SHRUNK * levelled.spread() < rounding.spread();
    Ok(if is_better { Start::under(&levelled) } else { None })
}

/// The arcs of a breadth-first forest get no reduced cost. Any other gets the cost of the cycle that it closes.
fn along_a_tree<N: Int>(residual: &Residual<N>, lengths: &[f64]) -> Vec<f64> {
    let mut prices = vec![0.0; residual.nodes()];
    let mut is_reached = vec![false; residual.nodes()];
    let mut queue = VecDeque::new();
    for root in 0..residual.nodes() {
        if !replace(&mut is_reached[root], true) {
            queue.push_back(root as u32);
        }
        while let Some(node) = queue.pop_front() {
            for place in residual.places(node) {
                let head = residual.links[place].head;
                if !replace(&mut is_reached[head as usize], true) {
                    prices[head as usize] = prices[node as usize] + lengths[place];
                    queue.push_back(head);
                }
            }
        }
    }
    prices
}

/// Each node in turn takes the price that makes the sum of the sizes of its reduced costs least: a median.
fn smooth<N: Int>(residual: &Residual<N>, lengths: &[f64], prices: &mut [f64]) {
    let mut offers = Vec::new();
    for node in 0..residual.nodes() {
        let offer = |place: usize| prices[residual.links[place].head as usize] - lengths[place];
        offers.clear();
        offers.extend(residual.places(node as u32).map(offer));
        if !offers.is_empty() {
            offers.sort_unstable_by(f64::total_cmp);
            prices[node] = offers[(offers.len() - 1) / 2].midpoint(offers[offers.len() / 2]);
        }
    }
}
