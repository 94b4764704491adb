//! A matrix of costs: an assignment, or with supplies and demands the textbook's transportation table.

mod frame;
mod splitting;

use std::collections::HashMap;

use super::arc_table::ArcTable;
use super::document::{Document, Names};
use super::fields::quoted;
use super::input::Lines;
use super::posing::{Asked, Posing};
use super::table::{
    self, Currency, DecimalMark, Dialect, Evidence, Grid, Setting, Signed, Title, is_total, slips,
};
use crate::model::limits::MAX_DIGITS;
use crate::model::memory::Growth;
use crate::model::{Arc, Error, Goal, Network, NodeId, Number, Question, Supplies, members};
use crate::solver::Watch;
use frame::{DEMAND, Frame, SUPPLY};

pub use splitting::seems_to_start;

/// The rows or the columns.
struct Side {
    /// The places in the grid of those that are nodes, and their names.
    places: Vec<usize>,
    names: Vec<String>,
    /// The place of the one that has the other side's amounts.
    amounts: Option<usize>,
}

struct Matrix {
    grid: Grid,
    rows: Side,
    columns: Side,
    dialect: Dialect,
}

pub fn read(mut lines: Lines, posing: &Posing) -> Result<Document, Error> {
    if let Some(option) = posing.only_for_lists() {
        bail!("{option} is for lists of arcs, and not for a matrix");
    }
    let (grid, separator, mut warnings) = splitting::read_grid(&mut lines)?;
    let frame = Frame::of(&grid, separator, &mut warnings)?;
    let rows = frame.rows.clone().map(|row| (row, grid.line(row), frame.row_name(&grid, row)));
    let rows = Side::of("row", rows, DEMAND, &mut warnings)?;
    let columns = frame
        .columns
        .clone()
        .map(|column| (column, frame.line(&grid), frame.column_name(&grid, column)));
    let columns = Side::of("column", columns, SUPPLY, &mut warnings)?;
    let is_transport = has_amounts(&rows, &columns, posing, frame.line(&grid))?;

    let setting = Setting { given: posing.hints.decimal_mark, beside: None };
    let dialect = dialect_of(&grid, &frame, separator, setting, &mut warnings, lines.watch)?;
    let matrix = Matrix { grid, rows, columns, dialect };
    let network = matrix.network(lines.watch)?;

    let Matrix { rows, columns, .. } = matrix;
    let is_left: Vec<bool> =
        (0..network.node_count()).map(|node| node < rows.names.len()).collect();
    let names = [rows.names, columns.names].concat();
    warnings.extend(slips::look_alikes(&names, &is_left));
    let question = match is_transport || posing.problem == Some(Asked::MinCost) {
        true => Question::Flow(Supplies::Exact, Goal::Least),
        false => Question::Assignment {
            left: members(&is_left),
            goal: Goal::Least,
            partial: false,
            cost_limit: None,
        },
    };
    let arcs = ArcTable::new(names, dialect, posing.clone());
    let arcs = ArcTable { is_left, is_matrix: true, has_own_supplies: is_transport, ..arcs };
    Ok(Document { warnings, question, names: Names::Table(Box::new(arcs)), ..network.into() })
}

fn has_amounts(rows: &Side, columns: &Side, posing: &Posing, line: usize) -> Result<bool, Error> {
    let cause = match (columns.amounts.is_some(), rows.amounts.is_some(), posing.problem) {
        (.., Some(Asked::MaxFlow | Asked::ShortestPaths)) => {
            "a matrix is an assignment or a transportation problem"
        }
        (true, false, _) => "there is a column of supplies, but no row called `Demand`",
        (false, true, _) => "there is a row of demands, but no column called `Supply`",
        (true, true, Some(Asked::Assignment)) => "an assignment has no supplies and demands",
        (has_amounts, ..) => return Ok(has_amounts),
    };
    Err(Error::Syntax { line, cause: cause.to_owned() })
}

fn dialect_of(
    grid: &Grid,
    frame: &Frame,
    separator: u8,
    setting: Setting,
    warnings: &mut Vec<String>,
    watch: &Watch,
) -> Result<Dialect, Error> {
    let (mut evidence, mut currency) = (Evidence::default(), Currency::default());
    for row in frame.rows.clone() {
        watch.poll()?;
        for cell in grid.cells(row).skip(frame.columns.start) {
            let signed = Signed::of(cell);
            currency.admit(grid.line(row), cell, &signed)?;
            evidence.weigh(grid.line(row), &signed.numeral);
        }
    }
    let (dialect, warning) = evidence.conclude(separator, setting)?;
    warnings.extend(warning);
    Ok(dialect)
}

impl Side {
    /// `all` are the places, lines and names. One with a name among `amounts` is no node.
    fn of<'a>(
        what: &str,
        all: impl Iterator<Item = (usize, usize, Option<&'a str>)> + Clone,
        amounts: &[&str],
        warnings: &mut Vec<String>,
    ) -> Result<Side, Error> {
        let (mut side, mut seen) =
            (Side { places: Vec::new(), names: Vec::new(), amounts: None }, HashMap::new());
        let count = all.clone().count();
        for (number, (place, line, name)) in (1..).zip(all) {
            let refuse = |cause: String| Err(Error::Syntax { line, cause });
            match name {
                Some("") => return refuse(format!("{what} {number} has no name")),
                Some(name) if side.amounts.is_none() && Title::new(name).is_amount(amounts) => {
                    side.amounts = Some(place);
                }
                Some(name) if number == count && is_total(name) => warnings.push(format!(
                    "line {line}: the {what} of totals is passed over; if it has amounts to meet, call it `{}`",
                    amounts[0]
                )),
                Some(name) if seen.insert(name, number).is_some() => {
                    return refuse(format!("two {what}s are called {}; give each its own name", quoted(name)));
                }
                _ => {
                    side.places.push(place);
                    side.names.push(name.map_or_else(|| format!("{what} {number}"), str::to_owned));
                }
            }
        }
        Ok(side)
    }
}

impl Matrix {
    fn network(&self, watch: &Watch) -> Result<Network, Error> {
        let (Matrix { grid, rows, columns, .. }, mut network) = (self, Network::new());
        for (&row, name) in rows.places.iter().zip(&rows.names) {
            let supply = columns.amounts.map(|column| self.amount([row, column], "supply", name));
            network.add_node(supply.transpose()?.unwrap_or_default());
        }
        for (&column, name) in columns.places.iter().zip(&columns.names) {
            let demand = rows.amounts.map(|row| self.amount([row, column], "demand", name));
            network.add_node(-demand.transpose()?.unwrap_or_default());
        }
        let mut growth = Growth::default();
        for (from, &row) in rows.places.iter().enumerate() {
            watch.poll()?;
            let filled = columns
                .places
                .iter()
                .zip(&columns.names)
                .take_while(|(column, _)| **column < grid.width(row));
            for (to, (&column, name)) in (rows.places.len()..).zip(filled) {
                let cell = grid.cell(row, column);
                if !cell.is_empty() && !table::is_closed(cell) {
                    let remedy = "; for a pair that is not allowed, write `NA`";
                    let cost = self.number([row, column], "cost under", name, remedy)?;
                    network.add_arc(Arc::new(NodeId::new(from), NodeId::new(to)).cost(cost))?;
                    network.ensure_room_to_grow(&mut growth)?;
                }
            }
        }
        Ok(network)
    }

    fn amount(&self, place: [usize; 2], what: &str, name: &str) -> Result<Number, Error> {
        let amount = self.number(place, &format!("{what} of"), name, "")?;
        let cause = || format!("the {what} of {} is negative; write it with no sign", quoted(name));
        if amount < 0 {
            Err(Error::Syntax { line: self.grid.line(place[0]), cause: cause() })
        } else {
            Ok(amount)
        }
    }

    fn number(
        &self,
        [row, column]: [usize; 2],
        what: &str,
        name: &str,
        remedy: &str,
    ) -> Result<Number, Error> {
        let (cell, mark) =
            (self.grid.cell(row, column), self.dialect.mark.unwrap_or(DecimalMark::Point));
        table::number(cell, mark, None, MAX_DIGITS).map_err(|fault| {
            let [name, shown] = [name, cell].map(quoted);
            let cause = match cell {
                "" => format!("the {what} {name} is empty"),
                _ => format!("the {what} {name}, {shown}, {fault}{remedy}"),
            };
            Error::Syntax { line: self.grid.line(row), cause }
        })
    }
}
