//! A problem as it was posed.

use super::{Column, Goal, Matrix, Network, NodeId, Number, Question, Supplies};

/// A question about a graph.
#[derive(Clone, Copy, Debug)]
pub struct Posed<'a> {
    pub graph: &'a Network,
    pub question: &'a Question,
    /// The most that may enter some nodes.
    pub node_capacities: &'a [(NodeId, Number)],
    pub hints: Hints,
}

/// What the caller knows or prefers. No proof depends on it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Hints {
    /// Of all minimum cuts, the one with the fewest nodes on the sink's side is wanted.
    pub cut_nearest_sink: bool,
    /// Capacities were given for nodes, if only for none. Its bases are then those of the wider graph.
    pub is_widened: bool,
    /// The graph came as a matrix: its first nodes are this many rows, and each arc leads from a row to a column.
    pub rows: Option<usize>,
}

/// A question about a matrix: a flow with exact supplies, or an assignment. The nodes are the rows and then the columns.
#[derive(Clone, Debug)]
pub struct PosedMatrix<'a> {
    /// They are negated if the greatest total is best.
    pub costs: Matrix<'a>,
    pub question: Question,
    /// Per node; 0 in an assignment.
    pub supplies: Column,
}

impl<'a> Posed<'a> {
    pub fn new(graph: &'a Network, question: &'a Question) -> Posed<'a> {
        Posed { graph, question, node_capacities: &[], hints: Hints::default() }
    }

    pub fn min_cost_flow(graph: &'a Network) -> Posed<'a> {
        static BALANCED: Question = Question::Flow(Supplies::Exact, Goal::Least);
        Posed::new(graph, &BALANCED)
    }

    /// Whether it has capacities on nodes, or is a maximum flow with gains or more than two terminals.
    pub fn needs_wider_graph(&self) -> bool {
        let is_plain = match self.question {
            Question::MaxFlow { sources, sinks } => {
                sources.len() + sinks.len() == 2 && !self.graph.has_gains()
            }
            _ => true,
        };
        !is_plain || self.hints.is_widened
    }
}
