//! Tables as spreadsheets save them, whatever they hold: separators, titles, numbers and names.

mod cells;
pub mod header;
mod numbers;
mod records;
pub mod slips;
mod titles;
mod units;

pub use cells::{Row, Table};
pub use header::Header;
pub use numbers::{DecimalMark, Dialect, Setting};
pub use titles::{Column, name_lower_bounds};
pub use units::Units;
