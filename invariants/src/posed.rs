//! A graph with the costs, bounds and ranges that the kernel gives it for a question, and the hints that it asks for.

use crate::asked::{Pairing, Question, Size};
use crate::certificate::count;
use crate::kernel::{self, Question as Asked, Range};
use crate::reach::reach;
use crate::shown::{Shown, from_kernel};
use crate::violation::require;
use crate::{Arc, Exact, Place, Problem, Values, Violation};

const ZERO: Exact = Exact::ZERO;
const ONE: Exact = Exact::ONE;

pub struct Posed<'a, P> {
    pub graph: &'a P,
    pub question: Question<'a>,
    /// For shortest paths, per node: whether the source can reach it.
    reached: Vec<bool>,
    /// In a matching with capacities, per node: the most partners that it may have.
    partners: Vec<Exact>,
    surplus: Exact,
}

impl<'a, P: Problem> Posed<'a, P> {
    pub fn new(graph: &'a P, question: Question<'a>) -> Result<Posed<'a, P>, Violation> {
        let reached = match question {
            Question::ShortestPaths(source) if source < graph.node_count() => {
                reach(graph, vec![source], |_| Ok([true, false]))?
            }
            _ => Vec::new(),
        };
        let partners = match question {
            Question::Pairs(pairing) if !pairing.capacities.is_empty() => most_partners(pairing)?,
            _ => Vec::new(),
        };
        let posed = Posed { graph, question, reached, partners, surplus: ZERO };
        Ok(Posed { surplus: kernel::pose(&Shown(graph), &posed.asked())?, ..posed })
    }

    #[inline(always)]
    pub fn asked(&self) -> Asked<'_, Exact> {
        let partners = &self.partners;
        match self.question {
            Question::Balanced => Asked::Balanced,
            Question::AtMost => Asked::AtMost,
            Question::MostShipped => Asked::MostShipped,
            Question::MaxFlow([source, sink]) => Asked::MaxFlow { source, sink },
            Question::ShortestPaths(source) => {
                Asked::ShortestPaths { source, reached: &self.reached }
            }
            Question::Assignment { left, greatest } => {
                Asked::Assignment { left, partners, greatest }
            }
            Question::MostMatched { left, greatest } => {
                Asked::MostMatched { left, partners, greatest }
            }
            Question::BalancedProfit => Asked::BalancedProfit,
            Question::AtMostProfit => Asked::AtMostProfit,
            Question::MostShippedProfit => Asked::MostShippedProfit,
            Question::Pairs(&Pairing { ref left, greatest, ref size, .. }) => match size {
                Size::Filled => Asked::Assignment { left, partners, greatest },
                Size::Most => Asked::MostMatched { left, partners, greatest },
                Size::Limited(limit) => Asked::Limited { left, partners, greatest, limit },
            },
        }
    }

    pub fn node_count(&self) -> usize {
        self.graph.node_count()
    }

    pub fn arc_count(&self) -> usize {
        self.graph.arc_count()
    }

    #[inline(always)]
    pub fn arc(&self, index: usize) -> Result<Arc, Violation> {
        Ok(from_kernel(kernel::posed_arc(&Shown(self.graph), &self.asked(), index)?))
    }

    /// The arc, if it may have the flow `x`.
    #[inline(always)]
    pub fn arc_with(&self, index: usize, x: &Exact) -> Result<Arc, Violation> {
        let arc = kernel::posed_arc(&Shown(self.graph), &self.asked(), index)?;
        kernel::admits(&self.asked(), index, &arc, x)?;
        Ok(from_kernel(arc))
    }

    pub fn range(&self, node: usize) -> Result<Range<Exact>, Violation> {
        Ok(kernel::range(&Shown(self.graph), &self.asked(), &self.surplus, node)?)
    }

    /// Per node: outflow minus inflow.
    pub fn nets(&self, flow: &impl Values) -> Result<Vec<Exact>, Violation> {
        count(flow, self.arc_count(), "flows")?;
        Ok(kernel::totals(&Shown(self.graph), &self.asked(), &Shown(flow), &kernel::Duty::Any)?
            .nets)
    }

    /// What a node has to ship, or may ship.
    pub fn stock(&self, node: usize) -> Exact {
        match self.asked() {
            Asked::MostMatched { left, partners, .. } => {
                let most = partners.get(node).cloned().unwrap_or(ONE);
                if left[node] { most } else { -&most }
            }
            _ => self.graph.supply(node),
        }
    }

    pub fn is_assignment(&self) -> bool {
        matches!(
            self.question,
            Question::Assignment { .. } | Question::MostMatched { .. } | Question::Pairs(_)
        )
    }

    /// Whether the amount comes first, and the cost second.
    pub fn asks_for_most(&self) -> bool {
        matches!(
            self.asked(),
            Asked::MostShipped | Asked::MostShippedProfit | Asked::MostMatched { .. }
        )
    }

    /// Whether the costs are those of the graph, negated.
    pub fn is_negated(&self) -> bool {
        match self.asked() {
            Asked::Assignment { greatest, .. }
            | Asked::MostMatched { greatest, .. }
            | Asked::Limited { greatest, .. } => greatest,
            _ => self.question.is_for_profit(),
        }
    }

    /// The nodes with a supply.
    pub fn sources(&self) -> impl Iterator<Item = usize> {
        (0..self.node_count()).filter(|&node| self.stock(node) > ZERO)
    }

    /// A level for the sources' potentials: the lowest that none with supply left is above.
    pub fn source_level(&self, unspent: &[usize], potentials: &impl Values) -> Exact {
        let level = unspent.iter().map(|&node| potentials.at(node)).max();
        level.or_else(|| self.sources().map(|node| potentials.at(node)).min()).unwrap_or(ZERO)
    }

    /// The sources that have supply left, with these `nets`.
    pub fn unspent(&self, nets: &[Exact]) -> Vec<usize> {
        self.sources().filter(|&node| nets[node] < self.stock(node)).collect()
    }

    /// The nodes that the supplies which are left can reach, and a level for the sources' potentials.
    pub fn hints_of_most(
        &self,
        flow: &impl Values,
        potentials: &impl Values,
    ) -> Result<(Vec<bool>, Exact), Violation> {
        count(potentials, self.node_count(), "potentials")?;
        let unspent = self.unspent(&self.nets(flow)?);
        let level = self.source_level(&unspent, potentials);
        let side = reach(self.graph, unspent, |index| {
            let (arc, x) = (self.arc(index)?, flow.at(index));
            Ok([Some(&x) != arc.capacity.as_ref(), x != arc.lower])
        })?;
        Ok((side, level))
    }
}

/// Per node: the most partners that it may have.
pub fn most_partners(pairing: &Pairing) -> Result<Vec<Exact>, Violation> {
    let mut listed = vec![None; pairing.left.len()];
    for (node, capacity) in &pairing.capacities {
        let place = Place::Node(*node);
        require!(
            listed.get(*node) == Some(&None),
            Shape,
            place,
            "it is no node, or has two capacities"
        );
        require!(*capacity >= ZERO, Shape, place, "its capacity is negative");
        listed[*node] = Some(capacity.clone());
    }
    Ok(listed.into_iter().map(|capacity| capacity.unwrap_or(ONE)).collect())
}
