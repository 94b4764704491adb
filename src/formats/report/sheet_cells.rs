//! What a cell of a report becomes in a workbook: a number wherever it is one, and otherwise text that no spreadsheet
//! will take for a formula.

use std::collections::HashSet;

use rust_xlsxwriter::ExcelDateTime;

use super::cell::Cell;
use crate::formats::Answer;
use crate::formats::arc_table::Kept;
use crate::formats::fields::printable;
use crate::formats::table::{self, DecimalMark, Signed};
use crate::formats::workbook::text::without_noise;
use crate::model::Number;
use crate::model::limits::MAX_DIGITS;

pub enum Value {
    Empty,
    Text(String),
    /// With its format, which is empty for the general one.
    Float(f64, String),
}

/// A cell's value, and the number that it stands for, if it is one that should be given beside it.
pub struct Converted {
    pub value: Value,
    pub exact: Option<Number>,
}

pub struct Converter<'a> {
    mark: DecimalMark,
    names: HashSet<&'a str>,
    /// Whether the answer is in floats, so that what is worked out from it has no exact value to give.
    is_rounded: bool,
}

impl<'a> Converter<'a> {
    pub fn of(Answer { document, solution, .. }: &Answer<'a>) -> Converter<'a> {
        let names = document.table().into_iter().flat_map(|table| &table.names).map(String::as_str);
        let (mark, is_rounded) = (document.dialect().written, solution.tolerance.is_some());
        Converter { mark, names: names.collect(), is_rounded }
    }

    pub fn convert(&self, cell: &Cell) -> Converted {
        match cell {
            Cell::Empty => Value::Empty.into(),
            Cell::Text(text) => Value::text(text).into(),
            Cell::Name(text) => name(text).into(),
            Cell::Number(number) => nearest(number, String::new()),
            Cell::Near(number) => {
                let Converted { value, exact } = nearest(number, String::new());
                let is_told = |exact: &Number| !self.is_rounded && !exact.is_decimal();
                Converted { value, exact: exact.filter(is_told) }
            }
            &Cell::Given(kept, place) => self.given(kept, place),
        }
    }

    fn given(&self, kept: &Kept, [row, column]: [usize; 2]) -> Converted {
        let text = kept.cells.cell(row, column);
        if let Some(stored) = kept.stored(row, column) {
            return Value::Float(stored.value, stored.format.to_owned()).into();
        }
        let number = table::number(text, self.mark, None, MAX_DIGITS);
        let value = match number {
            _ if text.is_empty() => Value::Empty,
            Ok(number) if kept.numeric.contains(&column) => {
                return nearest(&number, self.format(text));
            }
            _ if kept.was_text(row, column) => Value::text(text),
            _ if self.names.contains(text) => name(text),
            Ok(number) if !is_code(text) => as_float(&number)
                .map_or(Value::text(text), |float| Value::Float(float, self.format(text))),
            _ => date(text).unwrap_or_else(|| Value::text(text)),
        };
        value.into()
    }

    /// One that shows a number about as it was typed.
    fn format(&self, text: &str) -> String {
        let Signed { numeral, currency, is_percent } = Signed::of(text);
        let mark = if self.mark == DecimalMark::Point { '.' } else { ',' };
        let decimals = numeral.rsplit_once(mark).map_or("", |(_, decimals)| decimals);
        let zeros = "0".repeat(decimals.len().min(15));
        match currency {
            _ if is_percent => format!("0.{zeros:0<2}%"),
            Some((_, sign)) => format!("#,##0.{zeros:0<2} \"{sign}\""),
            None if decimals.ends_with('0') && decimals.bytes().all(|c| c.is_ascii_digit()) => {
                format!("0.{zeros}")
            }
            None => String::new(),
        }
    }
}

impl Value {
    /// Characters enough for a number in a format of its own, which would show as `###` in fewer. Otherwise 0.
    pub fn formatted_width(&self) -> usize {
        match self {
            Value::Float(float, format) if !format.is_empty() => {
                let first_section = format.split(';').next().unwrap_or_default();
                let digits = float.abs().max(1.0).log10() as usize + 1;
                (first_section.chars().count().min(24) + digits + digits / 3).min(48)
            }
            _ => 0,
        }
    }

    fn text(text: &str) -> Value {
        Value::Text(printable(text, usize::MAX))
    }
}

impl From<Value> for Converted {
    fn from(value: Value) -> Converted {
        Converted { value, exact: None }
    }
}

/// A number beyond the range of floats is text.
fn nearest(number: &Number, format: String) -> Converted {
    match number.to_f64() {
        float if as_float(number).is_some() => Value::Float(float, format).into(),
        float if float.is_normal() => {
            Converted { value: Value::Float(float, format), exact: Some(number.clone()) }
        }
        _ => Value::Text(number.to_string()).into(),
    }
}

/// `None` unless it would be read back as it is, which a fraction or a long integer would not.
fn as_float(number: &Number) -> Option<f64> {
    let float = number.to_f64();
    let is_short = number.to_i64().is_some()
        || Number::try_from(without_noise(float)).is_ok_and(|read| read == *number);
    (float.abs() < 1e15 && is_short).then_some(float)
}

/// A name is a number or a date only if it would be read back as the same name, which 007 or 1.10 would not.
fn name(text: &str) -> Value {
    let whole = text.parse::<i64>().ok().filter(|whole| whole.to_string() == text);
    match whole.and_then(|whole| as_float(&whole.into())) {
        Some(float) => Value::Float(float, String::new()),
        None => date(text).unwrap_or_else(|| Value::text(text)),
    }
}

/// Whether it only looks like a number, as 007, +4912, 3/4, 1E5 or 555 123 does.
fn is_code(text: &str) -> bool {
    let has_leading_zero = matches!(text.as_bytes(), [b'0', b'0'..=b'9', ..]);
    has_leading_zero || Signed::of(text).numeral.contains(['+', '/', 'e', 'E', ' '])
}

/// Only the order of year, month and day leaves no doubt. Before March 1900, spreadsheets count days differently.
fn date(text: &str) -> Option<Value> {
    let shape: String = text.chars().map(|c| if c.is_ascii_digit() { '0' } else { c }).collect();
    let format = match shape.as_str() {
        "0000-00-00" => "yyyy-mm-dd",
        "0000-00-00T00:00:00" if !text.ends_with("T00:00:00") => "yyyy-mm-dd hh:mm:ss",
        _ => return None,
    };
    let moment = ExcelDateTime::parse_from_str(text).ok().filter(|_| text >= "1900-03")?;
    Some(Value::Float(moment.to_excel(), format.to_owned()))
}
