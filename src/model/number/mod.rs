//! Exact numbers, and the machine numbers that stand for them.

pub mod binary;
pub mod decimal;
mod entries;
mod exact;
mod int;
mod numeral;
mod real;
pub mod unit;

pub use decimal::Decimal;
pub use entries::{Cost, Entries};
pub use exact::Number;
pub use int::Int;
pub use numeral::ParseNumberError;
pub use real::Real;
pub use unit::Unit;
