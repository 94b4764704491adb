//! Answers as tables: what each holds (`flows`, `nodes`), and how it is written (`text`, `workbook`).

mod cell;
mod flows;
mod kind;
mod nodes;
mod text;
#[cfg(feature = "workbooks")]
mod workbook;

pub use kind::Report;
pub use text::{as_text, write_table};
#[cfg(feature = "workbooks")]
pub use workbook::write_workbook;
