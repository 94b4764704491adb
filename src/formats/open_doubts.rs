//! Warnings that depend on all that has been said of a table so far. Each step that could settle one has them made
//! anew, so that a later step takes back what no longer holds.

use super::arc_table::{ArcTable, Content};
use super::document::{Document, Names};
use super::fields::quoted;
use super::table::{Tally, slips};
use crate::model::{ArcId, Goal, Question};

impl Document {
    pub(super) fn review_doubts(&mut self) {
        let Some(table) = self.table() else { return };
        let mut doubts = unread_sheets(table);
        let has_supplies =
            matches!(self.question, Question::Flow(..)) && !table.node_sources.is_empty();
        doubts.extend(table.unknown_margins.clone().filter(|_| !has_supplies));
        doubts.extend(self.minimized_profits(table));
        doubts.extend(self.dead_ends(table));
        let Names::Table(table) = &mut self.names else { return };
        self.warnings.retain(|warning| !table.open_doubts.contains(warning));
        self.warnings.extend(doubts.iter().cloned());
        table.open_doubts = doubts;
    }

    fn minimized_profits(&self, table: &ArcTable) -> Vec<String> {
        let (Question::Flow(_, Goal::Least) | Question::Assignment { goal: Goal::Least, .. }) =
            self.question
        else {
            return Vec::new();
        };
        let warning = |place| {
            format!(
                "{place} speaks of something to gain, but the total is made as low as possible; to make it as high, give `--maximize`"
            )
        };
        table.profits.iter().map(warning).collect()
    }

    /// Per node: whether flow may start or end there. `None` if nothing is known of that yet.
    fn terminals(&self, table: &ArcTable) -> Option<Vec<bool>> {
        let network = &self.network;
        match &self.question {
            Question::Flow(..) if table.calvin || network.supply.first_not_zero().is_some() => {
                let nodes =
                    network.nodes().map(|(node, supply)| supply != 0 || network.is_free(node));
                let mut is_terminal: Vec<bool> = nodes.collect();
                self.own_demands.iter().for_each(|(node, _)| is_terminal[node.index()] = true);
                Some(is_terminal)
            }
            Question::MaxFlow { sources, sinks } if !sources.is_empty() && !sinks.is_empty() => {
                Some(network.node_set(&[&sources[..], sinks].concat()))
            }
            _ => None,
        }
    }

    /// Nodes that no flow can pass, and at which none starts or ends. One that is listed with 0 may just be idle
    /// this time, so it counts only where routes both break off and start from nowhere.
    fn dead_ends(&self, table: &ArcTable) -> Option<String> {
        let is_terminal = self.terminals(table)?;
        let (links, undirected) = (self.links(), table.posing.undirected);
        let is_dead = |&node: &usize| !is_terminal[node] && links[node].fault(undirected).is_some();
        let mut dead: Vec<usize> = (0..links.len()).filter(is_dead).collect();
        let has_broken_route = !table.is_matrix
            && dead.iter().any(|&node| !links[node].is_left)
            && dead.iter().any(|&node| !links[node].is_entered);
        dead.retain(|&node| {
            has_broken_route || table.listings.get(node).is_none_or(Option::is_none)
        });
        let shown = |&node: &usize| {
            let Links { first_arc, .. } = links[node];
            let row = first_arc.and_then(|arc| table.row_of(arc)).map(|row| format!(" ({row})"));
            let fault = links[node].fault(undirected).unwrap_or_default();
            format!("{fault} {}{}", quoted(&table.names[node]), row.unwrap_or_default())
        };
        let list = Tally::of(&dead, shown).list()?;

        let gives_a_way = |node: usize, other: usize| match links[node].is_entered {
            _ if node == other => false,
            true => links[other].is_left || self.network.supply.at(other) < 0,
            false => links[other].is_entered || self.network.supply.at(other) > 0,
        };
        let remedy = match slips::first_slip(&table.names, &dead, gives_a_way) {
            Some(pair) => {
                let [node, other] = pair.map(|node| quoted(&table.names[node]));
                format!("if {node} is meant to be {other}, spell them alike")
            }
            None => "check their names, and whether a row is missing".to_owned(),
        };
        Some(format!("no flow can start at, end at or pass through these nodes: {list}; {remedy}"))
    }

    fn links(&self) -> Vec<Links> {
        let mut links = vec![Links::default(); self.network.node_count()];
        for (arc, ends) in self.network.ends.iter().enumerate() {
            let [from, to] = ends.map(|node| node as usize);
            (links[from].is_left, links[to].is_entered) = (true, true);
            links[from].add(ArcId::new(arc), to);
            links[to].add(ArcId::new(arc), from);
        }
        links
    }
}

/// How a node is joined to the others.
#[derive(Clone, Copy, Default)]
struct Links {
    is_left: bool,
    is_entered: bool,
    first_arc: Option<ArcId>,
    /// The first.
    neighbour: Option<usize>,
    has_more_neighbours: bool,
}

impl Links {
    fn add(&mut self, arc: ArcId, other: usize) {
        self.first_arc.get_or_insert(arc);
        self.has_more_neighbours |= *self.neighbour.get_or_insert(other) != other;
    }

    /// What keeps flow from passing. A node whose rows are all closed has been warned of as that.
    fn fault(&self, undirected: bool) -> Option<&'static str> {
        match (self.is_left, self.is_entered) {
            (false, true) => Some("no arc leaves"),
            (true, false) => Some("no arc enters"),
            (true, true) if undirected && !self.has_more_neighbours => {
                Some("only one node is joined to")
            }
            _ => None,
        }
    }
}

fn unread_sheets(table: &ArcTable) -> Vec<String> {
    let unread = table.unread_sheets();
    let remedies = [
        (
            Content::Arcs,
            ", though the titles are those of arcs; to join several, give `--sheet` for each",
        ),
        (
            Content::Nodes,
            ", though the titles are those of nodes; to have them read, give `--nodes-sheet` for each",
        ),
        (
            Content::Unknown,
            "; if arcs or nodes are there, give `--sheet` or `--nodes-sheet` for each sheet to read, and its titles with `--column ROLE=TITLE`",
        ),
    ];
    let warning = |(content, remedy)| {
        let sheets = Tally::of(unread.iter().filter(|it| it.content == content), |it| it.shown());
        Some(format!("nothing is read from the {}{remedy}", sheets.named("sheet")?))
    };
    remedies.into_iter().filter_map(warning).collect()
}
