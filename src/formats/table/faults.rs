//! Cells that hold something other than was meant: an error, a formula with no value, a date, or a gap in the data.

/// What stands before a formula that was never computed, in place of its value.
pub const UNCOMPUTED: &str = "#UNCOMPUTED! ";

const NO_VALUE: &str = "is a formula with no value, since it was never computed; recalculate the file in a spreadsheet, and save it again";

/// What is wrong with a cell, whether it is to be a name or a number.
#[inline]
pub fn fault(cell: &str) -> Option<&'static str> {
    if !cell.starts_with(['#', 'E']) {
        None
    } else if cell.starts_with(UNCOMPUTED) {
        Some(NO_VALUE)
    } else {
        is_error(cell).then_some("is a spreadsheet's error; mend its formula, or type the value in")
    }
}

/// Such as `#N/A`, `#DIV/0!` or `Err:502`, in any language; or the `####` of a column that was too narrow.
fn is_error(cell: &str) -> bool {
    const UNMARKED: [&str; 9] =
        ["N/A", "NV", "N/D", "N/B", "NB", "I/T", "Н/Д", "N/V", "GETTING_DATA"];
    let Some(word) = cell.strip_prefix('#') else {
        return cell.strip_prefix("Err:").is_some_and(|code| code.parse::<u16>().is_ok());
    };
    let is_shouted = word.contains(char::is_uppercase) && !word.contains(char::is_lowercase);
    (is_shouted && word.ends_with(['!', '?']))
        || UNMARKED.iter().any(|known| word.eq_ignore_ascii_case(known))
        || (word.len() > 1 && word.bytes().all(|byte| byte == b'#'))
}

/// What a cell is, if it is plainly something other than a number.
pub fn instead_of_a_number(cell: &str) -> Option<&'static str> {
    let is_truth = ["true", "false"].iter().any(|word| cell.eq_ignore_ascii_case(word));
    if cell.starts_with('=') {
        Some(NO_VALUE)
    } else if is_truth {
        Some("is not a number, but a truth value; type the number in")
    } else if is_date_or_time(cell) {
        Some(
            "is not a number, but a date or a time; format the cell as a number, and type it again",
        )
    } else if is_negative_in_accounts(cell) {
        Some("is not a number; if it is negative, write it with a minus sign in front")
    } else {
        fault(cell)
    }
}

/// Such as `(10)` or `10-`.
fn is_negative_in_accounts(cell: &str) -> bool {
    let bracketed = cell.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    bracketed.or(cell.strip_suffix('-')).is_some_and(|amount| amount.ends_with(char::is_numeric))
}

fn is_date_or_time(cell: &str) -> bool {
    let is_made_of = |signs: &str| cell.chars().all(|c| c.is_ascii_digit() || signs.contains(c));
    let has_three_parts = |sign| cell.split(sign).filter(|part| !part.is_empty()).count() == 3;
    let is_calendar = cell.contains(':') || has_three_parts('-') || has_three_parts('/');
    (cell.starts_with(|c: char| c.is_ascii_digit()) && is_made_of("-/:.T ") && is_calendar)
        || (cell.starts_with("PT") && is_made_of("PTHMS."))
}

/// What a name may be, if it is likelier to be left over from a program than to be a place.
pub fn instead_of_a_name(name: &str) -> Option<&'static str> {
    const GAPS: [&str; 8] = ["na", "n/a", "nan", "<na>", "null", "none", "false", "-"];
    if name.starts_with('=') {
        Some("a formula with no value")
    } else {
        GAPS.iter().any(|gap| name.eq_ignore_ascii_case(gap)).then_some("a missing value")
    }
}
