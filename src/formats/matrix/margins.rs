//! The margins of a transportation table: the row and the column that have the supplies and the demands.
//!
//! A title that the user names, or that is just one of the usual words, makes a margin wherever it stands. One that
//! only has such a word in it must stand at an end, and needs a counterpart on the other side.

use super::frame::DEMAND;
use super::sides::{Axis, Side, Strip};
use crate::formats::fields::{printable, quoted};
use crate::formats::table::{Grid, Remarks, Rename, Title, is_closed};
use crate::model::Error;

const SUPPLY: &[&str] = &["supply", "supplies", "capacity", "available", "availability", "stock"];

/// Words that suggest as much, but could well be in the name of a node.
const LIKE_SUPPLY: &[&str] =
    &["capacities", "stocks", "inventory", "production", "output", "offer", "hand"];
const LIKE_DEMAND: &[&str] =
    &["needed", "needs", "order", "orders", "ordered", "forecast", "demanded"];

/// Words that suggest some amount, in a matrix that has no margins.
const AMOUNTS: &[&str] = &[
    "max", "maximum", "min", "minimum", "limit", "quota", "quantity", "qty", "amount", "units",
    "total", "slots",
];

pub const NAME_THEM: &str = "name them with `--column supply=TITLE` and `--column demand=TITLE`";

#[derive(Clone, Copy, PartialEq)]
enum Amount {
    Supply,
    Demand,
}

/// How sure it is that a strip is a margin.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Sureness {
    Suggested,
    Likely,
    Sure,
}

#[derive(Clone, Copy)]
struct Candidate {
    /// Among the strips of its side.
    at: usize,
    amount: Amount,
    sureness: Sureness,
}

/// Each lies across the side whose amounts it has.
pub struct Margins<'a> {
    pub supplies: Strip<'a>,
    pub demands: Strip<'a>,
}

impl Amount {
    fn word(self) -> &'static str {
        if self == Amount::Supply { "supply" } else { "demand" }
    }

    fn other(self) -> Amount {
        if self == Amount::Supply { Amount::Demand } else { Amount::Supply }
    }

    /// That which the textbook has on this side.
    fn usual(axis: Axis) -> Amount {
        if axis == Axis::Column { Amount::Supply } else { Amount::Demand }
    }

    fn titles(self) -> &'static [&'static str] {
        if self == Amount::Supply { SUPPLY } else { DEMAND }
    }

    /// What some word of a title points to. `Capacity required` is a demand, and `Required supply` a supply.
    fn in_words(title: &Title) -> Option<(Amount, Sureness)> {
        let by_strength = [
            (&DEMAND[..2], Amount::Demand, Sureness::Likely),
            (&SUPPLY[..2], Amount::Supply, Sureness::Likely),
            (DEMAND, Amount::Demand, Sureness::Likely),
            (LIKE_DEMAND, Amount::Demand, Sureness::Suggested),
            (SUPPLY, Amount::Supply, Sureness::Likely),
            (LIKE_SUPPLY, Amount::Supply, Sureness::Suggested),
        ];
        let found = by_strength.into_iter().find(|(words, ..)| title.has_word_in_name(words));
        found.map(|(_, amount, sureness)| (amount, sureness))
    }
}

fn candidate(side: &Side, renames: &[Rename]) -> Option<Candidate> {
    let titles: Vec<Title> = side.strips.iter().map(Strip::title).collect();
    let usual = Amount::usual(side.axis);
    let sure = |fits: &dyn Fn(&Title, Amount) -> bool| {
        [usual, usual.other()].into_iter().find_map(|amount| {
            let at = titles.iter().position(|title| fits(title, amount))?;
            Some(Candidate { at, amount, sureness: Sureness::Sure })
        })
    };
    let is_named = |title: &Title, amount: Amount| {
        renames.iter().any(|rename| rename.name == amount.word() && title.is(&rename.title))
    };
    sure(&is_named)
        .or_else(|| sure(&|title, amount| title.has_name(amount.titles())))
        .or_else(|| sure(&|title, amount| title.is_amount(amount.titles())))
        .or_else(|| at_an_end(side, &titles))
}

/// Where several titles have such a word, as `Supply 1` and `Supply 2` do, they are names.
fn at_an_end(side: &Side, titles: &[Title]) -> Option<Candidate> {
    let [first, last] = side.ends().filter(|[first, last]| first < last)?;
    let candidates = [first, last].into_iter().filter_map(|at| {
        let (amount, sureness) = Amount::in_words(&titles[at])?;
        let alike = titles[first..=last]
            .iter()
            .filter(|it| Amount::in_words(it) == Some((amount, sureness)));
        (alike.count() == 1).then_some(Candidate { at, amount, sureness })
    });
    candidates.max_by_key(|candidate| candidate.sureness == Sureness::Likely)
}

/// Takes the margins from the sides, if there are any.
pub fn take<'a>(
    rows: &mut Side<'a>,
    columns: &mut Side<'a>,
    grid: &Grid,
    renames: &[Rename],
    remarks: &mut Remarks,
) -> Result<Option<Margins<'a>>, Error> {
    let (in_rows, in_columns) = (candidate(rows, renames), candidate(columns, renames));
    let is_sure = |candidate: &Candidate| candidate.sureness == Sureness::Sure;
    let (in_rows, in_columns) = match (in_rows, in_columns) {
        (Some(one), Some(other)) if one.amount != other.amount => (one, other),
        (_, Some(found)) if is_sure(&found) => return Err(alone(found, columns, rows)),
        (Some(found), _) if is_sure(&found) => return Err(alone(found, rows, columns)),
        _ => return Ok(None),
    };
    let (row, column) = (rows.strips[in_rows.at], columns.strips[in_columns.at]);
    let corner = row.cell(&column, grid);
    let has_a_cost = !corner.is_empty() && !is_closed(corner);
    let is_likely = in_rows.sureness >= Sureness::Likely && in_columns.sureness >= Sureness::Likely;
    if has_a_cost && !is_likely && !is_sure(&in_rows) && !is_sure(&in_columns) {
        return Ok(None);
    }
    let (row, column) = (rows.remove(in_rows.at), columns.remove(in_columns.at));
    let margins = match in_columns.amount {
        Amount::Supply => Margins { supplies: column, demands: row },
        Amount::Demand => Margins { supplies: row, demands: column },
    };
    if !is_likely {
        let [supplies, demands] = [margins.supplies, margins.demands].map(|strip| strip.shown());
        let guess = format!("{supplies} is read as the supplies, and {demands} as the demands");
        remarks.warn(row.line, format!("{guess}; to be sure, {NAME_THEM}"));
    }
    margins.ensure_named(renames)?;
    Ok(Some(margins))
}

/// The error for a margin that has no counterpart.
fn alone(found: Candidate, side: &Side, other: &Side) -> Error {
    let (strip, lacking) = (side.strips[found.at], found.amount.other());
    let (has, title) = match found.amount {
        Amount::Supply => ("supplies", "Demand"),
        Amount::Demand => ("demands", "Supply"),
    };
    let last = other.strips.last().and_then(|last| last.name).filter(|name| !name.is_empty());
    let example =
        last.map(|name| format!(", such as `--column {}={}`", lacking.word(), printable(name, 40)));
    strip.refuse(format!(
        "{} has {has}, but there is no {} called `{title}`; add one, or name it with `--column`{}",
        strip.shown(),
        other.axis.word(),
        example.unwrap_or_default()
    ))
}

impl Margins<'_> {
    /// Checks that each title of the user's own has become the margin that it stands for.
    fn ensure_named(&self, renames: &[Rename]) -> Result<(), Error> {
        let is_met = |rename: &&Rename| match rename.name {
            "supply" => self.supplies.title().is(&rename.title),
            "demand" => self.demands.title().is(&rename.title),
            _ => false,
        };
        let Some(Rename { name, title }) = renames.iter().find(|rename| !is_met(rename)) else {
            return Ok(());
        };
        let cause = format!("no margin has the title {}, to be the `{name}`", quoted(title));
        Err(self.supplies.refuse(cause))
    }
}

/// The first and the last of a side, if their titles speak of an amount.
pub fn suspects<'a>(side: &Side<'a>) -> Vec<Strip<'a>> {
    let Some([first, last]) = side.ends() else { return Vec::new() };
    // `Max` alone is a person.
    let speaks = |strip: &&Strip| {
        let title = strip.title();
        Amount::in_words(&title).is_some()
            || (title.has_word_in_name(AMOUNTS) && !title.has_name(&["max", "min"]))
    };
    let are_names =
        side.strips.iter().filter(speaks).count() > 2 || side.strips.iter().all(|it| speaks(&it));
    let mut ends = vec![side.strips[first], side.strips[last]];
    ends.dedup_by_key(|strip| strip.place);
    ends.retain(|strip| speaks(&strip) && !are_names);
    ends
}
