//! Moves supplies that do not quite sum to zero. That is what rounding does to most problems, and it takes no solve.

use dashu_int::IBig;

use super::spreading::cancel_sum;
use crate::model::{Column, Error, Leeway, Network};
use crate::solver::{Counts, Watch};

/// The supplies, moved if they do not sum to zero; `None` if they cannot move so far.
pub fn balanced(
    supplies: &Column,
    leeway: &Leeway,
    watch: &Watch,
) -> Result<Option<Counts>, Error> {
    let given = Counts::of(supplies, "supplies", watch)?;
    if given.counts.iter().sum::<IBig>().is_zero() {
        return Ok(Some(given));
    }
    let limits: Vec<f64> = supplies.iter().map(|supply| leeway.of_supply(&supply)).collect();
    Ok(cancel_sum(&given, &limits, 0))
}

/// `None` if the network's supplies need not move, or cannot.
pub fn balanced_network(
    network: &Network,
    leeway: &Leeway,
    watch: &Watch,
) -> Result<Option<Network>, Error> {
    if network.supply.iter().all(|supply| leeway.of_supply(&supply) == 0.0)
        || network.supply.sum() == 0
    {
        return Ok(None);
    }
    let Some(supplies) = balanced(&network.supply, leeway, watch)? else { return Ok(None) };
    let mut moved = network.try_clone()?;
    moved.supply = supplies.numbers().collect();
    Ok(Some(moved))
}
