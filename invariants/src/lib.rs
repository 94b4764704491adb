//! Independent checks for minimum cost flow: of answers, of simplex bases, and of the tree
//! clustering in Eppstein's *Clustering for Faster Network Simplex Pivots*.
//!
//! This crate shares no code with the solver that it judges. Each check takes plain data,
//! recomputes a property from its definition in exact arithmetic, and returns a [`Violation`]
//! that names the property and the place.
//!
//! An exact *answer* is judged by `src/kernel`, which is machine-checked in Lean, and is no stable interface.
//! [`certificate`], [`question`], [`applications`] and [`quick`] show it the answer, and [`answer`] puts those together
//! with [`split`]. Floats rest on [`moves`] and [`tolerance`] too, and a matrix on [`matrix`].
//! The other modules only judge how the solver got there.
//!
//! ```
//! use clusterflow_invariants::{Arc, Exact, Network, certificate};
//!
//! let numbers = |values: &[i64]| values.iter().map(|&v| Exact::from(v)).collect::<Vec<_>>();
//! let arc = Arc::new(0, 1, 0.into(), Some(5.into()), 3.into());
//! let network = Network::new(numbers(&[2, -2]), vec![arc]);
//! let flow = numbers(&[2]);
//! assert!(certificate::optimal(&network, &flow, &numbers(&[0, 3]), &6.into()).is_ok());
//! assert!(certificate::optimal(&network, &flow, &numbers(&[0, 4]), &6.into()).is_err());
//! ```
#![forbid(unsafe_code)]

pub mod answer;
pub mod applications;
mod asked;
mod audit;
mod big;
pub mod certificate;
mod crowding;
mod exact;
mod faults;
#[doc(hidden)]
pub mod kernel;
#[doc(hidden)]
pub mod live;
pub mod matrix;
pub mod moves;
mod posed;
mod problem;
pub mod question;
pub mod quick;
mod reach;
mod shown;
pub mod split;
pub mod tolerance;
mod violation;

#[doc(hidden)]
pub use audit::view;
pub use audit::{basis, clustering, gains, pivot, scaling};
pub use exact::Exact;
pub use problem::{Arc, Network, Problem, Values};
pub use violation::{Place, Property, Violation};
