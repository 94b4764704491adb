//! What a reader has to say of a table: warnings, and the lines of the account of the reading.

use super::source::Source;

/// A list in a message names so many items, and counts the rest.
const LISTED: usize = 10;

/// A list for a message.
#[derive(Clone, Debug, Default)]
pub struct Tally {
    items: Vec<String>,
    pub count: usize,
}

impl Tally {
    pub fn add(&mut self, item: impl FnOnce() -> String) {
        self.count += 1;
        if self.count <= LISTED {
            self.items.push(item());
        }
    }

    pub fn of<T>(all: impl IntoIterator<Item = T>, shown: impl Fn(T) -> String) -> Tally {
        let mut tally = Tally::default();
        all.into_iter().for_each(|item| tally.add(|| shown(item)));
        tally
    }

    /// Such as "3, 4 and 20 more"; `None` if it is empty.
    pub fn list(&self) -> Option<String> {
        match self.count - self.items.len() {
            _ if self.count == 0 => None,
            0 => Some(self.items.join(", ")),
            more => Some(format!("{} and {more} more", self.items.join(", "))),
        }
    }

    /// Such as "row 3" or "rows 3, 4".
    pub fn named(&self, noun: &str) -> Option<String> {
        Some(format!("{noun}{} {}", if self.count == 1 { "" } else { "s" }, self.list()?))
    }
}

/// A doubt that many rows may raise. The first gets the words, and the others are listed.
#[derive(Clone, Default)]
pub struct Recurring {
    first: Option<(usize, String)>,
    others: Tally,
    last_line: usize,
}

impl Recurring {
    pub fn note(&mut self, line: usize, words: impl FnOnce() -> String) {
        match self.first {
            None => self.first = Some((line, words())),
            Some(_) if line == self.last_line => {}
            Some(_) => self.others.add(|| line.to_string()),
        }
        self.last_line = line;
    }

    pub fn warning(&self) -> Option<String> {
        let (line, words) = self.first.as_ref()?;
        let others = self.others.named("row").map(|rows| format!(" (likewise {rows})"));
        Some(format!("line {line}: {words}{}", others.unwrap_or_default()))
    }

    /// All of them, as in "rows 1, 2".
    pub fn rows(&self) -> Option<String> {
        let (line, _) = self.first.as_ref()?;
        Some(
            self.others.list().map_or(format!("row {line}"), |more| format!("rows {line}, {more}")),
        )
    }
}

/// Of one table. A warning about a row starts with "line N: ".
#[derive(Default)]
pub struct Remarks {
    pub warnings: Vec<String>,
    pub left_out: Vec<String>,
    /// What counts, though the user may not expect it to.
    pub taken_in: Vec<String>,
}

impl Remarks {
    pub fn warn(&mut self, line: usize, words: impl AsRef<str>) {
        self.warnings.push(format!("line {line}: {}", words.as_ref()));
    }

    /// Warns of rows that are not read. `what` they are goes into the account.
    pub fn leave_out(&mut self, rows: &Recurring, what: &str) {
        self.warnings.extend(rows.warning());
        self.left_out.extend(rows.rows().map(|rows| format!("{rows} ({what})")));
    }
}

/// The remarks on several tables, each with its source.
#[derive(Default)]
pub struct Account {
    pub warnings: Vec<String>,
    pub lines: Vec<String>,
}

impl Account {
    /// `content` is what the table holds, such as "arcs", and `roles` says where.
    pub fn add(&mut self, source: &Source, content: &str, roles: &str, remarks: Remarks) {
        let Remarks { warnings, left_out, taken_in } = remarks;
        self.warnings.extend(warnings.into_iter().map(|warning| source.locate(warning)));
        let table = source.name().map_or(content.to_owned(), |name| format!("{content} in {name}"));
        self.lines.push(format!("{table}: {}", source.labelled(roles.to_owned())));
        for (verb, parts) in [("left out", left_out), ("taken in", taken_in)] {
            let listed = source.labelled(parts.join("; "));
            self.lines.extend((!parts.is_empty()).then(|| format!("  {verb}: {listed}")));
        }
    }
}
