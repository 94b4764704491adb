//! The fast way through a DIMACS file. Nearly every line of a large one is a letter and a few short
//! integers. Those are read here straight from the buffer; at any other line this stops, and the
//! general reader takes over.
//!
//! The bytes of a line are sorted into digits and blanks all at once, one bit each. The bits then say
//! where every number lies, so no number waits for the one before it, and padding costs nothing.

use std::num::NonZeroU64;

use wide::bytemuck::cast;
use wide::{i16x8, u8x16, u16x8, u64x2};

use crate::model::Decimal;

/// A plain line's last number ends within this many bytes.
const LONGEST: usize = u64::BITS as usize;

/// A number is read backward from its end, two words at most, so this much must come before a line.
const BEFORE: usize = 16;

/// The `COUNT` numbers of the line at `start` that begins with `letter`, and the start of the next.
#[inline(always)]
pub fn line<const COUNT: usize>(
    text: &[u8],
    start: usize,
    letter: u8,
) -> Option<([i64; COUNT], usize)> {
    if cfg!(target_endian = "big") {
        return None;
    }
    let window: &[u8; BEFORE + LONGEST] = text.get(start.checked_sub(BEFORE)?..)?.first_chunk()?;
    let (mut digits, mut blanks) = (0, 0);
    for (part, &bytes) in window[BEFORE..].as_chunks::<16>().0.iter().enumerate() {
        let bytes = u8x16::from(bytes);
        let blank = bytes.simd_eq(u8x16::splat(b' ')) | bytes.simd_eq(u8x16::splat(b'\t'));
        digits |= u64::from(as_digits(bytes).1.to_bitmask()) << (16 * part);
        blanks |= u64::from(blank.to_bitmask()) << (16 * part);
    }
    // The byte after each number.
    let (mut ends, mut afters) = ([0; COUNT], !digits & digits << 1);
    for end in &mut ends {
        *end = NonZeroU64::new(afters)?.trailing_zeros() as usize;
        afters &= afters - 1;
    }
    let end = ends[COUNT - 1];
    let inside = (1 << end) - 1;
    let mut values = last_eight_digits(window, ends.map(|end| BEFORE + end));
    let others = !(digits | blanks) & inside;
    let ninths = [1, 2, 4, 1].into_iter().fold(digits, |run, more| run & run << more) & inside;
    if others != 1 || ninths != 0 {
        values = with_signs_and_more_digits(window, ends, values, [digits, blanks, others])?;
    }
    if (window[BEFORE] != letter) | (blanks & 2 == 0) {
        return None;
    }
    let end = start + end + (blanks >> end).trailing_ones() as usize;
    match text[end..] {
        [b'\n', ..] => Some((values, end + 1)),
        [b'\r', b'\n', ..] => Some((values, end + 2)),
        _ => None,
    }
}

/// The same for `COUNT` whole numbers and then a decimal, each after one space. That is how programs write floats.
#[inline(always)]
pub fn line_with_decimal<const COUNT: usize>(
    text: &[u8],
    start: usize,
    letter: u8,
) -> Option<([i64; COUNT], Decimal, usize)> {
    let (mut values, mut rest) = ([0; COUNT], text.get(start..)?.strip_prefix(&[letter, b' '])?);
    for value in &mut values {
        let length = rest.iter().take(BEFORE).take_while(|byte| byte.is_ascii_digit()).count();
        *value = rest[..length].iter().fold(0, |value, digit| 10 * value + i64::from(digit - b'0'));
        rest = rest[length..].strip_prefix(b" ").filter(|_| length > 0)?;
    }
    let (last, rest) = Decimal::parse_start(rest)?;
    let rest = rest.strip_prefix(b"\n").or_else(|| rest.strip_prefix(b"\r\n"))?;
    Some((values, last, text.len() - rest.len()))
}

/// Each byte's value as a digit, and whether it is one.
#[inline(always)]
fn as_digits(bytes: u8x16) -> (u8x16, u8x16) {
    let values = bytes - u8x16::splat(b'0');
    (values, values.min(u8x16::splat(9)).simd_eq(values))
}

/// The value of up to eight digits before each of `ends`, two at a time.
#[inline(always)]
fn last_eight_digits<const COUNT: usize>(text: &[u8], ends: [usize; COUNT]) -> [i64; COUNT] {
    let mut numbers = [0; COUNT];
    for first in (0..COUNT).step_by(2) {
        let places = [first, (first + 1).min(COUNT - 1)];
        let word = |place: usize| *text[..ends[place]].last_chunk().unwrap_or(&[0; 8]);
        let (values, is_digit) = as_digits(cast([word(places[0]), word(places[1])]));
        // A word's last digit is its highest byte. All that is below any other byte is cleared.
        let mut before: u64x2 = cast(!is_digit);
        for shift in [8, 16, 32] {
            before |= before >> shift;
        }
        // Neighbours are joined into numbers of two, four and eight digits.
        let ones: u16x8 = cast(values & !cast::<_, u8x16>(before));
        let twos: i16x8 = cast((ones * u16x8::splat(10 << 8 | 1)) >> 8);
        let fours = twos.dot(i16x8::from([100, 1, 100, 1, 100, 1, 100, 1])).to_array();
        numbers[places[1]] = i64::from(10_000 * fours[2] + fours[3]);
        numbers[places[0]] = i64::from(10_000 * fours[0] + fours[1]);
    }
    numbers
}

/// Completes numbers that have a minus sign or 9 to 16 digits. `None` if the line has anything else.
#[inline(always)]
fn with_signs_and_more_digits<const COUNT: usize>(
    window: &[u8],
    ends: [usize; COUNT],
    mut values: [i64; COUNT],
    [digits, blanks, mut others]: [u64; 3],
) -> Option<[i64; COUNT]> {
    for (value, end) in values.iter_mut().zip(ends) {
        let count = (digits << (LONGEST - end)).leading_ones() as usize;
        match count {
            ..=8 => {}
            9..=16 => *value += 100_000_000 * last_eight_digits(window, [BEFORE + end - 8])[0],
            _ => return None,
        }
        let before = end.checked_sub(count + 1)?;
        if window[BEFORE + before] == b'-' {
            *value = -*value;
            others ^= blanks << 1 & 1 << before;
        }
    }
    (others == 1).then_some(values)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// What `line` should find, by the standard library.
    fn expected(text: &[u8]) -> Option<([i64; 3], &[u8])> {
        let length = text.iter().position(|&byte| byte == b'\n')?;
        let whole = str::from_utf8(&text[..length]).ok()?;
        let whole = whole.strip_suffix('\r').unwrap_or(whole);
        let fields = whole.strip_prefix("a ").or(whole.strip_prefix("a\t"))?.split([' ', '\t']);
        let value = |field: &str| {
            let digits = field.strip_prefix('-').unwrap_or(field);
            let plain = digits.len() <= 16 && digits.bytes().all(|byte| byte.is_ascii_digit());
            field.parse().ok().filter(|_| plain)
        };
        let values: Vec<i64> =
            fields.filter(|field| !field.is_empty()).map(value).collect::<Option<_>>()?;
        let short = whole.len() <= LONGEST && whole.trim_end().len() < LONGEST;
        Some((values.try_into().ok().filter(|_| short)?, &text[length + 1..]))
    }

    #[test]
    fn lines_are_read_as_the_standard_library_reads_them() {
        let rng = &mut fastrand::Rng::with_seed(1);
        let mut taken = 0;
        for _ in 0..100_000 {
            let mut text = b"a".to_vec();
            for _ in 0..[3, 3, 3, 3, 2, 4][rng.usize(..6)] {
                text.extend((0..rng.usize(1..=9)).map(|_| b"  \t"[rng.usize(..3)]));
                text.extend(rng.bool().then_some(b'-'));
                text.extend((0..rng.usize(1..=18)).map(|_| rng.u8(b'0'..=b'9')));
            }
            text.extend(["\n", "\r\n", " \n", "\t  \r\n"][rng.usize(..4)].bytes());
            for _ in 0..rng.usize(..3) {
                let (place, any) = (rng.usize(..text.len()), rng.u8(..));
                text[place] = [any, b'-', b' ', b'0', b'\r', b'\n'][rng.usize(..6)];
            }
            text.extend(b"1 -2 3\n".repeat(12));
            let file = [&b"123456789012345\n"[..], &text].concat();
            let found = line(&file, BEFORE, b'a').map(|(values, next)| (values, &file[next..]));
            assert_eq!(found, expected(&text), "{:?}", String::from_utf8_lossy(&text));
            taken += usize::from(found.is_some());
        }
        assert!(taken > 15_000, "{taken}");
    }
}
