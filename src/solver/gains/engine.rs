//! What the pivot loop asks of a pseudoforest, whether in plain arrays or in clusters.

use clusterflow_invariants::Violation;
use clusterflow_invariants::gains::Checked;

use super::instance::Blocking;
use crate::cluster::Dart;
use crate::solver::basis::BasicSolution;

/// How the entering arc is chosen.
#[derive(Clone, Copy, PartialEq)]
pub enum Choice {
    Block,
    Dantzig,
    Planar,
    Greedy,
    Bland,
}

/// A basis that can be pivoted. It borrows a [`BasicSolution`], and keeps its states current.
pub trait Engine<F> {
    /// An improving dart, and its reduced cost in that direction.
    fn choose(&mut self, choice: Choice) -> Option<(Dart, F)>;
    /// The arc that blocks first; `None` if none does.
    fn ratio_test(&mut self, entering: Dart) -> Option<Blocking<F>>;
    /// Makes the pivot of the last ratio test. It can fail only in floating point.
    fn pivot(&mut self, entering: Dart, blocking: &Blocking<F>) -> bool;
    /// Brings the flow up to date.
    fn solution(&mut self) -> &BasicSolution<F>;
    fn potentials(&self) -> Vec<F>;
    fn steps(&self) -> u64;
    /// Per cluster, if it has any: each vertex with its node.
    fn partition(&self) -> Option<Vec<Vec<[usize; 2]>>> {
        None
    }
    /// Checks its own structures, and its last choice, against a checked basis.
    fn verify(&self, basis: &Checked, choice: Choice, entering: usize) -> Result<(), Violation>;
}
