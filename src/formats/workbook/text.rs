//! From the cells of a sheet to the text of a CSV.

use std::ops::Range;
use std::sync::Arc;

use calamine::Data;

use super::archive::too_large;
use super::dates;
use super::formulas::{Formulas, Zeros, cannot_be_zero};
use super::sheet::Sheet;
use crate::formats::table::{Area, Marks, Original, UNCOMPUTED};
use crate::model::Error;
use crate::model::limits::MAX_WORKBOOK_BYTES;
use crate::model::memory::{self, Growth};

/// The format by which LibreOffice makes a truth value of a number.
pub const TRUTH: &str = r#""TRUE";"TRUE";"FALSE""#;

/// How a cell shows a number.
#[derive(Default)]
pub struct Look {
    /// As Excel writes it, and empty for the general one.
    pub format: Arc<str>,
    pub is_percent: bool,
}

/// What is hidden or merged in a sheet.
#[derive(Default)]
pub struct Shape {
    pub hidden_rows: Vec<Range<usize>>,
    pub hidden_columns: Vec<Range<usize>>,
    pub merges: Vec<Area>,
}

/// The cells of a sheet that have anything.
#[derive(Default)]
pub struct Cells {
    cells: Vec<Cell>,
    fields: String,
    keeps_originals: bool,
    /// With their formulas.
    doubtful_zeros: Vec<([usize; 2], String)>,
    growth: Growth,
}

struct Cell {
    /// Its row and its column.
    place: [usize; 2],
    /// Where it is among the fields.
    field: Range<usize>,
    original: Option<Original>,
}

impl Cells {
    /// A formula that was never computed must not pass for an empty cell, or for 0. So those come first, and stand
    /// in place of what their cells store.
    pub fn new(formulas: Formulas, zeros: Zeros, keeps_originals: bool) -> Result<Cells, Error> {
        let mut cells = Cells { keeps_originals, ..Cells::default() };
        let Formulas { blank: mut uncomputed, zero, truths, .. } = formulas;
        for (place, truth) in truths {
            cells.push(place, &Data::Bool(truth), &Look::default())?;
        }
        match zeros {
            Zeros::Computed => {}
            Zeros::Doubtful => cells.doubtful_zeros = zero,
            Zeros::NeverComputed => uncomputed.extend(zero),
        }
        cells.push_uncomputed(uncomputed)?;
        Ok(cells)
    }

    fn push_uncomputed(&mut self, formulas: Vec<([usize; 2], String)>) -> Result<(), Error> {
        for (place, formula) in formulas {
            self.push(place, &Data::String(format!("{UNCOMPUTED}={formula}")), &Look::default())?;
        }
        Ok(())
    }

    /// Puts the cells in order. Of several in one place, the first stays.
    fn sort(&mut self) {
        self.cells.sort_by_key(|cell| cell.place);
        self.cells.dedup_by_key(|cell| cell.place);
    }

    /// A 0 that its formula cannot give was never computed.
    fn expose_false_zeros(&mut self) -> Result<(), Error> {
        let is_positive = |place| {
            let Ok(at) = self.cells.binary_search_by_key(&place, |cell| cell.place) else {
                return false;
            };
            self.fields[self.cells[at].field.clone()].parse().is_ok_and(|number: f64| number > 0.0)
        };
        let zeros = std::mem::take(&mut self.doubtful_zeros).into_iter();
        let (exposed, doubtful): (Vec<_>, _) =
            zeros.partition(|(_, formula)| cannot_be_zero(formula, is_positive));
        self.doubtful_zeros = doubtful;
        let count = exposed.len();
        self.push_uncomputed(exposed)?;
        self.cells.rotate_right(count);
        self.sort();
        Ok(())
    }

    pub fn push(&mut self, place: [usize; 2], value: &Data, look: &Look) -> Result<(), Error> {
        let value = match *value {
            Data::Float(number) if &*look.format == TRUTH => &Data::Bool(number != 0.0),
            _ => value,
        };
        let Some(text) = field(value, look.is_percent) else { return Ok(()) };
        let field = self.fields.len()..self.fields.len() + text.len();
        let original = if self.keeps_originals { original(value, look) } else { None };
        self.cells.push(Cell { place, field, original });
        self.fields.push_str(&text);
        if self.fields.len() > MAX_WORKBOOK_BYTES {
            return Err(too_large());
        }
        let bytes = self.fields.len() + 2 * size_of_val(&self.cells[..]);
        self.growth.to(bytes, || "reading a sheet".to_owned())
    }

    /// `room` is what the sheets may still take.
    pub fn into_sheet(
        mut self,
        name: String,
        is_hidden: bool,
        mut shape: Shape,
        room: &mut usize,
    ) -> Result<Sheet, Error> {
        self.sort();
        self.expose_false_zeros()?;
        shape.merges.sort_by_key(|area| area.rows.start);
        let text = self.text(room)?;
        let mut marks = Marks {
            hidden_rows: self.filled_among(0, shape.hidden_rows),
            hidden_columns: self.filled_among(1, shape.hidden_columns),
            merges: shape.merges,
            doubtful_zeros: self.doubtful_zeros.iter().map(|(place, _)| *place).collect(),
            ..Marks::default()
        };
        for Cell { place, original, .. } in self.cells {
            original.into_iter().for_each(|original| marks.originals.push(place, original));
        }
        Ok(Sheet { name, is_hidden, text, marks })
    }

    /// Those of some rows, or on axis 1 of some columns, that have anything.
    fn filled_among(&self, axis: usize, mut runs: Vec<Range<usize>>) -> Vec<usize> {
        runs.sort_by_key(|run| run.start);
        let is_among = |at: &usize| {
            runs[..runs.partition_point(|run| run.start <= *at)]
                .last()
                .is_some_and(|run| run.contains(at))
        };
        let mut filled: Vec<usize> =
            self.cells.iter().map(|cell| cell.place[axis]).filter(is_among).collect();
        filled.sort_unstable();
        filled.dedup();
        filled
    }

    /// All rows that have anything are equally long.
    fn text(&self, room: &mut usize) -> Result<Vec<u8>, Error> {
        let last = |axis: usize| self.cells.iter().map(|cell| cell.place[axis]).max();
        let Some((last_row, last_column)) = last(0).zip(last(1)) else { return Ok(Vec::new()) };
        let rows = self.cells.chunk_by(|one, other| one.place[0] == other.place[0]);
        let commas = last_column.max(1);
        let size = rows
            .clone()
            .count()
            .saturating_mul(commas)
            .saturating_add(last_row + 1 + self.fields.len());
        *room = room.checked_sub(size).ok_or_else(too_large)?;
        memory::ensure(size as u64, || "reading a sheet".to_owned())?;

        let (mut text, mut lines) = (Vec::with_capacity(size), 0);
        for row in rows {
            let number = row[0].place[0];
            text.resize(text.len() + number - lines, b'\n');
            let mut written = 0;
            for Cell { place: [_, column], field, .. } in row {
                text.resize(text.len() + column - written, b',');
                text.extend(self.fields[field.clone()].as_bytes());
                written = *column;
            }
            text.resize(text.len() + commas - written, b',');
            lines = number;
        }
        Ok(text)
    }
}

/// A cell as a field of a CSV, unless it is blank.
fn field(value: &Data, is_percent: bool) -> Option<String> {
    Some(match value {
        Data::Empty => return None,
        &Data::Float(number) if is_percent => numeral(100.0 * number) + "%",
        &Data::Int(number) if is_percent => numeral(100.0 * number as f64) + "%",
        &Data::Float(number) => numeral(number),
        Data::DateTime(moment) => {
            let (year, month, day, hour, minute, second, _) = moment.to_ymd_hms_milli();
            format!("{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}")
                .replace("T00:00:00", "")
        }
        Data::String(text) if text.trim().is_empty() => return None,
        other => {
            format!("\"{}\"", other.to_string().replace('"', "\"\"").replace(['\r', '\n'], " "))
        }
    })
}

fn original(value: &Data, look: &Look) -> Option<Original> {
    let (value, usual_format) = match *value {
        Data::String(_) => return Some(Original::Text),
        Data::Float(number) => (number, ""),
        Data::Int(number) => (number as f64, ""),
        _ => dates::serial(value)?,
    };
    let format = match look.format.is_empty() && !usual_format.is_empty() {
        true => usual_format.into(),
        false => look.format.clone(),
    };
    value.is_finite().then_some(Original::Number { value, format })
}

/// Three decimals get a fourth, so that no decimal comma elsewhere can make thousands of them.
fn numeral(number: f64) -> String {
    let text = without_noise(number).to_string();
    if text.split_once('.').is_some_and(|(_, decimals)| decimals.len() == 3) {
        text + "0"
    } else {
        text
    }
}

/// A spreadsheet shows 15 digits. If the last few of those are zeros, what follows them is left over from its
/// arithmetic, as in 0.1 + 0.2.
pub fn without_noise(number: f64) -> f64 {
    let rounded = |decimals: usize| format!("{number:.decimals$e}").parse().unwrap_or(number);
    if number.fract() != 0.0 && rounded(14) == rounded(11) { rounded(14) } else { number }
}
