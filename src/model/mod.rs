//! Networks, exact numbers and outcomes. Nothing here knows how a problem is solved.

mod basis;
mod candidate;
mod column;
mod detail;
mod error;
mod from_columns;
mod ids;
mod leeway;
pub mod limits;
mod matrix;
pub mod memory;
mod narrower;
mod network;
mod number;
mod outcome;
pub mod points;
mod posed;
mod question;
mod sets;
mod source;
mod turning;
mod values;

pub use basis::{Basis, State};
pub use candidate::{Candidate, Digits, Moved};
pub use column::Column;
pub use detail::Detail;
pub use error::{Error, ErrorKind, Unfit};
pub use from_columns::Columns;
pub use ids::{ArcId, NodeId};
pub use leeway::{Leeway, TOLERANCE, TOLERANCE_WITH_GAINS};
pub use matrix::Matrix;
pub use network::{Arc, BYTES_PER_ARC, Network};
pub use number::{
    Cost, Decimal, Int, Notation, Number, ParseNumberError, Precision, Real, Twofold, Unit,
    accurate_sum, binary, less_both, two_sum, unit,
};
pub use outcome::{Infeasible, Optimal, Outcome, Stopped, Unbounded};
pub use points::{Metric, Points};
pub use posed::{Hints, Posed, PosedMatrix};
pub use question::{Goal, Question, Supplies};
pub use sets::{arcs_leaving, flagged, members, neighbours};
pub use turning::turn;
pub use values::Values;
