//! A problem together with what its file said about it: its kind, and the names of its nodes.

use std::borrow::Cow;
use std::collections::HashMap;

use super::fields::printable;
use super::posing::Posing;
use super::table::{Dialect, Grid, Title, Units};
use crate::calls::Problem;
use crate::model::{Arc, ArcId, Error, Network, NodeId, Number, Question, Supplies, Values};
use crate::reduce::{Dual, at_entrances};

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
    /// A table names no terminals, so they are set later. Until then its source is no true one.
    pub(super) lacks_source: bool,
    pub(super) names: Names,
    pub(super) origin: Origin,
    /// The most that may enter some nodes.
    pub(super) capacities: Vec<(NodeId, Number)>,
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
}

#[derive(Clone, Debug)]
pub enum Names {
    /// Numbers, from this one up.
    From(usize),
    /// The names in a table.
    Table(Box<ArcTable>),
}

/// What is kept of a table of arcs, beside its network.
#[derive(Clone, Debug, Default)]
pub struct ArcTable {
    /// Per node.
    pub names: Vec<String>,
    /// Per node, if `from` and `to` are separate sets of names: whether it is of the first.
    pub is_left: Vec<bool>,
    /// Per node, as far as the table of nodes has a name beside the id.
    pub labels: Vec<String>,
    /// Per arc, unless each row is just one arc.
    pub lines: Vec<usize>,
    pub calvin: bool,
    pub is_matrix: bool,
    pub has_own_supplies: bool,
    pub dialect: Dialect,
    pub posing: Posing,
    pub units: Units,
    pub kept: Option<Kept>,
}

/// A table as it came.
#[derive(Clone, Debug)]
pub struct Kept {
    pub titles: Vec<Title>,
    pub cells: Grid,
    /// The columns that were read as numbers.
    pub numeric: Vec<usize>,
    /// Per row: its arc each way.
    pub arcs_of_rows: Vec<[Option<ArcId>; 2]>,
}

impl ArcTable {
    pub fn new(names: Vec<String>, dialect: Dialect, posing: Posing) -> ArcTable {
        ArcTable { names, dialect, posing, ..ArcTable::default() }
    }

    /// The nodes by name: those that `from` may be, and those that `to` may be.
    pub fn ids_by_side(&self) -> [HashMap<&str, NodeId>; 2] {
        [true, false].map(|left| {
            let is_on_side = |&(node, _): &(usize, _)| {
                self.is_left.get(node).is_none_or(|&is_left| is_left == left)
            };
            let names = self.names.iter().enumerate().filter(is_on_side);
            names.map(|(node, name)| (name.as_str(), NodeId::new(node))).collect()
        })
    }
}

impl From<Network> for Document {
    /// A minimum cost flow problem whose node ids count from 1.
    fn from(network: Network) -> Document {
        Document {
            network,
            warnings: Vec::new(),
            question: Question::Flow(Supplies::Exact),
            lacks_source: false,
            names: Names::From(1),
            origin: Origin::File,
            capacities: Vec::new(),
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
            Question::Flow(supplies) => Problem::min_cost_flow(network, *supplies),
            Question::MaxFlow { sources, sinks } if sources.is_empty() || sinks.is_empty() => {
                bail!("a maximum flow needs `--source NAME` and `--sink NAME`")
            }
            Question::MaxFlow { sources, sinks } => {
                Problem::max_flow_between(network, sources, sinks)
            }
            Question::ShortestPaths { .. } if self.lacks_source => {
                bail!("shortest paths need `--source NAME`")
            }
            Question::ShortestPaths { source } => Problem::shortest_paths(network, *source),
            Question::Assignment { left, goal, partial: false } => {
                Problem::assignment(network, left, *goal)
            }
            Question::Assignment { left, goal, partial: true } => {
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
        match self.capacities.is_empty() {
            true => Ok(problem),
            false => problem.with_node_capacities(self.capacities.iter().cloned()),
        }
    }

    /// Per node: its value where its arcs arrive, which is another only if it has a capacity.
    pub(super) fn on_entry(&self, dual: Dual, values: &Values<NodeId>) -> Vec<Number> {
        let cost =
            |arc| if self.question.maximizes() { Number::ZERO } else { self.network.cost.at(arc) };
        let mut all = values.to_vec();
        if !self.capacities.is_empty() {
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
            && matches!(self.question, Question::Flow(_))
            && !self.network.nodes().any(|(node, _)| self.network.is_free(node))
    }

    /// What the file calls a node. It can be any text: escape it for wherever it goes.
    pub fn node_name(&self, node: NodeId) -> Cow<'_, str> {
        match &self.names {
            Names::From(first) => node.index().saturating_add(*first).to_string().into(),
            Names::Table(table) => table.names.get(node.index()).map_or("", String::as_str).into(),
        }
    }

    /// A node's name, fit for a message. Where that is an id, what the table of nodes calls it comes first.
    pub(super) fn shown(&self, node: NodeId) -> String {
        let label = self
            .table()
            .and_then(|table| table.labels.get(node.index()))
            .filter(|label| !label.is_empty());
        let name = || printable(&self.node_name(node), 80);
        match (self.origin, node.index(), label) {
            (Origin::Matrix { rows }, row, _) if row < rows => format!("row {row}"),
            (Origin::Matrix { rows }, index, _) => format!("column {}", index - rows),
            (_, _, Some(label)) => format!("{} [{}]", printable(label, 80), name()),
            _ => name(),
        }
    }

    /// An arc's number in file order, with its ends: `arc 3 (1 -> 4)`. Where the file has no such order, it goes by its
    /// line, or in a matrix by its ends alone.
    pub(super) fn arc_name(&self, arc: ArcId) -> String {
        let Some(found) = self.network.arc(arc) else {
            return "an arc that the reduction adds".to_owned();
        };
        let ends = format!("{} -> {}", self.shown(found.from), self.shown(found.to));
        match self.table().and_then(|table| table.lines.get(arc.index())) {
            Some(line) => format!("line {line} ({ends})"),
            None if self.is_matrix() => ends,
            None => {
                format!("arc {} ({ends})", arc.index() + usize::from(self.origin == Origin::File))
            }
        }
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

    /// The other way.
    pub(super) fn flows_in(&self, flow: impl IntoIterator<Item = Number>) -> Values<ArcId> {
        let divisor =
            |arc| if self.is_calvin() { self.network.gain(arc).clone() } else { Number::ONE };
        flow.into_iter()
            .enumerate()
            .filter_map(|(arc, flow)| flow.checked_div(&divisor(arc)))
            .collect()
    }
}
