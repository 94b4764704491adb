//! Narrower leeways, for moves that need more to justify them than the tolerance.

use super::leeway::{Leeway, OF_SINGLE_SUPPLIES, OF_SUPPLIES, TOLERANCE};

/// A few hundred roundings of a double, and a few of a single.
const ROUNDINGS: f64 = 256.0 * f64::EPSILON;
const SINGLE_ROUNDINGS: f64 = 8.0 * f32::EPSILON as f64;

impl Leeway {
    /// The usual one for supplies that came as `f32`, but no wider than this.
    pub fn for_singles(self) -> Leeway {
        Leeway { single_supplies: Some(self.supplies), ..self }.if_unforced()
    }

    /// For a move that the problem could be solved without. A wide tolerance is no reason for such a move.
    pub fn if_unforced(self) -> Leeway {
        let (supplies, costs) = (self.supplies.min(OF_SUPPLIES), self.costs.min(TOLERANCE));
        let single_supplies = self.single_supplies.map(|share| share.min(OF_SINGLE_SUPPLIES));
        Leeway {
            supplies,
            single_supplies,
            bounds: self.bounds.min(TOLERANCE),
            costs,
            keeps_whole: true,
            ..self
        }
    }

    /// For a move that only plain rounding can justify.
    pub fn of_rounding(self) -> Leeway {
        let [supplies, bounds, costs] =
            [self.supplies, self.bounds, self.costs].map(|share| share.min(ROUNDINGS));
        let single_supplies = self.single_supplies.map(|share| share.min(SINGLE_ROUNDINGS));
        Leeway { supplies, single_supplies, bounds, costs, ..self }
    }
}
