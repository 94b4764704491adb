//! The rows of a table of nodes.

use std::collections::HashSet;

use crate::formats::posing::Posing;
use crate::formats::table::{Column, Row, Table, header, is_total};
use crate::model::limits::MAX_DIGITS;
use crate::model::{Error, Number};

/// Any of the first three may be the one by which the arcs know a node.
pub const COLUMNS: [Column; 6] = [
    Column::optional(&["node"]),
    Column::optional(&["name", "node_name"]),
    Column::optional(&["id", "node_id"]),
    Column::optional(&["supply", "net_supply"]),
    Column::optional(&["demand"]),
    Column::optional(&["capacity", "node_capacity", "max_capacity"]),
];
pub const NAME: usize = 1;
pub const NAMED: usize = 3;
pub const SUPPLY: usize = 3;
pub const DEMAND: usize = 4;
pub const CAPACITY: usize = 5;

pub const MARKS: [Column; 1] = [Column::required(&["node", "name", "id", "node_name", "node_id"])];

/// Whether a sheet starts with the header of a table of nodes.
pub fn has_nodes(start: &[u8], posing: &Posing) -> bool {
    (NAMED..COLUMNS.len()).any(|column| has_nodes_with(column, start, posing))
}

/// Whether a header has a column for the names of the nodes.
pub fn names_its_nodes(header: &[u8], posing: &Posing) -> bool {
    header::has_header(header, &MARKS, &posing.of_nodes())
}

pub fn has_nodes_with(column: usize, start: &[u8], posing: &Posing) -> bool {
    let marks = [MARKS[0], Column::required(COLUMNS[column].names)];
    header::has_header(start, &marks, &posing.of_nodes())
}

/// A row.
pub struct Node<'a> {
    pub row: Row<'a>,
    pub name: &'a str,
    /// Neither of these is negative. They are `None` where the row says nothing of them.
    pub supply: Option<Number>,
    pub demand: Option<Number>,
    pub capacity: Option<Number>,
    /// The column, if a sign has made its amount the other one.
    pub turned: Option<usize>,
}

/// The column that has the most of the names that the arcs use; `node` if there is that.
pub fn key(table: &Table, known: &HashSet<&str>) -> usize {
    let matches =
        |&column: &usize| table.rows().filter(|row| known.contains(row.cell(column))).count();
    let present = (0..NAMED).filter(|&column| table.title(column).is_some());
    let is_chosen = table.title(0).is_some_and(|title| title.is_chosen);
    if is_chosen { 0 } else { present.rev().max_by_key(matches).unwrap_or(0) }
}

pub fn has_totals(row: &Row, key: usize, known: &HashSet<&str>) -> bool {
    (0..NAMED).any(|column| is_total(row.cell(column))) && !known.contains(row.cell(key))
}

impl<'a> Node<'a> {
    pub fn of(row: Row<'a>, key: usize) -> Result<Node<'a>, Error> {
        let name = row.name(key)?;
        if row.is_infinity(SUPPLY) {
            return Err(row.refuse(format!(
                "the supply {} is not a number; for a source with no limit, give more than it could ever ship, and use `--supplies at-most`",
                row.quoted(SUPPLY)
            )));
        }
        let (supply, demand) = (row.number(SUPPLY, MAX_DIGITS)?, row.number(DEMAND, MAX_DIGITS)?);
        let is_negative = |amount: &Option<Number>| amount.as_ref().is_some_and(|it| *it < 0);
        let turned = match (is_negative(&demand), is_negative(&supply)) {
            (true, _) => Some(DEMAND),
            (false, true) if row.has(DEMAND) => Some(SUPPLY),
            _ => None,
        };
        let capacity =
            if row.is_infinity(CAPACITY) { None } else { row.number(CAPACITY, MAX_DIGITS)? };
        if is_negative(&capacity) {
            return Err(row.refuse(format!(
                "the capacity {} is below 0; an empty cell means no limit, and 0 closes the node",
                row.quoted(CAPACITY)
            )));
        }
        let (supply, demand) = (stated(&supply, &demand), stated(&demand, &supply));
        Ok(Node { row, name, supply, demand, capacity, turned })
    }

    pub fn is_blank(&self) -> bool {
        [SUPPLY, DEMAND, CAPACITY].iter().all(|&column| self.row.cell(column).is_empty())
    }

    /// Its supply less its demand.
    pub fn net(&self) -> Number {
        self.supply.clone().unwrap_or_default() - self.demand.clone().unwrap_or_default()
    }
}

/// An amount, from its `own` cell and the negative of the `other`. A 0 beside another amount only fills the cell.
fn stated(own: &Option<Number>, other: &Option<Number>) -> Option<Number> {
    let [own_value, other_value] = [own, other].map(|amount| amount.clone().unwrap_or_default());
    let is_stated_as_none = own.is_some() && own_value == 0 && other_value == 0;
    let amount = own_value.max(Number::ZERO) - other_value.min(Number::ZERO);
    (amount > 0 || is_stated_as_none).then_some(amount)
}
