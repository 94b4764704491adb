//! Exact numbers, and the machine numbers that stand for them.

pub mod binary;
pub mod decimal;
mod entries;
mod exact;
mod int;
mod notation;
mod numeral;
mod real;
mod twofold;
pub mod unit;

pub use decimal::Decimal;
pub use entries::{Cost, Entries};
pub use exact::Number;
pub use int::Int;
pub use notation::{Notation, Precision};
pub use numeral::ParseNumberError;
pub use real::Real;
pub use twofold::{Twofold, accurate_sum, less_both, two_sum};
pub use unit::Unit;
