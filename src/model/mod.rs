//! Networks, exact numbers and outcomes. Nothing here knows how a problem is solved.

mod basis;
pub mod binary;
mod column;
mod decimal;
mod detail;
mod error;
mod from_columns;
mod ids;
mod int;
mod judged;
pub mod limits;
mod matrix;
pub mod memory;
mod network;
mod number;
mod numeral;
mod outcome;
mod real;

pub use basis::{Basis, State};
pub use column::{Column, Values};
pub use decimal::Decimal;
pub use detail::Detail;
pub use error::{Error, ErrorKind};
pub use from_columns::Columns;
pub use ids::{ArcId, NodeId};
pub use int::Int;
pub use judged::{Judged, Watched};
pub use matrix::{Cost, Matrix};
pub use network::{Arc, BYTES_PER_ARC, Network};
pub use number::Number;
pub use numeral::ParseNumberError;
pub use outcome::{Infeasible, Optimal, Outcome, Stopped, Unbounded};
pub use real::Real;
