//! Cells of a matrix that can be read, but may not mean what they are read as.

use super::costs::Matrix;
use super::margins::{self, Margins, NAME_THEM};
use super::sides::{Side, Strip};
use crate::formats::fields::quoted;
use crate::formats::table::{Recurring, Remarks, Tally, fault, is_closed};
use crate::model::Number;

impl Matrix<'_> {
    /// A warning about a row and a column that are read as costs, but look like margins.
    pub fn unknown_margins(&self) -> Option<String> {
        let ([top, bottom], [left, right]) = (ends(&self.from)?, ends(&self.to)?);
        let corners = [(bottom, right), (top, left), (top, right), (bottom, left)];
        let mut by_shape = corners.into_iter().enumerate().filter(|(order, (row, column))| {
            let is_usual = *order == 0 || (*order == 1 && row.name.is_some());
            self.look_like_margins(row, column, is_usual)
        });
        let suspects = match by_shape.next() {
            Some((_, (row, column))) => vec![row, column],
            None => [margins::suspects(&self.from), margins::suspects(&self.to)].concat(),
        };
        let shown = Tally::of(&suspects, Strip::shown).list()?;
        Some(format!(
            "line {}: what looks like supplies or demands is read as costs: {shown}; if they are margins, {NAME_THEM}, and if not, give `--problem assignment`",
            suspects[0].line
        ))
    }

    /// Margins are full but for their corner, which is empty or has a total. In an unusual place they must balance too.
    fn look_like_margins(&self, row: &Strip, column: &Strip, is_usual: bool) -> bool {
        let is_diagonal = row.name.is_some() && row.name == column.name;
        let sum = |strip: &Strip, across: &Side, corner: &Strip| -> Option<Number> {
            let others = across.strips.iter().filter(|other| other.place != corner.place);
            let amounts = others.map(|other| self.number(strip, other).ok().filter(|it| *it >= 0));
            amounts.sum()
        };
        let (Some(in_row), Some(in_column)) =
            (sum(row, &self.to, column), sum(column, &self.from, row))
        else {
            return false;
        };
        let balance = in_row == in_column;
        let are_long = self.from.strips.len() > 2 || self.to.strips.len() > 2;
        let has_sign = match (row.cell(column, self.grid), self.number(row, column)) {
            ("", _) => true,
            (_, Ok(total)) => {
                are_long && (total == in_row || total == in_column || (balance && total == 0))
            }
            (corner, Err(_)) => is_closed(corner) && balance,
        };
        !is_diagonal && has_sign && (is_usual || (balance && are_long))
    }

    /// The corner of the margins is not read. It is expected to be empty, or to have the total of one of them.
    pub fn remark_on_corner(&self, margins: &Margins, totals: [Number; 2], remarks: &mut Remarks) {
        let Margins { supplies, demands } = margins;
        let corner = supplies.cell(demands, self.grid);
        if corner.is_empty() {
            return;
        }
        let line = self.grid.line(supplies.crossing(demands)[0]);
        remarks.left_out.push(format!("{} where the margins cross", quoted(corner)));
        if !self.number(supplies, demands).is_ok_and(|total| totals.contains(&total)) {
            remarks.warn(line, format!(
                "{} is not read, since the margins cross there, and it is the total of neither; if they are no margins, give them other names",
                quoted(corner)
            ));
        }
    }

    /// Warns of rows and columns with nothing in them, and of failed look-ups.
    pub fn remark_on_gaps(&self, remarks: &mut Remarks) {
        let (mut is_filled, mut failed) = (vec![false; self.to.strips.len()], Recurring::default());
        let mut empty: Vec<&Strip> = Vec::new();
        for from in &self.from.strips {
            let mut has_any = false;
            for (at, to) in self.across(from).iter().enumerate() {
                let cell = from.cell(to, self.grid);
                has_any |= !cell.is_empty();
                is_filled[at] |= !cell.is_empty();
                if fault(cell).is_some() {
                    failed.note(self.grid.line(from.crossing(to)[0]), || format!(
                        "{} is a spreadsheet's error, so its pair is not allowed; to allow it, give it a number",
                        quoted(cell)
                    ));
                }
            }
            empty.extend((!has_any).then_some(from));
        }
        let unfilled = self.to.strips.iter().zip(is_filled).filter(|(_, is_filled)| !is_filled);
        empty.extend(unfilled.map(|(strip, _)| strip));
        remarks.warnings.extend(failed.warning());
        if let Some(shown) = Tally::of(&empty, |strip| strip.shown()).list() {
            remarks.warn(empty[0].line, format!(
                "there is no cost in {shown}, so no pair is allowed there; if it is a note or a spacer, delete it"
            ));
        }
    }
}

fn ends<'a>(side: &Side<'a>) -> Option<[Strip<'a>; 2]> {
    match side.strips[..] {
        [first, .., last] => Some([first, last]),
        _ => None,
    }
}
