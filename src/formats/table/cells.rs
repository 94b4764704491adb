//! From lines to the cells of the wanted columns.

use std::borrow::Cow;

use super::grid::Grid;
use super::header::Header;
use super::ignored;
use super::numbers::{self, DecimalMark, Dialect, Evidence, Setting};
use super::records::{decode, each_record};
use super::signs::{Currency, Signed};
use super::titles::{Column, Title, is_total};
use crate::formats::fields::{self, quoted};
use crate::formats::input::Lines;
use crate::model::memory::Growth;
use crate::model::{Error, Number};

/// What a table is read for.
pub struct Layout<'a> {
    pub columns: &'a [Column],
    /// So many of those hold names, and the rest hold numbers.
    pub named: usize,
    /// Whether all other columns are kept too.
    pub keeps_cells: bool,
}

pub struct Table {
    pub header: Header,
    columns: Vec<Found>,
    /// The cells of the columns that were found.
    cells: Grid,
    /// Those of all columns, if they are kept.
    pub kept: Option<Grid>,
    pub dialect: Dialect,
    pub warnings: Vec<String>,
}

/// A wanted column.
struct Found {
    role: &'static str,
    /// In the file, and among the cells.
    places: Option<[usize; 2]>,
    /// What its title multiplies the numbers by.
    scale: Option<Number>,
}

#[derive(Clone, Copy)]
pub struct Row<'a> {
    table: &'a Table,
    /// Its place among the rows.
    pub index: usize,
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
    /// Whether a cell of the last row so far says that it has totals.
    ends_in_total: bool,
}

impl Table {
    pub fn read(
        lines: &mut Lines,
        header: Header,
        Layout { columns: wanted, named, keeps_cells }: Layout,
        setting: Setting,
    ) -> Result<Table, Error> {
        let (mut columns, mut count) = (Vec::new(), 0);
        for column in wanted {
            let place = column
                .place(&header.titles)
                .map_err(|cause| Error::Syntax { line: header.line, cause })?;
            let scale = place.and_then(|place| header.titles[place].scale());
            columns.push(Found {
                role: column.name(),
                places: place.map(|place| [place, count]),
                scale,
            });
            count += usize::from(place.is_some());
        }
        let kept = keeps_cells.then(Grid::default);
        let (cells, dialect, warnings) = Default::default();
        let mut table = Table { header, columns, cells, kept, dialect, warnings };
        table.warn_of_titles();
        table.read_rows(lines, named)?;
        table.settle_numbers(lines, named, setting)?;
        Ok(table)
    }

    fn warn_of_titles(&mut self) {
        let Header { line, titles, .. } = &self.header;
        let is_ignored =
            |&at: &usize| (0..self.columns.len()).all(|column| self.place(column) != Some(at));
        let ignored = ignored::warnings((0..titles.len()).filter(is_ignored).map(|at| &titles[at]));
        let doubt = |column: usize| self.title(column)?.doubt(self.columns[column].role);
        let warnings = ignored.into_iter().chain((0..self.columns.len()).filter_map(doubt));
        self.warnings = warnings.map(|warning| format!("line {line}: {warning}")).collect();
    }

    fn read_rows(&mut self, lines: &mut Lines, named: usize) -> Result<(), Error> {
        let (mut oddities, mut growth) = (Oddities::default(), Growth::default());
        each_record(lines, self.header.separator, |line, fields| {
            self.push_row(line, fields, &mut oddities)?;
            let bytes = self.cells.bytes() + self.kept.as_ref().map_or(0, Grid::bytes);
            growth.to(bytes, || format!("reading on from line {line}"))
        })?;
        // In a table of arcs, a row with no `to` is no arc.
        let total = self
            .rows()
            .last()
            .filter(|row| oddities.ends_in_total && named == 2 && row.cell(1).is_empty());
        if let Some(line) = total.map(|row| row.line) {
            self.warnings.push(format!("line {line}: the row of totals is passed over"));
            self.kept.iter_mut().chain([&mut self.cells]).for_each(Grid::pop);
            oddities.short = oddities.short.filter(|&short| short != line);
        }
        self.warn_of_rows(oddities);
        Ok(())
    }

    fn settle_numbers(
        &mut self,
        lines: &Lines,
        named: usize,
        setting: Setting,
    ) -> Result<(), Error> {
        let numeric = (named..self.columns.len()).filter(|&column| self.place(column).is_some());
        let mut currencies: Vec<_> = numeric.map(|column| (column, Currency::default())).collect();
        let mut evidence = Evidence::default();
        for row in self.rows() {
            lines.watch.poll_at(row.index)?;
            for (column, currency) in &mut currencies {
                let (cell, signed) = (row.cell(*column), Signed::of(row.cell(*column)));
                currency.admit(row.line, cell, &signed)?;
                evidence.weigh(row.line, &signed.numeral);
            }
        }
        let (dialect, warning) = evidence.conclude(self.header.separator, setting)?;
        self.dialect = dialect;
        self.warnings.extend(warning);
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

        let has_gap = cells.len() < titles.len() || cells.iter().any(|cell| cell.is_empty());
        odd.ends_in_total = has_gap && cells.iter().any(|cell| is_total(cell));

        let places = self.columns.iter().filter_map(|column| Some(column.places?[0]));
        for place in places.clone() {
            match (fields.get(place), cells.get(place)) {
                (Some(field), Some(Cow::Owned(_))) if str::from_utf8(field).is_err() => {
                    _ = odd.not_utf8.get_or_insert(line)
                }
                (None, _) => _ = odd.short.get_or_insert(line),
                _ => {}
            }
        }
        self.cells.push(line, places.map(|place| cells.get(place).map_or("", AsRef::as_ref)));
        if let Some(kept) = &mut self.kept {
            kept.push(line, cells[..=last].iter().map(AsRef::as_ref));
        }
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

    /// `None` if the file has no such column.
    pub fn place(&self, column: usize) -> Option<usize> {
        Some(self.columns[column].places?[0])
    }

    pub fn title(&self, column: usize) -> Option<&Title> {
        self.place(column).map(|place| &self.header.titles[place])
    }

    pub fn rows(&self) -> impl ExactSizeIterator<Item = Row<'_>> {
        (0..self.cells.len()).map(|index| Row { table: self, index, line: self.cells.line(index) })
    }
}

impl<'a> Row<'a> {
    #[inline]
    pub fn cell(&self, column: usize) -> &'a str {
        self.table.columns[column]
            .places
            .map_or("", |[_, at]| self.table.cells.cell(self.index, at))
    }

    /// What the column holds.
    pub fn role(&self, column: usize) -> String {
        self.table.columns[column].role.replace('_', " ")
    }

    pub fn quoted(&self, column: usize) -> String {
        quoted(self.cell(column))
    }

    /// An error that names this row's line.
    pub fn refuse(&self, cause: String) -> Error {
        Error::Syntax { line: self.line, cause }
    }

    pub fn name(&self, column: usize) -> Result<&'a str, Error> {
        match self.cell(column) {
            "" => Err(self.refuse(format!("the `{}` cell is empty", self.role(column)))),
            name => Ok(name),
        }
    }

    /// Whether the file has this column.
    pub fn has(&self, column: usize) -> bool {
        self.table.place(column).is_some()
    }

    pub fn is_infinity(&self, column: usize) -> bool {
        fields::is_infinity(self.cell(column).as_bytes())
    }

    pub fn is_closed(&self, column: usize) -> bool {
        numbers::is_closed(self.cell(column))
    }

    /// `None` if the cell is empty.
    #[inline]
    pub fn number(&self, column: usize, max_digits: usize) -> Result<Option<Number>, Error> {
        let (cell, scale) = (self.cell(column), self.table.columns[column].scale.as_ref());
        if cell.is_empty() {
            return Ok(None);
        }
        let mark = self.table.dialect.mark.unwrap_or(DecimalMark::Point);
        let refuse =
            |cause| self.refuse(format!("{} {} {cause}", self.role(column), self.quoted(column)));
        numbers::number(cell, mark, scale, max_digits).map(Some).map_err(refuse)
    }
}
