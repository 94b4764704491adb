//! What a sheet knows of its cells beyond their text. Rows and columns count from 0 here.

use std::ops::Range;

use super::originals::Originals;
use super::remarks::{Remarks, Tally};

/// A rectangle of cells.
#[derive(Clone, Debug)]
pub struct Area {
    pub rows: Range<usize>,
    pub columns: Range<usize>,
}

/// A CSV has none.
#[derive(Default)]
pub struct Marks {
    /// Those that have anything, in order.
    pub hidden_rows: Vec<usize>,
    pub hidden_columns: Vec<usize>,
    /// In the order of their first rows.
    pub merges: Vec<Area>,
    /// The row and column of each formula whose 0 may never have been computed.
    pub doubtful_zeros: Vec<[usize; 2]>,
    /// Only if the cells are to be kept.
    pub originals: Originals,
}

/// What a spreadsheet calls a column.
pub fn letters(column: usize) -> String {
    let last = char::from(b'A' + (column % 26) as u8);
    (column / 26).checked_sub(1).map_or(last.to_string(), |rest| format!("{}{last}", letters(rest)))
}

/// What a spreadsheet calls a cell.
pub fn cell_name([row, column]: [usize; 2]) -> String {
    format!("{}{}", letters(column), row.saturating_add(1))
}

impl Area {
    /// Such as `B2:B3`.
    pub fn name(&self) -> String {
        let last = [self.rows.end, self.columns.end].map(|end| end.saturating_sub(1));
        format!("{}:{}", cell_name([self.rows.start, self.columns.start]), cell_name(last))
    }
}

impl Marks {
    /// Speaks of what the user cannot see, in the columns that are read.
    pub fn remark(&self, is_read: impl Fn(usize) -> bool, remarks: &mut Remarks) {
        let rows = Tally::of(&self.hidden_rows, |row| (row + 1).to_string());
        let columns =
            Tally::of(self.hidden_columns.iter().filter(|&&at| is_read(at)), |&at| letters(at));
        for hidden in [rows.named("row"), columns.named("column")].into_iter().flatten() {
            remarks.warnings.push(format!(
                "what is hidden or filtered out still counts: {hidden}; to leave something out, delete it"
            ));
            remarks.taken_in.push(format!("hidden {hidden}"));
        }
        let zeros = self.doubtful_zeros.iter().filter(|[_, column]| is_read(*column));
        if let Some(cells) = Tally::of(zeros, |&place| cell_name(place)).named("cell") {
            remarks.warnings.push(format!(
                "a formula that may never have been computed is read as the 0 that it stores: {cells}; to be sure, recalculate the whole workbook in a spreadsheet, and save it"
            ));
        }
    }
}
