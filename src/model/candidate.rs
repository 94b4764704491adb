//! An answer that has not been proved.

use std::sync::Arc;

use clusterflow_invariants::moves::Step;

use super::{Column, Detail, Network, NodeId, Number, Outcome, Posed};

/// What is proposed as the answer on a graph. It may be wrong in any way.
#[derive(Clone)]
pub struct Candidate {
    pub outcome: Outcome,
    pub detail: Detail,
    pub added: Added,
    /// The problem that it answers, if that is not the given one.
    pub moved: Option<Arc<Moved>>,
    /// It may be off by rounding. With gains, it then asks to be judged within the tolerance.
    pub is_approximate: bool,
    pub digits: Digits,
}

/// How the numbers of an optimum are to be read.
#[derive(Clone, Default)]
pub enum Digits {
    #[default]
    AsTheyAre,
    /// Of shortest paths, per node: what its label has beyond its distance, which is the nearest float.
    Rests(Vec<f64>),
    /// Of a maximum flow: the flows and the value count steps of two to this power.
    Steps(i32),
}

/// The numbers of the nodes and arcs that a wider graph adds. The proof needs them, and the answer leaves them out.
#[derive(Clone, Default)]
pub struct Added {
    pub flow: Column,
    pub ray: Column,
    /// Potentials, or multipliers.
    pub duals: Column,
}

/// A problem in floats whose supplies, bounds and costs may have moved.
#[derive(Clone, Debug)]
pub struct Moved {
    pub graph: Network,
    pub node_capacities: Vec<(NodeId, Number)>,
    pub own_demands: Vec<(NodeId, Number)>,
    /// Cycles that pay in the given graph. No cost has moved but on these.
    pub cycles: Vec<Vec<Step>>,
}

impl From<Outcome> for Candidate {
    fn from(outcome: Outcome) -> Candidate {
        Candidate {
            outcome,
            detail: Detail::None,
            added: Added::default(),
            moved: None,
            is_approximate: false,
            digits: Digits::AsTheyAre,
        }
    }
}

impl Moved {
    /// The `given` problem with these numbers.
    pub fn posed<'a>(&'a self, given: Posed<'a>) -> Posed<'a> {
        let Moved { graph, node_capacities, own_demands, .. } = self;
        Posed { graph, node_capacities, own_demands, ..given }
    }
}
