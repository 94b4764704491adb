//! Small problems of every kind, with so few different numbers that most of their optima are degenerate.

use arbitrary::Unstructured;
use clusterflow::{
    Arc, ArcId, Error, Goal, Network, NodeId, Number, Options, Outcome, Problem, Supplies,
};

use crate::Decode;

/// A problem, in parts that can be changed.
#[derive(Clone, Debug)]
pub struct Scenario {
    /// Its graph.
    pub network: Network,
    /// What it asks.
    pub kind: Kind,
    /// Which cost is best.
    pub goal: Goal,
    /// Those of some nodes.
    pub capacities: Vec<(NodeId, Number)>,
}

#[derive(Clone, Debug)]
pub enum Kind {
    Flow(Supplies),
    MaxFlow,
    ShortestPaths,
    /// The left side is the nodes of even index.
    Assignment {
        partial: bool,
        cost_limit: Option<i8>,
    },
}

impl Decode for Scenario {
    fn decode(bytes: &mut Unstructured) -> arbitrary::Result<Scenario> {
        let kind = match bytes.int_in_range(0..=11)? {
            0..3 => Kind::Flow(Supplies::Exact),
            3..6 => Kind::Flow(Supplies::AtMost),
            6 => Kind::Flow(Supplies::MaxFlow),
            7 => Kind::MaxFlow,
            8 => Kind::ShortestPaths,
            9 => Kind::Assignment { partial: false, cost_limit: Some(bytes.int_in_range(0..=4)?) },
            other => Kind::Assignment { partial: other == 10, cost_limit: None },
        };
        let may_gain =
            matches!(kind, Kind::Flow(Supplies::Exact | Supplies::AtMost) | Kind::MaxFlow);
        let has_gains = may_gain && bytes.arbitrary()?;
        let is_greatest =
            !matches!(kind, Kind::MaxFlow | Kind::ShortestPaths) && bytes.ratio(1, 4)?;
        let goal = if is_greatest { Goal::Greatest } else { Goal::Least };
        let network = network(bytes, &kind, goal, has_gains)?;
        let mut capacities = Vec::new();
        if !matches!(kind, Kind::ShortestPaths) && bytes.ratio(1, 3)? {
            for (node, _) in network.nodes() {
                let most = bytes.int_in_range(0..=7)?;
                capacities.extend((most < 4).then(|| (node, most.into())));
            }
        }
        Ok(Scenario { network, kind, goal, capacities })
    }
}

/// Its supplies are those of a flow within the bounds, but now and then some are changed.
fn network(
    bytes: &mut Unstructured,
    kind: &Kind,
    goal: Goal,
    has_gains: bool,
) -> arbitrary::Result<Network> {
    let (is_flow, nodes) = (matches!(kind, Kind::Flow(_)), bytes.int_in_range(2..=9)?);
    let mut network = Network::new();
    for node in 0..nodes {
        let is_ground = is_flow && has_gains && node < 2 && bytes.ratio(1, 4)?;
        _ = if is_ground { network.add_free_node() } else { network.add_node(0) };
    }
    let mut supplies = vec![Number::ZERO; nodes];
    for _ in 0..bytes.int_in_range(0..=3 * nodes)? {
        let [mut from, mut to] = [bytes.choose_index(nodes)?, bytes.choose_index(nodes)?];
        if let Kind::Assignment { .. } = kind {
            (from, to) = (from & !1, (to | 1).min((nodes - 2) | 1));
            // Nodes with several partners may not have a pair twice.
            if network.arcs().any(|(_, arc)| [arc.from.index(), arc.to.index()] == [from, to]) {
                continue;
            }
        }
        let cost: i8 = *bytes.choose(&[1, 2, 0, 3, 1, 5, 4, 2, 7, -1])?;
        let cost = if goal == Goal::Greatest && is_flow { 1 - cost } else { cost };
        let mut arc = Arc::new(NodeId::new(from), NodeId::new(to)).cost(cost);
        if has_gains {
            let gain = bytes.choose(&["1", "1/2", "1", "2", "3/4", "2/3", "3/2", "1/2"])?;
            arc = arc.gain(gain.parse::<Number>().expect("it is a number"));
        }
        let flow: i8 = *bytes.choose(&[0, 1, 0, 2, 3, 0])?;
        let room: i8 = *bytes.choose(&[0, 1, -1, 2, 0, -1])?;
        arc.capacity = (room >= 0).then(|| (flow + room).into());
        if is_flow && bytes.ratio(1, 8)? {
            arc.lower = (flow - bytes.int_in_range(0..=2)?).into();
        }
        supplies[from] = &supplies[from] + &flow.into();
        supplies[to] = &supplies[to] - &(&arc.gain * &flow.into());
        network.add_arc(arc).expect("it is valid");
    }
    let is_disturbed = bytes.ratio(1, 3)?;
    for (node, supply) in supplies.into_iter().enumerate().filter(|_| is_flow) {
        let change: i8 = if is_disturbed { *bytes.choose(&[0, 2, -1, 0, 1, -3])? } else { 0 };
        // A node with no balance takes no supply.
        _ = network.set_supply(NodeId::new(node), supply + change.into());
    }
    Ok(network)
}

impl Scenario {
    pub(super) fn pose(&self) -> Result<Problem<'_>, Error> {
        let (network, [first, second]) = (&self.network, [0, 1].map(NodeId::new));
        let left: Vec<NodeId> = (0..network.node_count()).step_by(2).map(NodeId::new).collect();
        let problem = match self.kind {
            Kind::Flow(supplies) => Problem::min_cost_flow(network, supplies)?.with_goal(self.goal),
            Kind::MaxFlow => Problem::max_flow_between(network, &[first], &[second]),
            Kind::ShortestPaths => Problem::shortest_paths(network, first),
            Kind::Assignment { partial: true, .. } => {
                Problem::partial_assignment(network, &left, self.goal)
            }
            Kind::Assignment { cost_limit: None, .. } => {
                Problem::assignment(network, &left, self.goal)
            }
            Kind::Assignment { cost_limit: Some(limit), .. } => {
                Problem::assignment(network, &left, self.goal)?.with_cost_limit(limit)
            }
        }?;
        match self.capacities.is_empty() {
            true => Ok(problem),
            false => problem.with_node_capacities(self.capacities.clone()),
        }
    }

    pub(super) fn outcome(&self) -> Outcome {
        self.pose().and_then(|problem| problem.solve(&Options::new())).expect("it is valid").outcome
    }

    pub(super) fn with_arc(&self, id: ArcId, change: impl FnOnce(&mut Arc)) -> Scenario {
        let (mut changed, mut arc) = (self.clone(), self.network.arc(id).expect("it is an arc"));
        change(&mut arc);
        changed.network.set_arc(id, arc).expect("it is valid");
        changed
    }

    pub(super) fn with_more_supply(&self, node: NodeId, more: &Number) -> Scenario {
        let mut changed = self.clone();
        if !self.network.is_free(node) {
            let supply = self.network.supply(node).expect("it is a node");
            changed.network.set_supply(node, &supply + more).expect("it has a balance");
        }
        changed
    }

    pub(super) fn with_more_capacity(&self, node: NodeId, more: &Number) -> Scenario {
        let mut changed = self.clone();
        let own = changed.capacities.iter_mut().filter(|(other, _)| *other == node);
        own.for_each(|(_, most)| *most = &*most + more);
        changed
    }
}
