//! Shows a problem and an answer to the independent checks, without a copy. The wrappers keep that crate's traits off
//! the public types.

use clusterflow_invariants::answer::Detail as Stated;
use clusterflow_invariants::question::{Pairing, Question as Asks, Size};
use clusterflow_invariants::split::Additions;
use clusterflow_invariants::{self as invariants, Exact};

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
    pairing: Pairing,
    pub additions: Additions,
}

impl<'a> ShownQuestion<'a> {
    pub fn new(problem: Posed<'a>) -> ShownQuestion<'a> {
        let (mut pairing, mut terminals) = (Pairing::default(), <[Vec<usize>; 2]>::default());
        let mut node_capacities = exactly(problem.node_capacities);
        match problem.question {
            Question::Flow(..) => {}
            Question::MaxFlow { sources, sinks } => terminals = [places(sources), places(sinks)],
            Question::ShortestPaths { sources } => terminals[0] = places(sources),
            Question::Assignment { left, goal, partial, cost_limit } => {
                pairing.left = problem.graph.node_set(left);
                pairing.capacities = std::mem::take(&mut node_capacities);
                pairing.greatest = *goal == Goal::Greatest;
                let size = if *partial { Size::Most } else { Size::Filled };
                pairing.size = cost_limit.as_ref().map_or(size, |c| Size::Limited(c.to_exact()));
            }
        }
        let own_demands = exactly(problem.own_demands);
        let additions = Additions { node_capacities, own_demands, terminals };
        ShownQuestion { question: problem.question, pairing, additions }
    }

    /// It takes the first source and the first sink. The additions have them all.
    pub fn asks(&self) -> Asks<'_> {
        let [sources, sinks] = &self.additions.terminals;
        match self.question {
            Question::Flow(Supplies::Exact, Goal::Least) => Asks::Balanced,
            Question::Flow(Supplies::AtMost, Goal::Least) => Asks::AtMost,
            Question::Flow(Supplies::MaxFlow, Goal::Least) => Asks::MostShipped,
            Question::Flow(Supplies::Exact, Goal::Greatest) => Asks::BalancedProfit,
            Question::Flow(Supplies::AtMost, Goal::Greatest) => Asks::AtMostProfit,
            Question::Flow(Supplies::MaxFlow, Goal::Greatest) => Asks::MostShippedProfit,
            Question::MaxFlow { .. } => Asks::MaxFlow([sources[0], sinks[0]]),
            Question::ShortestPaths { .. } => Asks::ShortestPaths(sources[0]),
            Question::Assignment { .. } => Asks::Pairs(&self.pairing),
        }
    }
}

fn exactly(amounts: &[(NodeId, Number)]) -> Vec<(usize, Exact)> {
    amounts.iter().map(|(node, amount)| (node.index(), amount.to_exact())).collect()
}

pub fn places(nodes: &[NodeId]) -> Vec<usize> {
    nodes.iter().map(|node| node.index()).collect()
}

pub fn shown_detail(graph: &Network, detail: &Detail) -> Stated {
    let set = |nodes| graph.node_set(nodes);
    match detail {
        Detail::None => Stated::None,
        Detail::Shipped(total) => Stated::Shipped(total.to_exact()),
        Detail::MinimumCut { source_side, arcs } => {
            Stated::MinimumCut { source_side: set(source_side), arcs: indices(arcs) }
        }
        Detail::ShortestPaths { distances, parents } => Stated::ShortestPaths {
            distances: distances.iter().map(|each| each.as_ref().map(Number::to_exact)).collect(),
            parents: parents.iter().map(|parent| parent.map(ArcId::index)).collect(),
        },
        Detail::NegativeCycle(arcs) => Stated::NegativeCycle(indices(arcs)),
        Detail::Matching(arcs) => Stated::Matching(indices(arcs)),
        Detail::TooFewPartners { nodes, partners } => {
            Stated::TooFewPartners { nodes: set(nodes), partners: set(partners) }
        }
    }
}

pub fn indices(arcs: &[ArcId]) -> Vec<usize> {
    arcs.iter().map(|arc| arc.index()).collect()
}
