//! The fast way through a DIMACS file. Nearly every line of a large one is a letter and a few short
//! integers. Those are read here straight from the buffer; at any other line this stops, and the
//! general reader takes over.
//!
//! The bytes of a line are sorted into digits and blanks all at once, one bit each. The bits then say
//! where every number lies, so no number waits for the one before it, and padding costs nothing.

use wide::u8x16;

/// A plain line's last number ends within this many bytes.
const LONGEST: usize = u64::BITS as usize;

/// The `COUNT` numbers of the line that starts `text` with `letter`, and what follows its end.
#[inline(always)]
pub fn line<const COUNT: usize>(text: &[u8], letter: u8) -> Option<([i64; COUNT], &[u8])> {
    let window: &[u8; LONGEST + 16] = text.first_chunk()?;
    let (mut digits, mut blanks) = (0, 0);
    for (part, &bytes) in window.as_chunks().0[..LONGEST / 16].iter().enumerate() {
        let bytes = u8x16::from(bytes);
        let value = bytes - u8x16::splat(b'0');
        let digit = value.min(u8x16::splat(9)).simd_eq(value);
        let blank = bytes.simd_eq(u8x16::splat(b' ')) | bytes.simd_eq(u8x16::splat(b'\t'));
        digits |= u64::from(digit.to_bitmask()) << (16 * part);
        blanks |= u64::from(blank.to_bitmask()) << (16 * part);
    }
    // The byte before each number's first digit, and the byte after its last.
    let (mut befores, mut afters) = (!digits & digits >> 1, !digits & digits << 1);
    let (mut values, mut signs, mut end) = ([0; COUNT], 0_u64, 0);
    for value in &mut values {
        if afters == 0 {
            return None;
        }
        let before = befores.trailing_zeros() as usize % LONGEST;
        end = afters.trailing_zeros() as usize;
        let negative = window[before] == b'-';
        let magnitude = number(&window[before + 1..], end.wrapping_sub(before + 1))?;
        *value = if negative { -magnitude } else { magnitude };
        signs |= u64::from(negative) << before;
        befores &= befores.wrapping_sub(1);
        afters &= afters - 1;
    }
    // A blank follows the letter and comes before each sign, and there is nothing else.
    let strays = !(digits | blanks | signs & blanks << 1) & ((1 << end) - 1);
    if (window[0] != letter) | (blanks & 2 == 0) | (strays != 1) {
        return None;
    }
    match &text[end + (blanks >> end).trailing_ones() as usize..] {
        [b'\n', rest @ ..] | [b'\r', b'\n', rest @ ..] => Some((values, rest)),
        _ => None,
    }
}

/// The value of the `count` digits that start `text`, if they are from 1 to 16.
#[inline(always)]
fn number(text: &[u8], count: usize) -> Option<i64> {
    match count {
        1..=8 => short_number(text, count),
        9..=16 => Some(
            short_number(text, count - 8)? * 100_000_000 + short_number(&text[count - 8..], 8)?,
        ),
        _ => None,
    }
}

#[inline(always)]
fn short_number(text: &[u8], count: usize) -> Option<i64> {
    // The first digit is the lowest byte, so the shift puts zeros in front. Neighbours are then joined
    // into numbers of two, four and eight digits.
    let word = u64::from_le_bytes(*text.first_chunk()?) << (64 - 8 * count) & 0x0f0f_0f0f_0f0f_0f0f;
    let word = (word.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let word = (word.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    Some((word.wrapping_mul(10_000 << 32 | 1) >> 32) as i64)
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
            let found = line(&text, b'a');
            assert_eq!(found, expected(&text), "{:?}", String::from_utf8_lossy(&text));
            taken += usize::from(found.is_some());
        }
        assert!(taken > 15_000, "{taken}");
    }
}
