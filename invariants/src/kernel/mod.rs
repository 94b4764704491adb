//! The check of an answer. It is written once, for any exact numbers, and it is machine-checked.
//!
//! Every file here is translated into Lean, where `invariants/proofs` proves that what it accepts is true, and that it
//! accepts every right certificate whose numbers fit. So it keeps to the small subset of Rust that the
//! translator knows, which `docs/proofs.md` lists.
//!
//! # Why it is sound
//!
//! Each question is posed as a flow problem in which a node's *net* outflow has a range. For any numbers y on the
//! nodes, with the reduced costs r = cost + y\[from\] − gain·y\[to\], every flow x has
//!
//! ```text
//! cost of x = Σ r·x[arc] − Σ y[v]·net[v]
//! ```
//!
//! - **Optimal.** Each r·x is as small as it can be if x is at its lower bound where r > 0, and at its capacity where
//!   r < 0. Each y·net is as large as it can be if the net is at the end of its range that y points to.
//! - **Greatest.** The dearest flow is the cheapest under the negated costs. A cost limit is taken off every cost first.
//! - **Maximum flow.** Costs are 0 and only two nets vary, so Σ r·x = (y\[source\] − y\[sink\])·value.
//!   With the sink's y the higher, the least Σ r·x has the greatest value.
//! - **Most shipped.** A full cut parts the supplies that are left from the demands that are unmet, so no flow ships
//!   more. Among the flows that ship as much, adding one number to y on all sources changes every cost alike, so their
//!   potentials may be measured from any level.
//! - **Infeasible.** Σ y·net is Σ (y\[from\] − gain·y\[to\])·x. No flow has that if the least that the
//!   ranges allow for the one is above the most that the bounds allow for the other.
//! - **Unbounded.** The ray changes no net, so it can be added to any feasible flow.
//!
//! After an edit, `ledger` looks only at what has changed.

// The subset has no iterators.
#![allow(clippy::needless_range_loop)]

mod cut;
mod fault;
mod feasible;
mod graph;
mod infeasible;
mod ledger;
mod number;
mod optimal;
mod paths;
mod question;
mod unbounded;

pub use cut::minimum_cut;
pub use fault::{Fault, Listed};
pub use feasible::{Duty, Totals, admits, feasible, in_ranges, slack, totals};
pub use graph::{Arc, Graph, List};
pub use infeasible::infeasible;
pub use ledger::{
    Ledger, blank, settled, with_flow, with_new_arc, with_potential, with_supply, with_terms,
};
pub use number::Number;
pub use optimal::{Most, optimal};
pub use paths::shortest_paths;
pub use question::{Question, Range, pose, posed_arc, range};
pub use unbounded::unbounded;
