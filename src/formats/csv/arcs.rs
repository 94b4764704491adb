//! The table of arcs, and CALVIN's table of links.

use std::collections::HashMap;

use crate::formats::document::{ArcTable, Kind, Names, Origin};
use crate::formats::explain::brief;
use crate::formats::input::Lines;
use crate::formats::table::slips::{self, BYTES_PER_NAME};
use crate::formats::table::{
    Column, DecimalMark, Header, Row, Setting, Table, Units, header, name_lower_bounds,
};
use crate::formats::{Document, Format};
use crate::model::limits::MAX_DIGITS;
use crate::model::memory::Growth;
use crate::model::{Arc, BYTES_PER_ARC, Error, Network, Number};
use crate::problems::Supplies;

pub const FROM: usize = 0;
pub const TO: usize = 1;
pub const COST: usize = 2;
pub const CAPACITY: usize = 3;
pub const LOWER: usize = 4;
pub const GAIN: usize = 5;

const ARCS: [Column; 6] = [
    Column::required(&["from", "source", "src", "origin", "tail", "from_node", "start"]),
    Column::required(&["to", "target", "destination", "dest", "dst", "head", "to_node", "end"]),
    Column::required(&["cost", "weight", "unit_cost", "cost_per_unit", "price"]),
    Column::optional(&[
        "capacity",
        "cap",
        "upper",
        "upper_bound",
        "max",
        "max_capacity",
        "capacity_max",
    ]),
    Column::optional(&["lower", "lower_bound", "low", "min", "min_capacity"]),
    Column::optional(&["gain", "multiplier"]),
];

/// In the order of `ARCS`, and then the number that tells parallel links apart.
const CALVIN: [Column; 7] = [
    Column::required(&["i"]),
    Column::required(&["j"]),
    Column::required(&["cost"]),
    Column::required(&["upper_bound"]),
    Column::required(&["lower_bound"]),
    Column::required(&["amplitude"]),
    Column::optional(&["k"]),
];

/// The format of a file that is not plainly DIMACS, from its start.
pub fn guess_format(start: &[u8]) -> Format {
    if header::has_header(start, &CALVIN) {
        Format::Calvin
    } else if header::has_header(start, &ARCS[..=TO]) || header::is_tabular(start, &ARCS[..=TO]) {
        Format::Csv
    } else {
        Format::Dimacs
    }
}

pub fn read_arcs(
    mut lines: Lines,
    calvin: bool,
    given_mark: Option<DecimalMark>,
) -> Result<Document, Error> {
    let columns: &[Column] = if calvin { &CALVIN } else { &ARCS };
    let mut header = Header::find(&mut lines, &columns[..=TO], columns)?;
    name_lower_bounds(&mut header.titles, &columns[CAPACITY])
        .map_err(|cause| Error::Syntax { line: header.line, cause })?;
    let setting = Setting { given: given_mark, beside: None };
    let table = Table::read(&mut lines, header, columns, 2, setting)?;

    let (mut network, mut ids, mut names) = (Network::new(), HashMap::new(), Vec::new());
    let (mut growth, mut name_bytes) = (Growth::default(), 0);
    for row in table.rows() {
        lines.watch.poll_at(row.index())?;
        let bytes = BYTES_PER_ARC * network.arc_count() + name_bytes;
        growth.to(bytes, || format!("a network of {} arcs", table.rows().len()))?;
        let [from, to] = [row.name(FROM)?, row.name(TO)?].map(|name| {
            *ids.entry(name).or_insert_with(|| {
                names.push(name.to_owned());
                name_bytes += name.len() + BYTES_PER_NAME;
                if calvin && ["SOURCE", "SINK"].contains(&name) {
                    network.add_free_node()
                } else {
                    network.add_node(0)
                }
            })
        });
        let arc = with_numbers(Arc::new(from, to), &row, columns)?;
        network.add_arc(if calvin { measured_where_it_leaves(arc) } else { arc })?;
    }
    drop(ids);

    let units = Units {
        amounts: [CAPACITY, LOWER].iter().filter_map(|&at| table.title(at)).cloned().collect(),
        cost: table.title(COST).cloned(),
    };
    let doubts = [slips::look_alikes(&names), units.mismatch(), tiny_gains(&table, &network)];
    let arcs = ArcTable { names, calvin, dialect: table.dialect(), given_mark, units };
    Ok(Document {
        network,
        warnings: table.warnings.into_iter().chain(doubts.into_iter().flatten()).collect(),
        kind: Kind::Flow(Supplies::Exact),
        names: Names::Table(arcs),
        origin: Origin::File,
    })
}

fn with_numbers(arc: Arc, row: &Row, columns: &[Column]) -> Result<Arc, Error> {
    const NO_WAY: &str = "if nothing may go that way, leave the row out";
    let word = row.cell(COST).trim_start_matches('#').to_ascii_lowercase();
    if row.is_infinity(COST) || ["na", "n/a", "nan", "missing", "-", "x"].contains(&word.as_str()) {
        return Err(row.refuse(format!("cost {} is not a number; {NO_WAY}", row.quoted(COST))));
    }
    let cost = row.number(COST, MAX_DIGITS)?;
    let cost =
        cost.ok_or_else(|| row.refuse(format!("the cost is empty; fill it in, or {NO_WAY}")))?;
    let capacity = if row.is_infinity(CAPACITY) { None } else { row.number(CAPACITY, MAX_DIGITS)? };
    let lower = row.number(LOWER, MAX_DIGITS)?.unwrap_or_default();
    let gain = row.number(GAIN, MAX_DIGITS)?.unwrap_or(Number::ONE);
    if capacity.as_ref().is_some_and(|capacity| *capacity < lower) {
        let bound = match lower == 0 {
            true => "0; an empty cell means no limit, and 0 closes the arc".to_owned(),
            false => format!("the lower bound {}", row.quoted(LOWER)),
        };
        return Err(row.refuse(format!("the capacity {} is below {bound}", row.quoted(CAPACITY))));
    }
    if gain <= 0 {
        return Err(row.refuse(format!(
            "the {} {} is not positive; it is what arrives for each unit sent, so 1 means no loss",
            columns[GAIN].name(),
            row.quoted(GAIN)
        )));
    }
    Ok(Arc { cost, lower, capacity, gain, ..arc })
}

/// CALVIN's cost and bounds apply to the flow that arrives.
fn measured_where_it_leaves(arc: Arc) -> Arc {
    let sent = |arriving: &Number| arriving.checked_div(&arc.gain).unwrap_or_default();
    let (lower, capacity) = (sent(&arc.lower), arc.capacity.as_ref().map(sent));
    Arc { cost: &arc.cost * &arc.gain, lower, capacity, ..arc }
}

/// A column in percent that holds 0.95 or 5 is likelier to mean 95% or a change by 5%.
fn tiny_gains(table: &Table, network: &Network) -> Option<String> {
    let title = table.title(GAIN).filter(|title| title.scale().is_some())?;
    let stated = table.rows().enumerate().filter(|(_, row)| !row.cell(GAIN).is_empty());
    let (arc, row) = stated.max_by_key(|(arc, _)| network.gain(*arc))?;
    (network.gain(arc) * &10.into() <= 1).then(|| {
        format!(
            "line {}: {} under {} means that only {} of each unit arrives",
            row.line,
            row.quoted(GAIN),
            title.quoted(),
            brief(network.gain(arc))
        )
    })
}
