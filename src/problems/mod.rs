//! The paper's applications, each reduced to minimum cost flow so that every rule solves it.
//!
//! A reduction keeps the graph's nodes and arcs with their ids. After them it may add one *hub* node,
//! and *helper* arcs. An answer is cut back to the graph, with the hub's potential made 0. A claim is
//! extended the other way: the flow on a helper arc is whatever balances the node that it serves.

mod assignment;
mod max_flow;
mod shortest_paths;
mod supplies;

use std::borrow::Cow;
use std::ops::ControlFlow;

use crate::check::{Claim, Verdict};
use crate::model::{Arc, ArcId, Detail, Error, Network, NodeId, Number, Outcome, Values};
use crate::solver::{Options, Pivot, Solution};

pub use assignment::Goal;
pub use supplies::Supplies;

/// A problem on a graph: minimum cost flow, maximum flow, shortest paths or assignment.
///
/// Its [`Solution`] has the flow and the certificate in terms of that graph, and the natural answer
/// in [`Solution::detail`].
#[derive(Clone, Debug)]
pub struct Problem<'a> {
    graph: &'a Network,
    reduced: Cow<'a, Network>,
    kind: Kind,
    /// Per helper arc: the node that it serves.
    served: Vec<NodeId>,
}

#[derive(Clone, Debug)]
enum Kind {
    Flow(Supplies),
    MaxFlow { source: NodeId, sink: NodeId },
    ShortestPaths { source: NodeId },
    Assignment { goal: Goal, must_match: Vec<bool> },
}

impl<'a> Problem<'a> {
    fn new(graph: &'a Network, reduced: Network, kind: Kind) -> Problem<'a> {
        Problem { graph, reduced: Cow::Owned(reduced), kind, served: Vec::new() }
    }

    fn add_helper(&mut self, arc: Arc, serves: NodeId) -> Result<(), Error> {
        self.served.push(serves);
        self.reduced.to_mut().add_arc(arc).map(drop)
    }

    /// The minimum cost flow problem that this one is solved as. It has the graph's nodes and arcs
    /// first. Pivots and bases refer to it.
    pub fn reduced(&self) -> &Network {
        &self.reduced
    }

    /// Solves the problem. Each constructor has an example.
    ///
    /// # Errors
    /// As for [`Network::solve_with`].
    pub fn solve(&self, options: &Options) -> Result<Solution, Error> {
        self.restate(self.reduced.solve_with(&self.adapt(options))?)
    }

    /// Solves the problem as [`Network::solve_observed`] does.
    ///
    /// # Errors
    /// As for [`Network::solve_with`].
    pub fn solve_observed(
        &self,
        options: &Options,
        observer: impl FnMut(&Pivot) -> ControlFlow<()>,
    ) -> Result<Solution, Error> {
        self.restate(self.reduced.solve_observed(&self.adapt(options), observer)?)
    }

    /// Judges a claim about the graph, as [`Network::check`] does.
    ///
    /// # Errors
    /// As for [`Network::check`].
    pub fn check(&self, claim: &Claim) -> Result<Verdict, Error> {
        let with_hub = |values: &Values<NodeId>| {
            values.iter().chain(self.hub().map(|_| Number::ZERO)).collect()
        };
        let extended = match claim.clone() {
            Claim::Optimal { flow, objective, potentials } => {
                let flow = self.with_helpers(&flow, true);
                let objective =
                    objective.map(|objective| self.signed(objective) + self.helper_cost(&flow));
                Claim::Optimal { flow, objective, potentials: potentials.as_ref().map(with_hub) }
            }
            Claim::Infeasible { multipliers, shortfall } => {
                Claim::Infeasible { multipliers: with_hub(&multipliers), shortfall }
            }
            Claim::Unbounded { flow, ray } => Claim::Unbounded {
                flow: self.with_helpers(&flow, true),
                ray: self.with_helpers(&ray, false),
            },
            other => other,
        };
        Ok(match (self.reduced.check(&extended)?, &extended) {
            (Verdict::Optimal { objective, potentials }, Claim::Optimal { flow, .. }) => {
                Verdict::Optimal {
                    objective: self.signed(objective - self.helper_cost(flow)),
                    potentials: self.without_hub(&potentials),
                }
            }
            (verdict, _) => verdict,
        })
    }

    /// The node that a helper arc serves.
    pub(crate) fn served_by(&self, arc: ArcId) -> Option<NodeId> {
        self.served.get(arc.index().checked_sub(self.graph.arc_count())?).copied()
    }

    /// Whether the objective is minus the cost.
    pub(crate) fn maximizes(&self) -> bool {
        matches!(self.kind, Kind::MaxFlow { .. } | Kind::Assignment { goal: Goal::Greatest, .. })
    }

    fn signed(&self, value: Number) -> Number {
        if self.maximizes() { -value } else { value }
    }

    fn adapt(&self, options: &Options) -> Options {
        Options { maximizing: self.maximizes(), ..options.clone() }
    }

    fn hub(&self) -> Option<NodeId> {
        (self.reduced.node_count() > self.graph.node_count())
            .then(|| NodeId::new(self.graph.node_count()))
    }

    /// The part of the reduced problem's cost that is no part of the objective.
    fn helper_cost(&self, flow: &Values<ArcId>) -> Number {
        if !matches!(self.kind, Kind::Flow(_)) {
            return Number::ZERO;
        }
        flow.iter()
            .zip(self.reduced.cost.iter())
            .skip(self.graph.arc_count())
            .map(|(flow, cost)| flow * cost)
            .sum()
    }

    fn without_hub(&self, values: &Values<NodeId>) -> Values<NodeId> {
        let Some(level) = self.hub().and_then(|hub| values.get(hub)) else { return values.clone() };
        values.iter().take(self.graph.node_count()).map(|value| &value - &level).collect()
    }

    /// A flow on the graph, or with no `supplies` a ray, with what the helper arcs must then carry.
    fn with_helpers(&self, flow: &Values<ArcId>, supplies: bool) -> Values<ArcId> {
        if self.served.is_empty() {
            return flow.clone();
        }
        let mut unmet: Vec<Number> = self
            .reduced
            .supply
            .iter()
            .map(|supply| if supplies { supply } else { Number::ZERO })
            .collect();
        for ((_, arc), x) in self.graph.arcs().zip(flow.iter()) {
            unmet[arc.from.index()] = &unmet[arc.from.index()] - &x;
            unmet[arc.to.index()] = &unmet[arc.to.index()] + &(x * arc.gain);
        }
        let helpers = self.reduced.arcs().skip(self.graph.arc_count()).zip(&self.served);
        let carried = helpers.map(|((_, arc), &node)| {
            if arc.from == node { unmet[node.index()].clone() } else { -&unmet[node.index()] }
        });
        flow.iter().chain(carried).collect()
    }

    /// Puts a solution of the reduced problem in terms of the graph.
    pub(crate) fn restate(&self, mut solution: Solution) -> Result<Solution, Error> {
        if let Kind::Flow(Supplies::Exact) = self.kind {
            return Ok(solution);
        }
        let cut_back = |values: &mut Values<ArcId>| {
            *values = values.iter().take(self.graph.arc_count()).collect()
        };
        solution.detail = match &mut solution.outcome {
            Outcome::Optimal(best) => {
                best.objective = self.signed(&best.objective - &self.helper_cost(&best.flow));
                best.potentials = self.without_hub(&best.potentials);
                cut_back(&mut best.flow);
                self.detail_of_optimum(&best.flow, &best.potentials, &best.objective)?
            }
            Outcome::Infeasible(cut) => {
                cut.multipliers = self.without_hub(&cut.multipliers);
                self.crowded(&cut.multipliers)?
            }
            Outcome::Unbounded(unbounded) => {
                cut_back(&mut unbounded.flow);
                cut_back(&mut unbounded.ray);
                self.negative_cycle(&unbounded.ray)
            }
            Outcome::Stopped(_) => Detail::None,
        };
        Ok(solution)
    }

    /// The natural answer that a certified flow and its potentials give.
    pub(crate) fn detail_of_optimum(
        &self,
        flow: &Values<ArcId>,
        potentials: &Values<NodeId>,
        objective: &Number,
    ) -> Result<Detail, Error> {
        Ok(match self.kind {
            Kind::Flow(Supplies::Exact) => Detail::None,
            Kind::Flow(_) => Detail::Shipped(self.shipped(flow)),
            Kind::MaxFlow { source, sink } => {
                self.minimum_cut([source, sink], flow, potentials, objective)?
            }
            Kind::ShortestPaths { source } => self.paths(source, flow, potentials)?,
            Kind::Assignment { .. } => Detail::Matching(used(flow).collect()),
        })
    }
}

fn used(values: &Values<ArcId>) -> impl Iterator<Item = ArcId> + '_ {
    values.iter().enumerate().filter(|(_, value)| *value != 0).map(|(arc, _)| ArcId::new(arc))
}

fn members(set: &[bool]) -> Vec<NodeId> {
    (0..set.len()).filter(|&node| set[node]).map(NodeId::new).collect()
}

/// The graph with other supplies, and each arc replaced. It must have the given nodes, and no gains.
fn rebuilt(
    graph: &Network,
    nodes: &[NodeId],
    supply: impl Fn(usize) -> Number,
    arc: impl Fn(Arc) -> Arc,
) -> Result<Network, Error> {
    if let Some(node) = nodes.iter().find(|node| node.index() >= graph.node_count()) {
        return Err(Error::Invalid(format!("the graph has no {node:?}")));
    }
    if graph.has_gains() {
        return Err(Error::Invalid(
            "this kind of problem is not defined on a graph with gains".to_owned(),
        ));
    }
    let mut network = Network::new();
    network.supply = (0..graph.node_count()).map(supply).collect();
    graph.arcs().try_for_each(|(_, old)| network.add_arc(arc(old)).map(drop))?;
    Ok(network)
}
