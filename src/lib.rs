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
//! [`MatrixProblem`] poses transportation and assignment on a borrowed matrix or on [`Points`], and [`formats`] reads and writes files.

#[macro_use]
mod macros;

mod analysis;
mod batch;
mod calls;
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
#[cfg(feature = "unstable-internals")]
#[doc(hidden)]
pub mod internals;
mod live;
mod model;
#[cfg(feature = "petgraph")]
pub mod petgraph;
mod prefetch;
mod prove;
mod reduce;
mod solver;
pub mod testing;

pub use analysis::{Change, Diagnosis, Limit, Path, Sensitivity, Shortage};
pub use batch::{
    BatchError, Distance, PackedPlans, assignment_batch, pairwise_transport, solve_batch,
    solve_batch_packed, transport_batch,
};
pub use calls::{MatrixProblem, Problem};
pub use clusterflow_invariants as invariants;
pub use live::{Solved, Solver};
pub use model::{
    Arc, ArcId, Basis, Columns, Cost, Detail, Error, ErrorKind, Goal, Infeasible, Matrix, Metric,
    Network, NodeId, Number, Optimal, Outcome, ParseNumberError, Points, Precision, Stopped,
    Supplies, Unbounded, Unfit, Values, limits,
};
pub use prove::{Plan, Solution};
pub use solver::{Guess, Options, Pivot, Progress, Rule, Stage, Vectors};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
