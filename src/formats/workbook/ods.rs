//! The sheets of an `.ods` file.
//!
//! calamine spells out repeated cells, and does not tell which are in percent. So a first pass measures the
//! sheets, and finds those cells.

use std::io::{BufReader, Cursor};
use std::ops::Range;

use calamine::{Data, Ods, Reader, SheetVisible};
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::archive::{damaged, too_large};
use super::sheet::Sheet;
use super::text::Cells;
use crate::model::limits::MAX_WORKBOOK_BYTES;
use crate::model::{Error, memory};
use crate::solver::Watch;

/// About what calamine keeps for a cell, beside its text.
const CELL_BYTES: u64 = 2 * (size_of::<Data>() + size_of::<String>()) as u64;

/// What the first pass learns of a sheet.
#[derive(Default)]
struct Survey {
    /// The rows and columns of the cells in percent, in order.
    in_percent: Vec<[Range<u64>; 2]>,
    /// The rows of the current element, and its next column.
    rows: Range<u64>,
    column: u64,
    /// Up to the last cell that has anything.
    extent: [u64; 2],
}

pub fn sheets(bytes: &[u8], watch: &Watch) -> Result<Vec<Sheet>, Error> {
    let surveys = surveys(bytes, watch)?;
    let (mut book, mut room) = (Ods::new(Cursor::new(bytes)).map_err(damaged)?, MAX_WORKBOOK_BYTES);
    let sheets = book.sheets_metadata().to_vec().into_iter().zip(surveys).map(|(sheet, survey)| {
        let (range, mut cells) =
            (book.worksheet_range(&sheet.name).map_err(damaged)?, Cells::default());
        let (top, left) = range.start().unwrap_or_default();
        for (count, (row, column, value)) in range.used_cells().enumerate() {
            watch.poll_at(count)?;
            let place = (top.saturating_add(row as u32), left.saturating_add(column as u32));
            cells.push(place, value, survey.is_percent([place.0, place.1].map(u64::from)))?;
        }
        let text = cells.into_text(&mut room)?;
        Ok(Sheet { name: sheet.name, is_hidden: sheet.visible != SheetVisible::Visible, text })
    });
    sheets.collect()
}

fn surveys(bytes: &[u8], watch: &Watch) -> Result<Vec<Survey>, Error> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let content = BufReader::new(archive.by_name("content.xml").map_err(damaged)?);
    let (mut reader, mut buffer) = (quick_xml::Reader::from_reader(content), Vec::new());
    // The text of all cells, each as often as it is repeated.
    let (mut surveys, mut text, mut copies) = (Vec::<Survey>::new(), 0_u64, 1_u64);
    for count in 0.. {
        watch.poll_at(count)?;
        buffer.clear();
        let before = reader.buffer_position();
        match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Eof => break,
            Event::Start(tag) | Event::Empty(tag) => {
                match (tag.name().as_ref(), surveys.last_mut()) {
                    ("table:table", _) => surveys.push(Survey::default()),
                    ("table:table-row", Some(survey)) => copies = survey.begin_row(&tag),
                    ("table:table-cell" | "table:covered-table-cell", Some(survey)) => {
                        copies = survey.add_cell(&tag)
                    }
                    ("text:s", _) => {
                        text = text.saturating_add(copies.saturating_mul(repeats(&tag, "text:c")))
                    }
                    _ => {}
                }
            }
            _ => {}
        }
        text = text.saturating_add(copies.saturating_mul(reader.buffer_position() - before));
    }
    let cells = surveys.iter().map(|survey| survey.extent[0].saturating_mul(survey.extent[1]));
    let size = cells.fold(0, u64::saturating_add).saturating_mul(CELL_BYTES).max(text);
    if size > MAX_WORKBOOK_BYTES as u64 {
        return Err(too_large());
    }
    memory::ensure(2 * size, || "reading the workbook".to_owned())?;
    Ok(surveys)
}

fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    Some(tag.try_get_attribute(name).ok()??.value.into_owned())
}

fn repeats(tag: &BytesStart, name: &str) -> u64 {
    attribute(tag, name).map_or(1, |count| count.parse().unwrap_or(u64::MAX))
}

impl Survey {
    /// Returns how many cells what follows stands for, as [`add_cell`](Self::add_cell) does.
    fn begin_row(&mut self, tag: &BytesStart) -> u64 {
        self.rows =
            self.rows.end..self.rows.end.saturating_add(repeats(tag, "table:number-rows-repeated"));
        self.column = 0;
        1
    }

    fn add_cell(&mut self, tag: &BytesStart) -> u64 {
        let columns =
            self.column..self.column.saturating_add(repeats(tag, "table:number-columns-repeated"));
        self.column = columns.end;
        let has_value = |key: &str| key.contains("value") || key == "table:formula";
        if !tag.attributes().with_checks(false).flatten().any(|found| has_value(found.key.as_ref()))
        {
            return 1;
        }
        self.extent = [self.rows.end, self.extent[1].max(columns.end)];
        if attribute(tag, "office:value-type").as_deref() == Some("percentage") {
            self.in_percent.push([self.rows.clone(), columns.clone()]);
        }
        (self.rows.end - self.rows.start).saturating_mul(columns.end - columns.start)
    }

    fn is_percent(&self, [row, column]: [u64; 2]) -> bool {
        let is_before = |[rows, columns]: &[Range<u64>; 2]| {
            rows.end <= row || (rows.start <= row && columns.end <= column)
        };
        let found = self.in_percent.get(self.in_percent.partition_point(is_before));
        found.is_some_and(|[rows, columns]| rows.contains(&row) && columns.contains(&column))
    }
}
