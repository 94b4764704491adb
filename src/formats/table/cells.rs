//! From lines to the cells of the wanted columns.

use std::borrow::Cow;

use super::header::Header;
use super::numbers::{DecimalMark, Dialect, Evidence, Setting, normalize};
use super::records::{Splitter, decode};
use super::titles::{Column, Title};
use crate::formats::fields::{self, quoted};
use crate::formats::input::Lines;
use crate::model::limits::MAX_LINE_BYTES;
use crate::model::memory::Growth;
use crate::model::{Error, Number};

pub struct Table<'a> {
    columns: &'a [Column],
    pub header: Header,
    /// Per column: its place in the file.
    places: Vec<Option<usize>>,
    /// Per column: what its title multiplies the numbers by.
    scales: Vec<Option<Number>>,
    /// All cells, one after another, and where each ends.
    text: String,
    ends: Vec<usize>,
    /// Per row.
    lines: Vec<usize>,
    /// If it is known.
    mark: Option<DecimalMark>,
    pub warnings: Vec<String>,
}

pub struct Row<'a> {
    table: &'a Table<'a>,
    first: usize,
    pub line: usize,
}

/// The first line with each oddity that is worth a warning.
#[derive(Default)]
struct Oddities {
    short: Option<usize>,
    not_utf8: Option<usize>,
    /// With empty fields beyond the header's. That is odd only beside a line that has none.
    long: Option<usize>,
    any_not_long: bool,
    /// With something under no title, and the place of that.
    untitled: Option<(usize, usize)>,
}

impl<'a> Table<'a> {
    /// Reads the wanted columns. The first `named` of them hold names, and the rest hold numbers.
    pub fn read(
        lines: &mut Lines,
        header: Header,
        columns: &'a [Column],
        named: usize,
        setting: Setting,
    ) -> Result<Table<'a>, Error> {
        let places: Result<Vec<_>, _> =
            columns.iter().map(|column| column.place(&header.titles)).collect();
        let places = places.map_err(|cause| Error::Syntax { line: header.line, cause })?;
        let scales = places.iter().map(|&place| header.titles[place?].scale()).collect();
        let (text, ends, warnings) = Default::default();
        let mut table = Table {
            columns,
            header,
            places,
            scales,
            text,
            ends,
            lines: vec![],
            mark: None,
            warnings,
        };
        table.warn_of_titles();
        table.read_rows(lines)?;

        let mut evidence = Evidence::default();
        for row in table.rows() {
            lines.watch.poll_at(row.index())?;
            (named..columns.len()).for_each(|column| evidence.weigh(row.line, row.cell(column)));
        }
        let (mark, warning) = evidence.conclude(table.header.separator, setting)?;
        table.mark = mark;
        table.warnings.extend(warning);
        Ok(table)
    }

    fn warn_of_titles(&mut self) {
        let Header { line, titles, .. } = &self.header;
        let is_ignored = |&at: &usize| !titles[at].is_empty() && !self.places.contains(&Some(at));
        let ignored: Vec<String> =
            (0..titles.len()).filter(is_ignored).take(10).map(|at| titles[at].quoted()).collect();
        if !ignored.is_empty() {
            let ignored = ignored.join(", ");
            self.warnings.push(format!("line {line}: these columns are ignored: {ignored}"));
        }
        for (column, place) in self.columns.iter().zip(&self.places) {
            let doubt = place.and_then(|place| titles[place].doubt(column.name()));
            self.warnings.extend(doubt.map(|doubt| format!("line {line}: {doubt}")));
        }
    }

    fn read_rows(&mut self, lines: &mut Lines) -> Result<(), Error> {
        let (mut splitter, mut unfinished) = (Splitter::new(self.header.separator), None);
        let (mut oddities, mut growth) = (Oddities::default(), Growth::default());
        while let Some((number, text)) = lines.next()? {
            if unfinished.is_none() && text.is_empty() {
                continue;
            }
            let line = *unfinished.get_or_insert(number);
            if splitter.pending() > MAX_LINE_BYTES {
                break;
            }
            let Some(fields) = splitter.feed(text) else { continue };
            unfinished = None;
            self.push_row(line, &fields.collect::<Vec<_>>(), &mut oddities)?;
            let bytes = self.text.len() + size_of::<usize>() * (self.ends.len() + self.lines.len());
            growth.to(bytes, || format!("reading on from line {line}"))?;
        }
        if let Some(line) = unfinished {
            let cause = "a quote opens here, and never closes".to_owned();
            return Err(Error::Syntax { line, cause });
        }
        self.warn_of_rows(oddities);
        Ok(())
    }

    fn push_row(&mut self, line: usize, fields: &[&[u8]], odd: &mut Oddities) -> Result<(), Error> {
        let Header { titles, separator, .. } = &self.header;
        let cells: Vec<Cow<str>> = fields.iter().map(|field| decode(field)).collect();
        let Some(last) = cells.iter().rposition(|cell| !cell.is_empty()) else { return Ok(()) };
        if last >= titles.len() {
            let cause = format!(
                "it has {} fields, and the header has {}; a title is missing, or a name or number with `{}` in it needs quotes",
                last + 1,
                titles.len(),
                separator.escape_ascii()
            );
            return Err(Error::Syntax { line, cause });
        }
        if cells.len() > titles.len() {
            odd.long.get_or_insert(line);
        } else {
            odd.any_not_long = true;
        }
        // A first column with no title is a data frame's row numbers.
        let untitled = (1..=last).find(|&at| titles[at].is_empty() && !cells[at].is_empty());
        odd.untitled = odd.untitled.or(untitled.map(|place| (line, place)));

        for &place in &self.places {
            match place.map(|place| (fields.get(place), cells.get(place))) {
                None => {}
                Some((Some(field), Some(cell))) => {
                    self.text.push_str(cell);
                    if str::from_utf8(field).is_err() {
                        odd.not_utf8.get_or_insert(line);
                    }
                }
                Some(_) => _ = odd.short.get_or_insert(line),
            }
            self.ends.push(self.text.len());
        }
        self.lines.push(line);
        Ok(())
    }

    fn warn_of_rows(&mut self, odd: Oddities) {
        let long = odd.long.filter(|_| odd.any_not_long && self.header.separator == b',');
        let warnings = [
            (odd.short, "it has fewer fields than the header; the missing ones are read as empty"),
            (
                long,
                "it has more fields than the header; a name or number with `,` in it needs quotes",
            ),
            (odd.not_utf8, "it is not UTF-8, and is read as Windows-1252"),
        ];
        for (line, warning) in warnings {
            self.warnings.extend(line.map(|line| format!("line {line}: {warning}")));
        }
        self.warnings.extend(odd.untitled.map(|(line, place)| {
            format!("line {line}: field {} is ignored, since its column has no title", place + 1)
        }));
    }

    pub fn dialect(&self) -> Dialect {
        Dialect { separator: self.header.separator, mark: self.mark }
    }

    /// `None` if the file has no such column.
    pub fn title(&self, column: usize) -> Option<&Title> {
        self.places[column].map(|place| &self.header.titles[place])
    }

    pub fn rows(&self) -> impl ExactSizeIterator<Item = Row<'_>> {
        self.lines.iter().enumerate().map(|(row, &line)| Row {
            table: self,
            first: row * self.columns.len(),
            line,
        })
    }
}

impl<'a> Row<'a> {
    /// Its place among the rows.
    pub fn index(&self) -> usize {
        self.first / self.table.columns.len()
    }

    pub fn cell(&self, column: usize) -> &'a str {
        let (Table { text, ends, .. }, index) = (self.table, self.first + column);
        &text[index.checked_sub(1).map_or(0, |before| ends[before])..ends[index]]
    }

    pub fn quoted(&self, column: usize) -> String {
        quoted(self.cell(column).as_bytes())
    }

    /// An error that names this row's line.
    pub fn refuse(&self, cause: String) -> Error {
        Error::Syntax { line: self.line, cause }
    }

    pub fn name(&self, column: usize) -> Result<&'a str, Error> {
        match self.cell(column) {
            "" => {
                Err(self
                    .refuse(format!("the `{}` cell is empty", self.table.columns[column].name())))
            }
            name => Ok(name),
        }
    }

    /// Whether the file has this column.
    pub fn has(&self, column: usize) -> bool {
        self.table.places[column].is_some()
    }

    pub fn is_infinity(&self, column: usize) -> bool {
        fields::is_infinity(self.cell(column).as_bytes())
    }

    /// `None` if the cell is empty.
    pub fn number(&self, column: usize, max_digits: usize) -> Result<Option<Number>, Error> {
        let (cell, what) = (self.cell(column), self.table.columns[column].name());
        if cell.is_empty() {
            return Ok(None);
        }
        let refuse = |cause: String| self.refuse(format!("{what} {} {cause}", self.quoted(column)));
        let mark = self.table.mark.unwrap_or(DecimalMark::Point);
        let plain = normalize(cell, mark)
            .ok_or_else(|| refuse(format!("is not a number with {}", mark.name())))?;
        let number =
            Number::parse(&plain, max_digits).map_err(|cause| refuse(cause.to_string()))?;
        Ok(Some(match &self.table.scales[column] {
            Some(scale) => &number * scale,
            None => number,
        }))
    }
}
