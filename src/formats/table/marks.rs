//! What a sheet knows of its cells beyond their text. Rows and columns count from 0 here.

use std::ops::Range;

use super::originals::Originals;

/// A rectangle of cells.
#[derive(Clone, Debug)]
pub struct Area {
    pub rows: Range<usize>,
    pub columns: Range<usize>,
}

/// A CSV has none.
#[derive(Default)]
#[allow(dead_code)]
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
