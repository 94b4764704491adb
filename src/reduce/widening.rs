//! Capacities on nodes, own demands, several sources and sinks, and maximum flow with gains, as plain problems on a wider
//! graph.
//!
//! The wider graph has the given nodes and arcs first. A node with a capacity gets an *entrance*, at which its
//! arcs arrive, and an arc of that capacity from there. A node with an own demand keeps that, and gets a *maker*, which has
//! its supply and a free arc to it. Then come one node that feeds all sources, and one that drains any sinks.
//! Their flows and prices follow from the others, so an answer leaves them out.
//! The proof has [its own definition](clusterflow_invariants::split) of that graph.

use super::entrances::{Dual, at_entrances};
use super::stack::Reduction;
use crate::model::{
    Arc, ArcId, Candidate, Column, Detail, Error, Goal, Hints, Moved, Network, NodeId, Number,
    Outcome, Posed, Question, Supplies, Values, arcs_leaving, members,
};

#[derive(Debug)]
pub struct Widening {
    pub wider: Network,
    question: Question,
    /// In the order of their entrances.
    pub capacities: Vec<(NodeId, Number)>,
    /// The nodes with an own demand, in the order of their makers.
    makes: Vec<NodeId>,
    /// The sources of shortest paths.
    starts: Vec<NodeId>,
    /// The sources and the sinks, of a maximum flow.
    terminals: Option<[Vec<NodeId>; 2]>,
}

impl Widening {
    /// All nodes are the graph's, and none is listed twice.
    pub fn apply(problem: Posed) -> Result<Widening, Error> {
        let (graph, capacities) = (problem.graph, problem.node_capacities.to_vec());
        let (mut question, terminals) = match problem.question {
            Question::MaxFlow { sources, sinks } => (
                Question::Flow(Supplies::Exact, Goal::Least),
                Some([sources.clone(), sinks.clone()]),
            ),
            other => (other.clone(), None),
        };
        let mut wider = graph.try_clone()?;
        if terminals.is_some() {
            wider.supply = Column::Zeros(graph.node_count());
            wider.cost = Column::Zeros(graph.arc_count());
        }
        let mut entrances: Vec<u32> = (0..graph.node_count() as u32).collect();
        let least = graph.least_inflows();
        for (node, capacity) in &capacities {
            let lower = least[node.index()].clone().min(Number::ZERO);
            let entrance = wider.add_node(0);
            entrances[node.index()] = entrance.index() as u32;
            wider.add_arc(Arc::new(entrance, *node).lower(lower).capacity(capacity))?;
        }
        for [_, to] in &mut wider.ends[..graph.arc_count()] {
            *to = entrances[*to as usize];
        }
        for (node, demand) in problem.own_demands {
            let maker = wider.add_node(&graph.supply.at(node.index()) + demand);
            wider.set_supply(*node, -demand)?;
            wider.add_arc(Arc::new(maker, *node))?;
        }
        let makes = problem.own_demands.iter().map(|(node, _)| *node).collect();
        let mut starts = Vec::new();
        if let Question::ShortestPaths { sources } = &mut question {
            let feed = wider.add_node(0);
            starts = std::mem::replace(sources, vec![feed]);
            starts.iter().try_for_each(|&start| wider.add_arc(Arc::new(feed, start)).map(drop))?;
        }
        if let Some([sources, sinks]) = &terminals {
            // With gains there is no cut to find. Each unit that arrives then earns 1.
            let has_gains = graph.has_gains();
            let [feed, drain] = [(); 2].map(|()| wider.add_hub());
            let feeding = sources.iter().map(|&source| Arc::new(feed, source));
            let draining =
                sinks.iter().map(|&sink| Arc::new(sink, drain).cost(-i8::from(has_gains)));
            feeding.chain(draining).try_for_each(|arc| wider.add_arc(arc).map(drop))?;
            if !has_gains {
                question = Question::MaxFlow { sources: vec![feed], sinks: vec![drain] };
            }
        }
        Ok(Widening { wider, question, capacities, makes, starts, terminals })
    }

    /// The numbers of the `given` problem, once the wider graph's have become those of `wider`.
    pub fn moved_back(
        &self,
        given: &Network,
        Moved { graph: wider, mut cycles, .. }: Moved,
    ) -> Moved {
        let (nodes, arcs) = (given.node_count(), given.arc_count());
        let capacities = self.capacities.iter().zip(arcs..);
        let node_capacities =
            capacities.map(|((node, _), arc)| (*node, wider.capacity.at(arc))).collect();
        let Network { supply, lower, capacity, cost, .. } = wider;
        let mut graph = given.clone();
        (graph.supply, graph.lower, graph.capacity, graph.cost) = (supply, lower, capacity, cost);
        let mut own_demands = Vec::new();
        for (node, maker) in self.makes.iter().zip(nodes + self.capacities.len()..) {
            let demand = -graph.supply.at(node.index());
            graph.supply.set(node.index(), &graph.supply.at(maker) - &demand);
            own_demands.push((*node, demand));
        }
        graph.supply.truncate(nodes);
        [&mut graph.lower, &mut graph.capacity, &mut graph.cost]
            .into_iter()
            .for_each(|list| list.truncate(arcs));
        cycles.iter_mut().for_each(|cycle| cycle.retain(|&(arc, _)| arc < arcs));
        Moved { graph, node_capacities, own_demands, cycles }
    }

    /// An objective of the wider problem from the given one's, or back.
    pub fn signed(&self, objective: &Number) -> Number {
        if self.negates() { -objective } else { objective.clone() }
    }

    /// A natural answer of the wider problem, in terms of the graph.
    pub fn narrowed(graph: &Network, mut detail: Detail) -> Detail {
        match &mut detail {
            Detail::MinimumCut { source_side, arcs } => {
                source_side.retain(|node| node.index() < graph.node_count());
                // An entrance can go with its node to the source's side, which cuts nothing more.
                let side = graph.node_set(source_side);
                let crosses = |ends: &[u32; 2]| !side[ends[1] as usize];
                arcs.retain(|arc| graph.ends.get(arc.index()).is_some_and(crosses));
            }
            Detail::ShortestPaths { distances, parents } => {
                distances.truncate(graph.node_count());
                parents.truncate(graph.node_count());
                for parent in parents {
                    parent.take_if(|arc| arc.index() >= graph.arc_count());
                }
            }
            _ => {}
        }
        detail
    }

    /// The other way. A list that is empty stays so.
    pub fn detail(&self, graph: &Network, mut detail: Detail) -> Detail {
        match &mut detail {
            Detail::MinimumCut { source_side, arcs } if self.terminals.is_some() => {
                let side = self.side(graph, source_side, arcs);
                let leaving = arcs_leaving(&self.wider, &side).into_iter();
                arcs.extend(leaving.filter(|arc| arc.index() >= graph.arc_count()));
                *source_side = members(&side);
            }
            Detail::ShortestPaths { distances, parents } if !self.starts.is_empty() => {
                for (start, arc) in self.starts.iter().zip(graph.arc_count()..) {
                    if let Some(parent) = parents.get_mut(start.index()) {
                        parent.get_or_insert(ArcId::new(arc));
                    }
                }
                distances.extend((!distances.is_empty()).then_some(Some(Number::ZERO)));
                parents.extend((!parents.is_empty()).then_some(None));
            }
            _ => {}
        }
        detail
    }

    /// The node that feeds the sources, and the one that drains the sinks.
    fn ends(&self) -> [NodeId; 2] {
        [2, 1].map(|back| NodeId::new(self.wider.node_count() - back))
    }

    /// Whether the objective is minus the wider problem's.
    fn negates(&self) -> bool {
        self.terminals.is_some() && self.wider.has_gains()
    }

    /// The node of the graph that an added arc serves.
    pub fn served_by(&self, graph: &Network, arc: usize) -> NodeId {
        let [from, to] = self.wider.ends[arc].map(|node| node as usize);
        NodeId::new(if to < graph.node_count() { to } else { from })
    }

    /// The node of the graph that an added node serves, unless it is the feed or the drain.
    pub fn served_at(&self, graph: &Network, node: usize) -> Option<NodeId> {
        let limited = self.capacities.iter().map(|(node, _)| node);
        limited.chain(&self.makes).nth(node - graph.node_count()).copied()
    }

    /// A flow on the graph, with what the added arcs must carry. `is_rounded` keeps those in bounds.
    pub fn flow(&self, graph: &Network, flow: &Values<ArcId>, is_rounded: bool) -> Values<ArcId> {
        let may_fall_short = matches!(self.question, Question::Flow(Supplies::MaxFlow, _));
        let supply = |node: NodeId| self.wider.supply.at(node.index());
        let arcs = self.wider.arcs().skip(graph.arc_count());
        let added =
            arcs.zip(self.passed_on(graph, flow)).enumerate().map(|(index, ((_, arc), passed))| {
                let is_makers = !self.makes.is_empty() && index >= self.capacities.len();
                let amount = if is_makers {
                    // It makes what its node passes on, and as much of that node's demand as it can.
                    let wanted = passed - supply(arc.to);
                    if may_fall_short || is_rounded { wanted.min(supply(arc.from)) } else { wanted }
                } else if self.starts.is_empty() {
                    passed
                } else {
                    // A source keeps a unit, as any node does that a path reaches.
                    passed + Number::ONE
                };
                match is_rounded {
                    true => arc.capacity.into_iter().fold(amount.max(arc.lower), Number::min),
                    false => amount,
                }
            });
        flow.iter().chain(added).collect()
    }

    /// The same for a ray.
    pub fn ray(&self, graph: &Network, ray: &Values<ArcId>) -> Values<ArcId> {
        ray.iter().chain(self.passed_on(graph, ray)).collect()
    }

    /// Per added arc: what it must carry for the graph's arcs alone.
    fn passed_on(&self, graph: &Network, flow: &Values<ArcId>) -> Vec<Number> {
        let [leaving, arriving] = graph.leaving_and_arriving(flow);
        let passed = |(index, arc): (usize, usize)| {
            let node = self.served_by(graph, arc).index();
            let net_outflow = &leaving[node] - &arriving[node];
            match index < self.capacities.len() {
                true => arriving[node].clone(),
                false if self.wider.ends[arc][1] as usize == node => net_outflow,
                false => -net_outflow,
            }
        };
        (graph.arc_count()..self.wider.arc_count()).enumerate().map(passed).collect()
    }

    /// Values at the graph's nodes, with the best ones at the added nodes.
    pub fn dual(&self, graph: &Network, dual: Dual, values: &Values<NodeId>) -> Values<NodeId> {
        let cost = |arc: usize| self.question.signed(self.wider.cost.at(arc));
        let mut added = at_entrances(graph, &self.capacities, (dual, values), cost);
        let at = |node: &NodeId| values.column.at(node.index());
        added.extend(self.makes.iter().map(|node| match dual {
            Dual::Potentials => at(node),
            Dual::Multipliers => at(node).min(Number::ZERO),
        }));
        added.extend(self.starts.iter().map(at).max());
        match &self.terminals {
            None => {}
            Some(_) if self.negates() => added.extend([Number::ZERO, Number::ZERO]),
            Some([sources, sinks]) => {
                added.extend(sources.iter().map(at).max());
                added.extend(sinks.iter().map(at).min());
            }
        }
        values.iter().chain(added).collect()
    }

    /// Per node of the wider graph: whether it is on the source's side of a cut that has these of the graph's nodes
    /// and arcs. An arc over the cut that is not listed leads to a node whose capacity is cut in its place.
    fn side(&self, graph: &Network, nodes: &[NodeId], arcs: &[ArcId]) -> Vec<bool> {
        let mut side = self.wider.node_set(nodes);
        for (entrance, (node, _)) in (graph.node_count()..).zip(&self.capacities) {
            side[entrance] = side[node.index()];
        }
        for (arc, &[from, to]) in self.wider.ends[..graph.arc_count()].iter().enumerate() {
            let is_entrance = to as usize >= graph.node_count();
            if is_entrance && side[from as usize] && arcs.binary_search(&ArcId::new(arc)).is_err() {
                side[to as usize] = true;
            }
        }
        side[self.ends()[0].index()] = true;
        side
    }
}

impl Reduction for Widening {
    fn reduced<'a>(&'a self, _: Posed<'a>) -> Posed<'a> {
        Posed {
            hints: Hints { cut_nearest_sink: true, ..Hints::default() },
            ..Posed::new(&self.wider, &self.question)
        }
    }

    fn undo(
        &self,
        Posed { graph, .. }: Posed,
        Candidate { outcome, detail, added, .. }: &mut Candidate,
    ) {
        let (nodes, arcs) = (graph.node_count(), graph.arc_count());
        match outcome {
            Outcome::Optimal(best) => {
                best.objective = self.signed(&best.objective);
                added.flow = best.flow.column.split_off(arcs);
                added.duals = best.potentials.column.split_off(nodes);
            }
            // The shortfall is the one that anyone can work out from the answer's own multipliers.
            Outcome::Infeasible(cut) => {
                // A maker need make nothing, so a positive multiplier there counts as 0.
                for maker in (nodes + self.capacities.len()..).take(self.makes.len()) {
                    let column = &mut cut.multipliers.column;
                    column.set(maker, column.at(maker).min(Number::ZERO));
                }
                let before = self.wider.shortfall(&cut.multipliers);
                cut.multipliers.column.truncate(nodes);
                let mut best = self.dual(graph, Dual::Multipliers, &cut.multipliers);
                cut.shortfall = &cut.shortfall + &(self.wider.shortfall(&best) - before);
                added.duals = best.column.split_off(nodes);
            }
            Outcome::Unbounded(found) => {
                added.flow = found.flow.column.split_off(arcs);
                added.ray = found.ray.column.split_off(arcs);
            }
            Outcome::Stopped(_) => {}
        }
        *detail = Widening::narrowed(graph, std::mem::take(detail));
    }
}
