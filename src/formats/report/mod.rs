//! Answers as tables: what each holds (`flows`, `annotated`, `nodes`, `paths`), and how it is written (`text`, `workbook`).

mod annotated;
mod cell;
mod flows;
mod kind;
mod nodes;
mod paths;
mod ranges;
#[cfg(feature = "workbooks")]
mod sheet_cells;
mod text;
#[cfg(feature = "workbooks")]
mod workbook;

pub use cell::EXACT;
pub use kind::Report;
pub use text::{as_text, write_table};
#[cfg(feature = "workbooks")]
pub use workbook::write_workbook;
