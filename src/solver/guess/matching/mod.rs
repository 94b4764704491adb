//! The guess for an assignment on a matrix. The rows here are the side that *seeks*: each wants a column, or if there is an
//! *exit*, may stay unmatched at that cost.
//!
//! Each column has a *price*, and a pair's *value* is its cost less that. A matching is the cheapest if every row has its
//! least value, and no price is above those of the columns with room.
//!
//! A small matrix is solved by `augmenting` paths over whole rows, and a large one by a `search` over `shortlists`. Both are
//! in floats, so `exact_prices` follows. A `sparse` matrix is searched in integers, after an `auction` if it is hard.

mod auction;
mod augmenting;
mod dense;
mod exact_prices;
mod largest;
mod lists;
mod search;
mod seeking;
mod shortlists;
mod sparse;
mod value;

pub use dense::in_floats;
pub use exact_prices::made_exact;
pub use seeking::{Rough, Seeking};
pub use sparse::on_sparse;
