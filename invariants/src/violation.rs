//! What a failed check returns.

use std::fmt;

/// A property that does not hold, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Violation {
    /// The number of pivots made when it was found, if it was found between pivots.
    pub pivot: Option<u64>,
    /// The property.
    pub property: Property,
    /// The place.
    pub place: Place,
    /// What was found there, in words.
    pub detail: String,
}

/// The properties that are checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Property {
    /// Lists have the right length, and indices are in range.
    Shape,
    /// Each flow lies within its arc's bounds.
    Bounds,
    /// Outflow minus inflow is the supply.
    Conservation,
    /// The stated objective is the flow's cost.
    Objective,
    /// An arc whose reduced cost is not zero sits at the bound that its sign asks for.
    Slackness,
    /// The multipliers ask for more than the bounds allow.
    Farkas,
    /// The ray is a cheaper circulation on unlimited arcs.
    Ray,
    /// The cycle, or other change of flow, keeps every balance, has room, and lowers the cost.
    CheaperCycle,
    /// The natural answer to another kind of problem, such as a cut or a matching, is what it claims to be.
    Application,
    /// The tree spans all nodes and has no cycle.
    Spanning,
    /// With gains, each component without the root has exactly one cycle, of gain other than 1.
    Pseudoforest,
    /// Arcs in L and U sit at their bounds.
    AtBound,
    /// Each node can send flow to the root along the tree.
    StronglyFeasible,
    /// A pivot changes T, L and U only as its record says.
    Exchange,
    /// A pivot's score is the entering arc's reduced cost.
    Score,
    /// A pivot changes the cost by score times amount, in the direction of the method.
    Progress,
    /// No arc beats the entering arc.
    BestEntering,
    /// The leaving arc is the one that the dual rule asks for.
    BestLeaving,
    /// In the scaling method, each excess is between zero and the step.
    Excess,
    /// In the scaling method, each tree arc that points away from the root has flow to give back.
    BadArc,
    /// The expanded graph has degree at most 3 and stands for the basis.
    Expansion,
    /// Each vertex or cluster is in exactly one cluster of the next level.
    Partition,
    /// Definition 1, condition 1: at most z members.
    ClusterSize,
    /// Definition 1, condition 2: a cluster is connected.
    ClusterConnected,
    /// Definition 1, condition 3: a cluster of several members has at most two boundary edges.
    ClusterDegree,
    /// Definition 1, condition 4: no two clusters can be combined.
    ClusterMaximal,
    /// Definition 2, condition 3: the coarsest level is one cluster.
    SingleTop,
    /// Parents and children agree.
    Parent,
    /// A cluster lists exactly its boundary edges, with the cluster beyond each.
    Boundary,
    /// A stored distance is the tree distance.
    Distance,
    /// Each pair of clusters stores its best edge.
    Pair,
    /// The check ran to its end.
    Abandoned,
}

/// Where a property fails. Indices count from 0 here, and from 1 when displayed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    /// No single place.
    Whole,
    /// A node.
    Node(usize),
    /// An arc.
    Arc(usize),
    /// A vertex of the expanded graph.
    Vertex(usize),
    /// A level, and a cluster on it.
    Cluster(usize, usize),
    /// A level, and an ordered pair of clusters on it.
    Pair(usize, usize, usize),
}

impl Violation {
    /// The same violation, found after `pivot` pivots.
    pub fn at_pivot(self, pivot: u64) -> Violation {
        Violation { pivot: Some(pivot), ..self }
    }

    /// A violation that was not found between pivots.
    #[cold]
    pub fn new(property: Property, place: Place, detail: String) -> Violation {
        Violation { pivot: None, property, place, detail }
    }
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(pivot) = self.pivot {
            write!(f, "pivot {pivot}: ")?;
        }
        write!(f, "{:?} fails", self.property)?;
        match self.place {
            Place::Whole => {}
            Place::Node(node) => write!(f, " at node {}", node + 1)?,
            Place::Arc(arc) => write!(f, " at arc {}", arc + 1)?,
            Place::Vertex(vertex) => write!(f, " at vertex {}", vertex + 1)?,
            Place::Cluster(level, a) => write!(f, " at cluster {} of level {}", a + 1, level + 1)?,
            Place::Pair(level, a, b) => {
                write!(f, " at clusters {} and {} of level {}", a + 1, b + 1, level + 1)?;
            }
        }
        write!(f, ": {}", self.detail)
    }
}

impl std::error::Error for Violation {}

/// Returns a violation unless the condition holds.
macro_rules! require {
    ($condition:expr, $property:ident, $place:expr, $($detail:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            let detail = format!($($detail)+);
            return Err($crate::Violation::new($crate::Property::$property, $place, detail));
        }
    };
}
pub(crate) use require;
