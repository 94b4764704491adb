//! A problem together with what its file said about it: its kind, and the names of its nodes.

use std::borrow::Cow;

use super::arc_table::ArcTable;
use super::table::Dialect;
use crate::calls::Problem;
use crate::model::{
    Arc, ArcId, Error, Goal, Network, NodeId, Number, Posed, Question, Supplies, Values,
};
use crate::reduce::{Dual, at_entrances, repeated_pair};

/// A problem as it was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Document {
    /// The graph. Arcs are in file order, and nodes in the order of their ids, or of their first
    /// mention if they have names. To solve a file of any kind, use [`problem`](Self::problem).
    pub network: Network,
    /// What was read in a way that the user may not expect.
    pub warnings: Vec<String>,
    pub(super) question: Question,
    pub(super) names: Names,
    pub(super) origin: Origin,
    /// The most that may enter some nodes. In an assignment, the most partners that they may have.
    pub(super) capacities: Vec<(NodeId, Number)>,
    /// The demands of the nodes that have a supply too. The network has the supply less the demand.
    pub(super) own_demands: Vec<(NodeId, Number)>,
}

/// Where a problem came from, which decides how messages speak of it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Origin {
    File,
    Arrays,
    /// The nodes are this many rows, and then the columns.
    Matrix {
        rows: usize,
    },
    /// The arcs are only the pairs that a plan between points uses.
    Points,
    /// As for a matrix, and then the start and the end of a partial transport.
    PartOfMatrix {
        rows: usize,
    },
}

#[derive(Clone, Debug)]
pub enum Names {
    /// Numbers, from this one up.
    From(usize),
    /// The names in a table.
    Table(Box<ArcTable>),
}

impl From<Network> for Document {
    /// A minimum cost flow problem whose node ids count from 1.
    fn from(network: Network) -> Document {
        Document {
            network,
            warnings: Vec::new(),
            question: Question::Flow(Supplies::Exact, Goal::Least),
            names: Names::From(1),
            origin: Origin::File,
            capacities: Vec::new(),
            own_demands: Vec::new(),
        }
    }
}

impl Document {
    /// The problem that the file poses.
    ///
    /// # Errors
    /// As for the constructors of [`Problem`].
    pub fn problem(&self) -> Result<Problem<'_>, Error> {
        let network = &self.network;
        let mut problem = match &self.question {
            Question::Flow(supplies, goal) => {
                Problem::min_cost_flow(network, *supplies)?.with_goal(*goal)
            }
            Question::MaxFlow { sources, sinks } if sources.is_empty() || sinks.is_empty() => {
                bail!("a maximum flow needs `--source NAME` and `--sink NAME`")
            }
            Question::MaxFlow { sources, sinks } => {
                Problem::max_flow_between(network, sources, sinks)
            }
            Question::ShortestPaths { sources } if sources.is_empty() => {
                bail!("shortest paths need `--source NAME`")
            }
            Question::ShortestPaths { sources } => Problem::shortest_paths_from(network, sources),
            Question::Assignment { left, goal, partial: false, .. } => {
                Problem::assignment(network, left, *goal)
            }
            Question::Assignment { left, goal, partial: true, .. } => {
                Problem::partial_assignment(network, left, *goal)
            }
        }?;
        problem.hints.rows = match (self.origin, self.table()) {
            (Origin::Matrix { rows }, _) => Some(rows),
            (_, Some(table)) if table.is_matrix => {
                Some(table.is_left.iter().filter(|&&is_left| is_left).count())
            }
            _ => None,
        };
        problem.bounds_are_masses = matches!(self.origin, Origin::PartOfMatrix { .. });
        if let Some(limit) = self.question.cost_limit() {
            problem = problem.with_cost_limit(limit)?;
        }
        if !self.capacities.is_empty() {
            self.ensure_no_pair_counts_twice()?;
            problem = problem.with_node_capacities(self.capacities.iter().cloned())?;
        }
        if !self.own_demands.is_empty() && matches!(self.question, Question::Flow(..)) {
            problem = problem.with_own_demands(self.own_demands.iter().cloned())?;
        }
        Ok(problem)
    }

    /// It names the nodes, where the problem would only number the arcs.
    fn ensure_no_pair_counts_twice(&self) -> Result<(), Error> {
        let posed = Posed {
            node_capacities: &self.capacities,
            ..Posed::new(&self.network, &self.question)
        };
        if let Question::Assignment { .. } = self.question
            && let Some([arc, _]) = repeated_pair(posed)
        {
            let Arc { from, to, .. } = self.network.arc_at(arc.index());
            let [from, to] = [from, to].map(|node| self.shown(node));
            bail!(
                "the pair {from} -> {to} is listed twice, and both may have several partners; keep one of the two"
            );
        }
        Ok(())
    }

    /// Per node: its value where its arcs arrive, which is another only if what enters it is limited.
    pub(super) fn on_entry(&self, dual: Dual, values: &Values<NodeId>) -> Vec<Number> {
        let cost = |arc| match self.question {
            Question::MaxFlow { .. } => Number::ZERO,
            _ => self.question.signed(self.network.cost.at(arc)),
        };
        let mut all = values.to_vec();
        if !self.capacities.is_empty() && !matches!(self.question, Question::Assignment { .. }) {
            let found = at_entrances(&self.network, &self.capacities, (dual, values), cost);
            self.capacities
                .iter()
                .zip(found)
                .for_each(|((node, _), value)| all[node.index()] = value);
        }
        all
    }

    pub(super) fn table(&self) -> Option<&ArcTable> {
        if let Names::Table(table) = &self.names { Some(table) } else { None }
    }

    pub(super) fn dialect(&self) -> Dialect {
        self.table().map_or(Dialect::default(), |table| table.dialect)
    }

    pub(super) fn is_matrix(&self) -> bool {
        self.table().is_some_and(|table| table.is_matrix)
    }

    /// Whether the file was a table, so that [`write_text`](super::write_text) writes one.
    pub fn is_table(&self) -> bool {
        matches!(self.names, Names::Table(_))
    }

    /// Whether it is a table that is meant to come with [supplies](Self::read_supplies), as CALVIN's is not.
    pub fn wants_supplies(&self) -> bool {
        self.table().is_some_and(|table| !table.has_own_supplies)
            && matches!(self.question, Question::Flow(..))
            && !self.network.nodes().any(|(node, _)| self.network.is_free(node))
    }

    /// The nodes of a table go by their places in the list of names.
    pub(super) fn first_id(&self) -> usize {
        if let Names::From(first) = self.names { first } else { 1 }
    }

    pub(super) fn node_with_id(&self, id: usize) -> Option<NodeId> {
        id.checked_sub(self.first_id())
            .filter(|&index| index < self.network.node_count())
            .map(NodeId::new)
    }

    pub(super) fn is_calvin(&self) -> bool {
        self.table().is_some_and(|table| table.calvin)
    }

    /// An arc with the cost and the bounds that the file gave it.
    pub(super) fn as_filed(&self, arc: Arc) -> Arc {
        if !self.is_calvin() {
            return arc;
        }
        let cost = arc.cost.checked_div(&arc.gain).unwrap_or_default();
        let capacity = arc.capacity.as_ref().map(|capacity| capacity * &arc.gain);
        Arc { cost, lower: &arc.lower * &arc.gain, capacity, ..arc }
    }

    /// The flows of an answer as the file measures them. CALVIN measures them where they arrive.
    pub fn flows_out<'a>(&self, flow: &'a Values<ArcId>) -> Cow<'a, Values<ArcId>> {
        if !self.is_calvin() {
            return Cow::Borrowed(flow);
        }
        Cow::Owned(
            flow.iter().enumerate().map(|(arc, flow)| &flow * self.network.gain(arc)).collect(),
        )
    }

    /// The other way: flows as the file measures them, as those of its problem.
    pub fn flows_in(&self, flow: impl IntoIterator<Item = Number>) -> Values<ArcId> {
        let divisor =
            |arc| if self.is_calvin() { self.network.gain(arc).clone() } else { Number::ONE };
        flow.into_iter()
            .enumerate()
            .filter_map(|(arc, flow)| flow.checked_div(&divisor(arc)))
            .collect()
    }
}
