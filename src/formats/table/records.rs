//! From lines to fields: quoting, stray spaces and code pages.

use std::borrow::Cow;

use csv_core::{ReadRecordResult, ReaderBuilder};
use unicode_normalization::UnicodeNormalization;

use crate::formats::input::Lines;
use crate::model::Error;
use crate::model::limits::MAX_LINE_BYTES;

/// Gives `take` the first line and the fields of each record that is left.
pub fn each_record(
    lines: &mut Lines,
    separator: u8,
    mut take: impl FnMut(usize, &[&[u8]]) -> Result<(), Error>,
) -> Result<(), Error> {
    let (mut splitter, mut unfinished) = (Splitter::new(separator), None);
    while let Some((number, text)) = lines.next()? {
        if unfinished.is_none() && text.is_empty() {
            continue;
        }
        let line = *unfinished.get_or_insert(number);
        if splitter.pending() > MAX_LINE_BYTES {
            break;
        }
        let Some(fields) = splitter.feed(text) else { continue };
        unfinished = None;
        take(line, &fields.collect::<Vec<_>>())?;
        if lines.is_data_frame {
            lines.number = line;
        }
    }
    let cause = "a quote opens here, and never closes".to_owned();
    unfinished.map_or(Ok(()), |line| Err(Error::Syntax { line, cause }))
}

/// Splits records into fields. A quoted field may run over several lines.
pub struct Splitter {
    reader: csv_core::Reader,
    bytes: Vec<u8>,
    ends: Vec<usize>,
    /// How much of each the unfinished record has filled.
    filled: (usize, usize),
}

impl Splitter {
    pub fn new(delimiter: u8) -> Splitter {
        Splitter {
            reader: ReaderBuilder::new().delimiter(delimiter).build(),
            bytes: vec![],
            ends: vec![],
            filled: (0, 0),
        }
    }

    /// The bytes of the record that is not finished yet.
    fn pending(&self) -> usize {
        self.filled.0
    }

    /// Takes a line. Returns the fields of the record that it ends, if it ends one.
    pub fn feed(&mut self, line: &[u8]) -> Option<impl Iterator<Item = &[u8]> + Clone> {
        self.bytes.resize(self.bytes.len().max(self.filled.0 + line.len() + 2), 0);
        self.ends.resize(self.ends.len().max(self.filled.1 + line.len() + 2), 0);
        let mut result = ReadRecordResult::InputEmpty;
        // An empty input would mean the end of the file.
        for part in [line, b"\n"].into_iter().filter(|part| !part.is_empty()) {
            let (bytes, ends);
            (result, _, bytes, ends) = self.reader.read_record(
                part,
                &mut self.bytes[self.filled.0..],
                &mut self.ends[self.filled.1..],
            );
            self.filled = (self.filled.0 + bytes, self.filled.1 + ends);
        }
        let count =
            (result == ReadRecordResult::Record).then(|| std::mem::take(&mut self.filled).1)?;
        let (bytes, ends) = (&self.bytes, &self.ends);
        Some((0..count).map(move |field| {
            &bytes[field.checked_sub(1).map_or(0, |before| ends[before])..ends[field]]
        }))
    }
}

/// Whether it is ASCII with nothing to trim.
fn is_bare(field: &[u8]) -> bool {
    let is_plain = |end: Option<&u8>| end.is_none_or(|&byte| byte > b'"');
    is_plain(field.first()) && is_plain(field.last()) && field.is_ascii()
}

/// A field as text, without stray spaces. What is not UTF-8 is taken to be Windows-1252.
pub fn decode(field: &[u8]) -> Cow<'_, str> {
    fn trimmed(text: &str) -> &str {
        let text = text.trim_matches(|c: char| {
            c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}')
        });
        // After a stray space, the splitter does not see quotes as such.
        text.strip_prefix('"')
            .and_then(|rest| rest.strip_suffix('"'))
            .filter(|inner| !inner.contains('"'))
            .map_or(text, str::trim)
    }
    let text = match std::str::from_utf8(field) {
        Ok(text) if is_bare(field) => return text.into(),
        Ok(text) if text.is_ascii() => return trimmed(text).into(),
        Ok(text) => text.into(),
        Err(_) => encoding_rs::WINDOWS_1252.decode_without_bom_handling(field).0,
    };
    // An accent as one character or two, and a space that does not break, look no different.
    trimmed(&text).nfc().map(|c| if matches!(c, '\u{a0}' | '\u{202f}') { ' ' } else { c }).collect()
}
