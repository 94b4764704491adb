//! How far the numbers of a problem in floats may be taken to be off.

use super::{Number, Precision};

/// The tolerance for floats, unless another is given.
pub const TOLERANCE: f64 = 1e-12;
pub const TOLERANCE_WITH_GAINS: f64 = 1e-9;

/// A supply is often a difference, or a share of a long sum, and so has more error than one rounding.
pub const OF_SUPPLIES: f64 = 1e-9;
pub const OF_SINGLE_SUPPLIES: f64 = 1e-5;

/// The most that each kind of number may move, as a share of itself.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Leeway {
    pub supplies: f64,
    /// That of a supply which is an `f32`, if supplies came as those.
    pub single_supplies: Option<f64>,
    pub bounds: f64,
    pub costs: f64,
    /// Whether a bound may move as far as a supply may, since it stands for one.
    pub bounds_are_masses: bool,
    /// Whether a whole number stays as it is, if floats hold all that are so small.
    pub keeps_whole: bool,
}

impl Leeway {
    /// Under a tolerance that the caller gave.
    pub fn given(tolerance: f64) -> Leeway {
        Leeway { supplies: tolerance, bounds: tolerance, costs: tolerance, ..Leeway::default() }
    }

    /// For floats that came with no tolerance of their own.
    pub fn usual(tolerance: f64, precision: Precision) -> Leeway {
        let single_supplies = (precision == Precision::Single).then_some(OF_SINGLE_SUPPLIES);
        let given = Leeway::given(tolerance);
        Leeway { supplies: OF_SUPPLIES, single_supplies, keeps_whole: true, ..given }
    }

    pub fn of_supply(&self, supply: &Number) -> f64 {
        let is_single =
            || Number::from_binary((supply.to_f64() as f32).into()).as_ref() == Some(supply);
        match self.single_supplies.filter(|_| is_single()) {
            Some(share) => self.unless_kept(supply, f32::MANTISSA_DIGITS, share),
            None => self.unless_kept(supply, f64::MANTISSA_DIGITS, self.supplies),
        }
    }

    pub fn of_bound(&self, bound: &Number) -> f64 {
        if self.bounds_are_masses {
            return self.of_supply(bound);
        }
        self.unless_kept(bound, f64::MANTISSA_DIGITS, self.bounds)
    }

    pub fn of_cost(&self, cost: &Number) -> f64 {
        self.unless_kept(cost, f64::MANTISSA_DIGITS, self.costs)
    }

    fn unless_kept(&self, number: &Number, bits: u32, share: f64) -> f64 {
        match number.to_i64() {
            Some(0) => 0.0,
            Some(whole) if self.keeps_whole && whole.unsigned_abs() < 1 << bits => 0.0,
            _ => share,
        }
    }
}
