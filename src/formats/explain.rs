//! Answers in words, with the user's own names.

use super::Document;
use super::document::Origin;
use crate::model::{
    ArcId, Detail, Infeasible, NodeId, Number, Outcome, Question, Supplies, arcs_leaving, members,
};
use crate::prove::Solution;
use crate::reduce::Dual;

/// Lists in messages stop after this many items.
const LISTED: usize = 50;

/// Supplies may have been rounded by this share of themselves: to three digits, or if they are whole, to seven.
const ROUNDING: f64 = 1e-3;
const WHOLE_ROUNDING: f64 = 1e-7;

impl Document {
    /// A few lines that say what a solution is, and why. They are safe to show on a terminal.
    pub fn summary(&self, solution: &Solution) -> Vec<String> {
        [self.of_the_solve(solution), self.explain(solution)].concat()
    }

    /// How the problem was read, and how it was solved.
    pub(super) fn of_the_solve(&self, solution: &Solution) -> Vec<String> {
        let Solution { outcome, rule, pivots, degenerate_pivots, .. } = solution;
        let mut lines = self.reading();
        lines.extend([
            format!("status: {}", outcome.status()),
            format!("rule: {rule}; pivots: {pivots} ({degenerate_pivots} degenerate)"),
        ]);
        lines.push(
            match outcome {
                Outcome::Optimal(_) => "certificate: potentials, checked",
                Outcome::Infeasible(_) => "certificate: a cut, checked",
                Outcome::Unbounded(_) => "certificate: a feasible flow and a ray, checked",
                Outcome::Stopped(_) if self.origin == Origin::Points => "there is no plan yet",
                Outcome::Stopped(_) => {
                    "the JSON form of this answer holds the basis to resume from"
                }
            }
            .to_owned(),
        );
        lines.push(format!("guess: {}", solution.guess));
        lines.extend(solution.tolerance.map(|tolerance| format!("tolerance: {tolerance:e}")));
        lines.extend((solution.moved > 0.0).then(|| format!("moved: {:.1e}", solution.moved)));
        lines
    }

    /// The last lines of the [summary](Self::summary): why there is no optimum, or the cut or the total shipped.
    pub fn explain(&self, solution: &Solution) -> Vec<String> {
        let Solution { outcome, detail, .. } = solution;
        if let (Origin::Points, Outcome::Infeasible(cut)) = (self.origin, outcome) {
            return vec![format!(
                "the masses do not fit each other: {} is lacking",
                cut.shortfall.brief()
            )];
        }
        let mut lines = Vec::new();
        let nodes = |nodes: &[NodeId]| listed(nodes.iter().map(|&node| self.shown(node)));
        let arcs = |arcs: &[ArcId]| listed(arcs.iter().map(|&arc| self.arc_name(arc)));
        match (detail, outcome) {
            (Detail::Shipped(total), _) => {
                let is_rounded = solution.tolerance.is_some();
                let shown = if is_rounded { total.brief() } else { total.to_string() };
                lines.push(format!("shipped: {shown}"));
                lines.extend(as_decimal(total));
            }
            (Detail::MinimumCut { source_side, arcs: cut }, _) => {
                lines.extend([
                    format!("minimum cut: {}", arcs(cut)),
                    format!("the source's side of it: {}", nodes(source_side)),
                ]);
                let full = self.cut_at_nodes(source_side, cut);
                lines.extend(
                    (!full.is_empty())
                        .then(|| format!("it also has the capacities of: {}", nodes(&full))),
                );
            }
            (Detail::NegativeCycle(cycle), _) => {
                lines.push(format!("negative cycle: {}", arcs(cycle)))
            }
            (Detail::TooFewPartners { nodes: crowded, partners }, _)
                if !self.capacities.is_empty() =>
            {
                lines.extend([
                    format!("these nodes must all be filled: {}", nodes(crowded)),
                    format!(
                        "but their partners have too little room for that: {}",
                        nodes(partners)
                    ),
                ]);
            }
            (Detail::TooFewPartners { nodes: crowded, partners }, _) => lines.extend([
                format!("these {} nodes must all be matched: {}", crowded.len(), nodes(crowded)),
                format!(
                    "but between them they have only {} partners: {}",
                    partners.len(),
                    nodes(partners)
                ),
            ]),
            (_, Outcome::Infeasible(infeasible)) => {
                lines.extend(self.explain_infeasible(infeasible));
                lines.extend(self.if_it_is_rounding(infeasible));
            }
            (_, Outcome::Unbounded(unbounded)) => {
                let ray = self.flows_out(&unbounded.ray);
                lines.push(format!(
                    "any multiple of this can be added, and improves the objective: {}",
                    self.changes(ray.iter())
                ));
            }
            _ => {}
        }
        if self.is_table() {
            lines.extend(self.beside_a_table(outcome, detail));
        }
        lines
    }

    /// What the rows of an answer do not show.
    fn beside_a_table(&self, outcome: &Outcome, detail: &Detail) -> Vec<String> {
        let those = |what: &str, is_one: Vec<bool>| {
            let nodes = members(&is_one);
            (!nodes.is_empty())
                .then(|| format!("{what}: {}", listed(nodes.iter().map(|&node| self.shown(node)))))
        };
        match (detail, outcome, &self.question) {
            (Detail::TooFewPartners { .. }, ..) => {
                vec!["`--partial` matches as many as can be matched".to_owned()]
            }
            (Detail::ShortestPaths { distances, .. }, ..) => {
                let unreached =
                    those("no path reaches", distances.iter().map(Option::is_none).collect());
                unreached
                    .into_iter()
                    .chain(["the objective is the sum of the distances".to_owned()])
                    .collect()
            }
            (Detail::Matching(arcs), ..) => {
                let mut is_unmatched = vec![true; self.network.node_count()];
                for node in
                    arcs.iter().filter_map(|arc| self.network.ends.get(arc.index())).flatten()
                {
                    is_unmatched[*node as usize] = false;
                }
                those("unmatched", is_unmatched).into_iter().collect()
            }
            (_, Outcome::Optimal(_), Question::MaxFlow { .. }) if self.network.has_gains() => {
                vec!["the objective is what arrives, after gains and losses".to_owned()]
            }
            _ => Vec::new(),
        }
    }

    /// An arc over a cut that is not one of its `arcs` leads to a node whose capacity is.
    fn cut_at_nodes(&self, source_side: &[NodeId], arcs: &[ArcId]) -> Vec<NodeId> {
        let network = &self.network;
        let crossing = arcs_leaving(network, &network.node_set(source_side)).into_iter();
        let unlisted = crossing.filter(|arc| arcs.binary_search(arc).is_err());
        members(
            &network
                .node_set(&unlisted.map(|arc| network.arc_at(arc.index()).to).collect::<Vec<_>>()),
        )
    }

    /// The nodes that an infeasible problem cannot serve.
    pub(super) fn stranded(&self, Solution { outcome, detail, .. }: &Solution) -> Vec<NodeId> {
        match (detail, outcome) {
            (Detail::TooFewPartners { nodes, .. }, _) => nodes.clone(),
            (_, Outcome::Infeasible(infeasible)) => infeasible.nodes().collect(),
            _ => Vec::new(),
        }
    }

    /// The arcs that are not enough for those.
    pub(super) fn limiting_arcs(&self, Solution { outcome, detail, .. }: &Solution) -> Vec<ArcId> {
        match (detail, outcome) {
            (Detail::TooFewPartners { nodes, .. }, _) => {
                let is_crowded = self.network.node_set(nodes);
                let touching = self
                    .network
                    .arcs()
                    .filter(|(_, arc)| is_crowded[arc.from.index()] || is_crowded[arc.to.index()]);
                touching.map(|(id, _)| id).collect()
            }
            (_, Outcome::Infeasible(infeasible)) => self.limits(infeasible).0,
            _ => Vec::new(),
        }
    }

    /// The arcs whose bounds count in a certificate, and the nodes whose capacities do.
    fn limits(&self, Infeasible { multipliers, .. }: &Infeasible) -> (Vec<ArcId>, Vec<NodeId>) {
        let y = |node| multipliers.get(node).unwrap_or_default();
        let on_entry = self.on_entry(Dual::Multipliers, multipliers);
        let entered = |node: NodeId| on_entry.get(node.index()).cloned().unwrap_or_default();
        let arcs = self.network.arcs().filter(|(_, arc)| {
            let weight = y(arc.from) - &arc.gain * &entered(arc.to);
            weight > 0 || (weight < 0 && arc.lower != 0)
        });
        let nodes =
            self.capacities.iter().map(|(node, _)| *node).filter(|&node| entered(node) > y(node));
        (arcs.map(|(id, _)| id).collect(), nodes.collect())
    }

    pub(super) fn changes(&self, steps: impl Iterator<Item = Number>) -> String {
        let steps = steps.enumerate().filter(|(_, step)| *step != 0);
        listed(
            steps.map(|(arc, step)| {
                format!("{} on {}", step.brief(), self.arc_name(ArcId::new(arc)))
            }),
        )
    }

    /// A shortfall that is tiny beside the supplies of its cut may be only their rounding.
    pub(super) fn if_it_is_rounding(
        &self,
        Infeasible { multipliers, shortfall }: &Infeasible,
    ) -> Option<String> {
        let weighed =
            || self.network.supply.iter().zip(multipliers.iter()).map(|(supply, y)| supply * y);
        let share = shortfall.checked_div(&weighed().map(|supply| supply.abs()).sum())?.to_f64();
        let is_whole =
            shortfall.to_i128().is_some() && weighed().all(|supply| supply.to_i128().is_some());
        let tolerance = 10_f64.powf((2.0 * share).log10().ceil().max(-12.0));
        let option = if self.origin == Origin::File { "--tolerance " } else { "tolerance=" };
        (matches!(self.question, Question::Flow(..))
            && share <= if is_whole { WHOLE_ROUNDING } else { ROUNDING })
        .then(|| {
            format!(
                "if that is only rounding, `{option}{tolerance:.0e}` lets the supplies move so far"
            )
        })
    }

    /// A plan on a matrix has no multipliers for the start and the end, and its start is inside its cut.
    fn explain_too_much_mass(&self, rows: usize, cut: &Infeasible) -> Vec<String> {
        let start = self.network.node_count() - 2;
        let y = |node| cut.multipliers.get(NodeId::new(node)).unwrap_or(Number::ONE);
        let limiting = (0..start).filter(|&node| (y(node) < y(start)) == (node < rows));
        let mass = self.network.supply.at(start);
        vec![
            format!(
                "a mass of {} must move, and at most {} can",
                mass.brief(),
                (&mass - &cut.shortfall).brief()
            ),
            format!(
                "that is the mass of these, and every allowed pair has one of them: {}",
                listed(limiting.map(|node| self.shown(NodeId::new(node))))
            ),
        ]
    }

    fn explain_infeasible(&self, infeasible: &Infeasible) -> Vec<String> {
        if let Origin::PartOfMatrix { rows } = self.origin {
            return self.explain_too_much_mass(rows, infeasible);
        }
        let Infeasible { multipliers, shortfall } = infeasible;
        let (network, exact) =
            (&self.network, matches!(self.question, Question::Flow(Supplies::Exact, _)));
        let y = |node| multipliers.get(node).unwrap_or_default();
        let starved = multipliers.iter().all(|y| y <= 0);
        let wanted: Number = network.nodes().map(|(node, supply)| supply * y(node)).sum();
        let is_cut = !network.has_gains();
        if is_cut && infeasible.nodes().count() == network.node_count() {
            let (more, less) = if starved { ("demand", "supply") } else { ("supply", "demand") };
            let excess = format!("{more} exceeds {less} by {}", shortfall.brief());
            let remedy = match (self.origin, starved) {
                (Origin::Matrix { .. } | Origin::PartOfMatrix { .. }, _) => {
                    return vec![format!("the totals differ: {excess}")];
                }
                (Origin::File | Origin::Points, true) => "`--supplies max-flow`",
                (Origin::File | Origin::Points, false) => {
                    "`--supplies at-most` or `--supplies max-flow`"
                }
                (Origin::Arrays, true) => "the balance `max-flow`",
                (Origin::Arrays, false) => "the balance `at-most` or `max-flow`",
            };
            return vec![
                format!("the supplies do not sum to zero: {excess}"),
                format!("{remedy} ships what can be shipped"),
            ];
        }
        let (arcs, nodes) = self.limits(infeasible);
        let nodes = nodes.into_iter().map(|node| format!("the capacity of {}", self.shown(node)));
        let arcs = listed(arcs.into_iter().map(|arc| self.arc_name(arc)).chain(nodes));
        let (verb, can) = if starved { ("receive", "bring in") } else { ("ship", "take out") };
        let weighed = |node| {
            if is_cut {
                self.shown(node)
            } else {
                format!(
                    "{} (weight {})",
                    self.shown(node),
                    if starved { -y(node) } else { y(node) }.brief()
                )
            }
        };
        let besides = if exact { "" } else { ", with the slack that the supplies allow," };
        let mut lines = vec![
            format!(
                "these nodes must {verb} a net {}: {}",
                wanted.brief(),
                listed(infeasible.nodes().map(weighed))
            ),
            format!(
                "these arcs{besides} can {can} at most {}: {arcs}",
                (&wanted - shortfall).brief()
            ),
            format!("the shortfall is {}", shortfall.brief()),
        ];
        lines.extend(
            (!is_cut).then(|| "with gains, each node's amounts count by its weight".to_owned()),
        );
        lines
    }
}

/// The line that follows one with a fraction.
pub(super) fn as_decimal(number: &Number) -> Option<String> {
    let near = Some(number.to_f64()).filter(|near| near.is_normal() && !number.is_decimal())?;
    Some(format!("as a decimal: {near:?}"))
}

pub(super) fn listed(mut items: impl Iterator<Item = String>) -> String {
    let shown: Vec<String> = items.by_ref().take(LISTED).collect();
    match items.count() {
        _ if shown.is_empty() => "none".to_owned(),
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
