//! The price at the *entrance* of a node that has a capacity: where its arcs arrive, before that capacity.
//!
//! An answer leaves these prices out, since the others settle them. The dual objective is concave in each, and
//! is greatest at the price at which the arcs bring in as much as the node then lets through.

use crate::model::{Network, NodeId, Number, Values};

/// Where the net inflow rises with the price.
struct Step {
    price: Number,
    /// `None` is without limit.
    rise: Option<Number>,
}

/// What the values at the nodes are.
#[derive(Clone, Copy, PartialEq)]
pub enum Dual {
    Potentials,
    /// These count as potentials of the other sign, with no costs.
    Multipliers,
}

/// For each of the `capacities`, the best value at that entrance. `cost` gives an arc's.
pub fn at_entrances(
    graph: &Network,
    capacities: &[(NodeId, Number)],
    (dual, values): (Dual, &Values<NodeId>),
    cost: impl Fn(usize) -> Number,
) -> Vec<Number> {
    let signed = |value: Number| if dual == Dual::Multipliers { -value } else { value };
    let price = |node: NodeId| signed(values.get(node).unwrap_or_default());
    let mut place = vec![None; graph.node_count()];
    // At the lowest prices, arcs are at their lower bounds and the node is at its capacity.
    let (mut nets, mut steps) = (Vec::new(), Vec::new());
    let least = graph.least_inflows();
    for (node, capacity) in capacities {
        let range = capacity - &least[node.index()].clone().min(Number::ZERO);
        place[node.index()] = Some(nets.len());
        nets.push(&least[node.index()] - capacity);
        steps.push(vec![Step { price: price(*node), rise: Some(range) }]);
    }
    for (id, arc) in graph.arcs() {
        let Some(place) = place[arc.to.index()] else { continue };
        let cost = if dual == Dual::Potentials { cost(id.index()) } else { Number::ZERO };
        steps[place].push(Step {
            price: (price(arc.from) + cost).checked_div(&arc.gain).unwrap_or_default(),
            rise: arc.capacity.map(|capacity| (capacity - arc.lower) * arc.gain),
        });
    }
    nets.into_iter().zip(steps).map(|(net, steps)| signed(balancing(net, steps))).collect()
}

/// The least price at which the net inflow is positive, or else the greatest at which it changes.
fn balancing(mut net: Number, mut steps: Vec<Step>) -> Number {
    steps.sort_by(|one, other| one.price.cmp(&other.price));
    let mut found = Number::ZERO;
    for Step { price, rise } in steps {
        found = price;
        match rise.map(|rise| &net + &rise) {
            Some(sum) if sum <= 0 => net = sum,
            _ => break,
        }
    }
    found
}
