//! The paper's rules for flow with no gains. Each is written once against [`Tree`](crate::cluster::Tree),
//! and its twin is the same rule on a [`PlainTree`].
//!
//! | Folder | Paper |
//! |---|---|
//! | `dantzig` | section 3 |
//! | `candidate_list` | section 4 |
//! | `dual` | section 5 |
//! | `greedy` | section 7 |
//!
//! Section 6 is the folder `gains`, beside this one.

mod candidate_list;
mod dantzig;
mod dual;
mod greedy;
mod pivoting;
mod plain_tree;

pub use candidate_list::{candidate_list, multilevel};
pub use dantzig::dantzig;
pub use dual::{dual, dual_scaling};
pub use greedy::greedy;
#[cfg(feature = "unstable-internals")]
pub use plain_tree::PlainTree;
