//! The account of how a table was read, for its user to check at a glance.

use super::arc_table::{ArcTable, SheetUse};
use super::document::{Document, Origin};
use super::table::Tally;
use crate::model::{Goal, NodeId, Number, Question, Supplies};

impl Document {
    /// A few lines that say how a table was read: the kind of problem, its size, the role of each column or margin,
    /// the totals, and what was left out or taken in. They are safe to show on a terminal. There are none for a
    /// problem that is no table.
    ///
    /// ```
    /// let table = "origin,destination,cost,note\nMill,Shop,2,new\n";
    /// let mut document = clusterflow::formats::read_problem(table.as_bytes())?;
    /// document.read_supplies("node,supply\nMill,4\nShop,-4\n".as_bytes())?;
    /// assert_eq!(document.reading(), [
    ///     "read as: a flow of least cost; every supply and demand is met exactly",
    ///     "size: 1 arc, 2 nodes",
    ///     "arcs: row 2; from = `origin`, to = `destination`, cost = `cost`",
    ///     "  left out: column `note`",
    ///     "nodes: rows 2 to 3; node = `node`, supply = `supply`",
    ///     "total supply: 4; total demand: 4",
    /// ]);
    /// # Ok::<(), clusterflow::Error>(())
    /// ```
    pub fn reading(&self) -> Vec<String> {
        let Some(table) = self.table() else { return Vec::new() };
        if self.origin == Origin::Points {
            return table.account.clone();
        }
        let mut lines =
            vec![format!("read as: {}", self.kind(table)), format!("size: {}", self.size(table))];
        lines.extend(table.account.iter().chain(&table.nodes_account).cloned());
        let unread = Tally::of(table.unread_sheets(), SheetUse::shown);
        lines.extend(unread.named("sheet").map(|sheets| format!("left out: {sheets}")));
        let hidden = table.sheets.iter().filter(|sheet| sheet.is_read && sheet.is_hidden);
        let hidden = Tally::of(hidden, SheetUse::shown);
        lines.extend(hidden.named("sheet").map(|sheets| format!("taken in: {sheets}")));
        lines.extend(self.totals(table));
        lines
    }

    fn kind(&self, table: &ArcTable) -> String {
        let best = |goal: &Goal| if *goal == Goal::Least { "least cost" } else { "greatest total" };
        let listed = |nodes: &[NodeId]| {
            let names = Tally::of(nodes, |&node| self.shown(node));
            names.list().unwrap_or_else(|| "nowhere yet".to_owned())
        };
        match &self.question {
            Question::Flow(supplies, goal) => {
                let problem = match (table.is_matrix, self.network.has_gains()) {
                    (true, _) => "a transportation plan",
                    (false, true) => "a flow with gains",
                    (false, false) => "a flow",
                };
                let rule = match supplies {
                    Supplies::Exact => "every supply and demand is met exactly",
                    Supplies::AtMost => "every demand is met, and a supply is the most to ship",
                    Supplies::MaxFlow => "as much as possible is shipped",
                };
                format!("{problem} of {}; {rule}", best(goal))
            }
            Question::MaxFlow { sources, sinks } => {
                format!("a maximum flow from {} to {}", listed(sources), listed(sinks))
            }
            Question::ShortestPaths { sources } => {
                let nearest = if sources.len() > 1 { "the nearest of " } else { "" };
                format!("shortest paths from {nearest}{}", listed(sources))
            }
            Question::Assignment { goal, partial, cost_limit, .. } => {
                let rule = match cost_limit {
                    Some(limit) => {
                        format!("any number of pairs, with the cost limit {}", limit.brief())
                    }
                    None if *partial => "as many pairs as possible".to_owned(),
                    None => "the smaller side is matched in full".to_owned(),
                };
                let partners = match self.capacities.is_empty() {
                    true => "one partner each",
                    false => "one partner each, or up to a node's capacity",
                };
                format!("an assignment of {}; {partners}; {rule}", best(goal))
            }
        }
    }

    fn size(&self, table: &ArcTable) -> String {
        let (nodes, arcs) = (self.network.node_count(), self.network.arc_count());
        if !table.is_left.is_empty() {
            let left = table.is_left.iter().filter(|&&is_left| is_left).count();
            return format!("{left} by {}, with {}", nodes - left, counted(arcs, "allowed pair"));
        }
        let both_ways = if table.posing.undirected { "; each row goes both ways" } else { "" };
        format!("{}, {}{both_ways}", counted(arcs, "arc"), counted(nodes, "node"))
    }

    fn totals(&self, table: &ArcTable) -> Option<String> {
        if !matches!(self.question, Question::Flow(..)) {
            return None;
        }
        if table.calvin && table.node_sources.is_empty() {
            return Some("supplies: `SOURCE` and `SINK` give and take any amount".to_owned());
        }
        let mut amounts: Vec<Number> = self.network.supply.iter().collect();
        for (node, demand) in &self.own_demands {
            amounts[node.index()] = &amounts[node.index()] + demand;
            amounts.push(-demand);
        }
        let supply: Number = amounts.iter().filter(|amount| **amount > 0).cloned().sum();
        let demand: Number = amounts.iter().filter(|amount| **amount < 0).map(Number::abs).sum();
        Some(format!("total supply: {}; total demand: {}", supply.brief(), demand.brief()))
    }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
