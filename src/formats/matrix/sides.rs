//! The rows and the columns of a matrix: which are nodes, and which are spacers, notes or totals.

use std::collections::HashSet;

use super::frame::Frame;
use crate::formats::fields::quoted;
use crate::formats::table::{
    Grid, Recurring, Remarks, Tally, Title, fault, instead_of_a_name, is_number, letters, notes,
};
use crate::model::Error;

/// The words of a title such as `Total shipped`. It must have one of the first three.
const TOTALS: &[&str] = &[
    "total",
    "totals",
    "sum",
    "grand",
    "row",
    "column",
    "shipped",
    "sent",
    "received",
    "delivered",
    "assigned",
    "used",
    "cost",
    "in",
    "out",
    "supply",
    "demand",
];

#[derive(Clone, Copy, PartialEq)]
pub enum Axis {
    Row,
    Column,
}

/// A row or a column.
#[derive(Clone, Copy)]
pub struct Strip<'a> {
    pub axis: Axis,
    /// In the grid.
    pub place: usize,
    /// Where its name is.
    pub line: usize,
    pub name: Option<&'a str>,
    /// Among those of its side, from 1.
    number: usize,
    /// Whether an empty one comes before it.
    pub is_apart: bool,
}

/// The rows or the columns.
pub struct Side<'a> {
    pub axis: Axis,
    pub strips: Vec<Strip<'a>>,
}

impl Axis {
    pub fn word(self) -> &'static str {
        if self == Axis::Row { "row" } else { "column" }
    }
}

impl Strip<'_> {
    /// That of its node.
    pub fn node_name(&self) -> String {
        self.name.map_or_else(|| format!("{} {}", self.axis.word(), self.number), str::to_owned)
    }

    /// For a message.
    pub fn shown(&self) -> String {
        match self.name.filter(|name| !name.is_empty()) {
            Some(name) => format!("the {} {}", self.axis.word(), quoted(name)),
            None if self.axis == Axis::Row => format!("row {}", self.line),
            None => format!("column {}", letters(self.place)),
        }
    }

    pub fn title(&self) -> Title {
        Title::new(self.name.unwrap_or_default())
    }

    pub fn has_totals(&self) -> bool {
        let title = self.title();
        title.is_all_of(TOTALS) && title.has_word_in_name(&TOTALS[..3])
    }

    /// The row and the column where it crosses one of the other side.
    pub fn crossing(&self, other: &Strip) -> [usize; 2] {
        if self.axis == Axis::Row { [self.place, other.place] } else { [other.place, self.place] }
    }

    pub fn cell<'g>(&self, other: &Strip, grid: &'g Grid) -> &'g str {
        let [row, column] = self.crossing(other);
        grid.cell(row, column)
    }

    pub fn refuse(&self, cause: String) -> Error {
        Error::Syntax { line: self.line, cause }
    }
}

impl<'a> Side<'a> {
    /// Among named rows, one with no name and no number has notes.
    pub fn rows(grid: &'a Grid, frame: &Frame, remarks: &mut Remarks) -> Side<'a> {
        let follows_gap =
            |row: usize| row > frame.rows.start && grid.line(row) > grid.line(row - 1) + 1;
        let is_double_spaced = frame.rows.len() > 2 && frame.rows.clone().skip(1).all(follows_gap);
        let strip = |(number, place)| Strip {
            axis: Axis::Row,
            place,
            line: grid.line(place),
            name: frame.row_name(grid, place),
            number,
            is_apart: follows_gap(place) && !is_double_spaced,
        };
        let (mut strips, mut asides) = (Vec::new(), Recurring::default());
        for strip in (1..).zip(frame.rows.clone()).map(strip) {
            match strip.name == Some("") && !grid.cells(strip.place).any(is_number) {
                true => notes::note_aside(&mut asides, strip.line, || {
                    notes::shown(grid.cells(strip.place))
                }),
                false => strips.push(strip),
            }
        }
        remarks.leave_out(&asides, "notes");
        Side { axis: Axis::Row, strips }
    }

    /// Under a header, a column with no name and no number is a spacer, or has notes, or has been `blanked`.
    pub fn columns(
        grid: &'a Grid,
        frame: &Frame,
        blanked: &[usize],
        remarks: &mut Remarks,
    ) -> Side<'a> {
        let is_unnamed = |place| frame.column_name(grid, place) == Some("");
        let (mut has_number, mut asides) = (vec![false; frame.columns.end], Recurring::default());
        let unnamed: Vec<usize> =
            frame.columns.clone().filter(|&place| is_unnamed(place)).collect();
        for row in frame.rows.clone().filter(|&row| frame.row_name(grid, row) != Some("")) {
            for &place in unnamed.iter().take_while(|&&place| place < grid.width(row)) {
                let cell = grid.cell(row, place);
                if !cell.is_empty() {
                    has_number[place] |= is_number(cell);
                    asides.note(grid.line(row), || format!(
                        "{} is taken for a note, and is not read, since its column {} has no name; if it is more, give it one",
                        quoted(cell),
                        letters(place)
                    ));
                }
            }
        }
        remarks.leave_out(&asides, "notes at the side");

        let (mut strips, mut is_apart) = (Vec::new(), false);
        for (number, place) in (1..).zip(frame.columns.clone()) {
            let is_spacer = is_unnamed(place) && !has_number[place];
            if !is_spacer {
                let (line, name) = (frame.line(grid), frame.column_name(grid, place));
                let is_apart = is_apart && !strips.is_empty();
                strips.push(Strip { axis: Axis::Column, place, line, name, number, is_apart });
            }
            is_apart = is_spacer && (is_apart || blanked.binary_search(&place).is_err());
        }
        Side { axis: Axis::Column, strips }
    }

    /// The places among the strips of the first and the last that have no totals.
    pub fn ends(&self) -> Option<[usize; 2]> {
        let is_node = |strip: &Strip| !strip.has_totals();
        Some([self.strips.iter().position(is_node)?, self.strips.iter().rposition(is_node)?])
    }

    /// Takes a margin away. The gap before it is accounted for, and so is that after it, if it comes first.
    pub fn remove(&mut self, at: usize) -> Strip<'a> {
        let is_first = self.strips[..at].iter().all(Strip::has_totals);
        let removed = self.strips.remove(at);
        if let Some(next) = self.strips.get_mut(at).filter(|_| is_first) {
            next.is_apart = false;
        }
        removed
    }

    /// Takes the totals away that come last, or first, if the `margin` does.
    pub fn drop_totals(&mut self, margin: Option<&Strip>, remarks: &mut Remarks) {
        let Some([first, last]) = self.ends() else { return };
        let leads = margin.is_some_and(|margin| margin.place < self.strips[first].place);
        let mut totals = self.strips.split_off(last + 1);
        if leads {
            totals.extend(self.strips.drain(..first));
            self.strips[0].is_apart = false;
        }
        let Some(line) = totals.first().map(|strip| strip.line) else { return };
        let (what, shown) =
            (self.axis.word(), Tally::of(&totals, Strip::shown).list().unwrap_or_default());
        let role = if self.axis == Axis::Row { "demand" } else { "supply" };
        let remedy = match margin {
            Some(_) => "if it is a node, give it another name".to_owned(),
            None => format!("if it has amounts to meet, call it `{role}`"),
        };
        remarks.warn(line, format!("the {what} of totals is passed over: {shown}; {remedy}"));
        remarks.left_out.push(format!("{shown} (totals)"));
    }

    /// Those of the nodes, once all else has been taken away.
    pub fn names(&self, remarks: &mut Remarks) -> Result<Vec<String>, Error> {
        const SECOND_BLOCK: &str =
            "if a second block starts here, move it to another sheet or file";
        let (what, mut seen, mut odd) = (self.axis.word(), HashSet::new(), Recurring::default());
        for strip in &self.strips {
            let Some(name) = strip.name else { continue };
            if name.is_empty() {
                let cause =
                    format!("{} has no name; give it one, or {SECOND_BLOCK}", strip.shown());
                return Err(strip.refuse(cause));
            }
            if let Some(fault) = fault(name) {
                return Err(strip.refuse(format!("the name {} {fault}", quoted(name))));
            }
            if !seen.insert(name) {
                return Err(strip.refuse(format!(
                    "two {what}s are called {}; give each its own name, or {SECOND_BLOCK}",
                    quoted(name)
                )));
            }
            if let Some(likelier) = instead_of_a_name(name) {
                odd.note(strip.line, || {
                    format!("{} looks like {likelier}, but is read as a name; if it is none, fill the name in", quoted(name))
                });
            }
        }
        remarks.warnings.extend(odd.warning());
        let apart = || self.strips.iter().filter(|strip| strip.is_apart);
        if let Some((first, shown)) = apart().next().zip(Tally::of(apart(), Strip::shown).list()) {
            remarks.warn(
                first.line,
                format!("the matrix is read on past an empty {what}, from {shown}; {SECOND_BLOCK}"),
            );
            remarks.taken_in.push(format!("{shown} (after a gap)"));
        }
        Ok(self.strips.iter().map(Strip::node_name).collect())
    }
}
