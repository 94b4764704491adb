//! Moves supplies and bounds as little as will make a problem feasible.
//!
//! Each number that may move gets a *slack* arc, as wide as a *share* of that number. A flow that uses the least
//! slack then gives the moves. If there is no flow, its cut tells how much wider the share must be, as in Newton's
//! method. So the greatest move is within a factor of two of the least that will do.

use clusterflow_invariants::moves::NEGLIGIBLE;

use super::spreading::LEAST_SHARE;
use crate::model::{
    Arc, ArcId, Column, Error, Infeasible, Leeway, Network, NodeId, Number, Outcome, Values,
};
use crate::solver::{self, Watch};

/// A network that stands for a problem on its first nodes and arcs, whose numbers alone may move.
#[derive(Clone, Copy)]
pub struct Movable<'a> {
    /// Any further node is a hub, which takes up what the supplies move by.
    pub network: &'a Network,
    pub graph: &'a Network,
    pub leeway: Leeway,
    /// Whether a node's supply may fall, and whether it may rise.
    pub ways: &'a dyn Fn(NodeId) -> [bool; 2],
}

/// Supplies that have moved, and a flow that meets them and is beyond some bounds by a hair.
pub struct Moves {
    /// Per node of the graph.
    pub supplies: Column,
    /// Per arc of the network.
    pub flow: Values<ArcId>,
}

/// One way for one number to move.
struct Slack {
    /// Flow on the slack arc adds to this node's supply, or to this arc's flow.
    target: Target,
    /// The flow is negative.
    falls: bool,
    size: Number,
    limit: f64,
}

#[derive(Clone, Copy)]
enum Target {
    Node(NodeId),
    Arc(usize),
}

impl Slack {
    /// It has few digits, unless it is at the limit.
    fn width(&self, share: f64) -> Number {
        const KEPT: u64 = u64::MAX << 44;
        let product = share.min(self.limit) * self.size.to_f64();
        let float = match share < self.limit {
            true => f64::from_bits(product.to_bits() & KEPT),
            false => product * (1.0 - 4.0 * f64::EPSILON),
        };
        let exactly =
            || &self.size * &Number::from_binary(share.min(self.limit)).unwrap_or_default();
        Some(float)
            .filter(|float| float.is_normal())
            .and_then(Number::from_binary)
            .unwrap_or_else(exactly)
    }
}

/// Whether the moves are too small to hide anything. The proof asks that with gains.
pub fn are_negligible(given: &Network, moved: &Network) -> bool {
    if !given.has_gains() {
        return true;
    }
    let lists = [
        [&given.supply, &moved.supply],
        [&given.lower, &moved.lower],
        [&given.capacity, &moved.capacity],
    ];
    let changes = lists.iter().flat_map(|[given, moved]| given.iter().zip(moved.iter()));
    let total: Number = changes.map(|(given, moved)| (given - moved).abs()).sum();
    total * NEGLIGIBLE.into() < given.least_amount()
}

impl Movable<'_> {
    /// The least moves, or a cut of the network that no moves can mend. `suspect` is the multipliers of a cut that
    /// may be too narrow.
    pub fn least_moves(
        &self,
        suspect: Option<&Values<NodeId>>,
        watch: &Watch,
    ) -> Result<Result<Moves, Infeasible>, Error> {
        let (mut share, mut suspect) = (LEAST_SHARE / 2.0, suspect.cloned());
        loop {
            share *= 2.0;
            if let Some(multipliers) = suspect {
                let cut =
                    Infeasible { shortfall: self.network.shortfall(&multipliers), multipliers };
                match self.share_to_mend(&cut, share, watch)? {
                    Some(enough) => share = enough,
                    None => return Ok(Err(cut)),
                }
            }
            let (loose, targets) = self.loosened(share)?;
            suspect = match solver::aside(&loose, watch)? {
                Outcome::Optimal(best) => return Ok(Ok(self.moves(&best.flow, &targets))),
                Outcome::Infeasible(cut) => Some(self.with_hub_at_zero(&cut.multipliers)),
                _ => return Err(Error::Stopped),
            };
        }
    }

    fn slacks(&self) -> impl Iterator<Item = Slack> {
        let Movable { network, graph, leeway, ways } = *self;
        let of_nodes = graph.nodes().flat_map(move |(node, supply)| {
            let ([falls, rises], limit) = (ways(node), leeway.of_supply(&supply));
            let slack =
                move |falls| Slack { target: Target::Node(node), falls, size: supply.abs(), limit };
            [falls.then_some(true), rises.then_some(false)].into_iter().flatten().map(slack)
        });
        let of_arcs = (0..graph.arc_count()).flat_map(move |arc| {
            let bounds = [(true, network.lower.at(arc)), (false, network.capacity.at(arc))];
            bounds.map(|(falls, bound)| Slack {
                target: Target::Arc(arc),
                falls,
                size: bound.abs(),
                limit: leeway.of_bound(&bound),
            })
        });
        of_nodes.chain(of_arcs).filter(|slack| slack.limit > 0.0)
    }

    /// A share from `least` up at which the cut is wide enough.
    fn share_to_mend(
        &self,
        cut: &Infeasible,
        least: f64,
        watch: &Watch,
    ) -> Result<Option<f64>, Error> {
        if cut.shortfall <= 0 {
            return Ok(Some(least));
        }
        let (network, y) = (self.network, |node: usize| cut.multipliers.column.at(node));
        let mut helping = Vec::new();
        for (index, slack) in self.slacks().enumerate() {
            watch.poll_at(index)?;
            let weight = match slack.target {
                Target::Node(node) => -y(node.index()),
                Target::Arc(arc) => {
                    let [from, to] = network.ends[arc].map(|node| y(node as usize));
                    from - &to * network.gain(arc)
                }
            };
            if weight != 0 && (weight < 0) == slack.falls {
                helping.push((weight.abs(), slack));
            }
        }
        let total = |amount: &dyn Fn(&Slack) -> Number| {
            Number::try_sum(helping.iter().map(|(weight, slack)| weight * &amount(slack)), || {
                watch.poll()
            })
        };
        let Some(even) = cut.shortfall.checked_div(&total(&|slack| slack.size.clone())?) else {
            return Ok(None);
        };
        let widest = helping.iter().map(|(_, slack)| slack.limit).fold(0.0, f64::max);
        // A width is rounded down by under a hundredth.
        let mut share = least.max(1.01 * even.to_f64());
        while total(&|slack| slack.width(share))? < cut.shortfall {
            if share >= widest {
                return Ok(None);
            }
            share *= 2.0;
        }
        Ok(Some(share))
    }

    /// The network with slack arcs after its own, which alone cost anything, and what those add to.
    fn loosened(&self, share: f64) -> Result<(Network, Vec<Target>), Error> {
        (0..3).try_for_each(|_| self.network.ensure_room_for_copy())?;
        let (mut loose, mut targets) = (self.network.clone(), Vec::new());
        loose.cost = Column::Zeros(loose.arc_count());
        let has_hub = loose.node_count() > self.graph.node_count();
        let hub = if has_hub { NodeId::new(self.graph.node_count()) } else { loose.add_hub() };
        for slack in self.slacks() {
            let arc = match slack.target {
                Target::Node(node) => Arc::new(hub, node),
                Target::Arc(arc) => {
                    let Arc { from, to, gain, .. } = self.network.arc_at(arc);
                    Arc::new(from, to).gain(gain)
                }
            };
            loose.add_arc(match slack.falls {
                true => arc.lower(-slack.width(share)).capacity(0).cost(-1),
                false => arc.capacity(slack.width(share)).cost(1),
            })?;
            targets.push(slack.target);
        }
        Ok((loose, targets))
    }

    fn moves(&self, loose_flow: &Values<ArcId>, targets: &[Target]) -> Moves {
        let (mut supplies, mut flow) = (self.graph.supply.clone(), loose_flow.clone());
        let slack_flows = loose_flow.iter().skip(self.network.arc_count());
        for (target, amount) in targets.iter().zip(slack_flows).filter(|(_, amount)| *amount != 0) {
            let (list, index) = match *target {
                Target::Node(node) => (&mut supplies, node.index()),
                Target::Arc(arc) => (&mut flow.column, arc),
            };
            list.set(index, list.at(index) + amount);
        }
        flow.column.truncate(self.network.arc_count());
        Moves { supplies, flow }
    }

    /// Empty slack arcs are within their bounds, so the same cut is too narrow without them.
    fn with_hub_at_zero(&self, multipliers: &Values<NodeId>) -> Values<NodeId> {
        let level = multipliers.column.at(self.graph.node_count());
        multipliers.iter().take(self.network.node_count()).map(|y| &y - &level).collect()
    }
}

impl Moves {
    /// The graph with these supplies, and with bounds that hold this flow.
    pub fn applied_to(&self, graph: &Network) -> Result<Network, Error> {
        let mut moved = graph.try_clone()?;
        moved.supply = self.supplies.clone();
        for (arc, x) in self.flow.iter().enumerate().take(graph.arc_count()) {
            if x < graph.lower.at(arc) {
                moved.lower.set(arc, x);
            } else if !graph.unlimited[arc] && x > graph.capacity.at(arc) {
                moved.capacity.set(arc, x);
            }
        }
        Ok(moved)
    }
}
