//! The fields of a DIMACS line. Errors here are causes; the caller adds the line.

use crate::model::{Decimal, Number};

/// The fields of a line, up to any comment.
#[derive(Clone)]
pub struct Fields<'a>(&'a [u8]);

impl<'a> Iterator for Fields<'a> {
    type Item = &'a [u8];

    #[inline]
    fn next(&mut self) -> Option<&'a [u8]> {
        let rest = self.0.trim_ascii_start();
        let length = rest.iter().position(|&byte| byte.is_ascii_whitespace() || byte == b'#');
        let (field, rest) = rest.split_at(length.unwrap_or(rest.len()));
        self.0 = rest;
        (!field.is_empty()).then_some(field)
    }
}

impl<'a> Fields<'a> {
    /// A line's kind in lower case, and its other fields; `None` for a comment or a blank line.
    /// `known` lists the kinds, for a message.
    #[inline]
    pub fn of(line: &'a [u8], known: &str) -> Result<Option<(u8, Fields<'a>)>, String> {
        let mut fields = Fields(line);
        match fields.next() {
            // 0x1a is the end-of-file mark of DOS.
            None | Some([b'c' | b'C', ..] | [0x1a]) => Ok(None),
            Some(&[kind]) => Ok(Some((kind.to_ascii_lowercase(), fields))),
            Some(other) => Err(unknown_line(other, known)),
        }
    }

    /// Exactly `N` fields. `form` shows what the line should look like.
    #[inline]
    pub fn exactly<const N: usize>(mut self, form: &str) -> Result<[&'a [u8]; N], String> {
        let all = self.clone();
        let fields: [&[u8]; N] = std::array::from_fn(|_| self.next().unwrap_or_default());
        // After the last field, `c` starts a comment as it does at the start of a line.
        if fields[N - 1].is_empty() || self.next().is_some_and(|extra| extra != b"c") {
            return Err(format!(
                "wrong number of fields: found {}, but `{form}` has {}",
                all.count() + 1,
                N + 1
            ));
        }
        Ok(fields)
    }
}

pub fn unknown_line(kind: &[u8], known: &str) -> String {
    format!("unknown line {}; a line starts with {known}, or `c` for a comment", quoted(kind))
}

/// The value of up to 18 digits, which cannot overflow.
#[inline]
fn digits(field: &[u8]) -> Option<i64> {
    let add =
        |value: i64, byte: &u8| byte.is_ascii_digit().then(|| 10 * value + i64::from(byte - b'0'));
    (1..=18).contains(&field.len()).then(|| field.iter().try_fold(0, add))?
}

/// A count or an id.
#[inline]
pub fn natural(field: &[u8], what: &str) -> Result<usize, String> {
    digits(field).and_then(|value| usize::try_from(value).ok()).ok_or_else(|| {
        let cause = if field.iter().all(u8::is_ascii_digit) {
            "is out of range"
        } else {
            "is not a whole number from 0 up"
        };
        format!("{what} {} {cause}", quoted(field))
    })
}

#[inline]
pub fn number(field: &[u8], what: &str, max_digits: usize) -> Result<Number, String> {
    let short = || Decimal::parse(field).map(Number::from_decimal);
    match digits(field).map(Number::from).or_else(short) {
        Some(number) => Ok(number),
        None => Number::parse(&String::from_utf8_lossy(field), max_digits)
            .map_err(|cause| format!("{what} {} {cause}", quoted(field))),
    }
}

pub fn is_infinity(field: &[u8]) -> bool {
    let word = field.strip_prefix(b"+").unwrap_or(field);
    ["inf", "infinity", "unlimited", "∞"]
        .iter()
        .any(|known| word.eq_ignore_ascii_case(known.as_bytes()))
}

/// A field for a message.
#[cold]
pub fn quoted(field: impl AsRef<[u8]>) -> String {
    let field = field.as_ref();
    format!("`{}`", printable(&String::from_utf8_lossy(&field[..field.len().min(200)]), 40))
}

/// Whether a terminal or a viewer would act on a character, or hide it, or XML forbids it.
pub fn is_unsafe(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}')
}

/// Text with such characters spelled out, and cut short after `length` characters.
pub fn printable(text: &str, length: usize) -> String {
    let mut shown = String::with_capacity(text.len().min(length));
    for (count, c) in text.chars().enumerate() {
        match c {
            _ if count == length => return shown + "…",
            _ if is_unsafe(c) => shown.extend(c.escape_default()),
            _ => shown.push(c),
        }
    }
    shown
}
