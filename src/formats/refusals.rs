//! Why a solution was refused, with the user's own names.

use clusterflow_invariants::{Place, Property, Violation};

use super::{Document, Judgement};
use crate::check::{Refusal, Verdict};
use crate::model::{ArcId, NodeId, Question, Supplies};

impl Document {
    pub(super) fn explain_violation(&self, violation: &Violation) -> String {
        let Violation { place, detail, property, .. } = violation;
        match *place {
            Place::Node(node) if node < self.network.node_count() => {
                format!("node {}: {detail}", self.shown(NodeId::new(node)))
            }
            Place::Arc(arc) => {
                let converted = self.is_calvin() && *self.network.gain(arc) != 1;
                let measure = match converted && *property == Property::Bounds {
                    true => ", both divided by the amplitude",
                    false => "",
                };
                format!("{}: {detail}{measure}", self.arc_name(ArcId::new(arc)))
            }
            _ => detail.clone(),
        }
    }

    /// Says why a claim was refused, and on a second line what the right answer is. `None` if it was accepted.
    pub fn explain_judgement(&self, judgement: &Judgement) -> Option<String> {
        let Verdict::Refused(refusal) = &judgement.verdict else { return None };
        let is_a_cost =
            !self.question.maximizes() && !matches!(self.question, Question::MaxFlow { .. });
        let right = match (&judgement.objective, &judgement.optimum) {
            (Some(theirs), Some(optimum)) if theirs != optimum => {
                let verb = if is_a_cost { "costs" } else { "gives" };
                format!("yours {verb} {}, and the optimum is {}", theirs.brief(), optimum.brief())
            }
            (_, Some(optimum)) => format!("the optimum is {}", optimum.brief()),
            (_, None) => format!("the problem is {}", judgement.status),
        };
        Some(format!("{}\n{right}", self.explain_refusal(refusal)))
    }

    /// Says why a solution was refused, naming the place.
    pub fn explain_refusal(&self, refusal: &Refusal) -> String {
        const BUT: &str = "the flow is feasible but not optimal";
        match refusal {
            Refusal::Broken(violation) => self.explain_violation(violation),
            Refusal::CheaperCycle { steps, saving } => {
                let own = steps.iter().filter(|(arc, _)| arc.index() < self.network.arc_count());
                let steps: Vec<String> = own
                    .map(|&(arc, raise)| {
                        format!("{} {}", if raise { "raise" } else { "lower" }, self.arc_name(arc))
                    })
                    .collect();
                match self.question {
                    Question::Flow(Supplies::Exact, _) => format!(
                        "{BUT}; this cycle lowers the cost by {saving} per unit: {}",
                        steps.join(", ")
                    ),
                    _ => format!("{BUT}; this change improves it: {}", steps.join(", ")),
                }
            }
            Refusal::CheaperChange { change, saving } => {
                let change = self.flows_out(change);
                format!(
                    "{BUT}; this change lowers the cost by {}: {}",
                    saving.brief(),
                    self.changes(change.iter().take(self.network.arc_count()))
                )
            }
            Refusal::Unusable(cause) => cause.clone(),
        }
    }
}
