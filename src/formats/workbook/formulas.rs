//! Whether a formula's stored value was ever computed.
//!
//! A program that cannot compute stores nothing, or 0. There are two signs of such zeros: no spreadsheet saved the
//! file last, and no formula in it has any other value. Both together prove them. One alone leaves a doubt, since
//! LibreOffice opens and saves such a file without computing it.

use calamine::Data;

/// The formulas of a sheet.
#[derive(Default)]
pub struct Formulas {
    /// Those that store nothing, each with its place.
    pub blank: Vec<([usize; 2], String)>,
    /// Those that store 0.
    pub zero: Vec<([usize; 2], String)>,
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
        let start = || formula.chars().take(60).collect();
        match value {
            Data::Empty => self.blank.push((place, start())),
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
