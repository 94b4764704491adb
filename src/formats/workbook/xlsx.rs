//! The sheets of an `.xlsx` file, cell by cell, since a sheet with one far cell would be huge as a rectangle.

use std::collections::HashMap;
use std::io::Cursor;

use calamine::{Data, Reader, SheetType, SheetVisible, Style, Xlsx};
use quick_xml::events::BytesStart;

use super::archive::damaged;
use super::formulas::{Formulas, Zeros};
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
    let looks: Vec<Look> = reader.styles().iter().map(look).collect();
    let (general, mut count) = (Look::default(), 0);
    while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
        count += 1;
        watch.poll_at(count)?;
        let (row, column) = cell.get_position();
        let value = Data::from(cell.get_value().clone());
        cells.push(
            [row as usize, column as usize],
            &value,
            looks.get(style).unwrap_or(&general),
        )?;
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

fn look(style: &Style) -> Look {
    let code = style.number_format.as_ref().map_or("", |format| &format.format_code);
    let format = if code.eq_ignore_ascii_case("general") { "" } else { code };
    Look { format: format.into(), is_percent: is_percent(code) }
}

/// Whether a format shows a positive number in hundredths. A percent sign in quotes or brackets, or after a
/// backslash, is only shown. One after `_` or `*` only takes up room.
fn is_percent(code: &str) -> bool {
    let mut characters = code.chars();
    while let Some(character) = characters.next() {
        match character {
            '%' => return true,
            ';' => break,
            '\\' | '_' | '*' => _ = characters.next(),
            '"' => _ = characters.find(|&next| next == '"'),
            '[' => _ = characters.find(|&next| next == ']'),
            _ => {}
        }
    }
    false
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
    let ([top, left], [bottom, right]) = (numbers(first)?, numbers(last)?);
    Some(Area { rows: top.checked_sub(1)?..bottom, columns: left.checked_sub(1)?..right })
}

/// The row and the column of a cell such as `B2`, counted from 1.
fn numbers(cell: &str) -> Option<[usize; 2]> {
    let (letters, digits) = cell.split_at(cell.find(|c: char| c.is_ascii_digit())?);
    let add = |column: usize, letter: u8| {
        column.checked_mul(26)?.checked_add(usize::from(letter.checked_sub(b'A')?) + 1)
    };
    Some([digits.parse().ok()?, letters.bytes().try_fold(0, add)?])
}
