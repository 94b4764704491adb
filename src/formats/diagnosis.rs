//! Why a problem is infeasible, in the user's own words and by the rows of their tables.

use super::document::{Document, Origin};
use super::explain::listed;
use crate::analysis::{Change, Diagnosis, Limit, Shortage};
use crate::model::{Number, Question, Supplies};

/// So many shortages, and so many changes, are spelled out.
const SPELLED_OUT: usize = 100;

impl Document {
    /// A few lines for each shortage, and the least change that would mend them all. They are safe to show on a terminal.
    ///
    /// ```
    /// use clusterflow::{Options, formats};
    ///
    /// let mut document = formats::read_problem("from,to,cost,capacity\nMill,Shop,1,4\n".as_bytes())?;
    /// document.read_supplies("node,supply\nMill,7\nShop,-7\n".as_bytes())?;
    /// let lines = document.describe(&document.problem()?.diagnose(&Options::new())?);
    /// assert_eq!(lines[0], "shortage: 7 is needed and at most 4 can be had, so 3 is lacking");
    /// assert!(lines.contains(&"  raise the capacity of row 2 (Mill -> Shop) by 3, to 7".to_owned()));
    /// # Ok::<(), clusterflow::Error>(())
    /// ```
    pub fn describe(&self, Diagnosis { shortages, changes }: &Diagnosis) -> Vec<String> {
        let mut lines: Vec<String> =
            self.totals_differ().filter(|_| !shortages.is_empty()).into_iter().collect();
        for (index, shortage) in shortages.iter().enumerate().take(SPELLED_OUT) {
            let number =
                (shortages.len() > 1).then(|| format!(" {} of {}", index + 1, shortages.len()));
            lines.extend(self.shortage(shortage, &number.unwrap_or_default()));
        }
        lines.extend(the_rest(shortages.len(), "shortages"));
        if !changes.is_empty() {
            lines.push("the least change that would mend it:".to_owned());
            lines.extend(changes.iter().take(SPELLED_OUT).map(|change| self.change(change)));
            lines.extend(the_rest(changes.len(), "changes"));
        }
        lines.extend(
            self.way_out(shortages).filter(|_| self.origin == Origin::File).map(str::to_owned),
        );
        lines
    }

    fn totals_differ(&self) -> Option<String> {
        let excess = self.network.supply.sum();
        let (more, less) = match self.question {
            _ if self.network.has_gains() => return None,
            Question::Flow(Supplies::Exact | Supplies::AtMost, _) if excess < 0 => {
                ("demand", "supply")
            }
            Question::Flow(Supplies::Exact, _) if excess > 0 => ("supply", "demand"),
            _ => return None,
        };
        Some(format!("in all, {more} exceeds {less} by {}", amount(&excess.abs())))
    }

    fn shortage(&self, shortage: &Shortage, number: &str) -> [String; 3] {
        let Shortage { is_surplus, needs, means, .. } = shortage;
        let total =
            |list: &[(Limit, Number)]| amount(&list.iter().map(|(_, each)| each.clone()).sum());
        let each = |list: &[(Limit, Number)]| {
            listed(list.iter().map(|(limit, size)| self.with_size(*limit, size)))
        };
        let (needed, had, short) = (total(needs), total(means), amount(&shortage.amount));
        let (first, [of_needs, of_means]) = match (is_surplus, self.network.has_gains()) {
            _ if matches!(self.question, Question::Assignment { .. }) => (
                format!("shortage{number}: {needed} must be matched, with room for at most {had}"),
                ["to be matched", "their partners"],
            ),
            (false, false) => (
                format!(
                    "shortage{number}: {needed} is needed and at most {had} can be had, so {short} is lacking"
                ),
                ["needed", "to be had"],
            ),
            (true, false) => (
                format!(
                    "surplus{number}: {needed} must go and at most {had} can, so {short} is left over"
                ),
                ["must go", "ways out"],
            ),
            (false, true) => (
                format!(
                    "shortage{number}: after gains and losses, {short} of what is needed is lacking"
                ),
                ["needed", "to be had"],
            ),
            (true, true) => (
                format!(
                    "surplus{number}: after gains and losses, {short} of what must go is left over"
                ),
                ["must go", "ways out"],
            ),
        };
        [first, format!("  {of_needs}: {}", each(needs)), format!("  {of_means}: {}", each(means))]
    }

    fn with_size(&self, limit: Limit, size: &Number) -> String {
        let (what, place) = self.what_and_where(limit);
        match (&self.question, limit) {
            (Question::Assignment { .. }, _) if *size == 1 => place,
            (Question::Assignment { .. }, _) => format!("{place} {size} times"),
            (_, Limit::Capacity(_) | Limit::Lower(_)) => {
                format!("{what} {} on {place}", amount(&self.as_measured(limit, size)))
            }
            _ => format!("{what} {} at {place}", amount(size)),
        }
    }

    fn change(&self, Change { limit, is_rise, amount: size }: &Change) -> String {
        let (what, place) = self.what_and_where(*limit);
        let (verb, step) = if *is_rise { ("raise", size.clone()) } else { ("cut", -size) };
        let result = self.value_of(*limit).map(|old| self.as_measured(*limit, &(old + step)));
        let result = result.map(|new| format!(", to {}", amount(&new))).unwrap_or_default();
        format!(
            "  {verb} the {what} of {place} by {}{result}",
            amount(&self.as_measured(*limit, size))
        )
    }

    fn what_and_where(&self, limit: Limit) -> (&'static str, String) {
        match limit {
            Limit::Demand(node) => ("demand", self.node_with_row(node)),
            Limit::Supply(node) => ("supply", self.node_with_row(node)),
            Limit::NodeCapacity(node) => ("capacity", self.node_with_row(node)),
            Limit::Capacity(arc) => ("capacity", self.arc_name(arc)),
            Limit::Lower(arc) => ("lower bound", self.arc_name(arc)),
        }
    }

    fn value_of(&self, limit: Limit) -> Option<Number> {
        let own = |node| {
            let found = self.own_demands.iter().find(|(other, _)| *other == node);
            found.map(|(_, demand)| demand.clone())
        };
        match limit {
            Limit::Demand(node) => own(node).or(self.network.supply(node).map(|supply| -supply)),
            Limit::Supply(node) => Some(self.network.supply(node)? + own(node).unwrap_or_default()),
            Limit::NodeCapacity(node) => self
                .capacities
                .iter()
                .find(|(other, _)| *other == node)
                .map(|(_, most)| most.clone()),
            Limit::Capacity(arc) => self.network.arc(arc)?.capacity,
            Limit::Lower(arc) => Some(self.network.arc(arc)?.lower),
        }
    }

    /// CALVIN's bounds apply to the flow that arrives.
    fn as_measured(&self, limit: Limit, size: &Number) -> Number {
        match limit {
            Limit::Capacity(arc) | Limit::Lower(arc) if self.is_calvin() => {
                size * self.network.gain(arc.index())
            }
            _ => size.clone(),
        }
    }

    /// An option that asks for less.
    fn way_out(&self, shortages: &[Shortage]) -> Option<&'static str> {
        let is_of_nodes = |shortage: &Shortage| {
            shortage
                .needs
                .iter()
                .all(|(limit, _)| matches!(limit, Limit::Demand(_) | Limit::Supply(_)))
        };
        match self.question {
            _ if shortages.is_empty() || !shortages.iter().all(is_of_nodes) => None,
            Question::Assignment { .. } => Some("`--partial` matches as many as can be matched"),
            Question::Flow(Supplies::Exact, _)
                if self.network.supply.sum() != 0 && shortages.iter().all(|it| it.is_surplus) =>
            {
                Some("or `--supplies at-most` lets the sources ship less")
            }
            _ if self.network.has_gains() => None,
            _ => Some("or `--supplies max-flow` ships what can be shipped"),
        }
    }
}

/// A fraction has its decimal beside it.
fn amount(number: &Number) -> String {
    match number.brief() {
        fraction if fraction.contains('/') => format!("{fraction} (about {:.6})", number.to_f64()),
        other => other,
    }
}

fn the_rest(count: usize, what: &str) -> Option<String> {
    (count > SPELLED_OUT).then(|| format!("and {} more {what}", count - SPELLED_OUT))
}
