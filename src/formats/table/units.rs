//! Notices amounts whose titles give different units. Nothing is converted: a ton is not the same
//! everywhere, and only the user knows how a day relates to a week.

use super::titles::Title;

/// Each line is one unit in its spellings. A word that is on none says nothing.
const MEASURES: &[&[&str]] = &[
    &["t", "ton", "tons", "tonne", "tonnes"],
    &["kt", "kilotonnes", "kilotons"],
    &["kg", "kgs", "kilo", "kilos", "kilogram", "kilograms"],
    &["g", "gram", "grams"],
    &["lb", "lbs", "pounds"],
    &["l", "litre", "litres", "liter", "liters"],
    &["hl"],
    &["m3", "m³", "cbm"],
    &["gal", "gallon", "gallons"],
    &["bbl", "barrel", "barrels"],
    &["kw", "kwh"],
    &["mw", "mwh"],
    &["gw", "gwh"],
    &["mbps", "mbit"],
    &["gbps", "gbit"],
    &["pallet", "pallets"],
    &["truck", "trucks", "truckload", "truckloads"],
    &["box", "boxes", "case", "cases", "carton", "cartons"],
];

const PERIODS: &[&[&str]] = &[
    &["s", "sec", "second"],
    &["min", "minute"],
    &["h", "hr", "hour", "hourly"],
    &["d", "day", "daily"],
    &["wk", "week", "weekly"],
    &["mo", "month", "monthly"],
    &["a", "y", "yr", "year", "yearly", "annum", "annual"],
];

const MULTIPLES: &[&[&str]] = &[
    &["100", "x100", "hundred", "hundreds"],
    &["k", "000", "000s", "1000", "1000s", "x1000", "thousand", "thousands"],
    &["mn", "mio", "1000000", "million", "millions"],
];

/// A unit, as far as it is known: lines of the tables above.
#[derive(Clone, Copy)]
struct Unit {
    measure: Option<usize>,
    period: Option<usize>,
    multiple: Option<usize>,
}

impl Unit {
    fn of(words: &[String]) -> Unit {
        let line = |table: &[&[&str]], words: &[String]| {
            words
                .iter()
                .find_map(|word| table.iter().position(|line| line.contains(&word.as_str())))
        };
        let (amount, period) = split_at_per(words);
        Unit {
            measure: line(MEASURES, amount),
            period: line(PERIODS, period),
            multiple: line(MULTIPLES, amount),
        }
    }

    fn differs(self, other: Unit) -> bool {
        let both_known_and_differ = |a: Option<usize>, b| a.zip(b).is_some_and(|(a, b)| a != b);
        self.multiple != other.multiple
            || both_known_and_differ(self.measure, other.measure)
            || both_known_and_differ(self.period, other.period)
    }
}

/// The words before the first `per`, and those after it.
fn split_at_per(words: &[String]) -> (&[String], &[String]) {
    match words.iter().position(|word| word == "per") {
        Some(at) => (&words[..at], &words[at + 1..]),
        None => (words, &[]),
    }
}

/// The titles of a problem's columns that speak of amounts of flow.
#[derive(Clone, Debug, Default)]
pub struct Units {
    /// Of bounds, supplies and demands.
    amounts: Vec<Title>,
    costs: Vec<Title>,
}

impl Units {
    /// Returns a warning, if these are the first to disagree.
    pub fn add<'a>(
        &mut self,
        amounts: impl Iterator<Item = &'a Title>,
        cost: Option<&Title>,
    ) -> Option<String> {
        let did_agree = self.mismatch().is_none();
        self.amounts.extend(amounts.cloned());
        self.costs.extend(cost.cloned());
        self.mismatch().filter(|_| did_agree)
    }

    fn mismatch(&self) -> Option<String> {
        let amounts = self.amounts.iter().map(|title| (title, Unit::of(&title.note)));
        let priced = self.costs.iter().map(|title| (title, split_at_per(&title.note).1));
        let priced =
            priced.filter(|(_, per)| !per.is_empty()).map(|(title, per)| (title, Unit::of(per)));
        let units: Vec<(&Title, Unit)> = amounts.chain(priced).collect();
        units.iter().enumerate().find_map(|(at, (first, unit))| {
            let (second, _) = units[at + 1..].iter().find(|(_, other)| unit.differs(*other))?;
            Some(format!(
                "the columns {} and {} seem to have different units, and nothing is converted; give both in one unit",
                first.quoted(),
                second.quoted()
            ))
        })
    }
}
