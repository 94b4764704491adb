//! The sheets of an `.ods` file.
//!
//! calamine spells out repeated cells, and does not tell how they look, nor which are hidden or merged. So a first
//! pass measures the sheets, and finds that out.

use std::io::Cursor;
use std::ops::Range;

use calamine::{Data, Ods, Reader, SheetVisible};
use quick_xml::events::BytesStart;

use super::archive::{damaged, too_large};
use super::formulas::{Formulas, Zeros};
use super::ods_styles::Styles;
use super::sheet::Sheet;
use super::text::{Cells, Look, Shape};
use super::xml::{Piece, attribute, walk};
use crate::formats::table::Area;
use crate::model::limits::MAX_WORKBOOK_BYTES;
use crate::model::{Error, memory};
use crate::solver::Watch;

type Book<'a> = Ods<Cursor<&'a [u8]>>;

/// About what calamine keeps for a cell, beside its text.
const CELL_BYTES: usize = 2 * (size_of::<Data>() + size_of::<String>());

/// How the programs that compute formulas sign their files.
const SPREADSHEETS: [&str; 5] = ["office", "gnumeric", "calligra", "excel", "google"];

/// What the first pass learns of a sheet.
#[derive(Default)]
struct Survey {
    shape: Shape,
    /// Of the cells that have a number format, in order.
    looks: Vec<(Area, Look)>,
    /// Where each run of columns ends, and the style of its cells that name none.
    column_styles: Vec<(usize, Option<String>)>,
    /// The rows of the current element, and its next column.
    rows: Range<usize>,
    column: usize,
    /// Up to the last cell that has anything.
    extent: [usize; 2],
}

pub fn sheets(bytes: &[u8], keeps_cells: bool, watch: &Watch) -> Result<Vec<Sheet>, Error> {
    let surveys = surveys(bytes, watch)?;
    let mut book = Book::new(Cursor::new(bytes)).map_err(damaged)?;
    let listed = book.sheets_metadata().to_vec();
    let is_computed = is_from_a_spreadsheet(bytes, watch)?;
    let mut formulas = Vec::new();
    for sheet in &listed {
        let mut found = formulas_of(&mut book, &sheet.name)?;
        // A spreadsheet stores no value for a formula that gives an empty text.
        found.blank.retain(|_| !is_computed);
        formulas.push(found);
    }
    let zeros = Zeros::of(&formulas, is_computed);

    let (mut sheets, mut room) = (Vec::new(), MAX_WORKBOOK_BYTES);
    for ((sheet, survey), formulas) in listed.into_iter().zip(surveys).zip(formulas) {
        let range = book.worksheet_range(&sheet.name).map_err(damaged)?;
        let (mut cells, general) = (Cells::new(formulas, zeros, keeps_cells)?, Look::default());
        let (top, left) = range.start().unwrap_or_default();
        for (count, (row, column, value)) in range.used_cells().enumerate() {
            watch.poll_at(count)?;
            let place = [top as usize + row, left as usize + column];
            cells.push(place, value, survey.look(place).unwrap_or(&general))?;
        }
        let is_hidden = sheet.visible != SheetVisible::Visible;
        sheets.push(cells.into_sheet(sheet.name, is_hidden, survey.shape, &mut room)?);
    }
    Ok(sheets)
}

fn is_from_a_spreadsheet(bytes: &[u8], watch: &Watch) -> Result<bool, Error> {
    let (mut is_in_generator, mut is_known) = (false, false);
    walk(bytes, "meta.xml", watch, |piece, _| match piece {
        Piece::Start(tag) => is_in_generator = tag.local_name().as_ref() == "generator",
        Piece::Text(text) if is_in_generator => {
            is_known |= SPREADSHEETS.iter().any(|name| text.to_lowercase().contains(name));
        }
        _ => is_in_generator = false,
    })?;
    Ok(is_known)
}

fn formulas_of(book: &mut Book, name: &str) -> Result<Formulas, Error> {
    let texts = book.worksheet_formula(name).map_err(damaged)?;
    let values = book.worksheet_range(name).map_err(damaged)?;
    let ((top, left), mut formulas) = (texts.start().unwrap_or_default(), Formulas::default());
    for (row, column, text) in texts.used_cells() {
        let place = [top as usize + row, left as usize + column];
        let value = values.get_value((place[0] as u32, place[1] as u32)).unwrap_or(&Data::Empty);
        formulas.add(place, text.split_once('=').map_or(text, |(_, formula)| formula), value);
    }
    Ok(formulas)
}

fn surveys(bytes: &[u8], watch: &Watch) -> Result<Vec<Survey>, Error> {
    let mut styles = Styles::default();
    walk(bytes, "styles.xml", watch, |piece, _| styles.take(&piece))?;
    // The text of all cells, each as often as it is repeated.
    let (mut surveys, mut text, mut copies) = (Vec::<Survey>::new(), 0_usize, 1_usize);
    walk(bytes, "content.xml", watch, |piece, size| {
        let mut size = size as usize;
        if surveys.is_empty() {
            styles.take(&piece);
        }
        if let Piece::Start(tag) = piece {
            match (tag.name().as_ref(), surveys.last_mut()) {
                ("table:table", _) => surveys.push(Survey::default()),
                ("table:table-column", Some(survey)) => survey.add_columns(tag),
                ("table:table-row", Some(survey)) => copies = survey.begin_row(tag),
                ("table:table-cell" | "table:covered-table-cell", Some(survey)) => {
                    copies = survey.add_cell(tag, &styles)
                }
                ("text:s", _) => size = size.saturating_add(count(tag, "c")),
                _ => {}
            }
        }
        text = text.saturating_add(copies.saturating_mul(size));
    })?;
    let cells = surveys.iter().map(|survey| survey.extent[0].saturating_mul(survey.extent[1]));
    let size = cells.fold(0, usize::saturating_add).saturating_mul(CELL_BYTES).max(text);
    if size > MAX_WORKBOOK_BYTES {
        return Err(too_large());
    }
    memory::ensure(2 * size as u64, || "reading the workbook".to_owned())?;
    Ok(surveys)
}

fn count(tag: &BytesStart, name: &str) -> usize {
    attribute(tag, name).map_or(1, |count| count.parse().unwrap_or(usize::MAX))
}

/// As many rows or columns from `first` on as the attribute says.
fn run(first: usize, tag: &BytesStart, name: &str) -> Range<usize> {
    first..first.saturating_add(count(tag, name))
}

fn is_hidden(tag: &BytesStart) -> bool {
    matches!(attribute(tag, "visibility").as_deref(), Some("collapse" | "filter"))
}

impl Survey {
    fn add_columns(&mut self, tag: &BytesStart) {
        let first = self.column_styles.last().map_or(0, |(end, _)| *end);
        let columns = run(first, tag, "number-columns-repeated");
        self.column_styles.push((columns.end, attribute(tag, "default-cell-style-name")));
        self.shape.hidden_columns.extend(is_hidden(tag).then_some(columns));
    }

    /// Returns how many cells what follows stands for, as [`add_cell`](Self::add_cell) does.
    fn begin_row(&mut self, tag: &BytesStart) -> usize {
        self.rows = run(self.rows.end, tag, "number-rows-repeated");
        self.column = 0;
        self.shape.hidden_rows.extend(is_hidden(tag).then(|| self.rows.clone()));
        1
    }

    fn add_cell(&mut self, tag: &BytesStart, styles: &Styles) -> usize {
        let columns = run(self.column, tag, "number-columns-repeated");
        self.column = columns.end;
        let has_value = |key: &str| key.contains("value") || key == "table:formula";
        if !tag.attributes().with_checks(false).flatten().any(|found| has_value(found.key.as_ref()))
        {
            return 1;
        }
        self.extent = [self.rows.end, self.extent[1].max(columns.end)];
        self.add_merges(tag, columns.clone());
        self.add_look(tag, columns.clone(), styles);
        self.rows.len().saturating_mul(columns.len())
    }

    fn add_merges(&mut self, tag: &BytesStart, columns: Range<usize>) {
        let rows = run(self.rows.start, tag, "number-rows-spanned");
        let spanned = run(columns.start, tag, "number-columns-spanned");
        if rows.len() > 1 || spanned.len() > 1 {
            let columns = columns.start..columns.end.max(spanned.end);
            self.shape.merges.push(Area { rows, columns });
        }
    }

    fn add_look(&mut self, tag: &BytesStart, columns: Range<usize>, styles: &Styles) {
        let kind = attribute(tag, "value-type").unwrap_or_default();
        let run = self.column_styles.partition_point(|(end, _)| *end <= columns.start);
        let style = attribute(tag, "style-name").or_else(|| self.column_styles.get(run)?.1.clone());
        if let Some(format) = styles.format(style.as_deref(), &kind) {
            let look = Look { format, is_percent: kind == "percentage" };
            self.looks.push((Area { rows: self.rows.clone(), columns }, look));
        }
    }

    fn look(&self, [row, column]: [usize; 2]) -> Option<&Look> {
        let is_before = |(Area { rows, columns }, _): &(Area, Look)| {
            rows.end <= row || (rows.start <= row && columns.end <= column)
        };
        let (area, look) = self.looks.get(self.looks.partition_point(is_before))?;
        (area.rows.contains(&row) && area.columns.contains(&column)).then_some(look)
    }
}
