//! Exact, certified minimum cost flow by the network simplex method, with the clustered pivots of
//! Eppstein's *Clustering for Faster Network Simplex Pivots* (1993).
//!
//! ```
//! use clusterflow::{Arc, Network, Outcome};
//!
//! let mut network = Network::new();
//! let (mill, shop) = (network.add_node(7), network.add_node(-7));
//! let rail = network.add_arc(Arc::new(mill, shop).cost(2).capacity(5))?;
//! network.add_arc(Arc::new(mill, shop).cost(3))?;
//!
//! let Outcome::Optimal(best) = network.solve()?.outcome else { panic!("it has an optimum") };
//! assert_eq!(best.objective, 16);
//! assert_eq!(best.flow.get(rail), Some(5.into()));
//! # Ok::<(), clusterflow::Error>(())
//! ```
//!
//! Every [`Outcome`] carries a certificate, which the independent crate [`invariants`] has checked
//! before it is returned. [`Options`] picks a pivot [`Rule`], sets limits and turns on checks after
//! every pivot. [`Problem`] poses maximum flow, shortest paths and assignment on the same graphs,
//! [`MatrixProblem`] poses transportation and assignment on a borrowed matrix, and [`formats`] reads and writes files.

pub mod check;
mod claims;
mod cluster;
#[cfg(feature = "oracle")]
pub mod compare;
mod driver;
pub mod formats;
pub mod generate;
mod geometry;
mod hash;
mod model;
#[cfg(feature = "petgraph")]
pub mod petgraph;
mod prefetch;
mod problems;
mod prove;
mod reduce;
mod solver;

pub use clusterflow_invariants as invariants;
pub use model::{
    Arc, ArcId, Basis, Columns, Cost, Detail, Error, ErrorKind, Infeasible, Matrix, Network,
    NodeId, Number, Optimal, Outcome, ParseNumberError, Precision, Stopped, Unbounded, Values,
    limits,
};
pub use problems::{Goal, MatrixProblem, Plan, Problem, Supplies};
pub use solver::{Guess, Options, Pivot, Progress, Rule, Solution, Stage, Vectors};

/// The data structures, for this workspace's own harness. Nothing here is a stable interface.
#[cfg(feature = "unstable-internals")]
#[doc(hidden)]
pub mod internals {
    pub use crate::cluster::{
        Asking, Case, ClusteredTree, Dart, Graph, Half, Role, Rooted, Sizes, Tree, dense_order,
        key_bits, single_level_order, two_thirds_power,
    };
    pub use crate::driver::solve_at_least;
    pub use crate::geometry::{Envelope, Hull, Query, ShiftingEnvelope, Terms};
    pub use crate::model::{Int, Real};
    pub use crate::solver::{PlainTree, Width, bytes_needed};
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
