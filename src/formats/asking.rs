//! What is said of a problem after it has been read: its terminals, its goal, and what its supplies ask for.

use super::document::{Document, Names};
use super::fields::quoted;
use super::posing::Posing;
use super::table::{records::decode, slips};
use crate::model::{Arc, ArcId, Error, Goal, NodeId, Number, Question, Supplies};

const PARTIAL_OR_LIMITED: &str = "`--partial` takes the most pairs whatever they cost, and `--cost-limit` only those that pay; give one of the two";

impl Document {
    /// Sets what the supplies ask for.
    ///
    /// # Errors
    /// If it is not `Exact`, and the problem is of a kind that has no supplies.
    pub fn set_supplies(&mut self, supplies: Supplies) -> Result<(), Error> {
        let is_matrix = self.is_matrix();
        let is_new = !matches!(self.question, Question::Flow(old, _) if old == supplies);
        match &mut self.question {
            Question::Flow(old, _) => *old = supplies,
            _ if supplies == Supplies::Exact => {}
            _ if is_matrix => {
                bail!(
                    "this matrix has no supplies: give it a `Supply` column and a `Demand` row, or `--nodes`"
                );
            }
            _ => {
                bail!("only a minimum cost flow problem has supplies");
            }
        }
        // With exact supplies the answer says so itself, and a table has been warned of already.
        if supplies != Supplies::Exact && is_new {
            let supply = |node: usize| self.network.supply.at(node);
            self.warnings.extend(if self.is_table() {
                self.unserved(supply)
            } else {
                self.nothing_to_ship()
            });
        }
        Ok(())
    }

    /// A warning about the nodes of a table that have a `supply` or a demand, and no arc for it.
    fn unserved(&self, supply: impl Fn(usize) -> Number) -> Option<String> {
        let (table, network) = (self.table()?, &self.network);
        let mut has_arc = vec![[false; 2]; network.node_count()];
        for (_, arc) in network.arcs().filter(|(_, arc)| arc.capacity != Some(Number::ZERO)) {
            (has_arc[arc.from.index()][0], has_arc[arc.to.index()][1]) = (true, true);
        }
        // Such a node serves itself.
        self.own_demands.iter().for_each(|(node, _)| has_arc[node.index()] = [true; 2]);
        let mut unserved = (0..has_arc.len())
            .filter(|&node| supply(node) != 0 && !has_arc[node][usize::from(supply(node) < 0)]);
        let first = unserved.next()?;
        let name = table.names.get(first)?;
        let others = match unserved.count() {
            0 => String::new(),
            more => format!(", and {more} more have none either"),
        };
        let touched = table.names.iter().zip(&has_arc);
        let touched = touched.filter(|(other, arcs)| *other != name && arcs.contains(&true));
        let hint = slips::hint(name, &touched.map(|(name, _)| name.clone()).collect::<Vec<_>>());
        let verb = if supply(first) > 0 { "ship" } else { "receive" };
        let warning =
            format!("{} has no usable arc, so it can {verb} nothing{others}{hint}", quoted(name));
        Some(match (table.listing_of(NodeId::new(first)), &table.sources[..]) {
            (Some(row), _) => format!("{row}: {warning}"),
            (None, [(_, only)]) => only.locate(warning),
            (None, _) => warning,
        })
    }

    pub(super) fn note_own_supplies(&mut self) {
        if let Names::Table(table) = &mut self.names {
            table.has_own_supplies = true;
        }
    }

    /// Checks that no title or sheet has been named for a table of nodes that never came.
    pub(super) fn ensure_no_nodes_are_due(&self, posing: &Posing) -> Result<(), Error> {
        let posing = self.table().map_or(posing, |table| &table.posing);
        let cause = match posing.of_nodes().first() {
            _ if self.table().is_some_and(|table| table.has_own_supplies) => return Ok(()),
            Some(rename) => format!(
                "the arcs have no `{}` column with the title {}, and there is no table of nodes",
                rename.name,
                quoted(&rename.title)
            ),
            None if !posing.nodes_sheets().is_empty() => "only a workbook has sheets".to_owned(),
            None => return Ok(()),
        };
        Err(Error::Invalid(cause))
    }

    /// A warning, if no flow at all is the answer for want of a demand.
    pub(super) fn nothing_to_ship(&self) -> Option<String> {
        let network = &self.network;
        if !self.own_demands.is_empty() {
            return None;
        }
        let has_supply = network.supply.iter().any(|supply| supply > 0);
        let takes_flow = |(node, supply): (NodeId, Number)| supply < 0 || network.is_free(node);
        let moves_flow = |(_, arc): (ArcId, Arc)| {
            let circulates = !has_supply && (self.question.signed(arc.cost) < 0 || arc.lower != 0);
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

    /// Sets the source of a shortest path problem or of a table's maximum flow, by its name or its id in the file.
    ///
    /// # Errors
    /// As for [`set_terminals`](Self::set_terminals).
    pub fn set_source(&mut self, id: &str) -> Result<(), Error> {
        self.set_terminals(&[id], &[])
    }

    /// Sets the sources and the sinks, by their names or their ids in the file. An empty list changes nothing.
    /// [`read_problem_as`](super::read_problem_as) has an example.
    ///
    /// # Errors
    /// If there is no such node, or the problem cannot have these: shortest paths have no sink.
    pub fn set_terminals<S: AsRef<str>>(
        &mut self,
        sources: &[S],
        sinks: &[S],
    ) -> Result<(), Error> {
        match (&self.question, sources.len(), sinks.len()) {
            (_, 0, 0) | (Question::ShortestPaths { .. }, _, 0) => {}
            (Question::MaxFlow { .. }, ..) if self.is_table() => {}
            (Question::ShortestPaths { .. }, ..) => {
                bail!("shortest paths lead to every node, and take no sink")
            }
            _ if self.is_table() => {
                bail!("a source or a sink needs `--problem max-flow` or `--problem shortest-paths`")
            }
            _ => bail!("only a `p sp` problem takes a source, and only a table a sink"),
        }
        let nodes = |role, names: &[S]| -> Result<Vec<NodeId>, Error> {
            names.iter().map(|name| self.named(role, name.as_ref())).collect()
        };
        let (new_sources, new_sinks) = (nodes("source", sources)?, nodes("sink", sinks)?);
        let or_old =
            |new: Vec<NodeId>, old: &[NodeId]| if new.is_empty() { old.to_vec() } else { new };
        self.question = match &self.question {
            Question::MaxFlow { sources, sinks } => {
                let (sources, sinks) = (or_old(new_sources, sources), or_old(new_sinks, sinks));
                if let Some(&both) = sources.iter().find(|source| sinks.contains(source)) {
                    bail!("`{}` is both a source and a sink", self.shown(both));
                }
                Question::MaxFlow { sources, sinks }
            }
            Question::ShortestPaths { sources } => {
                Question::ShortestPaths { sources: or_old(new_sources, sources) }
            }
            _ => return Ok(()),
        };
        self.review_doubts();
        Ok(())
    }

    fn named(&self, role: &str, name: &str) -> Result<NodeId, Error> {
        let name = &*decode(name.as_bytes());
        let place = |names: &[String]| names.iter().position(|known| known == name);
        let found = match self.table() {
            None => name.parse().ok().and_then(|id| self.node_with_id(id)),
            Some(table) => place(&table.names).or_else(|| place(&table.labels)).map(NodeId::new),
        };
        found.ok_or_else(|| {
            let hint = slips::hint(name, self.table().map_or(&[], |table| &table.names));
            Error::Invalid(format!("the {role} {} is not a node{hint}", quoted(name)))
        })
    }

    /// Sets which flow or assignment is best.
    ///
    /// # Errors
    /// If the problem is of another kind.
    pub fn set_goal(&mut self, new: Goal) -> Result<(), Error> {
        let (Question::Flow(_, goal) | Question::Assignment { goal, .. }) = &mut self.question
        else {
            bail!(
                "only a `p asn` problem, a table's assignment or a minimum cost flow can be maximized"
            );
        };
        *goal = new;
        self.review_doubts();
        Ok(())
    }

    /// Lets an assignment have any number of pairs, as [`Problem::with_cost_limit`](crate::Problem::with_cost_limit) does.
    ///
    /// # Errors
    /// If the problem is of another kind, or partial.
    pub fn set_cost_limit(&mut self, limit: impl Into<Number>) -> Result<(), Error> {
        let Question::Assignment { partial, cost_limit, .. } = &mut self.question else {
            bail!("only an assignment has a cost limit");
        };
        ensure!(!*partial, "{PARTIAL_OR_LIMITED}");
        *cost_limit = Some(limit.into());
        Ok(())
    }

    /// Sets whether an assignment may leave nodes of both sides unmatched.
    ///
    /// # Errors
    /// If the problem is of another kind, or has a cost limit.
    pub fn set_partial(&mut self, new: bool) -> Result<(), Error> {
        let Question::Assignment { partial, left, cost_limit, .. } = &mut self.question else {
            bail!(
                "only an assignment can be partial; with supplies, `--supplies max-flow` ships the most"
            );
        };
        ensure!(!new || cost_limit.is_none(), "{PARTIAL_OR_LIMITED}");
        *partial = new;
        let is_left = self.network.node_set(left);
        let supply = |node: usize| if is_left[node] { Number::ONE } else { -Number::ONE };
        self.warnings.extend(self.unserved(supply).filter(|_| new));
        Ok(())
    }
}
