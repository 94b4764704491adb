//! A graph with the costs, bounds and ranges that the kernel gives it for a question, and the hints that it asks for.

use crate::certificate::count;
use crate::kernel::{self, Range};
use crate::reach::reach;
use crate::shown::{Shown, from_kernel};
use crate::{Arc, Exact, Problem, Values, Violation};

const ZERO: Exact = Exact::ZERO;
const ONE: Exact = Exact::ONE;

/// What is asked of a graph.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Question<'a> {
    /// The cheapest flow that meets every demand, and ships from nothing up to each supply.
    AtMost,
    /// The cheapest of the flows that ship most, within each supply and demand.
    MostShipped,
    /// The greatest flow from the first node to the second. Only capacities count.
    MaxFlow([usize; 2]),
    /// The cheapest flow of a unit from this node to each that it can reach. Only costs count.
    ShortestPaths(usize),
    /// The best matching that covers the smaller side. Only costs count.
    Assignment {
        /// Per node: whether it is on the side that the arcs leave.
        left: &'a [bool],
        /// Whether the greatest cost is best. The potentials are then those of the negated costs.
        greatest: bool,
    },
    /// The cheapest flow that balances every node: plain minimum cost flow.
    Balanced,
    /// The best of the matchings with the most pairs. Only costs count.
    MostMatched {
        /// Per node: whether it is on the side that the arcs leave.
        left: &'a [bool],
        /// As for an assignment.
        greatest: bool,
    },
}

pub struct Posed<'a, P> {
    pub graph: &'a P,
    pub question: Question<'a>,
    /// For shortest paths, per node: whether the source can reach it.
    reached: Vec<bool>,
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
        let posed = Posed { graph, question, reached, surplus: ZERO };
        Ok(Posed { surplus: kernel::pose(&Shown(graph), posed.asked())?, ..posed })
    }

    #[inline(always)]
    pub fn asked(&self) -> kernel::Question<'_> {
        use kernel::Question as Asked;
        match self.question {
            Question::Balanced => Asked::Balanced,
            Question::AtMost => Asked::AtMost,
            Question::MostShipped => Asked::MostShipped,
            Question::MaxFlow([source, sink]) => Asked::MaxFlow { source, sink },
            Question::ShortestPaths(source) => {
                Asked::ShortestPaths { source, reached: &self.reached }
            }
            Question::Assignment { left, greatest } => Asked::Assignment { left, greatest },
            Question::MostMatched { left, greatest } => Asked::MostMatched { left, greatest },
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
        Ok(from_kernel(kernel::posed_arc(&Shown(self.graph), self.asked(), index)?))
    }

    /// The arc, if it may have the flow `x`.
    #[inline(always)]
    pub fn arc_with(&self, index: usize, x: &Exact) -> Result<Arc, Violation> {
        let arc = kernel::posed_arc(&Shown(self.graph), self.asked(), index)?;
        kernel::admits(self.asked(), index, &arc, x)?;
        Ok(from_kernel(arc))
    }

    pub fn range(&self, node: usize) -> Result<Range<Exact>, Violation> {
        Ok(kernel::range(&Shown(self.graph), self.asked(), &self.surplus, node)?)
    }

    /// Per node: outflow minus inflow.
    pub fn nets(&self, flow: &impl Values) -> Result<Vec<Exact>, Violation> {
        count(flow, self.arc_count(), "flows")?;
        Ok(kernel::totals(&Shown(self.graph), self.asked(), &Shown(flow), &kernel::Duty::Any)?.nets)
    }

    /// What a node has to ship, or may ship.
    pub fn stock(&self, node: usize) -> Exact {
        match self.question {
            Question::MostMatched { left, .. } => {
                if left[node] {
                    ONE
                } else {
                    -&ONE
                }
            }
            _ => self.graph.supply(node),
        }
    }

    pub fn is_assignment(&self) -> bool {
        matches!(self.question, Question::Assignment { .. } | Question::MostMatched { .. })
    }

    /// Whether the amount comes first, and the cost second.
    pub fn asks_for_most(&self) -> bool {
        matches!(self.question, Question::MostShipped | Question::MostMatched { .. })
    }

    /// Whether the costs are those of the graph, negated.
    pub fn is_negated(&self) -> bool {
        use Question::{Assignment, MostMatched};
        matches!(self.question, Assignment { greatest, .. } | MostMatched { greatest, .. } if greatest)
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
