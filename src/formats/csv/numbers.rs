//! Numbers as spreadsheets write them: with a decimal point or comma, and thousands set apart.
//!
//! `1,234` and `1.234` can each be read in two ways. One table has one decimal mark, so any number
//! that can be read in only one way settles it for the rest.

use std::borrow::Cow;

use crate::formats::fields::quoted;
use crate::model::Error;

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
}

/// The text with a decimal point and no grouping; `None` if it is wrongly grouped for `mark`.
pub fn normalize(text: &str, mark: DecimalMark) -> Option<Cow<'_, str>> {
    let (decimal, other) = if mark == DecimalMark::Point { ('.', ',') } else { (',', '.') };
    let groups = |c: char| c == other || c == '\'' || c == '’' || c.is_whitespace();
    if !text.contains(|c| groups(c) || c == ',' || c == '−')
        || text.contains(|c: char| c.is_alphabetic() && !"eE".contains(c))
    {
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

/// The first number of each sort, with its line.
#[derive(Default)]
pub struct Evidence {
    /// Readable only with a point, and only with a comma.
    only: [Option<(usize, String)>; 2],
    /// Readable with both, and written with a point, and with a comma.
    either: [Option<(usize, String)>; 2],
}

impl Evidence {
    pub fn weigh(&mut self, line: usize, text: &str) {
        if !text.contains(['.', ',']) {
            return;
        }
        let slot = match [DecimalMark::Point, DecimalMark::Comma]
            .map(|mark| normalize(text, mark).is_some())
        {
            _ if text.contains(|c: char| c.is_alphabetic() && !"eE".contains(c)) => return,
            [false, false] => return,
            [true, true] => &mut self.either[usize::from(text.contains(','))],
            [_, comma] => &mut self.only[usize::from(comma)],
        };
        slot.get_or_insert_with(|| (line, quoted(text.as_bytes())));
    }

    /// The mark, if it is known, and a warning if a point is only assumed.
    pub fn conclude(
        self,
        given: Option<DecimalMark>,
        delimiter: u8,
    ) -> Result<(Option<DecimalMark>, Option<String>), Error> {
        const REMEDY: &str = "say which with `--decimal point` or `--decimal comma`";
        let refuse = |line, cause| Err(Error::Syntax { line, cause });
        match (self.only, self.either) {
            _ if given.is_some() => Ok((given, None)),
            ([Some((first, point)), Some((line, comma))], _) => refuse(
                line,
                format!(
                    "{comma} has a decimal comma, but {point} on line {first} has a decimal point"
                ),
            ),
            ([Some(_), None], _) => Ok((Some(DecimalMark::Point), None)),
            ([None, Some(_)], _) => Ok((Some(DecimalMark::Comma), None)),
            (_, [_, Some((line, text))]) => refuse(
                line,
                format!("the comma in {text} could mark decimals or thousands; {REMEDY}"),
            ),
            // Semicolons come from the places that write thousands with a point.
            (_, [Some((line, text)), None]) if delimiter == b';' => Ok((
                None,
                Some(format!(
                    "line {line}: the point in {text} is read as a decimal point, but could mark thousands; {REMEDY}"
                )),
            )),
            _ => Ok((None, None)),
        }
    }
}
