//! Capacities on nodes, several sources and sinks, and maximum flow with gains, as plain problems on a wider graph.
//!
//! The wider graph has the given nodes and arcs first. A node with a capacity gets an *entrance*, at which its
//! arcs arrive, and an arc of that capacity from there. Then come one node that feeds all sources, and one that
//! drains all sinks. Their flows and prices follow from the others, so an answer leaves them out.
//! The proof has [its own definition](clusterflow_invariants::split) of that graph.

use super::entrances::{Dual, at_entrances};
use super::stack::Reduction;
use crate::model::{
    Arc, ArcId, Candidate, Column, Detail, Error, Goal, Hints, Moved, Network, NodeId, Number,
    Outcome, Posed, Question, Supplies, Values,
};

#[derive(Debug)]
pub struct Widening {
    pub wider: Network,
    question: Question,
    /// In the order of their entrances.
    pub capacities: Vec<(NodeId, Number)>,
    /// The sources and the sinks, of a maximum flow.
    pub terminals: Option<[Vec<NodeId>; 2]>,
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
        Ok(Widening { wider, question, capacities, terminals })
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
        graph.supply.truncate(nodes);
        [&mut graph.lower, &mut graph.capacity, &mut graph.cost]
            .into_iter()
            .for_each(|list| list.truncate(arcs));
        cycles.iter_mut().for_each(|cycle| cycle.retain(|&(arc, _)| arc < arcs));
        Moved { graph, node_capacities, cycles }
    }

    /// An objective of the wider problem from the given one's, or back.
    pub fn signed(&self, objective: &Number) -> Number {
        if self.negates() { -objective } else { objective.clone() }
    }

    /// A natural answer of the wider problem, in terms of the graph.
    pub fn narrowed(graph: &Network, detail: Detail) -> Detail {
        let Detail::MinimumCut { mut source_side, mut arcs } = detail else { return detail };
        source_side.retain(|node| node.index() < graph.node_count());
        // An entrance can go with its node to the source's side, which cuts nothing more.
        let side = graph.node_set(&source_side);
        let crosses = |ends: &[u32; 2]| !side[ends[1] as usize];
        arcs.retain(|arc| graph.ends.get(arc.index()).is_some_and(crosses));
        Detail::MinimumCut { source_side, arcs }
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

    /// A flow or a ray on the graph, with what the added arcs must carry. `is_rounded` keeps those in bounds.
    pub fn flow(&self, graph: &Network, flow: &Values<ArcId>, is_rounded: bool) -> Values<ArcId> {
        let [leaving, arriving] = graph.leaving_and_arriving(flow);
        let added =
            self.wider.arcs().skip(graph.arc_count()).enumerate().map(|(index, (id, arc))| {
                let node = self.served_by(graph, id.index());
                let net_outflow = &leaving[node.index()] - &arriving[node.index()];
                let amount = match index < self.capacities.len() {
                    true => arriving[node.index()].clone(),
                    false if arc.to == node => net_outflow,
                    false => -net_outflow,
                };
                match is_rounded {
                    true => arc.capacity.into_iter().fold(amount.max(arc.lower), Number::min),
                    false => amount,
                }
            });
        flow.iter().chain(added).collect()
    }

    /// Values at the graph's nodes, with the best ones at the added nodes.
    pub fn dual(&self, graph: &Network, dual: Dual, values: &Values<NodeId>) -> Values<NodeId> {
        let cost = |arc: usize| self.wider.cost.at(arc);
        let mut added = at_entrances(graph, &self.capacities, (dual, values), cost);
        let at = |node: &NodeId| values.column.at(node.index());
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
    pub fn side(&self, graph: &Network, nodes: &[NodeId], arcs: &[ArcId]) -> Vec<bool> {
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
