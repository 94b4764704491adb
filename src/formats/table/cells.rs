//! From lines to the cells of the wanted columns.

use super::faults::fault;
use super::grid::Grid;
use super::header::Header;
use super::ignored;
use super::marks::Marks;
use super::numbers::{self, DecimalMark, Dialect, Evidence, Setting};
use super::remarks::{Remarks, Tally};
use super::scan::{Scan, Wanted};
use super::signs::{Currency, Signed};
use super::titles::{Column, Title};
use crate::formats::fields::{self, printable, quoted};
use crate::formats::input::Lines;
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
    pub remarks: Remarks,
    is_data_frame: bool,
}

/// A wanted column.
struct Found {
    role: &'static str,
    /// In the file, and among the cells.
    places: Option<[usize; 2]>,
    /// What its title multiplies the numbers by.
    scale: Option<Number>,
    currency: Currency,
}

/// What the cells of a column of numbers have shown so far.
#[derive(Default)]
struct Survey {
    column: usize,
    currency: Currency,
    /// The first row with a percentage, and with a number that is none.
    in_percent: Option<usize>,
    plain: Option<usize>,
}

#[derive(Clone, Copy)]
pub struct Row<'a> {
    table: &'a Table,
    /// Its place among the rows.
    pub index: usize,
    pub line: usize,
}

impl Table {
    pub fn read(
        lines: &mut Lines,
        header: Header,
        Layout { columns: wanted, named, keeps_cells }: Layout,
        setting: Setting,
        marks: &Marks,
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
                currency: Currency::default(),
            });
            count += usize::from(place.is_some());
        }
        let places = columns.iter().filter_map(|column| Some(column.places?[0])).collect();
        let (cells, kept, dialect, remarks) = Default::default();
        let is_data_frame = lines.is_data_frame;
        let mut table = Table { header, columns, cells, kept, dialect, remarks, is_data_frame };
        table.remark_on_header();
        let present = (0..named).filter(|&column| table.place(column).is_some()).count();
        let wanted = Wanted { places, named: present, are_of_arcs: named == 2, keeps_cells };
        let Scan { cells, kept, .. } =
            Scan::of(lines, &table.header, wanted, marks, &mut table.remarks)?;
        (table.cells, table.kept) = (cells, kept);
        table.settle_numbers(lines, named, setting)?;
        Ok(table)
    }

    fn remark_on_header(&mut self) {
        self.remarks.leave_out(&self.header.headings, "above the header");
        let doubt = |column: usize| self.title(column)?.doubt(self.columns[column].role);
        let mut warnings = ignored::warnings(self.ignored());
        warnings
            .extend(ignored::second_block(&self.header.titles, |at| self.column_at(at).is_some()));
        warnings.extend((0..self.columns.len()).filter_map(doubt));
        warnings.iter().for_each(|warning| self.remarks.warn(self.header.line, warning));
        let ignored = Tally::of(self.ignored(), Title::quoted);
        self.remarks.left_out.extend(ignored.named("column"));
    }

    fn settle_numbers(
        &mut self,
        lines: &Lines,
        named: usize,
        setting: Setting,
    ) -> Result<(), Error> {
        let numeric = (named..self.columns.len()).filter(|&column| self.place(column).is_some());
        let mut surveys: Vec<_> =
            numeric.map(|column| Survey { column, ..Survey::default() }).collect();
        let mut evidence = Evidence::default();
        for row in self.rows() {
            lines.watch.poll_at(row.index)?;
            for survey in &mut surveys {
                let cell = row.cell(survey.column);
                let signed = Signed::of(cell);
                survey.currency.admit(row.line, cell, &signed)?;
                evidence.weigh(row.line, &signed.numeral);
                if signed.is_percent {
                    survey.in_percent.get_or_insert(row.index);
                } else if survey.plain.is_none() && cell != "0" && cell.ends_with(char::is_numeric)
                {
                    survey.plain = Some(row.index);
                }
            }
        }
        let (dialect, warning) = evidence.conclude(self.header.separator, setting)?;
        self.dialect = dialect;
        self.remarks.warnings.extend(warning);
        for survey in surveys {
            self.remarks.warnings.extend(self.stray_percentage(&survey));
            self.columns[survey.column].currency = survey.currency;
        }
        Ok(())
    }

    /// A percentage among plain amounts is likelier to be a share of something, or a slip in formatting.
    fn stray_percentage(&self, survey: &Survey) -> Option<String> {
        let (column, found) = (survey.column, &self.columns[survey.column]);
        let [percentage, plain] = [survey.in_percent?, survey.plain?].map(|index| self.row(index));
        (found.scale.is_none() && found.role != "gain").then(|| {
            format!(
                "line {}: the {} {} is read as so many hundredths of 1, beside {} in row {}; if that is wrong, write it as a plain number",
                percentage.line,
                percentage.role(column),
                percentage.quoted(column),
                plain.quoted(column),
                plain.line
            )
        })
    }

    /// Its rows, and the title of each column that is read, for the account of the reading.
    pub fn roles(&self) -> String {
        self.roles_as(|column| Some(self.columns[column].role))
    }

    /// The same, with the role of each column as it has turned out.
    pub fn roles_as(&self, role: impl Fn(usize) -> Option<&'static str>) -> String {
        let rows = match self.cells.len() {
            0 => "no rows".to_owned(),
            1 => format!("row {}", self.cells.line(0)),
            count => format!("rows {} to {}", self.cells.line(0), self.cells.line(count - 1)),
        };
        let roles = (0..self.columns.len()).filter_map(|column| {
            let title = self.title(column)?.quoted();
            Some(format!("{} = {title}", role(column)?.replace('_', " ")))
        });
        format!("{rows}; {}", roles.collect::<Vec<_>>().join(", "))
    }

    /// The titles of the columns that are not read.
    pub fn ignored(&self) -> impl Iterator<Item = &Title> {
        let titles = self.header.titles.iter().enumerate();
        let ignored =
            titles.filter(|(at, title)| !title.is_empty() && self.column_at(*at).is_none());
        ignored.map(|(_, title)| title)
    }

    /// The wanted column that has this place in the file.
    pub fn column_at(&self, place: usize) -> Option<usize> {
        (0..self.columns.len()).find(|&column| self.place(column) == Some(place))
    }

    pub fn currency(&self, column: usize) -> &Currency {
        &self.columns[column].currency
    }

    /// `None` if the file has no such column.
    pub fn place(&self, column: usize) -> Option<usize> {
        Some(self.columns[column].places?[0])
    }

    pub fn title(&self, column: usize) -> Option<&Title> {
        self.place(column).map(|place| &self.header.titles[place])
    }

    pub fn rows(&self) -> impl ExactSizeIterator<Item = Row<'_>> {
        (0..self.cells.len()).map(|index| self.row(index))
    }

    fn row(&self, index: usize) -> Row<'_> {
        Row { table: self, index, line: self.cells.line(index) }
    }
}

impl<'a> Row<'a> {
    #[inline]
    pub fn cell(&self, column: usize) -> &'a str {
        self.table.columns[column]
            .places
            .map_or("", |[_, at]| self.table.cells.cell(self.index, at))
    }

    /// What the column holds. That of a data frame goes by its own title.
    pub fn role(&self, column: usize) -> String {
        match self.table.title(column).filter(|_| self.table.is_data_frame) {
            Some(title) => printable(&title.written, 40),
            None => self.table.columns[column].role.replace('_', " "),
        }
    }

    pub fn quoted(&self, column: usize) -> String {
        quoted(self.cell(column))
    }

    /// An error that names this row's line.
    pub fn refuse(&self, cause: String) -> Error {
        Error::Syntax { line: self.line, cause }
    }

    pub fn name(&self, column: usize) -> Result<&'a str, Error> {
        let (name, role) = (self.cell(column), || self.role(column));
        let cause = match fault(name) {
            Some(fault) => format!("the `{}` cell {} {fault}", role(), quoted(name)),
            None if name.is_empty() => {
                format!("the `{}` cell is empty; fill it in, or delete the row", role())
            }
            None => return Ok(name),
        };
        Err(self.refuse(cause))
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
