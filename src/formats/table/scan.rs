//! The rows below a header. Each is taken, set aside with a warning, or refused.

use std::borrow::Cow;

use super::grid::Grid;
use super::header::Header;
use super::marks::{Marks, letters};
use super::merges::Merges;
use super::notes;
use super::numbers::is_number;
use super::records::{decode, each_record};
use super::remarks::{Recurring, Remarks, Tally};
use super::titles::is_total;
use crate::formats::fields::quoted;
use crate::formats::input::Lines;
use crate::model::Error;
use crate::model::memory::Growth;

/// The columns to take from each row.
pub struct Wanted {
    /// Their places in the file.
    pub places: Vec<usize>,
    /// So many of those hold names, and the rest hold numbers.
    pub named: usize,
    /// Whether the names are the ends of an arc.
    pub are_of_arcs: bool,
    /// Whether all columns are kept besides.
    pub keeps_cells: bool,
}

pub struct Scan<'a> {
    header: &'a Header,
    wanted: Wanted,
    /// Whether the first column has only the labels of a data frame.
    skips_labels: bool,
    pub cells: Grid,
    pub kept: Option<Grid>,
    merges: Merges<'a>,
    untitled: Vec<Untitled>,
    /// Of the last row that was taken, or else of the header.
    last_line: usize,
    /// Whether a cell of that row says that it has totals.
    ends_in_total: bool,
    /// Whether that row lacks a wanted field, which is not held against a row of totals.
    ends_short: bool,
    notes: Recurring,
    short: Recurring,
    not_utf8: Recurring,
    /// With empty fields beyond the header's. That is odd only beside a line that has none.
    long: Recurring,
    any_not_long: bool,
}

/// A column with no title.
struct Untitled {
    place: usize,
    /// The line and the text of its first cell that has anything.
    first: Option<(usize, String)>,
    /// What its rows so far count up from, as the first column of a data frame does.
    counts_from: Option<usize>,
}

impl<'a> Scan<'a> {
    pub fn of(
        lines: &mut Lines,
        header: &'a Header,
        wanted: Wanted,
        marks: &'a Marks,
        remarks: &mut Remarks,
    ) -> Result<Scan<'a>, Error> {
        let untitled = (0..header.titles.len()).filter(|&place| header.titles[place].is_empty());
        let mut scan = Scan {
            header,
            skips_labels: lines.is_data_frame && header.titles[0].is_empty(),
            cells: Grid::default(),
            kept: wanted.keeps_cells.then(Grid::default),
            wanted,
            merges: Merges::new(&marks.merges),
            untitled: untitled
                .map(|place| Untitled { place, first: None, counts_from: None })
                .collect(),
            last_line: header.line,
            ends_in_total: false,
            ends_short: false,
            notes: Recurring::default(),
            short: Recurring::default(),
            not_utf8: Recurring::default(),
            long: Recurring::default(),
            any_not_long: false,
        };
        let mut growth = Growth::default();
        each_record(lines, header.separator, |line, fields| {
            scan.add(line, fields)?;
            let bytes = scan.cells.bytes() + scan.kept.as_ref().map_or(0, Grid::bytes);
            growth.to(bytes, || format!("reading on from line {line}"))
        })?;
        scan.drop_totals(remarks);
        scan.remark(remarks);
        marks.remark(|place| scan.wanted.places.contains(&place), remarks);
        Ok(scan)
    }

    fn add(&mut self, line: usize, fields: &[&[u8]]) -> Result<(), Error> {
        let mut cells: Vec<Cow<str>> = fields.iter().map(|field| decode(field)).collect();
        if self.skips_labels {
            cells[0] = "".into();
        }
        if cells.iter().all(|cell| cell.is_empty()) {
            return Ok(());
        }
        self.merges.fill(line, &mut cells, |place| self.wanted.places.contains(&place));
        let width = cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
        let follows_gap = line > self.last_line + 1;
        self.ensure_same_table(line, &cells[..width], follows_gap)?;
        if self.is_note(&cells, follows_gap) {
            notes::note_aside(&mut self.notes, line, || {
                notes::shown(cells.iter().map(AsRef::as_ref))
            });
            return Ok(());
        }
        self.note_oddities(line, fields, &cells);
        let wanted = self.wanted.places.iter();
        self.cells.push(line, wanted.map(|&place| cells.get(place).map_or("", AsRef::as_ref)));
        if let Some(kept) = &mut self.kept {
            kept.push(line, cells[..width].iter().map(AsRef::as_ref));
        }
        self.last_line = line;
        Ok(())
    }

    fn ensure_same_table(
        &self,
        line: usize,
        cells: &[Cow<str>],
        follows_gap: bool,
    ) -> Result<(), Error> {
        let Header { titles, separator, .. } = self.header;
        let repeats_title = |&at: &usize| cells.get(at).is_some_and(|it| *it == titles[at].written);
        let cause = if self.wanted.places.iter().all(repeats_title)
            || (follows_gap && notes::is_header(cells))
        {
            "a second table starts here; give it a sheet or a file of its own, which can be read with this one".to_owned()
        } else if cells.len() > titles.len() {
            format!(
                "it has {} fields, and the header has {}; a title is missing, or a name or number with `{}` in it needs quotes",
                cells.len(),
                titles.len(),
                separator.escape_ascii()
            )
        } else {
            return Ok(());
        };
        Err(Error::Syntax { line, cause })
    }

    /// A row that was merely left unfinished is no note, and is refused later.
    fn is_note(&self, cells: &[Cow<str>], follows_gap: bool) -> bool {
        let is_blank = |&place: &usize| cells.get(place).is_none_or(|cell| cell.is_empty());
        let (names, numbers) = self.wanted.places.split_at(self.wanted.named);
        // Such as a row of units, or one of a table at the side.
        let has_number = |&place: &usize| cells.get(place).is_some_and(|cell| is_number(cell));
        if names.iter().all(is_blank) && !numbers.iter().any(has_number) {
            return true;
        }
        let mut filled = cells.iter().filter(|cell| !cell.is_empty());
        match (self.wanted.are_of_arcs, filled.next(), filled.next()) {
            (true, Some(only), None) => follows_gap || notes::is_note(only),
            (true, Some(first), _) => {
                follows_gap && notes::is_label(first) && numbers.iter().all(is_blank)
            }
            _ => false,
        }
    }

    fn note_oddities(&mut self, line: usize, fields: &[&[u8]], cells: &[Cow<str>]) {
        self.note_short();
        let titles = self.header.titles.len();
        if cells.len() > titles {
            self.long.note(line, || {
                "it has more fields than the header; a name or number with `,` in it needs quotes"
                    .to_owned()
            });
        } else {
            self.any_not_long = true;
        }
        let has_gap = cells.len() < titles || cells.iter().any(|cell| cell.is_empty());
        self.ends_in_total = has_gap && cells.iter().any(|cell| is_total(cell));
        for &place in &self.wanted.places {
            match cells.get(place) {
                None => self.ends_short = true,
                Some(Cow::Owned(_)) if str::from_utf8(fields[place]).is_err() => self
                    .not_utf8
                    .note(line, || "it is not UTF-8, and is read as Windows-1252; if names look wrong, save the file as UTF-8".to_owned()),
                _ => {}
            }
        }
        for column in self.untitled.iter_mut().take_while(|column| column.place < cells.len()) {
            column.add(line, self.cells.len(), &cells[column.place]);
        }
    }

    /// Of the last row that was taken.
    fn note_short(&mut self) {
        if std::mem::take(&mut self.ends_short) {
            self.short.note(self.last_line, || {
                "it has fewer fields than the header; the missing ones are read as empty, so check that none is left out in the middle".to_owned()
            });
        }
    }

    /// In a table of arcs, a row with no `to` is no arc.
    fn drop_totals(&mut self, remarks: &mut Remarks) {
        if self.ends_in_total
            && self.wanted.are_of_arcs
            && self.cells.cell(self.cells.len() - 1, 1).is_empty()
        {
            remarks.warn(
                self.last_line,
                "the row of totals is passed over; if it is an arc, fill in its `to`",
            );
            remarks.left_out.push(format!("row {} (totals)", self.last_line));
            self.kept.iter_mut().chain([&mut self.cells]).for_each(Grid::pop);
        } else {
            self.note_short();
        }
    }

    fn remark(&self, remarks: &mut Remarks) {
        remarks.leave_out(&self.notes, "notes");
        let is_long_odd = self.any_not_long && self.header.separator == b',';
        let long = self.long.warning().filter(|_| is_long_odd);
        remarks
            .warnings
            .extend([self.short.warning(), long, self.not_utf8.warning()].into_iter().flatten());
        self.merges.remark(remarks);
        self.remark_on_untitled(remarks);
    }

    fn remark_on_untitled(&self, remarks: &mut Remarks) {
        let filled = || self.untitled.iter().filter(|column| column.first.is_some());
        let all = Tally::of(filled(), |column| letters(column.place));
        remarks.left_out.extend(all.named("column").map(|columns| format!("{columns} (no title)")));
        let mut doubtful = filled().filter(|column| column.counts_from.is_none());
        let Some(Untitled { place, first: Some((line, text)), .. }) = doubtful.next() else {
            return;
        };
        let others = Tally::of(doubtful, |column| letters(column.place)).named("column");
        remarks.warn(*line, format!(
            "field {} is ignored, since its column {} has no title; to have {} and what is below it read, give it one{}",
            place + 1,
            letters(*place),
            quoted(text),
            others.map(|columns| format!(" (likewise {columns})")).unwrap_or_default()
        ));
    }
}

impl Untitled {
    fn add(&mut self, line: usize, row: usize, cell: &str) {
        if self.place == 0 {
            let start = cell.parse::<usize>().ok().and_then(|count| count.checked_sub(row));
            let goes_on =
                |&start: &usize| start <= 1 && (row == 0 || self.counts_from == Some(start));
            self.counts_from = start.filter(goes_on);
        }
        if self.first.is_none() && !cell.is_empty() {
            self.first = Some((line, cell.to_owned()));
        }
    }
}
