//! Finds a table's header, and with it the separator.

use super::notes;
use super::records::{Splitter, decode};
use super::remarks::Recurring;
use super::renames::{self, Rename};
use super::titles::{Column, Title};
use crate::formats::input::Lines;
use crate::model::Error;
use crate::model::limits::MAX_LINE_BYTES;

pub const SEPARATORS: [u8; 4] = [b',', b';', b'\t', b'|'];

/// The header must be among this many first lines.
const HEADER_LINES: usize = 100;

pub struct Header {
    pub line: usize,
    pub separator: u8,
    pub titles: Vec<Title>,
    /// The lines above it that have anything.
    pub headings: Recurring,
}

impl Header {
    /// Passes over headings and notes, up to the first line that has the titles of the `marks`.
    /// `columns` are all that the table is read for.
    pub fn find(
        lines: &mut Lines,
        marks: &[Column],
        columns: &[Column],
        renames: &[Rename],
    ) -> Result<Header, Error> {
        // A title in quotes may run over several lines.
        let mut open = Vec::new();
        let (mut near_miss, mut above) = (None, Vec::new());
        // So many of the lines above are not part of that.
        let mut closed = 0;
        while let Some((line, text)) = lines.next()?.filter(|(line, _)| *line <= HEADER_LINES) {
            let joined = [&open[..], text, b" "].concat();
            if let Some((separator, titles)) = titles(&joined, marks, renames) {
                return Ok(Header {
                    line,
                    separator,
                    titles,
                    headings: headings(&above[..closed]),
                });
            }
            if let Some((separator, titles)) = titles(text, marks, renames) {
                return Ok(Header { line, separator, titles, headings: headings(&above) });
            }
            above.extend(heading(text).map(|shown| (line, shown)));
            near_miss = near_miss.or_else(|| Some((line, why_not(text, marks, columns, renames)?)));
            let unclosed = joined.iter().filter(|&&byte| byte == b'"').count() % 2 == 1;
            open = if unclosed && joined.len() < MAX_LINE_BYTES { joined } else { Vec::new() };
            if open.is_empty() {
                closed = above.len();
            }
        }
        let required = columns.iter().filter(|column| column.required);
        let names: Vec<_> = required.map(|column| format!("`{}`", column.name())).collect();
        let absent = match lines.number {
            0 => "the file is empty".to_owned(),
            _ => format!(
                "no header row with the columns {}; give your own titles with `--column ROLE=TITLE`",
                names.join(", ")
            ),
        };
        let (line, cause) = near_miss.unwrap_or((1, absent));
        Err(Error::Syntax { line, cause })
    }
}

/// A line above the header, for a message. One that has only separators, or that names the separator, says nothing.
fn heading(line: &[u8]) -> Option<String> {
    let text = decode(line);
    let is_separator = |c: char| c == '"' || SEPARATORS.map(char::from).contains(&c);
    let parts = || text.split(is_separator).map(str::trim).filter(|part| !part.is_empty());
    parts().next().filter(|first| *first != "sep=").map(|_| notes::shown(parts()))
}

fn headings(above: &[(usize, String)]) -> Recurring {
    let mut headings = Recurring::default();
    for (line, shown) in above {
        notes::note_heading(&mut headings, *line, || shown.clone());
    }
    headings
}

/// The line's titles under each separator that it has.
fn readings(line: &[u8], renames: &[Rename]) -> impl Iterator<Item = (u8, Vec<Title>)> {
    SEPARATORS.into_iter().filter(|separator| line.contains(separator)).filter_map(|separator| {
        let mut splitter = Splitter::new(separator);
        let mut titles: Vec<Title> =
            splitter.feed(line)?.map(|field| Title::new(&decode(field))).collect();
        renames::apply(renames, &mut titles);
        Some((separator, titles))
    })
}

fn titles(line: &[u8], columns: &[Column], renames: &[Rename]) -> Option<(u8, Vec<Title>)> {
    readings(line, renames)
        .find(|(_, titles)| columns.iter().all(|column| !column.required || column.is_in(titles)))
}

/// What keeps a line from being the header, if it seems to be meant as that.
fn why_not(
    line: &[u8],
    marks: &[Column],
    columns: &[Column],
    renames: &[Rename],
) -> Option<String> {
    if runs_together(line, marks) {
        let cause =
            "the titles are all in one field; separate the fields by commas, semicolons or tabs";
        return Some(cause.to_owned());
    }
    let (_, titles) = readings(line, renames)
        .find(|(_, titles)| columns.iter().any(|column| column.is_in(titles)))?;
    let missing = marks.iter().find(|column| !column.is_in(&titles))?;
    let meant = renames.iter().filter(|rename| missing.names.contains(&rename.name));
    let failure = meant.chain(renames).find_map(|rename| rename.failure(&titles));
    Some(failure.unwrap_or_else(|| missing.is_missing()))
}

/// Whether the line starts with one of the titles and has them all, but not in fields of their own.
fn runs_together(line: &[u8], marks: &[Column]) -> bool {
    let text = decode(line);
    let words: Vec<Title> = text.split([' ', ',', ';', ':']).take(100).map(Title::new).collect();
    readings(line, &[]).all(|(_, titles)| titles.len() == 1)
        && words.len() > 1
        && marks.iter().any(|column| column.is_in(&words[..1]))
        && marks.iter().all(|column| column.is_in(&words))
}

pub fn first_lines(start: &[u8]) -> impl Iterator<Item = &[u8]> {
    start
        .split(|&byte| byte == b'\n' || byte == b'\r')
        .filter(|line| !line.is_empty())
        .take(HEADER_LINES)
}

pub fn has_header(start: &[u8], columns: &[Column], renames: &[Rename]) -> bool {
    first_lines(start).any(|line| titles(line, columns, renames).is_some())
}

/// Whether a file is meant as a table: most of its first lines have commas or semicolons in them, or
/// the very first is a header that went wrong.
pub fn is_tabular(start: &[u8], marks: &[Column]) -> bool {
    let separated = first_lines(start).filter(|line| line.contains(&b',') || line.contains(&b';'));
    2 * separated.count() > first_lines(start).count()
        || first_lines(start).next().is_some_and(|line| why_not(line, marks, marks, &[]).is_some())
}
