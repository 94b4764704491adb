//! The rows of a table of nodes.

use std::collections::{HashMap, HashSet};

use crate::formats::posing::Posing;
use crate::formats::table::{Column, Row, Table, header, is_total};
use crate::model::limits::MAX_DIGITS;
use crate::model::{Error, Number};
use crate::solver::Watch;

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
    (NAMED..COLUMNS.len()).any(|column| {
        let marks = [MARKS[0], Column::required(COLUMNS[column].names)];
        header::has_header(start, &marks, &posing.of_nodes())
    })
}

pub struct Node<'a> {
    pub row: Row<'a>,
    pub name: &'a str,
    pub supply: Number,
    pub demand: Number,
    pub capacity: Option<Number>,
}

/// The first warning of each sort.
#[derive(Default)]
pub struct Doubts {
    pub blank: Option<String>,
    pub wrong_sign: Option<String>,
    pub total: Option<String>,
}

/// The column that has the most of the names that the arcs use; `node` if there is that.
pub fn key(table: &Table, known: &HashSet<&str>) -> usize {
    let matches =
        |&column: &usize| table.rows().filter(|row| known.contains(row.cell(column))).count();
    let present = (0..NAMED).filter(|&column| table.title(column).is_some());
    let is_chosen = table.title(0).is_some_and(|title| title.is_chosen);
    if is_chosen { 0 } else { present.rev().max_by_key(matches).unwrap_or(0) }
}

pub fn nodes_in<'a>(
    table: &'a Table,
    key: usize,
    known: &HashSet<&str>,
    doubts: &mut Doubts,
    watch: &Watch,
) -> Result<Vec<Node<'a>>, Error> {
    let (mut first_lines, mut nodes) = (HashMap::new(), Vec::new());
    for row in table.rows() {
        watch.poll_at(row.index)?;
        let is_last = row.index + 1 == table.rows().len();
        if is_last
            && !known.contains(row.cell(key))
            && (0..NAMED).any(|column| is_total(row.cell(column)))
        {
            doubts.total = Some(format!("line {}: the row of totals is passed over", row.line));
            continue;
        }
        let name = row.name(key)?;
        let [supply, demand] = amounts(table, &row, key, doubts)?;
        if let Some(first) = first_lines.insert(name, row.line) {
            return Err(row.refuse(format!(
                "{} already has a supply, on line {first}; give each node one row",
                row.quoted(key)
            )));
        }
        let capacity =
            if row.is_infinity(CAPACITY) { None } else { row.number(CAPACITY, MAX_DIGITS)? };
        if capacity.as_ref().is_some_and(|capacity| *capacity < 0) {
            return Err(row.refuse(format!(
                "the capacity {} is below 0; an empty cell means no limit, and 0 closes the node",
                row.quoted(CAPACITY)
            )));
        }
        nodes.push(Node { row, name, supply, demand, capacity });
    }
    Ok(nodes)
}

/// Its supply and its demand, of which neither is negative.
fn amounts(
    table: &Table,
    row: &Row,
    key: usize,
    doubts: &mut Doubts,
) -> Result<[Number; 2], Error> {
    if row.is_infinity(SUPPLY) {
        return Err(row.refuse(format!(
            "the supply {} is not a number; for a source with no limit, give more than it could ever ship, and use `--supplies at-most`",
            row.quoted(SUPPLY)
        )));
    }
    let (supply, demand) = (row.number(SUPPLY, MAX_DIGITS)?, row.number(DEMAND, MAX_DIGITS)?);
    let (line, name) = (row.line, || row.quoted(key));
    if supply.is_none()
        && demand.is_none()
        && row.cell(CAPACITY).is_empty()
        && (row.has(SUPPLY) || row.has(DEMAND))
    {
        doubts.blank.get_or_insert_with(|| {
            format!("line {line}: the supply of {} is empty, and is read as 0", name())
        });
    }
    let (supply, demand) = (supply.unwrap_or_default(), demand.unwrap_or_default());
    if demand < 0 {
        doubts.wrong_sign.get_or_insert_with(|| {
            format!("line {line}: the demand of {} is negative, so it counts as a supply", name())
        });
    } else if supply < 0 && table.title(DEMAND).is_some() {
        doubts.wrong_sign.get_or_insert_with(|| {
            format!("line {line}: the supply of {} is negative, so it counts as a demand", name())
        });
    }
    let part = |plus: &Number, minus: &Number| {
        plus.clone().max(Number::ZERO) - minus.clone().min(Number::ZERO)
    };
    Ok([part(&supply, &demand), part(&demand, &supply)])
}
