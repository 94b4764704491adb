//! Checks of an answer to a problem on a matrix of costs, in which each pair of a row and a column is an
//! unlimited arc unless it is forbidden. The nodes are the rows, and then the columns.
//!
//! # Why they are sound
//!
//! An answer lists a few pairs, and all others carry nothing. The checks of [`question`] and
//! [`tolerance`] judge it on the listed pairs alone. What they would ask of an empty, unlimited arc
//! is then asked of every pair, in one pass:
//!
//! - **Optimal.** Its reduced cost is not negative; under a tolerance, not below minus its allowance.
//! - **Most matched.** Besides, no path through it leads from an unmatched row to an unmatched column.
//! - **Infeasible.** It does not lead from a row's multiplier down to a lesser one.
//!
//! Floats clear most pairs, and only where their rounding cannot matter. Exact numbers judge the rest.

mod costs;
mod matching;
mod paths;
mod slackness;

use crate::question::{self, Question};
use crate::violation::require;
use crate::{Arc, Exact, Network, Place, Values, Violation, tolerance};

pub use costs::{Costs, Doubts, Pair};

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
pub fn optimal(
    costs: &dyn Costs,
    task: Task,
    plan: &Plan<impl Values, impl Values>,
    tolerance: &Exact,
    doubts: Doubts,
) -> Result<(), Violation> {
    let Plan { pairs, flow, potentials, objective } = *plan;
    let (listed, left) = (listed(costs, task, pairs)?, left_side(costs));
    let question = task.question(&left);
    if *tolerance == Exact::ZERO {
        question::optimal(&listed, question, flow, potentials, objective)?;
    } else if !matches!(task, Task::Assignment)
        || !matching::is_surely_optimal(
            costs.shape(),
            &listed,
            flow,
            potentials,
            [objective, tolerance],
        )
    {
        tolerance::optimal(&listed, question, flow, potentials, objective, tolerance)?;
    }
    slackness::every_pair(costs, &listed, flow, potentials, tolerance, doubts)?;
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
    let (nodes, left) = (listed(costs, task, &[])?, left_side(costs));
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
fn listed(costs: &dyn Costs, task: Task, pairs: &[Pair]) -> Result<Network, Violation> {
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
