//! What a column's title says: its name, and the note after that, as in `capacity (max)`.
//!
//! A note is most often a unit, which changes nothing. But it may also scale the numbers, tell a lower
//! bound from an upper one, or show that the column is not what its name suggests.

use super::records::decode;
use crate::formats::fields::quoted;
use crate::model::Number;

const LEAST: &[&str] = &["min", "minimum", "minimal", "least", "lower", "low", "floor"];
const MOST: &[&str] = &["max", "maximum", "maximal", "most", "upper"];
const OTHER_WAY: &[&str] = &["reverse", "return", "back", "backward", "both"];
const PROFITS: &[&str] = &[
    "profit",
    "profits",
    "revenue",
    "revenues",
    "margin",
    "margins",
    "score",
    "scores",
    "benefit",
    "benefits",
    "income",
    "earnings",
    "contribution",
    "utility",
    "reward",
    "payoff",
    "saving",
    "savings",
    "sales",
    "selling",
    "value",
    "worth",
    "rating",
    "ratings",
    "similarity",
    "satisfaction",
    "maximize",
    "maximise",
];

/// A wanted column.
#[derive(Clone, Copy)]
pub struct Column {
    /// Its own name first, which wins over the others.
    pub names: &'static [&'static str],
    pub required: bool,
}

/// Whether a cell heads a row of totals.
pub fn is_total(cell: &str) -> bool {
    let word = cell.trim_end_matches([':', '.', ' ']);
    ["total", "totals", "grand total", "sum"].iter().any(|known| word.eq_ignore_ascii_case(known))
}

impl Column {
    /// One that no title names.
    pub const UNUSED: Column = Column::optional(&[" "]);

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
        titles.iter().any(|title| title.has_name(self.names))
    }

    /// The position of its title.
    pub fn place(&self, titles: &[Title]) -> Result<Option<usize>, String> {
        let among = |names: &[&str]| -> Vec<usize> {
            (0..titles.len()).filter(|&at| names.contains(&titles[at].name.as_str())).collect()
        };
        let (own, name) = (among(&self.names[..1]), self.name());
        let role = name.replace('_', "-");
        match (if own.is_empty() { among(self.names) } else { own })[..] {
            [] if self.required => Err(self.is_missing()),
            [] => Ok(None),
            [only] => Ok(Some(only)),
            [first, second, ..] => Err(format!(
                "the columns {} and {} could both be the `{name}`; say which with `--column {role}=TITLE`",
                titles[first].quoted(),
                titles[second].quoted()
            )),
        }
    }

    pub fn is_missing(&self) -> String {
        let name = self.name();
        let remedy = if name == "flow" {
            String::new()
        } else {
            format!(", or say which with `--column {name}=TITLE`")
        };
        format!(
            "the header has no `{name}` column; give that title to the one that holds it{remedy}"
        )
    }
}

/// The title of a column in a file.
#[derive(Clone, Debug)]
pub struct Title {
    pub written: String,
    /// Whether the user has said what it holds.
    pub is_chosen: bool,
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
            is_chosen: false,
            name: words(name).collect::<Vec<_>>().join("_"),
            note: words(&note).map(str::to_owned).collect(),
        }
    }

    /// Makes it the column of this name, as the user has said.
    pub fn choose_as(&mut self, name: &str) {
        (self.name, self.is_chosen) = (name.to_owned(), true);
    }

    /// If it has this name, it is no longer read.
    pub fn give_up(&mut self, name: &str) {
        if self.name == name {
            self.name.insert_str(0, "other_");
        }
    }

    /// Whether it is of something that one wants much of.
    pub fn speaks_of_profit(&self) -> bool {
        let as_written = Title::new(&self.written);
        let has = |words| as_written.has_word_in_name(words) || as_written.says(words);
        as_written.says(PROFITS)
            || (has(PROFITS) && !has(&["cost", "costs", "lost", "loss", "penalty"]))
    }

    pub fn is_in_units_of_mass(&self) -> bool {
        self.says(&["kg", "kgs", "g", "t", "ton", "tons", "tonne", "tonnes", "lb", "lbs", "oz"])
    }

    pub fn is_empty(&self) -> bool {
        self.written.is_empty()
    }

    /// Whether it is what a user types as `title`, who may leave out the note and get the case wrong.
    pub fn is(&self, title: &str) -> bool {
        let [own, typed] = [&self.written[..], &decode(title.as_bytes())].map(Title::new);
        self.written == title.trim()
            || (!typed.name.is_empty()
                && own.name == typed.name
                && (typed.note.is_empty() || typed.note == own.note))
    }

    pub fn has_name(&self, names: &[&str]) -> bool {
        names.contains(&self.name.as_str())
    }

    pub fn has_word_in_name(&self, words: &[&str]) -> bool {
        self.name.split('_').any(|word| words.contains(&word))
    }

    pub fn is_all_of(&self, words: &[&str]) -> bool {
        self.name.split('_').all(|word| words.contains(&word))
    }

    /// Whether it is one of these names, or its total.
    pub fn is_amount(&self, names: &[&str]) -> bool {
        let amount = self.name.strip_prefix("total_").or(self.name.strip_suffix("_total"));
        names.contains(&amount.unwrap_or(&self.name))
    }

    pub fn quoted(&self) -> String {
        quoted(&self.written)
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
        Some(format!(
            "the column {} is read as {reading}; if it is not that, work that out in a column of its own",
            self.quoted()
        ))
    }
}

/// Names `capacity (minimum)` and its like for what they are: the lower bound.
pub fn name_lower_bounds(titles: &mut [Title], capacity: &Column) -> Result<(), String> {
    let is_capacity = |title: &Title| title.has_name(capacity.names);
    let has_upper = titles.iter().any(|title| is_capacity(title) && !title.says(LEAST));
    for title in titles
        .iter_mut()
        .filter(|title| is_capacity(title) && title.says(LEAST) && !title.is_chosen)
    {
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
