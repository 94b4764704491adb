//! A problem with its reduction, and the way back from that one's answer.

use std::borrow::Cow;
use std::sync::OnceLock;

use super::entrances::Dual;
use super::kind::{Goal, Kind, Supplies};
use super::reduction::{Reduction, one_unit_to_each, with_return_arc};
use super::widening::Widening;
use crate::model::{ArcId, Detail, Error, Network, NodeId, Number, Outcome, Values};
use crate::solver::Solution;

/// A problem on a graph: minimum cost flow, maximum flow, shortest paths or assignment.
///
/// Its [`Solution`] has the flow and the certificate in terms of that graph, and the natural answer
/// in [`Solution::detail`].
#[derive(Clone, Debug)]
pub struct Problem<'a> {
    pub(crate) graph: &'a Network,
    /// Unset if the graph is its own reduction, and for shortest paths and maximum flow until it is needed.
    pub(crate) reduction: OnceLock<Network>,
    pub(crate) kind: Kind,
    /// Per helper arc: the node that it serves.
    pub(crate) served: Vec<NodeId>,
    /// If there is one, it is the problem on that which is reduced, solved and judged.
    pub(crate) widening: Option<Box<Widening>>,
}

impl<'a> Problem<'a> {
    pub(crate) fn unreduced(graph: &'a Network, kind: Kind) -> Problem<'a> {
        Problem { graph, reduction: OnceLock::new(), kind, served: Vec::new(), widening: None }
    }

    pub(crate) fn new(graph: &'a Network, reduction: Reduction, kind: Kind) -> Problem<'a> {
        let Reduction { network, served } = reduction;
        Problem { reduction: network.into(), served, ..Problem::unreduced(graph, kind) }
    }

    /// The minimum cost flow problem that this one is solved as. It has the graph's nodes and arcs
    /// first. Pivots and bases refer to it.
    pub fn reduced(&self) -> &Network {
        match self.kind {
            Kind::ShortestPaths { source } => {
                self.reduction.get_or_init(|| one_unit_to_each(self.graph, source))
            }
            Kind::MaxFlow { source, sink, .. } => {
                self.reduction.get_or_init(|| with_return_arc(self.graph, source, sink))
            }
            _ => self.reduction.get().unwrap_or(self.graph),
        }
    }

    /// The same question of another graph, with no reduction. It can be judged, but not solved.
    pub(crate) fn asked_of<'b>(&self, graph: &'b Network) -> Problem<'b> {
        Problem::unreduced(graph, self.kind.clone())
    }

    /// The same problem on its graph with some numbers `moved`, which only flows and paths can have.
    pub(crate) fn posed_on<'b>(
        &'b self,
        moved: Option<&'b Network>,
    ) -> Result<Cow<'b, Problem<'b>>, Error> {
        Ok(match (moved, &self.kind) {
            (None, _) => Cow::Borrowed(self),
            (Some(graph), Kind::Flow(supplies)) => {
                Cow::Owned(Problem::min_cost_flow(graph, *supplies)?)
            }
            (Some(graph), _) => Cow::Owned(self.asked_of(graph)),
        })
    }

    #[cfg(feature = "oracle")]
    pub(crate) fn is_its_own_reduction(&self) -> bool {
        self.question().is_none()
    }

    /// Whether the objective is minus the cost.
    pub(crate) fn maximizes(&self) -> bool {
        matches!(self.kind, Kind::MaxFlow { .. } | Kind::Assignment { goal: Goal::Greatest, .. })
    }

    pub(crate) fn signed(&self, value: Number) -> Number {
        if self.maximizes() { -value } else { value }
    }

    fn hub(&self) -> Option<NodeId> {
        (self.reduced().node_count() > self.graph.node_count())
            .then(|| NodeId::new(self.graph.node_count()))
    }

    /// The part of the reduced problem's cost that is no part of the objective.
    pub(crate) fn helper_cost(&self, flow: &Values<ArcId>) -> Number {
        if matches!(self.kind, Kind::MaxFlow { .. }) {
            return Number::ZERO;
        }
        flow.iter()
            .zip(self.reduced().cost.iter())
            .skip(self.graph.arc_count())
            .map(|(flow, cost)| flow * cost)
            .sum()
    }

    /// The objective of a flow on the graph.
    pub(crate) fn objective_of(&self, flow: &Values<ArcId>) -> Number {
        let extended = self.with_helpers(flow);
        self.signed(self.reduced().cost_of(&extended) - self.helper_cost(&extended))
    }

    pub(crate) fn without_hub(&self, values: &Values<NodeId>) -> Values<NodeId> {
        let mut values = self.with_hub_at_zero(values);
        values.column.truncate(self.graph.node_count());
        values
    }

    pub(crate) fn with_hub_at_zero(&self, values: &Values<NodeId>) -> Values<NodeId> {
        let Some(level) = self.hub().and_then(|hub| values.get(hub)) else { return values.clone() };
        values.iter().map(|value| &value - &level).collect()
    }

    /// A flow on the graph, with what the helper arcs must carry to balance the nodes that they serve.
    pub(crate) fn with_helpers(&self, flow: &Values<ArcId>) -> Values<ArcId> {
        if self.served.is_empty() {
            return flow.clone();
        }
        let mut unmet: Vec<Number> = self.reduced().supply.iter().collect();
        let is_served = self.graph.node_set(&self.served);
        for ((_, arc), x) in self.graph.arcs().zip(flow.iter()) {
            let (from, to) = (arc.from.index(), arc.to.index());
            if is_served[from] {
                unmet[from] = &unmet[from] - &x;
            }
            if is_served[to] {
                unmet[to] = &unmet[to] + &(x * arc.gain);
            }
        }
        let helpers = self.reduced().arcs().skip(self.graph.arc_count()).zip(&self.served);
        let carried = helpers.map(|((_, arc), &node)| {
            if arc.from == node { unmet[node.index()].clone() } else { -&unmet[node.index()] }
        });
        flow.iter().chain(carried).collect()
    }

    /// Checks that an optimum of the reduction is at the bounds that its basis names. If the graph is its own
    /// reduction, the proof does that.
    pub(crate) fn certify_basis(&self, solution: &Solution) -> Result<(), Error> {
        match (&solution.outcome, self.question()) {
            (Outcome::Optimal(best), Some(_)) => Ok(best.certify_basis(self.reduced())?),
            _ => Ok(()),
        }
    }

    /// Puts a solution of the reduced problem in terms of the graph. Its basis stays one of the reduced problem.
    pub(crate) fn undo(&self, solution: &mut Solution) {
        if self.question().is_none() {
            return;
        }
        let cut_back = |values: &mut Values<ArcId>| values.column.truncate(self.graph.arc_count());
        solution.detail = match &mut solution.outcome {
            Outcome::Optimal(best) => {
                best.objective = self.signed(&best.objective - &self.helper_cost(&best.flow));
                best.potentials = self.without_hub(&best.potentials);
                cut_back(&mut best.flow);
                self.detail_of_optimum(&best.flow, &best.potentials)
            }
            Outcome::Infeasible(cut) => {
                cut.multipliers = self.without_hub(&cut.multipliers);
                self.crowded(&cut.multipliers)
            }
            Outcome::Unbounded(unbounded) => {
                cut_back(&mut unbounded.flow);
                cut_back(&mut unbounded.ray);
                self.negative_cycle(&unbounded.ray)
            }
            Outcome::Stopped(_) => Detail::None,
        };
    }

    /// The natural answer that anyone's optimal flow and its potentials give.
    pub(crate) fn detail_of(
        &self,
        flow: &Values<ArcId>,
        potentials: &Values<NodeId>,
    ) -> Result<Detail, Error> {
        let Some(wide) = self.widening() else {
            return Ok(self.detail_of_optimum(flow, potentials));
        };
        let flow = wide.flow(self.graph, flow, true);
        let potentials = wide.dual(self.graph, Dual::Potentials, potentials);
        Ok(self.narrowed_detail(self.wider(wide)?.detail_of_optimum(&flow, &potentials)))
    }

    fn detail_of_optimum(&self, flow: &Values<ArcId>, potentials: &Values<NodeId>) -> Detail {
        match self.kind {
            Kind::Flow(Supplies::Exact) => Detail::None,
            Kind::Flow(_) => Detail::Shipped(self.shipped(flow)),
            Kind::MaxFlow { sink, cut_nearest_sink: true, .. } => self.cut_nearest(sink, flow),
            Kind::MaxFlow { source, .. } => self.minimum_cut(source, potentials),
            Kind::ShortestPaths { source } => self.paths(source, flow, potentials),
            // Another solver's flow may be 0 or 1 only within a tolerance.
            Kind::Assignment { .. } => Detail::Matching(
                used(flow)
                    .filter(|arc| flow.column.at(arc.index()).to_f64_roughly() > 0.5)
                    .collect(),
            ),
        }
    }
}

pub fn used(values: &Values<ArcId>) -> impl Iterator<Item = ArcId> + '_ {
    values.iter().enumerate().filter(|(_, value)| *value != 0).map(|(arc, _)| ArcId::new(arc))
}

pub fn members(set: &[bool]) -> Vec<NodeId> {
    (0..set.len()).filter(|&node| set[node]).map(NodeId::new).collect()
}
