//! Shows a problem and an answer to the independent checks, without a copy. The wrappers keep that crate's traits off
//! the public types.

use std::cell::Cell;

use clusterflow_invariants::question::Question as Asks;
use clusterflow_invariants::{self as invariants, Exact};

use crate::model::{Column, Goal, Network, NodeId, Posed, Question, Supplies};
use crate::solver::Watch;

pub struct Shown<'a>(pub &'a Column);

impl invariants::Values for Shown<'_> {
    fn count(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    fn at(&self, index: usize) -> Exact {
        self.0.exact(index)
    }
}

pub struct ShownGraph<'a> {
    graph: &'a Network,
    /// The check is given up once this is over.
    watch: Option<&'a Watch<'a>>,
    calls: Cell<u8>,
}

impl<'a> ShownGraph<'a> {
    pub fn new(graph: &'a Network, watch: Option<&'a Watch<'a>>) -> ShownGraph<'a> {
        ShownGraph { graph, watch, calls: Cell::new(0) }
    }
}

impl invariants::Problem for ShownGraph<'_> {
    fn node_count(&self) -> usize {
        self.graph.node_count()
    }

    fn arc_count(&self) -> usize {
        self.graph.arc_count()
    }

    fn supply(&self, node: usize) -> Exact {
        self.graph.supply.exact(node)
    }

    #[inline(always)]
    fn arc(&self, arc: usize) -> invariants::Arc {
        let Network { ends, lower, capacity, unlimited, cost, .. } = self.graph;
        let [from, to] = ends[arc].map(|node| node as usize);
        let capacity = (!unlimited[arc]).then(|| capacity.exact(arc));
        invariants::Arc::new(from, to, lower.exact(arc), capacity, cost.exact(arc))
            .with_gain(self.graph.gain(arc).to_exact())
    }

    fn is_free(&self, node: usize) -> bool {
        self.graph.is_free(NodeId::new(node))
    }

    /// With no gains, reading the clock takes longer than checking an arc.
    #[inline]
    fn is_abandoned(&self) -> bool {
        let calls = self.calls.replace(self.calls.get().wrapping_add(1));
        (calls.is_multiple_of(64) || self.graph.has_gains())
            && self.watch.is_some_and(Watch::is_over)
    }
}

pub struct ShownQuestion<'a> {
    question: &'a Question,
    /// In an assignment, per node: whether it is on the left.
    pub is_left: Vec<bool>,
}

impl<'a> ShownQuestion<'a> {
    pub fn new(Posed { graph, question, .. }: Posed<'a>) -> ShownQuestion<'a> {
        let is_left = match question {
            Question::Assignment { left, .. } => graph.node_set(left),
            _ => Vec::new(),
        };
        ShownQuestion { question, is_left }
    }

    /// Of a maximum flow, it takes the first source and the first sink.
    pub fn asks(&self) -> Asks<'_> {
        let left = &self.is_left;
        match self.question {
            Question::Flow(Supplies::Exact) => Asks::Balanced,
            Question::Flow(Supplies::AtMost) => Asks::AtMost,
            Question::Flow(Supplies::MaxFlow) => Asks::MostShipped,
            Question::MaxFlow { sources, sinks } => {
                Asks::MaxFlow([sources[0].index(), sinks[0].index()])
            }
            Question::ShortestPaths { source } => Asks::ShortestPaths(source.index()),
            Question::Assignment { goal, partial, .. } => {
                match (*goal == Goal::Greatest, partial) {
                    (greatest, true) => Asks::MostMatched { left, greatest },
                    (greatest, false) => Asks::Assignment { left, greatest },
                }
            }
        }
    }
}
