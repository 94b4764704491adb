//! A list of numbers as whole multiples of one unit.

use dashu_int::IBig;

use super::scale::{common_denominator, times};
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
        let (scale, unit) = common_denominator(&[numbers], what, watch)?;
        let mut counts = Vec::with_capacity(numbers.len());
        times(numbers, &scale, watch)?.append_to(&mut counts);
        Ok(Counts { counts, unit: Unit::of(&unit) })
    }

    pub fn numbers(&self) -> impl Iterator<Item = Number> {
        self.counts.iter().map(|count| self.unit.exactly(count))
    }
}
