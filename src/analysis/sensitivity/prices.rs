//! What it costs to take a little flow out at a node, or to put a little in.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::pushes::Direction;
use super::residual::Residual;
use super::swings::Swings;
use crate::analysis::grouped::Grouped;
use crate::analysis::slack::Slack;
use crate::model::{Error, NodeId, Number, Question, Real};
use crate::reduce::AsFlow;
use crate::solver::Watch;

pub struct Prices {
    slack: Slack,
    pub taking: Costs,
    pub giving: Costs,
    supplies: Vec<Number>,
    /// Per node: whether it has supply left, or demand that is not met.
    has_spare: Vec<bool>,
}

/// Per node; `None` where there is no way.
#[derive(Default)]
pub struct Costs {
    /// Where the amount comes before the cost: by a way that ships more, or no less, than the `usual` one would.
    pub shipping_more: Vec<Option<Number>>,
    usual: Vec<Option<Number>>,
}

impl Costs {
    /// If it `is_optional`, it is left undone where it does not pay.
    fn at(&self, node: usize, is_optional: bool) -> Option<Number> {
        match (self.shipping_more.get(node), &self.usual[node]) {
            (Some(Some(cost)), _) => Some(cost.clone()),
            (_, cost) if is_optional => Some(cost.clone().unwrap_or_default().min(Number::ZERO)),
            (_, cost) => cost.clone(),
        }
    }
}

impl Prices {
    /// With no gains, some other node makes up for the change: the hub, or else the best of the `sources`.
    pub fn by_paths(
        problem: AsFlow,
        residual: &Residual,
        sources: &[usize],
        watch: &Watch,
    ) -> Result<Prices, Error> {
        let is_assignment = matches!(problem.posed.question, Question::Assignment { .. });
        let sinks = || problem.network.nodes().filter(|(_, supply)| *supply < 0);
        let (givers, takers) = match problem.known.hub.map(|hub| hub as usize) {
            Some(hub) => (vec![hub], vec![residual.unshipped.unwrap_or(hub)]),
            // If the sides were equal, the one that has grown is no longer filled.
            None if is_assignment => (sinks().map(|(v, _)| v.index()).collect(), sources.to_vec()),
            None => (sources.to_vec(), sources.to_vec()),
        };
        let costs = |usual: &[usize], other: &[usize], is_backward| {
            let search = |ends| distances(residual, ends, is_backward, watch);
            let shipping_more = residual.unshipped.map(|_| search(other)).transpose()?;
            Ok::<_, Error>(Costs {
                shipping_more: shipping_more.unwrap_or_default(),
                usual: search(usual)?,
            })
        };
        let (taking, giving) = (costs(&givers, &takers, false)?, costs(&takers, &givers, true)?);
        let mut prices = Prices::new(problem, residual, taking, giving);
        if is_assignment && problem.known.hub.is_none() {
            (prices.slack.of_supplies, prices.slack.of_demands) = (true, true);
        }
        Ok(prices)
    }

    /// With gains, flow can appear and vanish, so no node need make up for it.
    pub fn by_swings(
        problem: AsFlow,
        residual: &Residual,
        swings: &mut Swings,
    ) -> Result<Prices, Error> {
        let (mut taking, mut giving) = (Costs::default(), Costs::default());
        for (node, potential) in residual.potentials.iter().enumerate() {
            taking.usual.push(swings.of_node(node, Direction::Up)?.map(|up| &up + potential));
            giving.usual.push(swings.of_node(node, Direction::Down)?.map(|down| &down - potential));
        }
        Ok(Prices::new(problem, residual, taking, giving))
    }

    fn new(problem: AsFlow, residual: &Residual, taking: Costs, giving: Costs) -> Prices {
        let network = problem.network;
        let helpers = (network.arc_count() - problem.served.len()..).zip(problem.served);
        let spare = helpers.filter(|&(arc, _)| residual.room.can_fall(arc)).map(|(_, &node)| node);
        let has_spare = network.node_set(&spare.collect::<Vec<NodeId>>());
        let (slack, supplies) = (Slack::of(problem), network.supply.iter().collect());
        Prices { slack, taking, giving, supplies, has_spare }
    }

    /// The cost of a unit by which a node's supply falls, or its demand grows.
    pub fn of_more_demand(&self, node: usize) -> Option<Number> {
        match self.supplies[node] > 0 {
            true if self.has_spare[node] => Some(Number::ZERO),
            is_source => self.taking.at(node, !is_source && self.slack.of_demands),
        }
    }

    /// The cost of a unit by which its demand falls, or its supply grows.
    pub fn of_less_demand(&self, node: usize) -> Option<Number> {
        match self.supplies[node] < 0 {
            true if self.has_spare[node] => Some(Number::ZERO),
            is_sink => self.giving.at(node, !is_sink && self.slack.of_supplies),
        }
    }
}

/// Per node: the least cost of a path from any of the `ends`, or if it `is_backward`, to any of them.
fn distances(
    residual: &Residual,
    ends: &[usize],
    is_backward: bool,
    watch: &Watch,
) -> Result<Vec<Option<Number>>, Error> {
    let followed = residual.room.darts().map(|dart| {
        let along = if is_backward { dart.reversed() } else { dart };
        (residual.tail(along), (dart, residual.head(along)))
    });
    let followed = Grouped::new(residual.node_count(), followed);
    // Lengths are reduced costs, so a label is the cost less the potential.
    let level = |node: usize| residual.potentials[node].clone().negated_if(is_backward);
    let mut waiting: BinaryHeap<_> = ends.iter().map(|&end| Reverse((-level(end), end))).collect();
    let mut costs = vec![None; residual.node_count()];
    while let Some(Reverse((label, node))) = waiting.pop() {
        if costs[node].is_none() {
            watch.poll_at(node)?;
            costs[node] = Some(&label + &level(node));
            let open = followed.of(node).iter().filter(|(_, next)| costs[*next].is_none());
            waiting
                .extend(open.map(|&(dart, next)| Reverse((&label + &residual.length(dart), next))));
        }
    }
    Ok(costs)
}
