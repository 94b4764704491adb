//! What a question leaves open of the supplies and the demands.

use crate::model::{Question, Supplies};
use crate::reduce::AsFlow;

#[derive(Clone, Copy)]
pub struct Slack {
    /// Whether a source may ship less than its supply.
    pub of_supplies: bool,
    /// Whether a node may get less than its demand.
    pub of_demands: bool,
    /// Whether the amount comes before the cost.
    pub ships_most: bool,
}

impl Slack {
    pub fn of(problem: AsFlow) -> Slack {
        let open = |of_supplies, of_demands| Slack { of_supplies, of_demands, ships_most: false };
        match problem.posed.question {
            Question::Flow(Supplies::AtMost, _) => open(true, false),
            Question::Flow(Supplies::MaxFlow, _) | Question::Assignment { partial: true, .. } => {
                Slack { ships_most: true, ..open(true, true) }
            }
            Question::Assignment { cost_limit: Some(_), .. } => open(true, true),
            Question::Assignment { .. } => {
                // The hub takes what the left side has too much of, and gives what it lacks.
                let hub = problem.known.hub.map(|hub| problem.network.supply.at(hub as usize));
                let given = hub.unwrap_or_default();
                open(given < 0, given > 0)
            }
            _ => open(false, false),
        }
    }
}
