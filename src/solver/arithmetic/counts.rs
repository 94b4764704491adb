//! A list of numbers as whole multiples of one unit.

use dashu_int::IBig;

use super::scale::{common_denominator, times};
use crate::model::unit::{in_places, places_of};
use crate::model::{Column, Error, Number, Unit};
use crate::solver::control::Watch;

#[derive(Clone, Debug)]
pub struct Counts {
    pub counts: Vec<IBig>,
    pub unit: Unit,
}

impl Counts {
    /// `what` names the numbers, in case their common denominator is beyond the limit.
    pub fn of(numbers: &Column, what: &str, watch: &Watch) -> Result<Counts, Error> {
        let floats: Option<Vec<f64>> =
            (0..numbers.len()).map(|index| numbers.float(index)).collect();
        if let Some(floats) = floats {
            let places = floats.iter().copied().map(places_of).max().unwrap_or(0);
            let counts = floats.into_iter().map(|float| in_places(float, places)).collect();
            return Ok(Counts { counts, unit: Unit::ONE.finer(places) });
        }
        let (scale, unit) = common_denominator(&[numbers], what, watch)?;
        let mut counts = Vec::with_capacity(numbers.len());
        times(numbers, &scale, watch)?.append_to(&mut counts);
        Ok(Counts { counts, unit: Unit::of(&unit) })
    }

    pub fn numbers(&self) -> impl Iterator<Item = Number> {
        self.counts.iter().map(|count| self.unit.exactly(count))
    }
}
