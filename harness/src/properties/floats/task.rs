//! A problem of any kind, on a graph whose every number means what it says.

use clusterflow::{Arc, Goal, Network, NodeId, Number, Options, Problem, Solution, Supplies};
use fastrand::Rng;

use super::{cost_of, least};
use crate::properties::{assemble, parts};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Flow(Supplies),
    /// The first nodes are that many sources, and the next ones as many sinks.
    MaxFlow {
        terminals: usize,
    },
    /// From the first node.
    ShortestPaths,
    /// From the even nodes to the odd ones.
    Assignment {
        goal: Goal,
        partial: bool,
    },
}

impl Kind {
    /// One that is defined on the network, which has at least two nodes.
    pub fn any(network: &Network, rng: &mut Rng) -> Kind {
        match rng.u8(..if network.has_gains() { 8 } else { 13 }) {
            0..5 => Kind::Flow(Supplies::Exact),
            5 => Kind::Flow(Supplies::AtMost),
            6 => Kind::MaxFlow { terminals: 1 },
            7 => Kind::MaxFlow { terminals: (network.node_count() / 2).min(2) },
            8 => Kind::Flow(Supplies::MaxFlow),
            9 | 10 => Kind::ShortestPaths,
            last => {
                let goal = if rng.bool() { Goal::Least } else { Goal::Greatest };
                Kind::Assignment { goal, partial: last == 12 }
            }
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Kind::Flow(Supplies::Exact) => "exact supplies",
            Kind::Flow(_) => "supplies that may be left",
            Kind::MaxFlow { terminals: 1 } => "maximum flow",
            Kind::MaxFlow { .. } => "several terminals",
            Kind::ShortestPaths => "shortest paths",
            Kind::Assignment { .. } => "assignment",
        }
    }

    pub fn has_capacities(self) -> bool {
        matches!(self, Kind::Flow(_) | Kind::MaxFlow { .. })
    }
}

#[derive(Clone)]
pub struct Task {
    pub graph: Network,
    pub kind: Kind,
    pub node_capacities: Vec<(NodeId, Number)>,
}

/// What a flow does at one node.
#[derive(Clone, Default)]
pub struct Traffic {
    pub leaving: Number,
    pub arriving: Number,
    /// The magnitudes of all that leaves and arrives.
    pub through: Number,
    /// The part of that on arcs that are at a bound.
    pub at_bounds: Number,
}

impl Traffic {
    pub fn net(&self) -> Number {
        &self.leaving - &self.arriving
    }
}

impl Task {
    /// Leaves out of the network what the kind ignores or forbids.
    pub fn new(network: &Network, kind: Kind, rng: &mut Rng) -> Task {
        let (mut supplies, arcs) = parts(network);
        if !matches!(kind, Kind::Flow(_)) {
            supplies = vec![Number::ZERO; supplies.len().next_multiple_of(2)];
        }
        let keeps_signs = rng.bool();
        let shaped = |arc: Arc| match kind {
            Kind::Flow(_) => arc,
            Kind::MaxFlow { .. } => {
                let open = Arc::new(arc.from, arc.to).gain(arc.gain);
                arc.capacity.iter().map(Number::abs).fold(open, Arc::capacity)
            }
            Kind::ShortestPaths if keeps_signs => Arc::new(arc.from, arc.to).cost(arc.cost),
            Kind::ShortestPaths => Arc::new(arc.from, arc.to).cost(arc.cost.abs()),
            Kind::Assignment { .. } => {
                let [even, odd] = [arc.from.index() & !1, arc.to.index() | 1].map(NodeId::new);
                Arc::new(even, odd).cost(arc.cost)
            }
        };
        let graph = assemble(supplies, arcs.into_iter().map(shaped));
        Task { graph, kind, node_capacities: Vec::new() }
    }

    /// With its supplies rounded in one way, and its bounds and costs in another; `None` if one is too large.
    pub fn rounded(
        &self,
        supply: impl Fn(&Number) -> Option<Number>,
        other: impl Fn(&Number) -> Option<Number>,
    ) -> Option<Task> {
        let (supplies, mut arcs) = parts(&self.graph);
        let supplies: Vec<_> = supplies.iter().map(supply).collect::<Option<_>>()?;
        let mut node_capacities = self.node_capacities.clone();
        let on_arcs = (arcs.iter_mut())
            .flat_map(|arc| [&mut arc.cost, &mut arc.lower].into_iter().chain(&mut arc.capacity));
        for number in on_arcs.chain(node_capacities.iter_mut().map(|(_, capacity)| capacity)) {
            *number = other(number)?;
        }
        Some(Task { graph: assemble(supplies, arcs), kind: self.kind, node_capacities })
    }

    /// `None` if lower bounds bring more into a node than its capacity.
    pub fn problem(&self) -> Option<Problem<'_>> {
        let graph = &self.graph;
        let nodes: Vec<_> = graph.nodes().map(|(node, _)| node).collect();
        let even: Vec<_> = nodes.iter().copied().step_by(2).collect();
        let problem = match self.kind {
            Kind::Flow(supplies) => Problem::min_cost_flow(graph, supplies),
            Kind::MaxFlow { terminals } => {
                let (sources, sinks) = nodes[..2 * terminals].split_at(terminals);
                Problem::max_flow_between(graph, sources, sinks)
            }
            Kind::ShortestPaths => Problem::shortest_paths(graph, nodes[0]),
            Kind::Assignment { goal, partial: false } => Problem::assignment(graph, &even, goal),
            Kind::Assignment { goal, .. } => Problem::partial_assignment(graph, &even, goal),
        };
        let problem = problem.expect("the graph was shaped for it");
        match self.node_capacities.is_empty() {
            true => Some(problem),
            false => problem.with_node_capacities(self.node_capacities.clone()).ok(),
        }
    }

    /// Panics if it cannot be posed, or if a check fails.
    pub fn solve(&self, options: &Options) -> Solution {
        let problem = self.problem().expect("it can be posed");
        problem.solve(options).unwrap_or_else(|error| panic!("{error}"))
    }

    pub fn capacity_of(&self, node: NodeId) -> Option<&Number> {
        self.node_capacities.iter().find(|(at, _)| *at == node).map(|(_, capacity)| capacity)
    }

    /// Its supplies and bounds.
    pub fn amounts(&self) -> impl Iterator<Item = Number> {
        let supplies = self.graph.nodes().map(|(_, supply)| supply);
        let bounds = self.graph.arcs().flat_map(|(_, arc)| [Some(arc.lower), arc.capacity]);
        let on_nodes = self.node_capacities.iter().map(|(_, capacity)| capacity.clone());
        supplies.chain(bounds.flatten()).chain(on_nodes)
    }

    pub fn costs(&self) -> impl Iterator<Item = Number> {
        self.graph.arcs().map(|(_, arc)| arc.cost)
    }

    pub fn numbers(&self) -> impl Iterator<Item = Number> {
        self.amounts().chain(self.costs())
    }

    /// The least supply or bound that is not 0.
    pub fn least_amount(&self) -> Number {
        least(self.amounts())
    }

    /// Per node.
    pub fn traffic(&self, flow: &[Number]) -> Vec<Traffic> {
        let mut nodes = vec![Traffic::default(); self.graph.node_count()];
        for ((_, arc), x) in self.graph.arcs().zip(flow) {
            let (from, to, arriving) = (arc.from.index(), arc.to.index(), x * &arc.gain);
            nodes[from].leaving = &nodes[from].leaving + x;
            nodes[to].arriving = &nodes[to].arriving + &arriving;
            for (node, size) in [(from, x.abs()), (to, arriving.abs())] {
                nodes[node].through = &nodes[node].through + &size;
                if *x == arc.lower || Some(x) == arc.capacity.as_ref() {
                    nodes[node].at_bounds = &nodes[node].at_bounds + &size;
                }
            }
        }
        nodes
    }

    /// How far a node's net outflow is from any that it may have. A path's or a matching's is not judged here.
    pub fn imbalance(&self, node: NodeId, traffic: &Traffic) -> Number {
        let (net, supply) = (traffic.net(), self.graph.supply(node).unwrap_or_default());
        let allowed = match self.kind {
            Kind::Flow(Supplies::Exact) => supply,
            Kind::Flow(Supplies::AtMost) if supply < 0 => supply,
            Kind::Flow(_) if supply < 0 => net.clone().clamp(supply, Number::ZERO),
            Kind::Flow(_) => net.clone().clamp(Number::ZERO, supply),
            Kind::MaxFlow { terminals } => match node.index() / terminals {
                0 => net.clone().max(Number::ZERO),
                1 => net.clone().min(Number::ZERO),
                _ => Number::ZERO,
            },
            Kind::ShortestPaths | Kind::Assignment { .. } => net.clone(),
        };
        (net - allowed).abs()
    }

    /// The value of a maximum flow, and the cost of any other.
    pub fn objective(&self, flow: &[Number]) -> Number {
        let Kind::MaxFlow { terminals } = self.kind else { return cost_of(&self.graph, flow) };
        -self.traffic(flow)[terminals..2 * terminals].iter().map(Traffic::net).sum::<Number>()
    }
}
