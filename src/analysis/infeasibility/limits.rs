//! The user's numbers, as they stand in the minimum cost flow problem that theirs is solved as.

use crate::analysis::slack::Slack;
use crate::model::{ArcId, Column, Error, Network, NodeId, Number, Posed, Question};
use crate::reduce::AsFlow;

/// A number of a problem that limits its flows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Limit {
    /// What a node needs. In an assignment, the partners of a node on the right.
    Demand(NodeId),
    /// What a node has. In an assignment, the partners of a node on the left.
    Supply(NodeId),
    /// The most that may enter a node.
    NodeCapacity(NodeId),
    /// The greatest flow on an arc.
    Capacity(ArcId),
    /// The least flow on an arc.
    Lower(ArcId),
}

pub struct Limits<'a> {
    problem: Posed<'a>,
    pub network: Network,
    pub slack: Slack,
    hub: Option<u32>,
    /// Per node: the user's node whose supply it has.
    owners: Vec<NodeId>,
}

impl<'a> Limits<'a> {
    pub fn of(problem: Posed<'a>, reduced: AsFlow<'a>) -> Result<Limits<'a>, Error> {
        let (mut network, given) = (reduced.network.try_clone()?, problem.graph.node_count());
        let mut owners: Vec<NodeId> = (0..network.node_count()).map(NodeId::new).collect();
        // An added node with a supply has one arc to the node that it stands for.
        for &[from, to] in &network.ends[problem.graph.arc_count()..] {
            if from as usize >= given && (to as usize) < given {
                owners[from as usize] = NodeId::new(to as usize);
            }
        }
        // The lower bound of an added arc only repeats the user's, and must not be the one that is found to hold.
        let bounds = [&network.supply, &network.lower, &network.capacity];
        let beyond_all: Number = bounds.into_iter().flat_map(Column::iter).map(|x| x.abs()).sum();
        for arc in problem.graph.arc_count()..network.arc_count() {
            let lower = network.lower.at(arc);
            network.lower.set(arc, if lower < 0 { &lower - &beyond_all } else { lower });
        }
        Ok(Limits { problem, network, slack: Slack::of(reduced), hub: reduced.known.hub, owners })
    }

    /// A copy with no costs, and its hub, which balances whatever is added.
    pub fn elastic(&self) -> Result<(Network, NodeId), Error> {
        let mut network = self.network.try_clone()?;
        network.cost = Column::Zeros(network.arc_count());
        let hub = self.hub.map_or_else(|| network.add_hub(), |hub| NodeId::new(hub as usize));
        Ok((network, hub))
    }

    /// The nodes that must keep a balance, with their supplies.
    pub fn balanced(&self) -> impl Iterator<Item = (NodeId, Number)> {
        let is_hub = |node: NodeId| self.hub == Some(node.index() as u32);
        self.network.nodes().filter(move |&(node, _)| !is_hub(node) && !self.network.is_free(node))
    }

    /// The limit that a node's `supply` stands for, if that is not 0.
    pub fn of_node(&self, node: NodeId, supply: &Number) -> Option<Limit> {
        let limit = if *supply > 0 { Limit::Supply } else { Limit::Demand };
        (*supply != 0).then(|| limit(self.owners[node.index()]))
    }

    /// Whether a node may ship less than its `supply`, or if that is negative, get less.
    pub fn is_optional(&self, supply: &Number) -> bool {
        if *supply > 0 { self.slack.of_supplies } else { self.slack.of_demands }
    }

    /// The limit that an arc's capacity stands for; `None` if that is not the user's.
    pub fn of_capacity(&self, arc: ArcId) -> Option<Limit> {
        let Posed { graph, question, node_capacities, .. } = self.problem;
        match arc.index().checked_sub(graph.arc_count()) {
            None => Some(Limit::Capacity(arc)),
            Some(_) if matches!(question, Question::Assignment { .. }) => None,
            Some(added) => node_capacities.get(added).map(|(node, _)| Limit::NodeCapacity(*node)),
        }
    }

    /// The same for its lower bound.
    pub fn of_lower(&self, arc: ArcId) -> Option<Limit> {
        (arc.index() < self.problem.graph.arc_count()).then_some(Limit::Lower(arc))
    }
}
