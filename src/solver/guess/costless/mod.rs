//! The guess where every way of shipping a unit costs the same, so that a maximum flow is optimal: a question of
//! feasibility, the most that can be shipped, or a matching with no weights.
//!
//! That one cost is the *fare*. The minimum cut of the `shipment` gives the prices, and `crossover` the tree.

mod shipment;

use super::crossover::crossover;
use super::forest::FirstBasis;
use super::primal_dual::PrimalDual;
use crate::model::{Error, Int};
use crate::solver::basis::Instance;
use crate::solver::control::{Guess, Monitor};
use shipment::{Hub, Shipment};

/// With the fare as −1, 0 or 1, this stands for a penalty that is far above it.
const PENALTY: i32 = 4;

/// `None` if the problem is of another kind, or there is no room for it.
pub fn costless<N: Int>(
    instance: &Instance<N>,
    hub: Option<u32>,
    monitor: &mut Monitor,
) -> Result<Option<FirstBasis>, Error> {
    let Some(fare) = fare(instance, hub) else { return Ok(None) };
    let hub = hub
        .and_then(|node| Hub::at(node, instance))
        .filter(|hub| instance.cost[hub.paid_arc] > fare);
    let is_costless = hub.is_some() || (0..instance.real).all(|arc| pays(instance, arc, &fare));
    if !is_costless || !PrimalDual::fits(instance) {
        return Ok(None);
    }
    monitor.guess = Guess::Pseudoflow;
    let shipment = Shipment::new(instance, hub.as_ref(), monitor)?;
    if let (None, Some(inside)) = (&hub, &shipment.stranded) {
        return Ok(instance.is_closed(inside).then(|| FirstBasis::Overfull(inside.clone())));
    }
    let (costs, prices) =
        small_costs_and_prices(instance, &fare, hub.as_ref(), shipment.stranded.as_deref());
    let amounts = shipment.flow(instance, monitor)?;
    let mut flow = PrimalDual::new(instance, &costs, prices);
    flow.load(&amounts);
    hub.iter().for_each(|hub| send_the_rest_by(hub, &mut flow));
    let forest = crossover(instance, &mut flow, monitor.watch)?;
    monitor.work.guess_steps += flow.steps;
    Ok(Some(FirstBasis::Finished(forest)))
}

/// The cost that all arcs pay, but for those at the hub.
fn fare<N: Int>(instance: &Instance<N>, hub: Option<u32>) -> Option<N> {
    let is_at_hub = |arc: usize| hub.is_some_and(|hub| instance.ends[arc].contains(&hub));
    let mut arcs = (0..instance.real).filter(|&arc| !is_at_hub(arc)).peekable();
    let fare = arcs.peek().map_or(N::ZERO, |&arc| instance.cost[arc].clone());
    arcs.all(|arc| pays(instance, arc, &fare)).then_some(fare)
}

/// Whether an arc costs the fare, and unless that is 0, leads straight from a supply to a demand.
fn pays<N: Int>(instance: &Instance<N>, arc: usize, fare: &N) -> bool {
    let is_straight = || {
        let [from, to] = instance.ends[arc].map(|node| &instance.supply[node as usize]);
        *from > N::ZERO && *to < N::ZERO
    };
    instance.cost[arc] == *fare && (*fare == N::ZERO || is_straight())
}

/// Costs that have the same optimal trees as the true ones, and prices that prove a maximum flow optimal under them.
fn small_costs_and_prices<N: Int>(
    instance: &Instance<N>,
    fare: &N,
    hub: Option<&Hub>,
    stranded: Option<&[bool]>,
) -> (Vec<i32>, Vec<i64>) {
    let (fare, hub) = (fare.cmp(&N::ZERO) as i32, hub.map_or(instance.root, |hub| hub.node));
    let cost = |&[from, to]: &[u32; 2]| match (from == hub, to == hub) {
        (true, _) => 0,
        (_, true) => PENALTY,
        _ => fare,
    };
    let price = |node: u32| {
        let is_stranded = stranded.is_some_and(|inside| inside[node as usize]);
        let has_demand = node == hub || instance.supply[node as usize] < N::ZERO;
        i64::from(if is_stranded { -PENALTY } else { -fare } + if has_demand { fare } else { 0 })
    };
    (
        instance.ends[..instance.real].iter().map(cost).collect(),
        (0..instance.root).map(price).collect(),
    )
}

fn send_the_rest_by<N: Int>(hub: &Hub, flow: &mut PrimalDual<N>) {
    for place in flow.residual.places(hub.node) {
        let node = flow.residual.links[place].head;
        let excess = flow.excess[node as usize].clone();
        if excess > N::ZERO {
            flow.send(node, flow.residual.reverse(place), &excess);
        } else if excess < N::ZERO {
            flow.send(hub.node, place, &excess.negated());
        }
    }
}
