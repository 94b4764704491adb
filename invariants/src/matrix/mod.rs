//! Checks of an answer to a problem on a matrix of costs, in which each pair of a row and a column is an
//! unlimited arc unless it is forbidden. The nodes are the rows, and then the columns.
//!
//! # Why they are sound
//!
//! An answer lists a few pairs, and all others carry nothing. The kernel judges it on the network of the listed pairs.
//! Passes over the matrix, which are tested but not proved, then show that its certificate holds with the others added:
//!
//! - **Optimal.** No pair has a negative reduced cost.
//! - **Most matched.** Besides, no path leads from an unmatched row to an unmatched column.
//! - **Infeasible.** No pair leads from a row's multiplier down to a lesser one.
//!
//! All of that is exact. Floats clear most pairs, and only where their rounding cannot matter.

mod allowance;
mod costs;
mod fixed;
mod listed;
mod paths;
mod plan;
mod screen;

use crate::question::{self, Question};
use crate::violation::require;
use crate::{Arc, Exact, Network, Place, Values, Violation, tolerance};

pub use costs::{Costs, Doubts, Pair};
pub use plan::{Counted, Totals, cheapest, cheapest_matching};

/// What is asked of a matrix. The least cost is best.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Task<'a> {
    /// A plan that balances every node, which has this supply.
    Transport(&'a [Exact]),
    /// A matching that covers the smaller side.
    Assignment,
    /// A matching with the most pairs.
    MostMatched,
}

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
    let question = task.question(&left);
    if *tolerance == Exact::ZERO {
        question::optimal(&listed, question, flow, potentials, objective)?;
    } else {
        tolerance::optimal(&listed, question, flow, potentials, objective, tolerance)?;
    }
    allowance::every_pair(costs, &listed, flow, potentials, tolerance, doubts)?;
    if let Task::MostMatched = task {
        let matched = (0..pairs.len()).filter(|&index| flow.at(index) != Exact::ZERO);
        paths::none_augments(costs, matched.map(|index| pairs[index]), doubts)?;
    }
    Ok(())
}

/// Checks that `multipliers`, each of which is −1, 0 or 1, prove that every plan falls this much short.
pub fn infeasible(
    costs: &dyn Costs,
    task: Task,
    multipliers: &impl Values,
    shortfall: &Exact,
    doubts: Doubts,
) -> Result<(), Violation> {
    let (nodes, left) = (network_of(costs, task, &[])?, left_side(costs));
    question::infeasible(&nodes, task.question(&left), multipliers, Some(shortfall))?;
    let mut signs = Vec::with_capacity(left.len());
    for node in 0..left.len() {
        let sign = (-1..=1_i8).find(|&sign| multipliers.at(node) == i64::from(sign).into());
        require!(sign.is_some(), Farkas, Place::Node(node), "its multiplier is not -1, 0 or 1");
        signs.extend(sign);
    }
    paths::none_crosses(costs, &signs, doubts)
}

impl Task<'_> {
    fn question(self, left: &[bool]) -> Question<'_> {
        match self {
            Task::Transport(_) => Question::Balanced,
            Task::Assignment => Question::Assignment { left, greatest: false },
            Task::MostMatched => Question::MostMatched { left, greatest: false },
        }
    }
}

fn left_side(costs: &dyn Costs) -> Vec<bool> {
    let [rows, columns] = costs.shape();
    (0..rows + columns).map(|node| node < rows).collect()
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
