//! Numbers as spreadsheets write them: with a decimal point or comma, and thousands set apart.
//!
//! `1,234` and `1.234` can each be read in two ways. One table has one decimal mark, so any number
//! that can be read in only one way settles it for the rest. Two tables need not have been saved by
//! the same program, so what another table does counts only after that, and after the separator.

use std::borrow::Cow;

use super::faults::instead_of_a_number;
use super::signs::Signed;
use crate::formats::fields::{is_infinity, printable, quoted};
use crate::model::limits::MAX_DIGITS;
use crate::model::{Error, Number};

/// What comes before the fraction in a table's numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DecimalMark {
    /// `1,234.5`.
    Point,
    /// `1.234,5`.
    Comma,
}

impl DecimalMark {
    pub(super) fn name(self) -> &'static str {
        if self == DecimalMark::Point { "a decimal point" } else { "a decimal comma" }
    }

    /// The mark that a separator suggests. Semicolons come from the places that write a decimal comma.
    fn usual_with(separator: u8) -> Option<DecimalMark> {
        match separator {
            b',' => Some(DecimalMark::Point),
            b';' => Some(DecimalMark::Comma),
            _ => None,
        }
    }
}

/// How a table was saved.
#[derive(Clone, Copy, Debug)]
pub struct Dialect {
    pub separator: u8,
    /// If that is known.
    pub mark: Option<DecimalMark>,
    /// That under which its numbers were read, or the usual one where none has a mark.
    pub written: DecimalMark,
}

/// Commas, and decimal points.
impl Default for Dialect {
    fn default() -> Dialect {
        Dialect { separator: b',', mark: Some(DecimalMark::Point), written: DecimalMark::Point }
    }
}

/// What is known of a table's decimal mark from outside it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Setting {
    /// What the user says.
    pub given: Option<DecimalMark>,
    /// The table of arcs, if this is another one.
    pub beside: Option<Dialect>,
}

/// Whether it is a letter that no number has.
fn is_letter(c: char) -> bool {
    c.is_alphabetic() && !"eE".contains(c)
}

/// Whether a cost says that no flow may go there.
pub fn is_closed(cell: &str) -> bool {
    let word = cell.trim_start_matches('#');
    !word.starts_with(|c: char| c.is_ascii_digit())
        && (is_infinity(word.as_bytes())
            || ["na", "n/a", "nan", "missing"].iter().any(|known| word.eq_ignore_ascii_case(known)))
}

/// Whether it is one under either mark.
pub fn is_number(cell: &str) -> bool {
    [DecimalMark::Point, DecimalMark::Comma]
        .into_iter()
        .any(|mark| number(cell, mark, None, MAX_DIGITS).is_ok())
}

/// A cell's number, or what is wrong with it. Its own percent sign takes the place of its column's `scale`.
pub fn number(
    cell: &str,
    mark: DecimalMark,
    scale: Option<&Number>,
    max_digits: usize,
) -> Result<Number, String> {
    let Signed { numeral, is_percent, .. } = Signed::of(cell);
    let refuse = |cause: String| instead_of_a_number(cell).map_or(cause, str::to_owned);
    let plain = normalize(&numeral, mark)
        .ok_or_else(|| refuse(format!("is not a number with {}", mark.name())))?;
    let number = Number::parse(&plain, max_digits).map_err(|cause| refuse(cause.to_string()))?;
    Ok(match scale {
        _ if is_percent => number.checked_div(&100.into()).unwrap_or(number),
        Some(scale) => &number * scale,
        None => number,
    })
}

/// The text with a decimal point and no grouping; `None` if it is wrongly grouped for `mark`.
fn normalize(text: &str, mark: DecimalMark) -> Option<Cow<'_, str>> {
    let (decimal, other) = if mark == DecimalMark::Point { ('.', ',') } else { (',', '.') };
    if text
        .bytes()
        .all(|byte| byte.is_ascii_digit() || byte == b'-' || (byte == b'.' && decimal == '.'))
    {
        return Some(text.into());
    }
    let groups = |c: char| c == other || c == '\'' || c == '’' || c.is_whitespace();
    if !text.contains(|c| groups(c) || c == ',' || c == '−') || text.contains(is_letter) {
        return Some(text.into());
    }
    let text = text.replace('−', "-");
    let (whole, fraction) = text.split_at(text.find(decimal).unwrap_or(text.len()));
    let parts: Vec<&str> = whole.trim_start_matches(['-', '+']).split(groups).collect();
    let digits = |part: &str, least| {
        (least..=3).contains(&part.len()) && part.bytes().all(|byte| byte.is_ascii_digit())
    };
    let grouped = digits(parts[0], 1)
        && !parts[0].starts_with('0')
        && parts[1..].iter().all(|part| digits(part, 3));
    ((parts.len() == 1 || grouped) && !fraction.contains(groups))
        .then(|| (whole.replace(groups, "") + &fraction.replacen(decimal, ".", 1)).into())
}

/// A number as it was written.
struct Sample {
    line: usize,
    text: String,
}

/// The first number of each sort.
#[derive(Default)]
pub struct Evidence {
    needs_point: Option<Sample>,
    needs_comma: Option<Sample>,
    /// Such as `1.234`.
    doubtful_point: Option<Sample>,
    /// Such as `1,234`.
    doubtful_comma: Option<Sample>,
}

/// A table's mark, if it is known, and a warning if it is only assumed.
type Conclusion = (Option<DecimalMark>, Option<String>);

const REMEDY: &str = "say which with `--decimal point` or `--decimal comma`";

impl Evidence {
    pub fn weigh(&mut self, line: usize, text: &str) {
        if !text.contains(['.', ',']) || text.contains(is_letter) {
            return;
        }
        // Most numbers are of a sort that has been seen.
        let has_three_decimals = text.len() > 4 && text.as_bytes()[text.len() - 4] == b'.';
        let is_lone_point = text.bytes().filter(|byte| !byte.is_ascii_digit()).eq([b'.']);
        if self.needs_point.is_some()
            && is_lone_point
            && (self.doubtful_point.is_some() || !has_three_decimals)
        {
            return;
        }
        let readable = |mark| normalize(text, mark).is_some();
        let slot = match (readable(DecimalMark::Point), readable(DecimalMark::Comma)) {
            (false, false) => return,
            (true, false) => &mut self.needs_point,
            (false, true) => &mut self.needs_comma,
            (true, true) if text.contains(',') => &mut self.doubtful_comma,
            (true, true) => &mut self.doubtful_point,
        };
        slot.get_or_insert_with(|| Sample { line, text: text.to_owned() });
    }

    /// With a warning if the mark is only assumed.
    pub fn conclude(
        self,
        separator: u8,
        setting: Setting,
    ) -> Result<(Dialect, Option<String>), Error> {
        let (mark, warning) = self.mark(separator, setting)?;
        let usual = DecimalMark::usual_with(separator).filter(|_| self.doubtful_point.is_none());
        let written = mark.or(usual).unwrap_or(DecimalMark::Point);
        Ok((Dialect { separator, mark, written }, warning))
    }

    fn mark(&self, separator: u8, setting: Setting) -> Result<Conclusion, Error> {
        let shown = match (&self.needs_point, &self.needs_comma) {
            (Some(point), Some(comma)) => {
                let cause = format!(
                    "{} has a decimal comma, but {} on line {} has a decimal point",
                    comma.quoted(),
                    point.quoted(),
                    point.line
                );
                return Err(Error::Syntax { line: comma.line, cause });
            }
            (Some(point), None) => Some((DecimalMark::Point, point)),
            (None, Some(comma)) => Some((DecimalMark::Comma, comma)),
            (None, None) => None,
        };
        let Some(doubtful) = self.doubtful_comma.as_ref().or(self.doubtful_point.as_ref()) else {
            return Ok((shown.map(|(mark, _)| mark).or(setting.given), None));
        };
        if let Some((mark, witness)) = shown {
            let overruled = setting.given.is_some_and(|given| given != mark);
            let reason = format!("since {} has {}", witness.quoted(), mark.name());
            return Ok((Some(mark), overruled.then(|| doubtful.reading(mark, &reason))));
        }
        match setting.given {
            Some(given) => Ok(doubtful.as_told(given, separator, setting.beside)),
            None => doubtful.by_its_surroundings(separator, setting.beside),
        }
    }
}

impl Sample {
    fn quoted(&self) -> String {
        quoted(&self.text)
    }

    /// The mark under which its point or comma sets off decimals.
    fn literal_mark(&self) -> DecimalMark {
        if self.text.contains(',') { DecimalMark::Comma } else { DecimalMark::Point }
    }

    fn reading(&self, mark: DecimalMark, reason: &str) -> String {
        let value = normalize(&self.text, mark).unwrap_or_default();
        format!(
            "line {}: {} is read as {}, {reason}",
            self.line,
            self.quoted(),
            printable(&value, 40)
        )
    }

    /// Whether commas separate the fields and this has a point, which is then nearly sure to be a
    /// decimal one.
    fn is_plain(&self, separator: u8) -> bool {
        separator == b',' && self.literal_mark() == DecimalMark::Point
    }

    /// The user's word holds, unless it is plainly meant for a table of arcs that was saved otherwise.
    fn as_told(&self, given: DecimalMark, separator: u8, beside: Option<Dialect>) -> Conclusion {
        if given == DecimalMark::Point || !self.is_plain(separator) {
            (Some(given), None)
        } else if beside.is_some_and(|other| other.separator != separator) {
            let reason = "since commas separate the fields of this file";
            (Some(DecimalMark::Point), Some(self.reading(DecimalMark::Point, reason)))
        } else {
            let reason = "as `--decimal comma` asks, though commas separate the fields";
            (Some(given), Some(self.reading(given, reason)))
        }
    }

    fn by_its_surroundings(
        &self,
        separator: u8,
        beside: Option<Dialect>,
    ) -> Result<Conclusion, Error> {
        let usual = DecimalMark::usual_with(separator);
        let other_mark = beside.and_then(|other| other.mark);
        let saved_alike = beside.is_some_and(|other| other.separator == separator);
        if self.is_plain(separator) {
            let torn = saved_alike && other_mark == Some(DecimalMark::Comma);
            return Ok((None, torn.then(|| self.point_is_assumed())));
        }
        match (other_mark, self.literal_mark()) {
            (Some(mark), _) if Some(mark) == usual => Ok((Some(mark), None)),
            (Some(mark), literal) if usual.is_none() && mark == literal => Ok((Some(mark), None)),
            (Some(mark), _) if saved_alike => {
                let reason =
                    format!("since the arcs have {}; if that is wrong here, {REMEDY}", mark.name());
                Ok((Some(mark), Some(self.reading(mark, &reason))))
            }
            (_, DecimalMark::Comma) => Err(Error::Syntax {
                line: self.line,
                cause: format!(
                    "the comma in {} could mark decimals or thousands; {REMEDY}",
                    self.quoted()
                ),
            }),
            (_, DecimalMark::Point) => {
                let suspect = [usual, other_mark].contains(&Some(DecimalMark::Comma));
                Ok((None, suspect.then(|| self.point_is_assumed())))
            }
        }
    }

    fn point_is_assumed(&self) -> String {
        format!(
            "line {}: the point in {} is read as a decimal point, but could mark thousands; {REMEDY}",
            self.line,
            self.quoted()
        )
    }
}
