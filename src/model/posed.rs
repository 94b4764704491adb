//! A problem as it was posed.

use super::{Column, Goal, Matrix, Network, NodeId, Number, Question, Supplies};

/// A question about a graph.
#[derive(Clone, Copy, Debug)]
pub struct Posed<'a> {
    pub graph: &'a Network,
    pub question: &'a Question,
    /// The most that may enter some nodes. In an assignment, the most partners that they may have.
    pub node_capacities: &'a [(NodeId, Number)],
    /// The demands of the nodes that have a supply too. The graph has the supply less the demand. Under exact supplies
    /// that says it all, and this is empty.
    pub own_demands: &'a [(NodeId, Number)],
    pub hints: Hints,
}

/// What the caller knows or prefers. No proof depends on it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Hints {
    /// Of all minimum cuts, the one with the fewest nodes on the sink's side is wanted.
    pub cut_nearest_sink: bool,
    /// Capacities were given for the nodes of a flow, if only for none. Its bases are then those of the wider graph.
    pub is_widened: bool,
    /// The graph came as a matrix: its first nodes are this many rows, and each arc leads from a row to a column.
    pub rows: Option<usize>,
}

/// A question about a matrix: a transport, whole or partial, or an assignment. The nodes are the rows and then the columns.
#[derive(Clone, Debug)]
pub struct PosedMatrix<'a> {
    /// They are negated if the greatest total is best.
    pub costs: Matrix<'a>,
    pub question: Question,
    /// Per node; 0 in an assignment. In a partial transport, the mass that moves comes after them.
    pub supplies: Column,
    /// In an assignment, per column or for none: the most partners that it may have.
    pub capacities: Vec<usize>,
}

impl PosedMatrix<'_> {
    pub fn node_count(&self) -> usize {
        self.costs.shape().iter().sum()
    }

    /// Whether it is a partial transport.
    pub fn is_part(&self) -> bool {
        self.supplies.len() > self.node_count()
    }

    /// With the sign that the costs have.
    pub fn cost_limit(&self) -> Option<Number> {
        self.question.cost_limit().map(|limit| self.question.signed(limit.clone()))
    }

    /// In an assignment: whether the columns have room for more partners than there are rows.
    pub fn has_spare_room(&self) -> bool {
        let [rows, columns] = self.costs.shape();
        let room = self.capacities.iter().copied().reduce(usize::saturating_add);
        room.unwrap_or(columns) > rows
    }
}

impl<'a> Posed<'a> {
    pub fn new(graph: &'a Network, question: &'a Question) -> Posed<'a> {
        Posed { graph, question, node_capacities: &[], own_demands: &[], hints: Hints::default() }
    }

    pub fn min_cost_flow(graph: &'a Network) -> Posed<'a> {
        static BALANCED: Question = Question::Flow(Supplies::Exact, Goal::Least);
        Posed::new(graph, &BALANCED)
    }

    /// The supplies with each own demand in the place of its node's, and then the supplies that go with those.
    pub fn supplies_apart(&self) -> Column {
        let mut supplies = self.graph.supply.clone();
        for (node, demand) in self.own_demands {
            supplies.push(&self.graph.supply.at(node.index()) + demand);
            supplies.set(node.index(), -demand);
        }
        supplies
    }

    /// In an assignment, per node: the most partners that it may have.
    pub fn most_partners(&self) -> Column {
        let mut most = Column::Small(vec![1; self.graph.node_count()]);
        for (node, capacity) in self.node_capacities {
            most.set(node.index(), capacity.clone());
        }
        most
    }

    /// Whether it limits what enters a node, has own demands or several sources or sinks, or is a maximum flow with gains.
    pub fn needs_wider_graph(&self) -> bool {
        let is_plain = match self.question {
            Question::MaxFlow { sources, sinks } => {
                sources.len() + sinks.len() == 2 && !self.graph.has_gains()
            }
            Question::ShortestPaths { sources } => sources.len() == 1,
            Question::Flow(..) => self.own_demands.is_empty(),
            Question::Assignment { .. } => true,
        };
        !is_plain || self.hints.is_widened
    }
}
