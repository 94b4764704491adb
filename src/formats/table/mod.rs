//! Tables as spreadsheets save them, whatever they hold: separators, titles, numbers and names.

mod cells;
mod grid;
pub mod header;
mod ignored;
mod marks;
mod numbers;
mod originals;
pub mod records;
mod signs;
pub mod slips;
mod source;
mod titles;
mod units;

pub use cells::{Layout, Row, Table};
pub use grid::Grid;
pub use header::Header;
pub use marks::{Area, Marks};
pub use numbers::UNCOMPUTED;
pub use numbers::{DecimalMark, Dialect, Evidence, Setting, is_closed, is_number, number};
pub use originals::{Original, Originals};
pub use signs::{Currency, Signed};
pub use source::Source;
pub use titles::{Column, Rename, Title, is_total, name_lower_bounds};
pub use units::Units;
