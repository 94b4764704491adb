//! Whether a formula's stored value was ever computed.
//!
//! A program that cannot compute stores nothing, or 0. There are two signs of such zeros: no spreadsheet saved the
//! file last, and no formula in it has any other value. Both together prove them. One alone leaves a doubt, since
//! LibreOffice opens and saves such a file without computing it. Some of those doubts the formula itself settles.

use calamine::Data;

/// So many characters of a formula are kept.
const KEPT: usize = 60;

/// The formulas of a sheet.
#[derive(Default)]
pub struct Formulas {
    /// Those that store nothing, each with its place.
    pub blank: Vec<([usize; 2], String)>,
    /// Those that store 0.
    pub zero: Vec<([usize; 2], String)>,
    /// Those that LibreOffice writes for a truth value, and stores as a number.
    pub truths: Vec<([usize; 2], bool)>,
    has_other_values: bool,
}

/// What a formula's 0 is worth.
#[derive(Clone, Copy, PartialEq)]
pub enum Zeros {
    Computed,
    Doubtful,
    NeverComputed,
}

impl Formulas {
    pub fn add(&mut self, place: [usize; 2], formula: &str, value: &Data) {
        let start = || formula.chars().take(KEPT).collect();
        match value {
            Data::Empty => self.blank.push((place, start())),
            _ if ["TRUE()", "FALSE()"].contains(&formula) => {
                self.truths.push((place, formula == "TRUE()"))
            }
            Data::Float(0.0) | Data::Int(0) => self.zero.push((place, start())),
            Data::DateTime(moment) if moment.as_f64() == 0.0 => self.zero.push((place, start())),
            _ => self.has_other_values = true,
        }
    }
}

impl Zeros {
    pub fn of(sheets: &[Formulas], is_from_a_spreadsheet: bool) -> Zeros {
        match (is_from_a_spreadsheet, sheets.iter().any(|formulas| formulas.has_other_values)) {
            (true, true) => Zeros::Computed,
            (false, false) => Zeros::NeverComputed,
            _ => Zeros::Doubtful,
        }
    }
}

/// Whether a formula only adds, multiplies and divides positive numbers, and cells of its sheet that `is_positive`.
pub fn cannot_be_zero(formula: &str, is_positive: impl Fn([usize; 2]) -> bool) -> bool {
    let is_positive = |term: &str| match term.starts_with(|c: char| c.is_ascii_digit()) {
        true => term.parse().is_ok_and(|number: f64| number > 0.0),
        false => place_of(&term.replace(['[', '.', ']', '$'], "")).is_some_and(&is_positive),
    };
    let terms = formula.split(['+', '*', '/']).map(|term| term.trim_matches(['(', ')', ' ']));
    formula.len() < KEPT && terms.into_iter().all(is_positive)
}

/// The row and the column of a cell such as `B2`, counted from 0.
pub fn place_of(cell: &str) -> Option<[usize; 2]> {
    let (letters, digits) = cell.split_at(cell.find(|c: char| !c.is_ascii_uppercase())?);
    let add = |column: usize, letter: u8| {
        column.checked_mul(26)?.checked_add(usize::from(letter - b'A') + 1)
    };
    let (row, column) = (digits.parse::<usize>().ok()?, letters.bytes().try_fold(0, add)?);
    Some([row.checked_sub(1)?, column.checked_sub(1)?])
}
