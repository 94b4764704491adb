//! The fast way through a DIMACS file. Nearly every line of a large one is `a` and five short integers.
//! Those are read here straight from the buffer, eight bytes at a time; at any other line this stops,
//! and the general reader takes over.

/// The five numbers of the line that starts `text`, and what follows its end.
#[inline(always)]
pub fn line(text: &[u8]) -> Option<([i64; 5], &[u8])> {
    let mut rest = text.strip_prefix(b"a")?;
    let mut values = [0; 5];
    for value in &mut values {
        rest = rest.strip_prefix(b" ")?;
        while let [b' ', later @ ..] = rest {
            rest = later;
        }
        (*value, rest) = match rest {
            [b'-', later @ ..] => digits(later).map(|(magnitude, rest)| (-magnitude, rest))?,
            _ => digits(rest)?,
        };
    }
    Some((values, rest.strip_prefix(b"\n").or_else(|| rest.strip_prefix(b"\r\n"))?))
}

/// One to eight digits. A ninth is left, and no line goes on like that.
#[inline(always)]
fn digits(text: &[u8]) -> Option<(i64, &[u8])> {
    const EACH: u64 = 0x0101_0101_0101_0101;
    let word = u64::from_le_bytes(*text.first_chunk()?) ^ (EACH * u64::from(b'0'));
    // A byte is now below 10 just if it was a digit. Carries only reach bytes after one that was not.
    let others = (word | word.wrapping_add(EACH * 0x76)) & (EACH * 0x80);
    let count = others.trailing_zeros() / 8;
    // The first digit is the lowest byte, so the shift puts zeros in front. Neighbours are then joined
    // into numbers of two, four and eight digits.
    let word = word.checked_shl(64 - 8 * count)?;
    let word = (word.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let word = (word.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    Some(((word.wrapping_mul(10_000 << 32 | 1) >> 32) as i64, &text[count as usize..]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn digits_are_read_as_the_standard_library_reads_them() {
        let rng = &mut fastrand::Rng::with_seed(1);
        for _ in 0..50_000 {
            let text: Vec<u8> = (0..10)
                .map(|_| if rng.u8(..5) == 0 { rng.u8(..) } else { rng.u8(b'0'..=b'9') })
                .collect();
            let count = text.iter().take(8).take_while(|byte| byte.is_ascii_digit()).count();
            let expected = String::from_utf8_lossy(&text[..count])
                .parse()
                .ok()
                .map(|value| (value, &text[count..]));
            assert_eq!(digits(&text), expected, "{text:?}");
        }
    }

    #[test]
    fn only_whole_plain_lines_are_taken() {
        assert_eq!(
            line(b"a 1  22 0 12345678 -5\r\nc the rest"),
            Some(([1, 22, 0, 12345678, -5], &b"c the rest"[..]))
        );
        for other in [
            "a 1 2 0 123456789 5",
            "a 1 2 0 4",
            "a 1 2 0 4 5 6",
            "a 1 2 0 4 5.0",
            "a 1 2 0 4 - 5",
            "a 1 2 0 4-5",
            "a1 2 0 4 5",
        ] {
            assert_eq!(line(format!("{other}\nc the rest").as_bytes()), None, "{other}");
        }
    }
}
