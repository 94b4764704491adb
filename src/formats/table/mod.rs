//! Tables as spreadsheets save them, whatever they hold: separators, titles, numbers and names.

mod cells;
mod faults;
mod grid;
pub mod header;
mod ignored;
mod labels;
mod marks;
mod merges;
pub mod notes;
mod numbers;
mod originals;
mod page;
pub mod records;
mod remarks;
mod renames;
mod scan;
mod signs;
pub mod slips;
mod source;
mod titles;
mod units;

pub use cells::{Layout, Row, Table};
#[cfg(feature = "workbooks")]
pub use faults::UNCOMPUTED;
pub use faults::{fault, instead_of_a_name, instead_of_a_number};
pub use grid::Grid;
pub use header::Header;
pub use labels::Labels;
#[cfg(feature = "workbooks")]
pub use marks::Area;
pub use marks::{Marks, letters};
pub use merges::Merges;
pub use numbers::{DecimalMark, Dialect, Evidence, Setting, is_closed, is_number, number};
pub use originals::{Original, Originals};
pub use page::Page;
pub use remarks::{Account, Recurring, Remarks, Tally};
pub use renames::{Rename, Renames};
pub use signs::{Currency, Signed};
pub use source::Source;
pub use titles::{Column, Title, is_total, name_lower_bounds};
pub use units::Units;
