//! Tests any solver on small awkward problems, and shrinks the first that it gets wrong.
//!
//! ```
//! use clusterflow::check::Claim;
//! use clusterflow::testing::{Reply, Trial};
//!
//! // In a `#[test]`, your own solver takes the place of ours.
//! Trial::new().cases(20).assert_passes(|case| {
//!     Claim::of(&case.network().solve().expect("it is valid").outcome).into()
//! });
//!
//! let lazy = Trial::new().run(|case| Ok(Reply::Claim(Claim::flow(vec![0; case.network().arc_count()]))))?;
//! assert_eq!(lazy.expect("it is caught").case.network().arc_count(), 1);
//! # Ok::<(), clusterflow::Error>(())
//! ```

mod case;
mod reply;
mod shrink;
mod sketch;
mod trial;

pub use case::Case;
pub use reply::Reply;
pub use trial::{Fault, Trial};
