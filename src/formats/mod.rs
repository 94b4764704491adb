//! Problems, answers, traces and pictures as files. `docs/formats.md` describes each format.
//!
//! Every reader takes UTF-8, or UTF-16 with a byte-order mark, plain or compressed with gzip. With the feature
//! `workbooks`, a table may be a sheet of an `.xlsx` or `.ods` file.
//!
//! ```
//! use clusterflow::{Options, formats};
//!
//! let file = "p min 2 1\nn 1 3\nn 2 -3\na 1 2 0 inf 0.1\n";
//! let document = formats::read_problem(file.as_bytes())?;
//! let solution = document.problem()?.solve(&Options::new())?;
//! let mut text = Vec::new();
//! formats::write_text(&mut text, &document, &solution)?;
//! assert!(text.ends_with(b"s 0.3\nf 1 2 3\n"));
//! # Ok::<(), clusterflow::Error>(())
//! ```

mod account;
mod answer;
mod arc_list;
mod arc_table;
mod arrays;
mod asking;
mod blame;
mod by_index;
mod data_frame;
mod diagnosis;
mod dimacs;
mod document;
mod explain;
mod fields;
mod flow_lines;
mod hints;
mod input;
mod json;
mod judgement;
mod matrix;
mod naming;
mod open_doubts;
mod part_of_matrix;
mod plain_lines;
mod point_table;
mod points;
mod posing;
mod programs;
mod reading;
mod refusals;
mod report;
mod request;
mod shelf;
mod solution;
mod stated_flows;
mod statements;
mod svg;
mod table;
mod text;
mod workbook;

pub use answer::Answer;
pub use blame::{Culprit, ReadError};
pub use dimacs::write_problem;
pub use document::Document;
pub use hints::{Format, Hints};
pub use json::{read_basis, write_basis, write_json, write_pivot};
pub use judgement::Judgement;
pub use points::PointTables;
pub use posing::{Asked, Posing, Role};
pub use reading::{read_problem, read_problem_as, read_problem_with, read_problem_within};
#[cfg(feature = "workbooks")]
pub use report::write_workbook;
pub use report::{Report, write_table};
pub use request::Request;
pub use solution::{check_solution, check_solution_with_tolerance};
pub use svg::{draw_basis, draw_flow, draw_steps};
pub use table::DecimalMark;
pub use text::write_text;
