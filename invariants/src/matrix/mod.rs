//! Checks of an answer to a problem on a matrix of costs, in which each pair of a row and a column is an
//! unlimited arc unless it is forbidden. The nodes are the rows, and then the columns.
//!
//! # Why they are sound
//!
//! An answer lists a few pairs, and all others carry nothing. The kernel judges it on the network of the listed pairs.
//! Passes over the matrix, which are tested but not proved, then show that its certificate holds with the others added:
//!
//! - **Optimal.** No pair has a negative reduced cost.
//! - **Most matched.** Besides, no path leads from an unmatched row to a column with room.
//! - **Infeasible.** No pair leads from a row's multiplier down to a lesser one.
//!
//! Under a cost limit, the reduced costs are those of cost − limit. A partial transport is a flow with two more nodes, which
//! `part` describes.
//!
//! All of that is exact. Floats clear most pairs, and only where their rounding cannot matter. Where the costs are those
//! of points, most are cleared without being worked out, as `points` describes.

mod allowance;
mod clouds;
mod costs;
mod counted;
mod fixed;
mod halves;
mod listed;
mod matched;
mod part;
mod paths;
mod plan;
mod points;
mod posed;
mod screen;
mod task;

use crate::question::{self, Question};
use crate::violation::require;
use crate::{Arc, Exact, Network, Place, Values, Violation, tolerance};
use task::left_side;

pub use clouds::{Clouds, Norm};
pub use costs::{Costs, Doubts, Pair};
pub use counted::{Counted, Totals};
pub use matched::{Matched, best_matched};
pub use plan::{cheapest, cheapest_matching};
pub use posed::{Findings, best};
pub use task::Task;

/// An optimum, as it is claimed.
pub struct Plan<'a, F, Y> {
    /// The pairs that may carry something.
    pub pairs: &'a [Pair],
    /// Per listed pair.
    pub flow: &'a F,
    /// Per node.
    pub potentials: &'a Y,
    /// The total cost.
    pub objective: &'a Exact,
}

/// Checks that a plan is feasible and optimal: exactly if the `tolerance` is 0, and otherwise within it.
///
/// Under a tolerance it lets through what [`tolerance::optimal`] does: beside one huge cost that is paid, any
/// choice among the small ones passes.
#[deprecated(note = "it guards no answer; `cheapest` and `cheapest_matching` are exact")]
#[allow(deprecated)]
pub fn optimal(
    costs: &dyn Costs,
    task: Task,
    plan: &Plan<impl Values, impl Values>,
    tolerance: &Exact,
    doubts: Doubts,
) -> Result<(), Violation> {
    let Plan { pairs, flow, potentials, objective } = *plan;
    let (listed, left) = (network_of(costs, task, pairs)?, left_side(costs));
    let is_known = !matches!(task, Task::Matching { .. } | Task::PartialTransport { .. });
    require!(is_known, Shape, Place::Whole, "only `best` checks a plan for this task");
    let question = match task {
        Task::Assignment => Question::Assignment { left: &left, greatest: false },
        Task::MostMatched => Question::MostMatched { left: &left, greatest: false },
        _ => Question::Balanced,
    };
    if *tolerance == Exact::ZERO {
        question::optimal(&listed, question, flow, potentials, objective)?;
    } else {
        tolerance::optimal(&listed, question, flow, potentials, objective, tolerance)?;
    }
    allowance::every_pair(costs, &listed, flow, potentials, tolerance, doubts)?;
    if let Task::MostMatched = task {
        let matched = (0..pairs.len()).filter(|&index| flow.at(index) != Exact::ZERO);
        paths::none_augments(costs, matched.map(|index| pairs[index]), &[], doubts)?;
    }
    Ok(())
}

/// Checks that `multipliers`, each of which is −1, 0 or 1, prove that every plan falls this much short. In a partial
/// transport the mass starts at a node whose multiplier is 1, and ends at one whose multiplier is 0.
pub fn infeasible(
    costs: &dyn Costs,
    task: Task,
    multipliers: &impl Values,
    shortfall: &Exact,
    doubts: Doubts,
) -> Result<(), Violation> {
    if let Task::PartialTransport { supplies, mass } = task {
        part::falls_short(costs.shape(), supplies, mass, multipliers, shortfall)?;
    } else {
        let (nodes, pairing) = (network_of(costs, task, &[])?, task.pairing(costs)?);
        let question = pairing.as_ref().map_or(Question::Balanced, Question::Pairs);
        question::infeasible(&nodes, question, multipliers, Some(shortfall))?;
    }
    let mut signs = Vec::new();
    for node in 0..costs.shape().iter().sum() {
        let sign = (-1..=1_i8).find(|&sign| multipliers.at(node) == i64::from(sign).into());
        require!(sign.is_some(), Farkas, Place::Node(node), "its multiplier is not -1, 0 or 1");
        signs.extend(sign);
    }
    // Only a cut of one sign is a crowded set and its partners.
    let is_two = matches!(task, Task::Matching { .. }) && signs.contains(&1) && signs.contains(&-1);
    require!(!is_two, Farkas, Place::Whole, "it is two cuts");
    paths::none_crosses(costs, &signs, doubts)
}

/// The network of all nodes and these pairs.
fn network_of(costs: &dyn Costs, task: Task, pairs: &[Pair]) -> Result<Network, Violation> {
    let [rows, columns] = costs.shape();
    let supplies = match task {
        Task::Transport(supplies) => supplies.to_vec(),
        _ => vec![Exact::ZERO; rows + columns],
    };
    require!(supplies.len() == rows + columns, Shape, Place::Whole, "a node has no supply");
    let mut arcs = Vec::with_capacity(pairs.len());
    for (index, &[row, column]) in pairs.iter().enumerate() {
        let cost = (row < rows && column < columns).then(|| costs.cost([row, column])).flatten();
        require!(cost.is_some(), Shape, Place::Arc(index), "the matrix has no such pair");
        arcs.extend(cost.map(|cost| Arc::new(row, rows + column, Exact::ZERO, None, cost)));
    }
    Ok(Network::new(supplies, arcs))
}
