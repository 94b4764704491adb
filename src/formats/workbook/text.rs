//! From the cells of a sheet to the text of a CSV.

use calamine::Data;

use super::archive::too_large;
use crate::model::Error;
use crate::model::limits::MAX_WORKBOOK_BYTES;
use crate::model::memory::{self, Growth};

/// The cells of a sheet that have anything.
#[derive(Default)]
pub struct Cells {
    /// Each with its row and its column, and where its field is in `fields`.
    places: Vec<([u32; 2], std::ops::Range<usize>)>,
    fields: String,
    growth: Growth,
}

impl Cells {
    pub fn push(&mut self, place: (u32, u32), value: &Data, is_percent: bool) -> Result<(), Error> {
        let field = match value {
            Data::Empty => return Ok(()),
            &Data::Float(number) if is_percent => numeral(100.0 * number) + "%",
            &Data::Int(number) if is_percent => numeral(100.0 * number as f64) + "%",
            &Data::Float(number) => numeral(number),
            Data::DateTime(moment) => {
                let (year, month, day, hour, minute, second, _) = moment.to_ymd_hms_milli();
                format!("{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}")
                    .replace("T00:00:00", "")
            }
            Data::String(text) if text.trim().is_empty() => return Ok(()),
            other => {
                format!("\"{}\"", other.to_string().replace('"', "\"\"").replace(['\r', '\n'], " "))
            }
        };
        self.places.push((place.into(), self.fields.len()..self.fields.len() + field.len()));
        self.fields.push_str(&field);
        if self.fields.len() > MAX_WORKBOOK_BYTES {
            return Err(too_large());
        }
        self.growth
            .to(self.fields.len() + size_of_val(&self.places[..]), || "reading a sheet".to_owned())
    }

    /// All rows that have anything are equally long. `room` is what the sheets may still take.
    pub fn into_text(mut self, room: &mut usize) -> Result<Vec<u8>, Error> {
        self.places.sort_by_key(|(place, _)| *place);
        self.places.dedup_by_key(|(place, _)| *place);
        let last = |axis: usize| self.places.iter().map(|(place, _)| place[axis] as usize).max();
        let Some((last_row, last_column)) = last(0).zip(last(1)) else { return Ok(Vec::new()) };
        let rows = self.places.chunk_by(|one, other| one.0[0] == other.0[0]);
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
            let number = row[0].0[0] as usize;
            text.resize(text.len() + number - lines, b'\n');
            let mut written = 0;
            for ([_, column], field) in row {
                text.resize(text.len() + *column as usize - written, b',');
                text.extend(self.fields[field.clone()].as_bytes());
                written = *column as usize;
            }
            text.resize(text.len() + commas - written, b',');
            lines = number;
        }
        Ok(text)
    }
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
