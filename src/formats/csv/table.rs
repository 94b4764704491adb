//! From lines to the cells of the wanted columns: the delimiter, the header, quoting and code pages.

use std::borrow::Cow;

use csv_core::{ReadRecordResult, ReaderBuilder};
use unicode_normalization::UnicodeNormalization;

use super::numbers::{DecimalMark, Evidence, normalize};
use crate::formats::fields::{self, quoted};
use crate::formats::input::Lines;
use crate::model::limits::MAX_LINE_BYTES;
use crate::model::{Error, Number};

const DELIMITERS: [u8; 4] = [b',', b';', b'\t', b'|'];

/// The header must be among this many first lines.
const HEADER_LINES: usize = 100;

/// A wanted column.
pub struct Column {
    /// Its own name first, which wins over the others.
    names: &'static [&'static str],
    required: bool,
}

impl Column {
    pub const fn required(names: &'static [&'static str]) -> Column {
        Column { names, required: true }
    }

    pub const fn optional(names: &'static [&'static str]) -> Column {
        Column { names, required: false }
    }

    fn is_in(&self, header: &[String]) -> bool {
        header.iter().any(|title| self.names.contains(&title.as_str()))
    }
}

pub struct Table<'a> {
    columns: &'a [Column],
    /// Per column: its place in the file.
    places: Vec<Option<usize>>,
    /// All cells, one after another, and where each ends.
    text: String,
    ends: Vec<usize>,
    /// Per row.
    lines: Vec<usize>,
    mark: DecimalMark,
    /// The mark, if it was given or the numbers show it.
    pub known_mark: Option<DecimalMark>,
    pub header_line: usize,
    pub warnings: Vec<String>,
}

pub struct Row<'a> {
    table: &'a Table<'a>,
    first: usize,
    pub line: usize,
}

/// Splits records into fields. A quoted field may run over several lines.
struct Splitter {
    reader: csv_core::Reader,
    bytes: Vec<u8>,
    ends: Vec<usize>,
    /// How much of each the unfinished record has filled.
    filled: (usize, usize),
}

impl Splitter {
    fn new(delimiter: u8) -> Splitter {
        Splitter {
            reader: ReaderBuilder::new().delimiter(delimiter).build(),
            bytes: vec![],
            ends: vec![],
            filled: (0, 0),
        }
    }

    /// Takes a line. Returns the fields of the record that it ends, if it ends one.
    fn feed(&mut self, line: &[u8]) -> Option<impl Iterator<Item = &[u8]> + Clone> {
        self.bytes.resize(self.bytes.len().max(self.filled.0 + line.len() + 2), 0);
        self.ends.resize(self.ends.len().max(self.filled.1 + line.len() + 2), 0);
        let mut result = ReadRecordResult::InputEmpty;
        // An empty input would mean the end of the file.
        for part in [line, b"\n"].into_iter().filter(|part| !part.is_empty()) {
            let (bytes, ends);
            (result, _, bytes, ends) = self.reader.read_record(
                part,
                &mut self.bytes[self.filled.0..],
                &mut self.ends[self.filled.1..],
            );
            self.filled = (self.filled.0 + bytes, self.filled.1 + ends);
        }
        let count =
            (result == ReadRecordResult::Record).then(|| std::mem::take(&mut self.filled).1)?;
        let (bytes, ends) = (&self.bytes, &self.ends);
        Some((0..count).map(move |field| {
            &bytes[field.checked_sub(1).map_or(0, |before| ends[before])..ends[field]]
        }))
    }
}

/// A field as text, without stray spaces. What is not UTF-8 is taken to be Windows-1252.
fn decode(field: &[u8]) -> Cow<'_, str> {
    fn trimmed(text: &str) -> &str {
        let text = text.trim_matches(|c: char| {
            c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}')
        });
        // After a stray space, the splitter does not see quotes as such.
        text.strip_prefix('"')
            .and_then(|rest| rest.strip_suffix('"'))
            .filter(|inner| !inner.contains('"'))
            .map_or(text, str::trim)
    }
    let text = match std::str::from_utf8(field) {
        Ok(text) if text.is_ascii() => return trimmed(text).into(),
        Ok(text) => text.into(),
        Err(_) => encoding_rs::WINDOWS_1252.decode_without_bom_handling(field).0,
    };
    // An accent as one character or two, and a space that does not break, look no different.
    trimmed(&text).nfc().map(|c| if matches!(c, '\u{a0}' | '\u{202f}') { ' ' } else { c }).collect()
}

/// The line's titles, if it is a header: in lower case, with no unit after them, and `_` for spaces.
fn header(line: &[u8], columns: &[Column]) -> Option<(u8, Vec<String>)> {
    DELIMITERS.into_iter().filter(|delimiter| line.contains(delimiter)).find_map(|delimiter| {
        let title = |field| {
            let text = decode(field).to_lowercase();
            let words = text
                .split(['(', '['])
                .next()
                .unwrap_or_default()
                .split(|c: char| !c.is_alphanumeric());
            words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_")
        };
        let titles: Vec<String> = Splitter::new(delimiter).feed(line)?.map(title).collect();
        columns
            .iter()
            .all(|column| !column.required || column.is_in(&titles))
            .then_some((delimiter, titles))
    })
}

/// Passes over titles and notes, up to the header. Returns its line, its delimiter and its titles.
fn find_header(
    lines: &mut Lines,
    columns: &[Column],
) -> Result<Option<(usize, u8, Vec<String>)>, Error> {
    // A title in quotes may run over several lines.
    let mut open = Vec::new();
    while let Some((line, text)) = lines.next()?.filter(|(line, _)| *line <= HEADER_LINES) {
        let joined = [&open[..], text, b" "].concat();
        if let Some((delimiter, titles)) =
            header(&joined, columns).or_else(|| header(text, columns))
        {
            return Ok(Some((line, delimiter, titles)));
        }
        let unclosed = joined.iter().filter(|&&byte| byte == b'"').count() % 2 == 1;
        open = if unclosed && joined.len() < MAX_LINE_BYTES { joined } else { Vec::new() };
    }
    Ok(None)
}

fn first_lines(start: &[u8]) -> impl Iterator<Item = &[u8]> {
    start
        .split(|&byte| byte == b'\n' || byte == b'\r')
        .filter(|line| !line.is_empty())
        .take(HEADER_LINES)
}

pub fn has_header(start: &[u8], columns: &[Column]) -> bool {
    first_lines(start).any(|line| header(line, columns).is_some())
}

/// Whether most of the first lines have commas or semicolons in them.
pub fn is_tabular(start: &[u8]) -> bool {
    2 * first_lines(start).filter(|line| line.contains(&b',') || line.contains(&b';')).count()
        > first_lines(start).count()
}

impl<'a> Table<'a> {
    /// Reads the wanted columns. The first `named` of them hold names and mark the header, and the
    /// rest hold numbers.
    pub fn read(
        mut lines: Lines,
        columns: &'a [Column],
        named: usize,
        mark: Option<DecimalMark>,
    ) -> Result<Table<'a>, Error> {
        let (header_line, delimiter, titles) = find_header(&mut lines, &columns[..named])?
            .ok_or_else(|| {
                let names: Vec<_> = columns
                    .iter()
                    .filter(|column| column.required)
                    .map(|column| format!("`{}`", column.names[0]))
                    .collect();
                Error::Syntax {
                    line: 1,
                    cause: format!("no header row with the columns {}", names.join(", ")),
                }
            })?;
        let places =
            columns.iter().map(|column| place(column, &titles)).collect::<Result<Vec<_>, _>>();
        let places = places.map_err(|cause| Error::Syntax { line: header_line, cause })?;
        let (text, ends, warnings) = Default::default();
        let mut table = Table {
            columns,
            places,
            text,
            ends,
            lines: vec![],
            mark: DecimalMark::Point,
            known_mark: mark,
            header_line,
            warnings,
        };
        let ignored = (0..titles.len())
            .filter(|&at| !titles[at].is_empty() && !table.places.contains(&Some(at)));
        let ignored: Vec<String> =
            ignored.take(10).map(|at| quoted(titles[at].as_bytes())).collect();
        if !ignored.is_empty() {
            table.warnings.push(format!(
                "line {header_line}: these columns are ignored: {}",
                ignored.join(", ")
            ));
        }
        table.read_rows(lines, delimiter, titles.len())?;
        table.settle_mark(named, delimiter)?;
        Ok(table)
    }

    fn read_rows(&mut self, mut lines: Lines, delimiter: u8, width: usize) -> Result<(), Error> {
        let (mut splitter, mut unfinished) = (Splitter::new(delimiter), None);
        let (mut short, mut legacy) = (None, None);
        while let Some((number, text)) = lines.next()? {
            if unfinished.is_none() && text.is_empty() {
                continue;
            }
            let line = *unfinished.get_or_insert(number);
            if splitter.filled.0 > MAX_LINE_BYTES {
                break;
            }
            let Some(fields) = splitter.feed(text) else { continue };
            unfinished = None;
            let cells: Vec<Cow<str>> = fields.clone().map(decode).collect();
            let Some(last) = cells.iter().rposition(|cell| !cell.is_empty()) else { continue };
            if last >= width {
                let cause = format!(
                    "it has {} fields, and the header has {width}; a field with `{}` in it needs quotes",
                    last + 1,
                    delimiter.escape_ascii()
                );
                return Err(Error::Syntax { line, cause });
            }
            for &place in &self.places {
                let field = place.and_then(|place| fields.clone().nth(place));
                short = short.or(place.filter(|_| field.is_none()).map(|_| line));
                legacy = legacy
                    .or(field.filter(|field| std::str::from_utf8(field).is_err()).map(|_| line));
                self.text
                    .push_str(place.and_then(|place| cells.get(place)).map_or("", |cell| cell));
                self.ends.push(self.text.len());
            }
            self.lines.push(line);
        }
        self.warnings.extend(short.map(|line| format!("line {line}: it has fewer fields than the header; the missing ones are read as empty")));
        self.warnings.extend(
            legacy.map(|line| format!("line {line}: it is not UTF-8, and is read as Windows-1252")),
        );
        unfinished.map_or(Ok(()), |line| {
            Err(Error::Syntax { line, cause: "a quote opens here, and never closes".to_owned() })
        })
    }

    /// Finds the decimal mark from the numbers that can be read in only one way.
    fn settle_mark(&mut self, named: usize, delimiter: u8) -> Result<(), Error> {
        let mut evidence = Evidence::default();
        for row in self.rows() {
            (named..self.columns.len())
                .for_each(|column| evidence.weigh(row.line, row.cell(column)));
        }
        let (known, warning) = evidence.conclude(self.known_mark, delimiter)?;
        (self.known_mark, self.mark) = (known, known.unwrap_or(DecimalMark::Point));
        self.warnings.extend(warning);
        Ok(())
    }

    pub fn has(&self, column: usize) -> bool {
        self.places[column].is_some()
    }

    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        self.lines.iter().enumerate().map(|(row, &line)| Row {
            table: self,
            first: row * self.columns.len(),
            line,
        })
    }
}

fn place(column: &Column, titles: &[String]) -> Result<Option<usize>, String> {
    let among = |names: &[&str]| {
        (0..titles.len()).filter(|&at| names.contains(&titles[at].as_str())).collect::<Vec<_>>()
    };
    let (own, name) = (among(&column.names[..1]), column.names[0]);
    match (if own.is_empty() { among(column.names) } else { own })[..] {
        [] if column.required => Err(format!("the header has no `{name}` column")),
        [] => Ok(None),
        [only] => Ok(Some(only)),
        [first, second, ..] => Err(format!(
            "the columns `{}` and `{}` could both be the `{name}`; rename one",
            titles[first], titles[second]
        )),
    }
}

impl<'a> Row<'a> {
    fn cell(&self, column: usize) -> &'a str {
        let (Table { text, ends, .. }, index) = (self.table, self.first + column);
        &text[index.checked_sub(1).map_or(0, |before| ends[before])..ends[index]]
    }

    pub fn quoted(&self, column: usize) -> String {
        quoted(self.cell(column).as_bytes())
    }

    pub fn name(&self, column: usize) -> Result<&'a str, String> {
        Some(self.cell(column))
            .filter(|name| !name.is_empty())
            .ok_or_else(|| format!("the `{}` cell is empty", self.table.columns[column].names[0]))
    }

    pub fn is_infinity(&self, column: usize) -> bool {
        fields::is_infinity(self.cell(column).as_bytes())
    }

    /// `None` if the cell is empty.
    pub fn number(&self, column: usize, max_digits: usize) -> Result<Option<Number>, String> {
        let (cell, what) = (self.cell(column), self.table.columns[column].names[0]);
        if cell.is_empty() {
            return Ok(None);
        }
        let plain = normalize(cell, self.table.mark).ok_or_else(|| {
            format!(
                "{what} {} is not a number with {}",
                self.quoted(column),
                self.table.mark.name()
            )
        })?;
        fields::number(plain.as_bytes(), what, max_digits).map(Some)
    }
}
