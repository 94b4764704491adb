//! All that a problem on a graph asks, apart from that graph.

use super::problem::Problem;
use crate::model::{Error, Hints, Network, NodeId, Number, Question};

#[derive(Clone, Debug)]
pub struct Posing {
    pub question: Question,
    node_capacities: Vec<(NodeId, Number)>,
    own_demands: Vec<(NodeId, Number)>,
    bounds_are_masses: bool,
    hints: Hints,
}

impl Problem<'_> {
    pub(crate) fn posing(&self) -> Posing {
        Posing {
            question: self.question.clone(),
            node_capacities: self.node_capacities.clone(),
            own_demands: self.own_demands.clone(),
            bounds_are_masses: self.bounds_are_masses,
            // Another graph need not be a matrix.
            hints: Hints { rows: None, ..self.hints },
        }
    }
}

impl Posing {
    pub fn has_conditions_on_nodes(&self) -> bool {
        !(self.node_capacities.is_empty() && self.own_demands.is_empty())
    }

    /// The graph has the same nodes, and arcs that suit the question.
    pub fn on<'a>(&self, graph: &'a Network) -> Result<Problem<'a>, Error> {
        let mut problem = Problem::new(graph, self.question.clone())?;
        problem.bounds_are_masses = self.bounds_are_masses;
        problem.hints.cut_nearest_sink = self.hints.cut_nearest_sink;
        if self.hints.is_widened {
            problem = problem.with_node_capacities(self.node_capacities.iter().cloned())?;
        }
        if !self.own_demands.is_empty() {
            problem = problem.with_own_demands(self.own_demands.iter().cloned())?;
        }
        Ok(problem)
    }
}
