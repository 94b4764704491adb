//! Raises costs within the tolerance, where rounding has made a cycle of length zero negative.

use crate::model::{ArcId, Error, Network, Number, Values};

/// Many times a float's rounding, and still too little to show in an answer.
const MOST_RAISE: f64 = 64.0 * f64::EPSILON;

/// Whether the costs along a ray cancel within the tolerance.
pub fn is_nearly_free(network: &Network, ray: &Values<ArcId>, tolerance: f64) -> bool {
    let saving = -network.cost_of(ray);
    saving <= turnover(network, ray) * Number::from_binary(tolerance).unwrap_or_default()
}

/// Σ |cost·flow| over the network's arcs.
pub fn turnover(network: &Network, flow: &Values<ArcId>) -> Number {
    flow.iter().zip(network.cost.iter()).map(|(flow, cost)| (flow * cost).abs()).sum()
}

/// The network with the cost of each unlimited arc raised by a small share of its magnitude.
pub fn raised(network: &Network, tolerance: f64) -> Result<Network, Error> {
    network.ensure_room_for_copy()?;
    let share = super::rounding::power_of_two_below(MOST_RAISE.min(tolerance / 4.0));
    let share = share.unwrap_or_default();
    let raise = |(cost, &unlimited): (Number, &bool)| match unlimited {
        true => &cost + &(&cost.abs() * &share),
        false => cost,
    };
    let mut raised = network.clone();
    raised.cost = network.cost.iter().zip(&network.unlimited).map(raise).collect();
    Ok(raised)
}
