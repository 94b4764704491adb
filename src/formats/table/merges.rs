//! Gives the value of a merged cell to each cell that it covers.

use std::borrow::Cow;

use super::marks::Area;
use super::numbers::is_number;
use super::remarks::{Recurring, Remarks, Tally};
use crate::formats::fields::quoted;

/// It sees the rows in order. A merged cell that starts in a row that it does not see, such as a title, stays as it is.
pub struct Merges<'a> {
    waiting: &'a [Area],
    begun: Vec<Merged<'a>>,
    /// Per column: the last of those that has covered it.
    covers: Vec<Option<usize>>,
    doubt: Recurring,
    filled: Tally,
}

struct Merged<'a> {
    area: &'a Area,
    value: String,
    is_noted: bool,
}

impl<'a> Merges<'a> {
    pub fn new(waiting: &'a [Area]) -> Merges<'a> {
        let (begun, covers, doubt, filled) = Default::default();
        Merges { waiting, begun, covers, doubt, filled }
    }

    #[inline]
    pub fn fill(&mut self, line: usize, cells: &mut [Cow<str>], is_read: impl Fn(usize) -> bool) {
        let row = line - 1;
        while let Some((area, rest)) =
            self.waiting.split_first().filter(|(area, _)| area.rows.start <= row)
        {
            self.waiting = rest;
            if area.rows.start == row {
                self.begin(area, cells);
            }
        }
        for (column, (cell, cover)) in cells.iter_mut().zip(&self.covers).enumerate() {
            let Some(Merged { area, value, is_noted }) = cover.map(|at| &mut self.begun[at]) else {
                continue;
            };
            if !area.rows.contains(&row) || (row, column) == (area.rows.start, area.columns.start) {
                continue;
            }
            *cell = value.clone().into();
            if is_read(column) && !std::mem::replace(is_noted, true) {
                self.filled.add(|| area.name());
                self.doubt.note(area.rows.start + 1, || format!(
                    "the cells {} are merged, so {} is read for each of them, in full; if they share it or it is for one alone, unmerge them and fill in each",
                    area.name(),
                    quoted(&value)
                ));
            }
        }
    }

    /// Words that are merged sideways are a heading or a note, and so is anything that is alone in its row.
    fn begin(&mut self, area: &'a Area, cells: &[Cow<str>]) {
        let first = area.columns.start;
        let Some(value) = cells.get(first).filter(|value| !value.is_empty()) else { return };
        let spreads =
            is_number(value) && cells.iter().filter(|cell| !cell.is_empty()).nth(1).is_some();
        let end = if spreads { area.columns.end.clamp(first, cells.len()) } else { first + 1 };
        self.covers.resize(self.covers.len().max(end), None);
        self.covers[first..end].fill(Some(self.begun.len()));
        self.begun.push(Merged { area, value: value.to_string(), is_noted: false });
    }

    pub fn remark(&self, remarks: &mut Remarks) {
        remarks.warnings.extend(self.doubt.warning());
        remarks
            .taken_in
            .extend(self.filled.list().map(|areas| format!("the merged cells {areas}")));
    }
}
