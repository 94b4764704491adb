//! What a column's title says: its name, and the note after that, as in `capacity (max)`.
//!
//! A note is most often a unit, which changes nothing. But it may also scale the numbers, tell a lower
//! bound from an upper one, or show that the column is not what its name suggests.

use crate::formats::fields::quoted;
use crate::model::Number;

const LEAST: &[&str] = &["min", "minimum", "minimal", "least", "lower", "low", "floor"];
const MOST: &[&str] = &["max", "maximum", "maximal", "most", "upper"];
const OTHER_WAY: &[&str] = &["reverse", "return", "back", "backward", "both"];

/// A wanted column.
#[derive(Clone, Copy)]
pub struct Column {
    /// Its own name first, which wins over the others.
    pub names: &'static [&'static str],
    pub required: bool,
}

impl Column {
    pub const fn required(names: &'static [&'static str]) -> Column {
        Column { names, required: true }
    }

    pub const fn optional(names: &'static [&'static str]) -> Column {
        Column { names, required: false }
    }

    pub fn name(&self) -> &'static str {
        self.names[0]
    }

    pub fn is_in(&self, titles: &[Title]) -> bool {
        titles.iter().any(|title| self.names.contains(&title.name.as_str()))
    }

    /// The position of its title.
    pub fn place(&self, titles: &[Title]) -> Result<Option<usize>, String> {
        let among = |names: &[&str]| -> Vec<usize> {
            (0..titles.len()).filter(|&at| names.contains(&titles[at].name.as_str())).collect()
        };
        let (own, name) = (among(&self.names[..1]), self.name());
        match (if own.is_empty() { among(self.names) } else { own })[..] {
            [] if self.required => Err(self.is_missing()),
            [] => Ok(None),
            [only] => Ok(Some(only)),
            [first, second, ..] => Err(format!(
                "the columns {} and {} could both be the `{name}`; rename the one that is not",
                titles[first].quoted(),
                titles[second].quoted()
            )),
        }
    }

    pub fn is_missing(&self) -> String {
        format!(
            "the header has no `{}` column; give that title to the one that holds it",
            self.name()
        )
    }
}

/// The title of a column in a file.
#[derive(Clone, Debug)]
pub struct Title {
    written: String,
    /// The words before any bracket, in lower case and joined by `_`.
    name: String,
    /// The words from there on, in lower case. `per` stands for `/`, and `percent` for `%`.
    pub note: Vec<String>,
}

impl Title {
    pub fn new(written: &str) -> Title {
        fn words(text: &str) -> impl Iterator<Item = &str> {
            text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty())
        }
        let text = written.to_lowercase().replace(" in %", "%");
        let note_start = text.find(['(', '[', '{', '（', '%', '％', '‰']).unwrap_or(text.len());
        let (name, note) = text.split_at(note_start);
        let spelled = [
            ("%", " percent "),
            ("％", " percent "),
            ("per cent", "percent"),
            ("‰", " permille "),
            ("per mille", "permille"),
            ("/", " per "),
            (",000", "000"),
            (".000", "000"),
        ];
        let note =
            spelled.iter().fold(note.to_owned(), |note, (sign, word)| note.replace(sign, word));
        Title {
            written: written.to_owned(),
            name: words(name).collect::<Vec<_>>().join("_"),
            note: words(&note).map(str::to_owned).collect(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.written.is_empty()
    }

    pub fn quoted(&self) -> String {
        quoted(self.written.as_bytes())
    }

    /// Whether the note has one of these words, other than as the unit after a `per`.
    fn says(&self, words: &[&str]) -> bool {
        let follows_per = |at: usize| at > 0 && self.note[at - 1] == "per";
        (0..self.note.len()).any(|at| words.contains(&self.note[at].as_str()) && !follows_per(at))
    }

    /// What one unit in a cell stands for, unless that is 1.
    pub fn scale(&self) -> Option<Number> {
        let parts = if self.says(&["percent", "percentage", "pct"]) {
            100
        } else if self.says(&["permille"]) {
            1000
        } else {
            return None;
        };
        Number::ONE.checked_div(&parts.into())
    }

    /// A warning, if the note speaks against reading the column as the one of this name.
    pub fn doubt(&self, name: &str) -> Option<String> {
        const LUMP_SUM: &[&str] = &["total", "fixed", "setup", "flat", "lump"];
        const NOT_PER_UNIT: &[&str] = &["km", "mile", "mi", "trip", "route", "lane", "shipment"];
        const NOT_A_FACTOR: &[&str] =
            &["loss", "losses", "lost", "db", "log", "change", "increase"];
        let per_something_else = self
            .note
            .windows(2)
            .any(|pair| pair[0] == "per" && NOT_PER_UNIT.contains(&pair[1].as_str()))
            || self.says(&["tkm"]);
        let reading = match name {
            "cost" if self.says(LUMP_SUM) || per_something_else => {
                "the cost of each unit of flow over the whole arc"
            }
            "cost" if self.says(&["profit", "revenue", "benefit", "maximize", "maximise"]) => {
                "a cost, which is made as low as possible"
            }
            "cost" | "capacity" | "lower" | "gain" if self.says(OTHER_WAY) => {
                "holding only from `from` to `to`"
            }
            "capacity" if self.says(&["used", "utilization", "utilisation"]) => "the greatest flow",
            "lower" if self.says(MOST) => "the least flow",
            "gain" if self.says(NOT_A_FACTOR) => "the share of the flow that arrives",
            "supply" if self.says(MOST) => "an exact amount, unless `--supplies at-most` is given",
            "supply" | "demand" if self.says(LEAST) || self.says(MOST) => "an exact amount",
            _ => return None,
        };
        Some(format!("the column {} is read as {reading}", self.quoted()))
    }
}

/// Names `capacity (minimum)` and its like for what they are: the lower bound.
pub fn name_lower_bounds(titles: &mut [Title], capacity: &Column) -> Result<(), String> {
    let is_capacity = |title: &Title| capacity.names.contains(&title.name.as_str());
    let has_upper = titles.iter().any(|title| is_capacity(title) && !title.says(LEAST));
    for title in titles.iter_mut().filter(|title| is_capacity(title) && title.says(LEAST)) {
        if title.says(&["min"]) && !has_upper {
            return Err(format!(
                "the column {} could be a least flow, or a capacity in minutes; call it `lower` or `capacity (minutes)`",
                title.quoted()
            ));
        }
        title.name = "lower".to_owned();
    }
    Ok(())
}
