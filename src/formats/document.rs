//! A problem together with the names that its file gave to things.

use clusterflow_invariants::Place;

use crate::check::Refusal;
use crate::model::{ArcId, Infeasible, Network, NodeId};

/// Lists in messages stop after this many items.
const LISTED: usize = 50;

/// A problem as it was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Document {
    /// The problem. Arcs are in file order, and nodes in the order of their ids.
    pub network: Network,
    /// What was read in a way that the user may not expect.
    pub warnings: Vec<String>,
    /// The id of the first node: 1, or 0.
    pub(super) first_id: usize,
}

impl From<Network> for Document {
    /// A document whose node ids count from 1.
    fn from(network: Network) -> Document {
        Document { network, warnings: Vec::new(), first_id: 1 }
    }
}

impl Document {
    /// What the file calls a node.
    pub fn node_name(&self, node: NodeId) -> String {
        node.index().saturating_add(self.first_id).to_string()
    }

    /// An arc's number in file order, with its ends: `arc 3 (1 -> 4)`.
    pub fn arc_name(&self, arc: ArcId) -> String {
        let ends = self
            .network
            .arc(arc)
            .map(|arc| format!(" ({} -> {})", self.node_name(arc.from), self.node_name(arc.to)));
        format!("arc {}{}", arc.index().saturating_add(1), ends.unwrap_or_default())
    }

    /// Says why the problem is infeasible, in a few sentences.
    pub fn explain_infeasible(&self, infeasible: &Infeasible) -> Vec<String> {
        let Infeasible { multipliers, shortfall } = infeasible;
        let starved = multipliers.iter().any(|y| y < 0);
        if infeasible.nodes().count() == self.network.node_count() {
            let (more, less) = if starved { ("demand", "supply") } else { ("supply", "demand") };
            return vec![format!(
                "the supplies do not sum to zero: {more} exceeds {less} by {shortfall}"
            )];
        }
        let supply: crate::Number =
            infeasible.nodes().filter_map(|node| self.network.supply(node)).sum();
        let wanted = if starved { -supply } else { supply };
        let (verb, can) = if starved { ("receive", "bring in") } else { ("ship", "take out") };
        let inside = |node| multipliers.get(node).is_some_and(|y| y != 0);
        let crossing = self.network.arcs().filter(|(_, arc)| inside(arc.from) != inside(arc.to));
        let limiting = crossing.filter(|(_, arc)| inside(arc.to) == starved || arc.lower != 0);
        vec![
            format!(
                "these nodes must {verb} a net {wanted}: {}",
                listed(infeasible.nodes().map(|node| self.node_name(node)))
            ),
            format!(
                "these arcs can {can} at most {}: {}",
                &wanted - shortfall,
                listed(limiting.map(|(id, _)| self.arc_name(id)))
            ),
            format!("the shortfall is {shortfall}"),
        ]
    }

    /// Says why a solution was refused, naming the place.
    pub fn explain_refusal(&self, refusal: &Refusal) -> String {
        match refusal {
            Refusal::Broken(violation) => match violation.place {
                Place::Node(node) => {
                    format!("node {}: {}", self.node_name(NodeId::new(node)), violation.detail)
                }
                Place::Arc(arc) => {
                    format!("{}: {}", self.arc_name(ArcId::new(arc)), violation.detail)
                }
                _ => violation.detail.clone(),
            },
            Refusal::CheaperCycle { steps, saving } => {
                let step = |&(arc, raise): &(ArcId, bool)| {
                    format!("{} {}", if raise { "raise" } else { "lower" }, self.arc_name(arc))
                };
                let steps: Vec<String> = steps.iter().map(step).collect();
                format!(
                    "the flow is feasible but not optimal; this cycle lowers the cost by {saving} per unit: {}",
                    steps.join(", ")
                )
            }
            Refusal::Unusable(cause) => cause.clone(),
        }
    }
}

fn listed(mut items: impl Iterator<Item = String>) -> String {
    let shown: Vec<String> = items.by_ref().take(LISTED).collect();
    match items.count() {
        _ if shown.is_empty() => "none".to_owned(),
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
