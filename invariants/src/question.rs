//! Checks of an answer to any question, on the graph as it was given.
//! However the answer was found, no reduction has to be trusted.
//!
//! # Why they are sound
//!
//! Each [`Question`] is a flow problem in which a node's *net* outflow has a range, not one value. For
//! any numbers y on the nodes, with r = cost + y\[from\] − gain·y\[to\], every flow x has
//!
//! ```text
//! cost of x = Σ r·x[arc] − Σ y[v]·net[v]
//! ```
//!
//! - **Optimal.** As in [`certificate`], each r·x is as small as it can be. Each y·net is as large as
//!   it can be if the net is at the top of its range where y > 0, and at the bottom where y < 0.
//! - **Maximum flow.** Costs are 0 and only two nets vary, so Σ r·x = (y\[source\] − y\[sink\])·value.
//!   With the sink's y the higher, the least Σ r·x has the greatest value.
//! - **Most shipped.** No path with room leads from a supply that is left to a demand that is unmet, so
//!   no flow ships more. Among the flows that ship as much, adding one number to y on all sources
//!   changes every cost alike, so any number may be chosen before their ranges are looked at.
//! - **Most matched** is most shipped, from a unit on each left node to one on each right node.
//! - **Infeasible.** Σ y·net is Σ (y\[from\] − gain·y\[to\])·x. No flow has that if the least that the
//!   ranges allow for the one is above the most that the bounds allow for the other.
//! - **Unbounded.** The ray changes no net, so it can be added to any feasible flow.

use crate::certificate::{self, Slackness, bounded, count, most_carried, totals};
use crate::reach::reach;
use crate::violation::require;
use crate::{Arc, Exact, Place, Problem, Values, Violation};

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

/// The net outflows that a node may have. `None` is no limit.
pub(crate) struct Range {
    pub least: Option<Exact>,
    pub most: Option<Exact>,
}

/// A graph with the costs, bounds and ranges that a question gives it.
pub(crate) struct Posed<'a, P> {
    pub graph: &'a P,
    pub question: Question<'a>,
    /// For shortest paths, per node: whether the source can reach it.
    reached: Vec<bool>,
    /// How many nodes are reached; for an assignment, how many are on the left.
    marked: usize,
}

impl<'a, P: Problem> Posed<'a, P> {
    pub fn new(graph: &'a P, question: Question<'a>) -> Result<Posed<'a, P>, Violation> {
        let nodes = graph.node_count();
        let fits = match question {
            Question::Balanced | Question::AtMost | Question::MostShipped => true,
            Question::MaxFlow([source, sink]) => source != sink && source.max(sink) < nodes,
            Question::ShortestPaths(source) => source < nodes,
            Question::Assignment { left, .. } | Question::MostMatched { left, .. } => {
                left.len() == nodes
            }
        };
        require!(fits, Shape, Place::Whole, "the question is not about these nodes");
        for index in 0..graph.arc_count() {
            let Arc { from, to, gain, .. } = certificate::arc_of(graph, index)?;
            let fits = match question {
                Question::Balanced | Question::AtMost => true,
                Question::Assignment { left, .. } | Question::MostMatched { left, .. } => {
                    gain == ONE && left[from] && !left[to]
                }
                _ => gain == ONE,
            };
            require!(fits, Shape, Place::Arc(index), "this question has no such arcs");
        }
        let reached = match question {
            Question::ShortestPaths(source) => reach(graph, vec![source], |_, _| [true, false])?,
            _ => Vec::new(),
        };
        let marks = if let Question::Assignment { left, .. } = question { left } else { &reached };
        let marked = marks.iter().filter(|&&mark| mark).count();
        Ok(Posed { graph, question, reached, marked })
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

    pub fn range(&self, node: usize) -> Range {
        let between = |least: Exact, most: Exact| Range { least: Some(least), most: Some(most) };
        let exactly = |net: Exact| between(net.clone(), net);
        let supply = self.stock(node);
        let (on_left, on_right) = (self.marked, self.node_count() - self.marked);
        match self.question {
            _ if self.is_free(node) => Range { least: None, most: None },
            Question::AtMost | Question::MostShipped | Question::MostMatched { .. }
                if supply > ZERO =>
            {
                between(ZERO, supply)
            }
            Question::Balanced | Question::AtMost => exactly(supply),
            Question::MostShipped | Question::MostMatched { .. } => between(supply, ZERO),
            Question::MaxFlow([source, _]) if node == source => {
                Range { least: Some(ZERO), most: None }
            }
            Question::MaxFlow([_, sink]) if node == sink => Range { least: None, most: Some(ZERO) },
            Question::MaxFlow(_) => exactly(ZERO),
            Question::ShortestPaths(source) if node == source => {
                exactly((self.marked as i64 - 1).into())
            }
            Question::ShortestPaths(_) => exactly((-i64::from(self.reached[node])).into()),
            // The larger side is matched at most once. Its other limit follows from the arcs' bounds.
            Question::Assignment { left, .. } if left[node] => {
                Range { least: (on_left <= on_right).then_some(ONE), most: Some(ONE) }
            }
            Question::Assignment { .. } => {
                Range { least: Some(-&ONE), most: (on_right <= on_left).then(|| -&ONE) }
            }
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

    /// Checks that an arc may have the flow `x`.
    #[inline(always)]
    pub fn admits(&self, index: usize, arc: &Arc, x: &Exact) -> Result<(), Violation> {
        bounded(index, arc, x)?;
        require!(
            !self.is_assignment() || *x == ZERO || *x == ONE,
            Application,
            Place::Arc(index),
            "flow {x} is neither 0 nor 1, so this is no assignment"
        );
        Ok(())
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

    /// Checks the bounds, the ranges, and `also` on every arc. Returns each net, and the cost.
    fn feasible_and(
        &self,
        flow: &impl Values,
        also: impl Fn(usize, &Arc, &Exact) -> Result<(), Violation>,
    ) -> Result<(Vec<Exact>, Exact), Violation> {
        count(flow, self.arc_count(), "flows")?;
        let (net, cost) = totals(self, flow, |index, arc, x| {
            self.admits(index, arc, x)?;
            also(index, arc, x)
        })?;
        for (node, net) in net.iter().enumerate() {
            let (Range { least, most }, place) = (self.range(node), Place::Node(node));
            if let Some(least) = least {
                require!(*net >= least, Conservation, place, "net outflow {net} is below {least}");
            }
            if let Some(most) = most {
                require!(*net <= most, Conservation, place, "net outflow {net} is above {most}");
            }
        }
        Ok((net, cost))
    }

    /// Checks that each net is at the end of its range that its potential asks for. Those of the
    /// nodes with a supply are measured from `source_level`.
    fn ranges_are_slack(
        &self,
        net: &[Exact],
        potentials: &impl Values,
        source_level: &Exact,
    ) -> Result<(), Violation> {
        for (node, net) in net.iter().enumerate() {
            let level = if self.stock(node) > ZERO { source_level } else { &ZERO };
            let (y, Range { least, most }) = (potentials.at(node), self.range(node));
            let (low, high) = (Some(net) == least.as_ref(), Some(net) == most.as_ref());
            let place = Place::Node(node);
            require!(
                y <= *level || high,
                Slackness,
                place,
                "potential {y} asks for more net outflow"
            );
            require!(
                y >= *level || low,
                Slackness,
                place,
                "potential {y} asks for less net outflow"
            );
        }
        Ok(())
    }

    /// Checks that no more can be shipped. Returns a level for the sources' potentials.
    fn ships_most(
        &self,
        flow: &impl Values,
        net: &[Exact],
        potentials: &impl Values,
    ) -> Result<Exact, Violation> {
        let supply = |node: usize| self.stock(node);
        let unspent: Vec<usize> = self.sources().filter(|&node| net[node] < supply(node)).collect();
        let level = self.source_level(&unspent, potentials);
        let reached = reach(self, unspent, |index, arc| {
            let x = flow.at(index);
            [Some(&x) != arc.capacity.as_ref(), x != arc.lower]
        })?;
        for (node, net) in net.iter().enumerate() {
            let could_get_more = reached[node] && *net > supply(node);
            require!(!could_get_more, Application, Place::Node(node), "more can be shipped to it");
        }
        Ok(level)
    }
}

impl<P: Problem> Problem for Posed<'_, P> {
    fn node_count(&self) -> usize {
        self.graph.node_count()
    }

    fn arc_count(&self) -> usize {
        self.graph.arc_count()
    }

    /// The ranges take the place of the supplies.
    fn supply(&self, _: usize) -> Exact {
        ZERO
    }

    #[inline(always)]
    fn arc(&self, index: usize) -> Arc {
        let arc = self.graph.arc(index);
        match self.question {
            Question::Balanced | Question::AtMost | Question::MostShipped => arc,
            Question::MaxFlow(_) => Arc { lower: ZERO, cost: ZERO, ..arc },
            Question::ShortestPaths(_) => {
                Arc { lower: ZERO, capacity: (!self.reached[arc.from]).then_some(ZERO), ..arc }
            }
            Question::Assignment { greatest, .. } | Question::MostMatched { greatest, .. } => {
                let cost = if greatest { -&arc.cost } else { arc.cost.clone() };
                Arc { lower: ZERO, capacity: None, cost, ..arc }
            }
        }
    }

    fn is_free(&self, node: usize) -> bool {
        matches!(self.question, Question::Balanced | Question::AtMost) && self.graph.is_free(node)
    }

    fn is_abandoned(&self) -> bool {
        self.graph.is_abandoned()
    }
}

/// Checks that `flow` is one of those that the question is about.
pub fn feasible(
    graph: &impl Problem,
    question: Question,
    flow: &impl Values,
) -> Result<(), Violation> {
    Posed::new(graph, question)?.feasible_and(flow, |_, _, _| Ok(())).map(drop)
}

/// Checks that `flow` is feasible, has this `objective`, and is proved the best by `potentials`.
pub fn optimal(
    graph: &impl Problem,
    question: Question,
    flow: &impl Values,
    potentials: &impl Values,
    objective: &Exact,
) -> Result<(), Violation> {
    let posed = Posed::new(graph, question)?;
    count(potentials, posed.node_count(), "potentials")?;
    let slackness = Slackness::new(potentials);
    let (net, cost) = posed.feasible_and(flow, |index, arc, x| slackness.holds(index, arc, x))?;
    match question {
        Question::MaxFlow([source, sink]) => {
            let rises = potentials.at(sink) > potentials.at(source);
            require!(
                rises,
                Slackness,
                Place::Node(sink),
                "its potential is not above the source's"
            );
        }
        _ if posed.asks_for_most() => {
            posed.ranges_are_slack(&net, potentials, &posed.ships_most(flow, &net, potentials)?)?;
        }
        _ => posed.ranges_are_slack(&net, potentials, &ZERO)?,
    }
    let (verb, found) = match question {
        Question::MaxFlow([source, _]) => ("has the value", net[source].clone()),
        _ if posed.is_negated() => ("costs", -&cost),
        _ => ("costs", cost),
    };
    require!(
        found == *objective,
        Objective,
        Place::Whole,
        "the flow {verb} {found}, not {objective}"
    );
    Ok(())
}

/// Checks that the Farkas vector `multipliers` proves that no flow is feasible, and that it fails by
/// `shortfall` if that is given.
pub fn infeasible(
    graph: &impl Problem,
    question: Question,
    multipliers: &impl Values,
    shortfall: Option<&Exact>,
) -> Result<(), Violation> {
    let posed = Posed::new(graph, question)?;
    count(multipliers, posed.node_count(), "multipliers")?;
    let mut wanted = ZERO;
    for node in (0..posed.node_count()).filter(|&node| multipliers.at(node) != ZERO) {
        let (y, range) = (multipliers.at(node), posed.range(node));
        let net = if y > ZERO { range.least } else { range.most };
        require!(net.is_some(), Farkas, Place::Node(node), "its net outflow has no limit that way");
        wanted = &wanted + &(&y * &net.unwrap_or(ZERO));
    }
    let found = &wanted - &most_carried(&posed, multipliers)?;
    require!(found > ZERO, Farkas, Place::Whole, "the shortfall {found} is not positive");
    if let Some(stated) = shortfall {
        require!(found == *stated, Objective, Place::Whole, "it is short by {found}, not {stated}");
    }
    Ok(())
}

/// Checks that `flow` is feasible, and that `ray` improves it without limit.
pub fn unbounded(
    graph: &impl Problem,
    question: Question,
    flow: &impl Values,
    ray: &impl Values,
) -> Result<(), Violation> {
    let posed = Posed::new(graph, question)?;
    posed.feasible_and(flow, |_, _, _| Ok(()))?;
    let Question::MaxFlow([source, sink]) = question else {
        return certificate::is_ray(&posed, ray);
    };
    let (net, _) = certificate::without_limit(&posed, ray)?;
    for (node, net) in net.iter().enumerate().filter(|&(node, _)| node != sink) {
        let fits = if node == source { *net > ZERO } else { *net == ZERO };
        require!(fits, Ray, Place::Node(node), "the ray changes its net outflow by {net}");
    }
    Ok(())
}
