//! Moves supplies that do not quite sum to zero. That is what rounding does to most problems, and it takes no solve.

use dashu_base::Abs;
use dashu_int::IBig;

use super::spreading::cancel_sum;
use crate::model::{Column, Error, Leeway, Network, Number};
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

/// The supplies of a partial transport and then its mass, moved if a side has less than that mass; `None` if they cannot
/// move so far. Both sides may be short, so each may use half of the mass's leeway.
pub fn enough_for_mass(
    supplies: &Column,
    rows: usize,
    leeway: &Leeway,
    watch: &Watch,
) -> Result<Option<Counts>, Error> {
    let (mut masses, nodes) = (Counts::of(supplies, "supplies", watch)?, supplies.len() - 1);
    for side in [0..rows, rows..nodes] {
        let mut terms = vec![IBig::ZERO; nodes + 1];
        side.clone().for_each(|node| terms[node] = (&masses.counts[node]).abs());
        terms[nodes] = -&masses.counts[nodes];
        if terms.iter().sum::<IBig>() >= IBig::ZERO {
            continue;
        }
        let mut limits = vec![0.0; nodes + 1];
        side.clone().for_each(|node| limits[node] = leeway.of_supply(&supplies.at(node)));
        limits[nodes] = leeway.of_supply(&supplies.at(nodes)) / 2.0;
        let terms = Counts { counts: terms, unit: masses.unit.clone() };
        let Some(moved) = cancel_sum(&terms, &limits, 0) else { return Ok(None) };
        let numbers = masses.numbers().zip(moved.numbers()).enumerate();
        let chosen = |(index, (old, new)): (usize, (Number, Number))| match index {
            _ if index < rows && side.contains(&index) => new,
            _ if index == nodes || side.contains(&index) => -new,
            _ => old,
        };
        masses = Counts::of(&numbers.map(chosen).collect(), "supplies", watch)?;
    }
    Ok(Some(masses))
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
