//! The sheets of an `.xlsx` file, cell by cell, since a sheet with one far cell would be huge as a rectangle.

use std::io::Cursor;

use calamine::{Data, DataRef, Reader, SheetType, SheetVisible, Style, Xlsx};

use super::archive::damaged;
use super::sheet::Sheet;
use super::text::Cells;
use crate::model::Error;
use crate::model::limits::MAX_WORKBOOK_BYTES;
use crate::solver::Watch;

type Book<'a> = Xlsx<Cursor<&'a [u8]>>;

pub fn sheets(bytes: &[u8], watch: &Watch) -> Result<Vec<Sheet>, Error> {
    let (mut book, mut room) =
        (Book::new(Cursor::new(bytes)).map_err(damaged)?, MAX_WORKBOOK_BYTES);
    let listed = book.sheets_metadata().to_vec().into_iter();
    let sheets = listed.filter(|sheet| sheet.typ == SheetType::WorkSheet).map(|sheet| {
        let text = cells(&mut book, &sheet.name, watch)?.into_text(&mut room)?;
        Ok(Sheet { name: sheet.name, is_hidden: sheet.visible != SheetVisible::Visible, text })
    });
    sheets.collect()
}

fn cells(book: &mut Book, name: &str, watch: &Watch) -> Result<Cells, Error> {
    let (mut cells, mut has_blanks) = (Cells::default(), false);
    let mut reader = book.worksheet_cells_reader(name).map_err(damaged)?;
    let in_percent: Vec<bool> = reader.styles().iter().map(is_percent).collect();
    let mut count = 0;
    while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
        count += 1;
        watch.poll_at(count)?;
        has_blanks |= *cell.get_value() == DataRef::Empty;
        let value = Data::from(cell.get_value().clone());
        cells.push(cell.get_position(), &value, in_percent.get(style) == Some(&true))?;
    }
    drop(reader);
    if has_blanks {
        uncomputed(book, name, &mut cells, watch)?;
    }
    Ok(cells)
}

/// A program that writes a formula may leave its value out. That must not pass for an empty cell.
fn uncomputed(book: &mut Book, name: &str, cells: &mut Cells, watch: &Watch) -> Result<(), Error> {
    let (mut reader, mut count) = (book.worksheet_cells_reader(name).map_err(damaged)?, 0);
    while let Some(cell) = reader.next_cell_with_formula().map_err(damaged)? {
        count += 1;
        watch.poll_at(count)?;
        if let (DataRef::Empty, Some(formula)) = (&cell.value, &cell.formula) {
            cells.push(cell.pos, &Data::String(format!("={formula}")), false)?;
        }
    }
    Ok(())
}

/// A percent sign in quotes, or after a backslash, is only shown.
fn is_percent(style: &Style) -> bool {
    let code = style.number_format.as_ref().map_or("", |format| &format.format_code);
    code.replace("\\%", "").split('"').step_by(2).any(|part| part.contains('%'))
}
