//! A problem together with what its file said about it: its kind, and the names of its nodes.

use std::borrow::Cow;

use super::fields::{printable, quoted};
use super::table::{DecimalMark, Dialect, Units};
use crate::model::{Arc, ArcId, Error, Network, NodeId, Number, Values};
use crate::problems::{Goal, Problem, Supplies};

/// A problem as it was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Document {
    /// The graph. Arcs are in file order, and nodes in the order of their ids, or of their first
    /// mention if they have names. To solve a file of any kind, use [`problem`](Self::problem).
    pub network: Network,
    /// What was read in a way that the user may not expect.
    pub warnings: Vec<String>,
    pub(super) kind: Kind,
    pub(super) names: Names,
    pub(super) origin: Origin,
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
pub enum Kind {
    Flow(Supplies),
    MaxFlow { source: NodeId, sink: NodeId },
    ShortestPaths { source: NodeId },
    Assignment { left: Vec<NodeId>, goal: Goal, partial: bool },
}

#[derive(Clone, Debug)]
pub enum Names {
    /// Numbers, from this one up.
    From(usize),
    /// The names in a table.
    Table(ArcTable),
}

/// What is kept of a table of arcs, beside its network.
#[derive(Clone, Debug)]
pub struct ArcTable {
    /// Per node.
    pub names: Vec<String>,
    pub calvin: bool,
    pub dialect: Dialect,
    pub given_mark: Option<DecimalMark>,
    pub units: Units,
}

impl From<Network> for Document {
    /// A minimum cost flow problem whose node ids count from 1.
    fn from(network: Network) -> Document {
        Document {
            network,
            warnings: Vec::new(),
            kind: Kind::Flow(Supplies::Exact),
            names: Names::From(1),
            origin: Origin::File,
        }
    }
}

impl Document {
    /// The problem that the file poses.
    ///
    /// # Errors
    /// As for the constructors of [`Problem`].
    pub fn problem(&self) -> Result<Problem<'_>, Error> {
        match self.kind {
            Kind::Flow(supplies) => Problem::min_cost_flow(&self.network, supplies),
            Kind::MaxFlow { source, sink } => Problem::max_flow(&self.network, source, sink),
            Kind::ShortestPaths { source } => Problem::shortest_paths(&self.network, source),
            Kind::Assignment { ref left, goal, partial: false } => {
                Problem::assignment(&self.network, left, goal)
            }
            Kind::Assignment { ref left, goal, partial: true } => {
                Problem::partial_assignment(&self.network, left, goal)
            }
        }
    }

    /// Sets what the supplies ask for.
    ///
    /// # Errors
    /// If it is not `Exact`, and the problem is of a kind that has no supplies.
    pub fn set_supplies(&mut self, supplies: Supplies) -> Result<(), Error> {
        match &mut self.kind {
            Kind::Flow(old) => *old = supplies,
            _ if supplies == Supplies::Exact => {}
            _ => {
                return Err(Error::Invalid(
                    "only a minimum cost flow problem has supplies".to_owned(),
                ));
            }
        }
        // With exact supplies the answer says so itself, and a table has been warned of already.
        if supplies != Supplies::Exact && !self.is_table() {
            self.warnings.extend(self.nothing_to_ship());
        }
        Ok(())
    }

    /// A warning, if no flow at all is the answer for want of a demand.
    pub(super) fn nothing_to_ship(&self) -> Option<String> {
        let network = &self.network;
        let has_supply = network.supply.iter().any(|supply| supply > 0);
        let takes_flow = |(node, supply): (NodeId, Number)| supply < 0 || network.is_free(node);
        let moves_flow = |(_, arc): (ArcId, Arc)| {
            let circulates = !has_supply && (arc.cost < 0 || arc.lower != 0);
            circulates || (arc.from == arc.to && arc.gain != 1)
        };
        if network.nodes().any(takes_flow) || network.arcs().any(moves_flow) {
            return None;
        }
        Some(
            match has_supply {
                true => {
                    "no node has a demand, so nothing can be shipped; a demand is a negative supply"
                }
                false => "no node has a supply or a demand, so there is nothing to ship",
            }
            .to_owned(),
        )
    }

    /// Sets the source of a shortest path problem, by its id in the file.
    ///
    /// # Errors
    /// If the problem is of another kind, or has no such node.
    pub fn set_source(&mut self, id: &str) -> Result<(), Error> {
        let node = id.trim().parse().ok().and_then(|id| self.node_with_id(id));
        let Kind::ShortestPaths { source } = &mut self.kind else {
            return Err(Error::Invalid("only a `p sp` problem takes a source".to_owned()));
        };
        *source = node.ok_or_else(|| {
            Error::Invalid(format!("the source {} is not a node", quoted(id.as_bytes())))
        })?;
        Ok(())
    }

    /// Sets which assignment is best.
    ///
    /// # Errors
    /// If the problem is of another kind.
    pub fn set_goal(&mut self, new: Goal) -> Result<(), Error> {
        let Kind::Assignment { goal, .. } = &mut self.kind else {
            return Err(Error::Invalid("only a `p asn` problem can be maximized".to_owned()));
        };
        *goal = new;
        Ok(())
    }

    /// Sets whether an assignment may leave nodes of both sides unmatched.
    ///
    /// # Errors
    /// If the problem is of another kind.
    pub fn set_partial(&mut self, new: bool) -> Result<(), Error> {
        let Kind::Assignment { partial, .. } = &mut self.kind else {
            return Err(Error::Invalid("only an assignment can be partial".to_owned()));
        };
        *partial = new;
        Ok(())
    }

    /// Whether the file was a table, so that [`write_text`](super::write_text) writes one.
    pub fn is_table(&self) -> bool {
        matches!(self.names, Names::Table(_))
    }

    /// Whether it is a table that is meant to come with [supplies](Self::read_supplies), as CALVIN's is not.
    pub fn wants_supplies(&self) -> bool {
        self.is_table() && !self.network.nodes().any(|(node, _)| self.network.is_free(node))
    }

    /// What the file calls a node. It can be any text: escape it for wherever it goes.
    pub fn node_name(&self, node: NodeId) -> Cow<'_, str> {
        match &self.names {
            Names::From(first) => node.index().saturating_add(*first).to_string().into(),
            Names::Table(table) => table.names.get(node.index()).map_or("", String::as_str).into(),
        }
    }

    /// A node's name, fit for a message.
    pub(super) fn shown(&self, node: NodeId) -> String {
        match (self.origin, node.index()) {
            (Origin::Matrix { rows }, row) if row < rows => format!("row {row}"),
            (Origin::Matrix { rows }, index) => format!("column {}", index - rows),
            _ => printable(&self.node_name(node), 80),
        }
    }

    /// An arc's number in file order, with its ends: `arc 3 (1 -> 4)`.
    pub(super) fn arc_name(&self, arc: ArcId) -> String {
        match self.network.arc(arc) {
            Some(found) => format!(
                "arc {} ({} -> {})",
                arc.index() + usize::from(self.origin == Origin::File),
                self.shown(found.from),
                self.shown(found.to)
            ),
            None => "an arc that the reduction adds".to_owned(),
        }
    }

    pub(super) fn node_with_id(&self, id: usize) -> Option<NodeId> {
        let Names::From(first) = self.names else { return None };
        id.checked_sub(first).filter(|&index| index < self.network.node_count()).map(NodeId::new)
    }

    pub(super) fn is_calvin(&self) -> bool {
        matches!(self.names, Names::Table(ArcTable { calvin: true, .. }))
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
