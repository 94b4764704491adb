//! The sheets of an `.xlsx` file, cell by cell, since a sheet with one far cell would be huge as a rectangle.

use std::collections::HashMap;
use std::io::Cursor;
use std::sync::Arc;

use calamine::{Data, DataType, Reader, SheetType, SheetVisible, Style, Xlsx};
use quick_xml::events::BytesStart;

use super::archive::damaged;
use super::formulas::{Formulas, Zeros, place_of};
use super::percent::is_percent;
use super::sheet::Sheet;
use super::text::{Cells, Look, Shape};
use super::xml::{Piece, attribute, is_set, walk};
use crate::formats::table::Area;
use crate::model::Error;
use crate::model::limits::MAX_WORKBOOK_BYTES;
use crate::solver::Watch;

type Book<'a> = Xlsx<Cursor<&'a [u8]>>;

/// What the workbook says of itself.
#[derive(Default)]
struct Contents {
    /// The part of each sheet, by its name.
    parts: HashMap<String, String>,
    /// Whether it asks to be computed when it is opened, as no file does that a spreadsheet saved.
    wants_computing: bool,
}

/// What a first pass learns of a sheet.
#[derive(Default)]
struct Survey {
    shape: Shape,
    has_formulas: bool,
    /// The number of the last row so far.
    row: usize,
}

pub fn sheets(bytes: &[u8], keeps_cells: bool, watch: &Watch) -> Result<Vec<Sheet>, Error> {
    let mut book = Book::new(Cursor::new(bytes)).map_err(damaged)?;
    let contents = Contents::of(bytes, watch)?;
    let mut listed = book.sheets_metadata().to_vec();
    listed.retain(|sheet| sheet.typ == SheetType::WorkSheet);

    let (mut shapes, mut formulas) = (Vec::new(), Vec::new());
    for sheet in &listed {
        let survey = match contents.parts.get(&sheet.name) {
            Some(part) => Survey::of(bytes, part, watch)?,
            None => Survey { has_formulas: true, ..Survey::default() },
        };
        shapes.push(survey.shape);
        formulas.push(match survey.has_formulas {
            true => formulas_of(&mut book, &sheet.name, watch)?,
            false => Formulas::default(),
        });
    }
    let zeros = Zeros::of(&formulas, !contents.wants_computing);

    let (mut sheets, mut room) = (Vec::new(), MAX_WORKBOOK_BYTES);
    for ((sheet, shape), formulas) in listed.into_iter().zip(shapes).zip(formulas) {
        let mut cells = Cells::new(formulas, zeros, keeps_cells)?;
        read_cells(&mut book, &sheet.name, &mut cells, watch)?;
        let is_hidden = sheet.visible != SheetVisible::Visible;
        sheets.push(cells.into_sheet(sheet.name, is_hidden, shape, &mut room)?);
    }
    Ok(sheets)
}

fn read_cells(book: &mut Book, name: &str, cells: &mut Cells, watch: &Watch) -> Result<(), Error> {
    let mut reader = book.worksheet_cells_reader(name).map_err(damaged)?;
    let formats: Vec<_> = reader.styles().iter().map(format_of).collect();
    let mut count = 0;
    while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
        count += 1;
        watch.poll_at(count)?;
        let (row, column) = cell.get_position();
        let value = Data::from(cell.get_value().clone());
        let format = formats.get(style).cloned().unwrap_or_default();
        let is_percent = value.as_f64().is_some_and(|number| is_percent(&format, number));
        cells.push([row as usize, column as usize], &value, &Look { format, is_percent })?;
    }
    Ok(())
}

fn formulas_of(book: &mut Book, name: &str, watch: &Watch) -> Result<Formulas, Error> {
    let mut reader = book.worksheet_cells_reader(name).map_err(damaged)?;
    let (mut formulas, mut count) = (Formulas::default(), 0);
    while let Some(cell) = reader.next_cell_with_formula().map_err(damaged)? {
        count += 1;
        watch.poll_at(count)?;
        if let Some(formula) = &cell.formula {
            let place = [cell.pos.0 as usize, cell.pos.1 as usize];
            formulas.add(place, formula, &Data::from(cell.value));
        }
    }
    Ok(formulas)
}

/// It is empty for the general one.
fn format_of(style: &Style) -> Arc<str> {
    let code = style.number_format.as_ref().map_or("", |format| &format.format_code);
    if code.eq_ignore_ascii_case("general") { Arc::default() } else { code.into() }
}

impl Contents {
    fn of(bytes: &[u8], watch: &Watch) -> Result<Contents, Error> {
        let mut targets = HashMap::new();
        walk(bytes, "xl/_rels/workbook.xml.rels", watch, |piece, _| {
            if let Piece::Start(tag) = piece {
                targets.extend(attribute(tag, "Id").zip(attribute(tag, "Target")));
            }
        })?;
        let part_of = |tag: &BytesStart| {
            let target = targets.get(&attribute(tag, "id")?)?;
            Some(target.strip_prefix('/').map_or_else(|| format!("xl/{target}"), str::to_owned))
        };
        let mut contents = Contents::default();
        walk(bytes, "xl/workbook.xml", watch, |piece, _| {
            let Piece::Start(tag) = piece else { return };
            match tag.local_name().as_ref() {
                "sheet" => contents.parts.extend(attribute(tag, "name").zip(part_of(tag))),
                "calcPr" => contents.wants_computing = is_set(tag, "fullCalcOnLoad"),
                _ => {}
            }
        })?;
        Ok(contents)
    }
}

impl Survey {
    fn of(bytes: &[u8], part: &str, watch: &Watch) -> Result<Survey, Error> {
        let mut survey = Survey::default();
        walk(bytes, part, watch, |piece, _| {
            if let Piece::Start(tag) = piece {
                survey.take(tag);
            }
        })?;
        Ok(survey)
    }

    fn take(&mut self, tag: &BytesStart) {
        let number = |name| attribute(tag, name)?.parse::<usize>().ok();
        let is_hidden = |size| {
            is_set(tag, "hidden") || attribute(tag, size).is_some_and(|it| it.parse() == Ok(0.0))
        };
        match tag.local_name().as_ref() {
            "f" => self.has_formulas = true,
            "row" => {
                self.row = number("r").unwrap_or(self.row.saturating_add(1));
                if is_hidden("ht") {
                    self.shape.hidden_rows.push(self.row.saturating_sub(1)..self.row);
                }
            }
            "col" if is_hidden("width") => {
                if let Some((first, last)) = number("min").zip(number("max")) {
                    self.shape.hidden_columns.push(first.saturating_sub(1)..last);
                }
            }
            "mergeCell" => self.shape.merges.extend(attribute(tag, "ref").and_then(|it| area(&it))),
            _ => {}
        }
    }
}

/// From a reference such as `B2:C5`.
fn area(reference: &str) -> Option<Area> {
    let (first, last) = reference.split_once(':')?;
    let ([top, left], [bottom, right]) = (place_of(first)?, place_of(last)?);
    Some(Area { rows: top..bottom + 1, columns: left..right + 1 })
}
