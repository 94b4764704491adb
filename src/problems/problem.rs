//! A problem with its reduction, and the way back from that one's answer.

use std::ops::ControlFlow;
use std::sync::OnceLock;

use super::entrances::Dual;
use super::kind::{Goal, Kind, Supplies};
use super::reduction::{Reduction, one_unit_to_each, with_return_arc};
use super::widening::Widening;
use crate::model::{ArcId, Detail, Error, Network, NodeId, Number, Outcome, Values};
use crate::solve::certify;
use crate::solver::{Observer, Options, Pivot, Solution, Stage, Watch, Width};
use crate::tolerant::{self, Rounding};

/// A problem on a graph: minimum cost flow, maximum flow, shortest paths or assignment.
///
/// Its [`Solution`] has the flow and the certificate in terms of that graph, and the natural answer
/// in [`Solution::detail`].
#[derive(Clone, Debug)]
pub struct Problem<'a> {
    pub(super) graph: &'a Network,
    /// Unset if the graph is its own reduction, and for shortest paths and maximum flow until it is needed.
    pub(super) reduction: OnceLock<Network>,
    pub(super) kind: Kind,
    /// Per helper arc: the node that it serves.
    pub(super) served: Vec<NodeId>,
    /// If there is one, it is the problem on that which is reduced, solved and judged.
    pub(super) widening: Option<Box<Widening>>,
}

impl<'a> Problem<'a> {
    pub(super) fn unreduced(graph: &'a Network, kind: Kind) -> Problem<'a> {
        Problem { graph, reduction: OnceLock::new(), kind, served: Vec::new(), widening: None }
    }

    pub(super) fn new(graph: &'a Network, reduction: Reduction, kind: Kind) -> Problem<'a> {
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

    /// Solves the problem. Each constructor has an example.
    ///
    /// # Errors
    /// As for [`Network::solve_with`].
    pub fn solve(&self, options: &Options) -> Result<Solution, Error> {
        self.solve_and_restate(options, None)
    }

    /// Solves the problem as [`Network::solve_observed`] does.
    ///
    /// # Errors
    /// As for [`Network::solve_with`].
    pub fn solve_observed(
        &self,
        options: &Options,
        mut observer: impl FnMut(&Pivot) -> ControlFlow<()>,
    ) -> Result<Solution, Error> {
        self.solve_and_restate(options, Some(&mut observer))
    }

    fn solve_and_restate(
        &self,
        options: &Options,
        observer: Option<Observer>,
    ) -> Result<Solution, Error> {
        let maximizing = options.maximizing || self.maximizes();
        let mut options = Options { maximizing, ..options.clone() };
        if let Some(wide) = self.widening() {
            return self.narrowed(wide, self.wider(wide)?.solve_and_restate(&options, observer)?);
        }
        if observer.is_none() {
            let watch = &Watch::start(&options, Stage::Preparing);
            if let Some(solution) = self.directly(watch)? {
                return Ok(solution);
            }
            let spent = watch.started.elapsed();
            options.time_limit = options.time_limit.map(|limit| limit.saturating_sub(spent));
        }
        let prove = |solution: &mut Solution, rounding, watch: &Watch| {
            self.restate(solution, rounding, watch)
        };
        tolerant::solve(self.graph, self.reduced(), &options, observer, Width::Bits64, prove)
    }

    #[cfg(feature = "oracle")]
    pub(crate) fn is_its_own_reduction(&self) -> bool {
        self.question().is_none()
    }

    /// Whether the objective is minus the cost.
    pub(crate) fn maximizes(&self) -> bool {
        matches!(self.kind, Kind::MaxFlow { .. } | Kind::Assignment { goal: Goal::Greatest, .. })
    }

    pub(super) fn signed(&self, value: Number) -> Number {
        if self.maximizes() { -value } else { value }
    }

    fn hub(&self) -> Option<NodeId> {
        (self.reduced().node_count() > self.graph.node_count())
            .then(|| NodeId::new(self.graph.node_count()))
    }

    /// The part of the reduced problem's cost that is no part of the objective.
    pub(super) fn helper_cost(&self, flow: &Values<ArcId>) -> Number {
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
    pub(super) fn objective_of(&self, flow: &Values<ArcId>) -> Number {
        let extended = self.with_helpers(flow);
        self.signed(self.reduced().cost_of(&extended) - self.helper_cost(&extended))
    }

    pub(super) fn without_hub(&self, values: &Values<NodeId>) -> Values<NodeId> {
        let Some(level) = self.hub().and_then(|hub| values.get(hub)) else { return values.clone() };
        values.iter().take(self.graph.node_count()).map(|value| &value - &level).collect()
    }

    /// A flow on the graph, with what the helper arcs must carry to balance the nodes that they serve.
    pub(super) fn with_helpers(&self, flow: &Values<ArcId>) -> Values<ArcId> {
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

    /// Puts a solution of the reduced problem in terms of the graph, rounds it, and has that checked.
    pub(crate) fn restate(
        &self,
        solution: &mut Solution,
        rounding: Rounding,
        watch: &Watch,
    ) -> Result<(), Error> {
        let Some(question) = self.question() else {
            rounding.apply(self.graph, solution, watch.options);
            return certify(self.graph, solution, watch);
        };
        let cut_back = |values: &mut Values<ArcId>| values.column.truncate(self.graph.arc_count());
        solution.detail = match &mut solution.outcome {
            Outcome::Optimal(best) => {
                // The basis alone is one of the reduced problem.
                best.certify_basis(self.reduced())?;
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
        rounding.apply(self.reduced(), solution, watch.options);
        self.prove(question, solution, watch)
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
            Kind::Assignment { .. } => Detail::Matching(used(flow).collect()),
        }
    }
}

pub fn used(values: &Values<ArcId>) -> impl Iterator<Item = ArcId> + '_ {
    values.iter().enumerate().filter(|(_, value)| *value != 0).map(|(arc, _)| ArcId::new(arc))
}

pub fn members(set: &[bool]) -> Vec<NodeId> {
    (0..set.len()).filter(|&node| set[node]).map(NodeId::new).collect()
}
