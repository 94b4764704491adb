//! What the reductions to minimum cost flow share: the hub, the helper arcs, and the way back from them.

use crate::model::{
    Arc, ArcId, Candidate, Detail, Error, Goal, Network, NodeId, Number, Outcome, Posed, Question,
    Values,
};
use crate::reduce::stack::Reduction;
use crate::solver::select::Known;

#[derive(Debug)]
pub struct ToFlow {
    pub network: Network,
    /// Per helper arc: the node that it serves.
    pub served: Vec<NodeId>,
    pub known: Known,
    /// Gives the natural answer of an outcome that has been cut back to the graph.
    read: fn(AsFlow, Evidence) -> Detail,
}

#[derive(Clone, Copy)]
pub enum Evidence<'a> {
    Optimum { flow: &'a Values<ArcId>, potentials: &'a Values<NodeId> },
    Multipliers(&'a Values<NodeId>),
    Ray(&'a Values<ArcId>),
}

/// A problem with no widening, beside the minimum cost flow problem that it is solved as.
#[derive(Clone, Copy)]
pub struct AsFlow<'a> {
    pub posed: Posed<'a>,
    /// It has the graph's nodes and arcs first. Pivots and bases refer to it.
    pub network: &'a Network,
    pub served: &'a [NodeId],
    pub known: Known,
    read: fn(AsFlow, Evidence) -> Detail,
}

impl ToFlow {
    /// A copy of the graph, to be changed.
    pub fn of(graph: &Network, read: fn(AsFlow, Evidence) -> Detail) -> ToFlow {
        ToFlow { network: graph.clone(), served: Vec::new(), known: Known::default(), read }
    }

    /// A copy in which the best flow for the `goal` is the cheapest.
    pub fn toward(
        goal: Goal,
        graph: &Network,
        read: fn(AsFlow, Evidence) -> Detail,
    ) -> Result<ToFlow, Error> {
        graph.ensure_room_for_copy()?;
        let mut reduction = ToFlow::of(graph, read);
        if goal == Goal::Greatest {
            reduction.network.cost = goal.all_signed(&graph.cost);
        }
        Ok(reduction)
    }

    pub fn add_hub(&mut self) -> NodeId {
        let hub = self.network.add_hub();
        self.known.hub = Some(hub.index() as u32);
        hub
    }

    pub fn add_helper(&mut self, arc: Arc, serves: NodeId) -> Result<(), Error> {
        self.served.push(serves);
        self.network.add_arc(arc).map(drop)
    }
}

impl Reduction for ToFlow {
    fn reduced<'a>(&'a self, _: Posed<'a>) -> Posed<'a> {
        Posed::min_cost_flow(&self.network)
    }

    fn undo(&self, before: Posed, candidate: &mut Candidate) {
        let problem = AsFlow::new(before, Some(self));
        let cut_back =
            |values: &mut Values<ArcId>| values.column.truncate(before.graph.arc_count());
        let evidence = match &mut candidate.outcome {
            Outcome::Optimal(best) => {
                best.objective = problem.objective_from(&best.objective, &best.flow);
                best.potentials = problem.without_hub(&best.potentials);
                cut_back(&mut best.flow);
                Evidence::Optimum { flow: &best.flow, potentials: &best.potentials }
            }
            Outcome::Infeasible(cut) => {
                cut.multipliers = problem.without_hub(&cut.multipliers);
                Evidence::Multipliers(&cut.multipliers)
            }
            Outcome::Unbounded(found) => {
                cut_back(&mut found.flow);
                cut_back(&mut found.ray);
                Evidence::Ray(&found.ray)
            }
            Outcome::Stopped(_) => return,
        };
        candidate.detail = (self.read)(problem, evidence);
    }
}

impl<'a> AsFlow<'a> {
    /// With no `reduction`, it is a minimum cost flow problem itself.
    pub fn new(posed: Posed<'a>, reduction: Option<&'a ToFlow>) -> AsFlow<'a> {
        let rows = posed.hints.rows;
        match reduction {
            Some(ToFlow { network, served, known, read }) => {
                AsFlow { posed, network, served, known: Known { rows, ..*known }, read: *read }
            }
            None => AsFlow {
                posed,
                network: posed.graph,
                served: &[],
                known: Known { rows, ..Known::default() },
                read: |_, _| Detail::None,
            },
        }
    }

    /// The natural answer that anyone's optimal flow and its potentials give.
    pub fn detail_of(self, flow: &Values<ArcId>, potentials: &Values<NodeId>) -> Detail {
        (self.read)(self, Evidence::Optimum { flow, potentials })
    }

    /// The part of the reduced problem's cost that is no part of the objective.
    fn helper_cost(&self, flow: &Values<ArcId>) -> Number {
        if matches!(self.posed.question, Question::MaxFlow { .. }) {
            return Number::ZERO;
        }
        flow.iter()
            .zip(self.network.cost.iter())
            .skip(self.posed.graph.arc_count())
            .map(|(flow, cost)| flow * cost)
            .sum()
    }

    /// The objective of a `flow` on the network, which has this `cost` there.
    fn objective_from(&self, cost: &Number, flow: &Values<ArcId>) -> Number {
        match self.posed.question.cost_limit() {
            Some(_) => self.posed.graph.cost_of(flow),
            None => self.posed.question.signed(cost - &self.helper_cost(flow)),
        }
    }

    /// The objective of a flow on the graph.
    pub fn objective_of(&self, flow: &Values<ArcId>) -> Number {
        let extended = self.with_helpers(flow);
        self.objective_from(&self.network.cost_of(&extended), &extended)
    }

    pub fn without_hub(&self, values: &Values<NodeId>) -> Values<NodeId> {
        let mut values = self.with_hub_at_zero(values);
        values.column.truncate(self.posed.graph.node_count());
        values
    }

    pub fn with_hub_at_zero(&self, values: &Values<NodeId>) -> Values<NodeId> {
        let Some(level) = self.known.hub.and_then(|hub| values.get(NodeId::new(hub as usize)))
        else {
            return values.clone();
        };
        values.iter().map(|value| &value - &level).collect()
    }

    /// A flow on the graph, with what the helper arcs must carry to balance the nodes that they serve.
    pub fn with_helpers(&self, flow: &Values<ArcId>) -> Values<ArcId> {
        if self.served.is_empty() {
            return flow.clone();
        }
        let mut unmet: Vec<Number> = self.network.supply.iter().collect();
        let is_served = self.posed.graph.node_set(self.served);
        for ((_, arc), x) in self.posed.graph.arcs().zip(flow.iter()) {
            let (from, to) = (arc.from.index(), arc.to.index());
            if is_served[from] {
                unmet[from] = &unmet[from] - &x;
            }
            if is_served[to] {
                unmet[to] = &unmet[to] + &(x * arc.gain);
            }
        }
        let helpers = self.network.arcs().skip(self.posed.graph.arc_count()).zip(self.served);
        let carried = helpers.map(|((_, arc), &node)| {
            if arc.from == node { unmet[node.index()].clone() } else { -&unmet[node.index()] }
        });
        flow.iter().chain(carried).collect()
    }

    /// What the nodes with a supply ship.
    pub fn shipped(&self, flow: &Values<ArcId>) -> Number {
        let unshipped = self.with_helpers(flow);
        let helpers = self.served.iter().zip(unshipped.iter().skip(self.posed.graph.arc_count()));
        let sources =
            helpers.map(|(node, unshipped)| (self.posed.graph.supply.at(node.index()), unshipped));
        sources
            .filter(|(supply, _)| *supply > 0)
            .map(|(supply, unshipped)| supply - unshipped)
            .sum()
    }
}
