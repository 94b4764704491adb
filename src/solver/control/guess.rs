//! The names of the guesses, for an answer to say which was used.

use std::fmt;

/// The method that proposed the first basis. It changes the time that a solve takes, and perhaps which of
/// several optima it finds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Guess {
    /// The solve ended before it needed one.
    #[default]
    None,
    /// The caller's basis.
    WarmStart,
    /// A forest of shortest paths toward the nodes with demand.
    PathsToDemand,
    /// Shortest paths over the unlimited arcs, which the dual rules begin with.
    DualFeasible,
    /// Hochbaum's pseudoflow method, for a maximum flow, or where every way of shipping costs the same.
    Pseudoflow,
    /// Dijkstra's algorithm, for shortest paths.
    Dijkstra,
    /// One phase of cost scaling, for a large sparse network.
    CostScaling,
    /// On a matrix: shortest augmenting paths.
    AugmentingPaths,
    /// On a matrix: pivots among each row's and column's cheapest pairs.
    CheapestPairs,
    /// With gains: pivots in floating point.
    FloatingPoint,
    /// One pass over a graph with no cycle, for shortest paths with lengths of any sign.
    TopologicalOrder,
    /// On a sparse matrix: an auction, and then shortest augmenting paths.
    Auction,
    /// Boykov and Kolmogorov's method, for the cut of a large picture.
    SearchTrees,
    /// Dynamic programming, for a network that is a forest but for one node.
    DynamicProgramming,
    /// In a [live solver](crate::Solver): the last optimum, repaired near the edits.
    Repair,
}

impl Guess {
    /// The name in answers.
    pub fn name(self) -> &'static str {
        match self {
            Guess::None => "none",
            Guess::WarmStart => "warm-start",
            Guess::PathsToDemand => "paths-to-demand",
            Guess::DualFeasible => "dual-feasible",
            Guess::Pseudoflow => "pseudoflow",
            Guess::Dijkstra => "dijkstra",
            Guess::CostScaling => "cost-scaling",
            Guess::AugmentingPaths => "augmenting-paths",
            Guess::CheapestPairs => "cheapest-pairs",
            Guess::FloatingPoint => "floating-point",
            Guess::TopologicalOrder => "topological-order",
            Guess::Auction => "auction",
            Guess::SearchTrees => "search-trees",
            Guess::DynamicProgramming => "dynamic-programming",
            Guess::Repair => "repair",
        }
    }
}

impl fmt::Display for Guess {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
