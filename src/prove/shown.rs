//! Shows a problem and an answer to the independent checks, without a copy. The wrappers keep that crate's traits off
//! the public types.

use clusterflow_invariants::question::Question as Asks;
use clusterflow_invariants::{self as invariants, Exact, answer};

use crate::model::{
    ArcId, Column, Detail, Goal, Network, NodeId, Number, Posed, Question, Supplies,
};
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

/// A graph, and a watch that has its check given up once it is over.
pub struct ShownGraph<'a>(pub &'a Network, pub Option<&'a Watch<'a>>);

impl invariants::Problem for ShownGraph<'_> {
    fn node_count(&self) -> usize {
        self.0.node_count()
    }

    fn arc_count(&self) -> usize {
        self.0.arc_count()
    }

    fn supply(&self, node: usize) -> Exact {
        self.0.supply.exact(node)
    }

    #[inline(always)]
    fn arc(&self, arc: usize) -> invariants::Arc {
        let Network { ends, lower, capacity, unlimited, cost, .. } = self.0;
        let [from, to] = ends[arc].map(|node| node as usize);
        let capacity = (!unlimited[arc]).then(|| capacity.exact(arc));
        invariants::Arc::new(from, to, lower.exact(arc), capacity, cost.exact(arc))
            .with_gain(self.0.gain(arc).to_exact())
    }

    fn is_free(&self, node: usize) -> bool {
        self.0.is_free(NodeId::new(node))
    }

    #[inline]
    fn is_abandoned(&self) -> bool {
        self.1.is_some_and(|watch| watch.is_over_after_arc(self.0))
    }
}

pub struct ShownQuestion<'a> {
    question: &'a Question,
    /// In an assignment, per node: whether it is on the left.
    is_left: Vec<bool>,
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
            Question::Flow(Supplies::Exact, _) => Asks::Balanced,
            Question::Flow(Supplies::AtMost, _) => Asks::AtMost,
            Question::Flow(Supplies::MaxFlow, _) => Asks::MostShipped,
            Question::MaxFlow { sources, sinks } => {
                Asks::MaxFlow([sources, sinks].map(|nodes| nodes[0].index()))
            }
            Question::ShortestPaths { sources } => Asks::ShortestPaths(sources[0].index()),
            Question::Assignment { goal, partial, .. } => {
                match (*goal == Goal::Greatest, partial) {
                    (greatest, true) => Asks::MostMatched { left, greatest },
                    (greatest, false) => Asks::Assignment { left, greatest },
                }
            }
        }
    }
}

pub fn shown_detail(graph: &Network, detail: &Detail) -> answer::Detail {
    match detail {
        Detail::None => answer::Detail::None,
        Detail::Shipped(total) => answer::Detail::Shipped(total.to_exact()),
        Detail::MinimumCut { source_side, arcs } => answer::Detail::MinimumCut {
            source_side: graph.node_set(source_side),
            arcs: indices(arcs),
        },
        Detail::ShortestPaths { distances, parents } => answer::Detail::ShortestPaths {
            distances: distances.iter().map(|each| each.as_ref().map(Number::to_exact)).collect(),
            parents: parents.iter().map(|parent| parent.map(ArcId::index)).collect(),
        },
        Detail::NegativeCycle(arcs) => answer::Detail::NegativeCycle(indices(arcs)),
        Detail::Matching(arcs) => answer::Detail::Matching(indices(arcs)),
        Detail::TooFewPartners { nodes, partners } => {
            let [nodes, partners] = [nodes, partners].map(|nodes| graph.node_set(nodes));
            answer::Detail::TooFewPartners { nodes, partners }
        }
    }
}

pub fn indices(arcs: &[ArcId]) -> Vec<usize> {
    arcs.iter().map(|arc| arc.index()).collect()
}
