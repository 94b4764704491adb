//! A plan: a table with a `flow` column, as we write it or as a spreadsheet has changed it.

use std::collections::HashMap;

use super::arcs::{CAPACITY, COST, FROM, GAIN, LOWER, TO};
use super::write::as_text;
use crate::check::Claim;
use crate::formats::Document;
use crate::formats::document::ArcTable;
use crate::formats::input::Lines;
use crate::formats::placing::{Description, StatedFlow, place_flows};
use crate::formats::table::{
    Column, DecimalMark, Dialect, Header, Row, Setting, Table, name_lower_bounds,
};
use crate::model::limits::MAX_ANSWER_DIGITS;
use crate::model::{Error, Number, memory};

const FLOW: usize = 6;
const APPROXIMATE_FLOW: usize = 7;

/// Those of the arcs, which are optional here, and then the flow.
const COLUMNS: [Column; 8] = [
    Column::required(&["from", "source", "i", "src", "origin", "tail", "from_node", "start"]),
    Column::required(&[
        "to",
        "target",
        "j",
        "destination",
        "dest",
        "dst",
        "head",
        "to_node",
        "end",
    ]),
    Column::optional(&["cost"]),
    Column::optional(&["capacity", "upper_bound"]),
    Column::optional(&["lower", "lower_bound"]),
    Column::optional(&["gain", "amplitude"]),
    Column::required(&["flow"]),
    Column::optional(&["flow_approx"]),
];

pub fn read_flows(mut lines: Lines, document: &Document, arcs: &ArcTable) -> Result<Claim, Error> {
    let mut header = Header::find(&mut lines, &COLUMNS[..=TO], &COLUMNS)?;
    name_lower_bounds(&mut header.titles, &COLUMNS[CAPACITY])
        .map_err(|cause| Error::Syntax { line: header.line, cause })?;
    // We write commas and points, whatever the problem came in.
    let dialect = Dialect { separator: b',', mark: Some(DecimalMark::Point) };
    let setting = match header.separator == dialect.separator {
        true => Setting { given: None, beside: Some(dialect) },
        false => Setting { given: arcs.given_mark, beside: Some(arcs.dialect) },
    };
    let table = Table::read(&mut lines, header, &COLUMNS, 2, setting)?;

    // A spreadsheet may keep or drop the mark that we put before a name like a formula.
    let written: Vec<_> = arcs.names.iter().map(|name| as_text(name)).collect();
    let names = arcs.names.iter().map(String::as_str).zip(0..);
    let ids: HashMap<&str, u32> = names.chain(written.iter().map(AsRef::as_ref).zip(0..)).collect();
    let bytes = table.rows().len() * (size_of::<StatedFlow>() + size_of::<Description>());
    memory::ensure(bytes as u64, || format!("a plan of {} rows", table.rows().len()))?;
    let mut stated = Vec::with_capacity(table.rows().len());
    for row in table.rows() {
        lines.watch.poll_at(row.index())?;
        let (line, names) = (row.line, [row.name(FROM)?, row.name(TO)?]);
        // Two names may be written alike, and then only the row's place tells them apart.
        let in_place = document.network.ends.get(stated.len()).copied();
        let in_place = in_place.filter(|ends| ends.map(|node| &*written[node as usize]) == names);
        let Some(ends) = in_place.or_else(|| Some([*ids.get(names[0])?, *ids.get(names[1])?]))
        else {
            let (from, to) = (row.quoted(FROM), row.quoted(TO));
            return Ok(Claim::Unusable(format!(
                "line {line}: the problem has no arc {from} -> {to}"
            )));
        };
        let amount = row.number(FLOW, MAX_ANSWER_DIGITS)?.unwrap_or_default();
        if stated_number(&row, APPROXIMATE_FLOW).is_some_and(|near| !near.is_rounded_from(&amount))
        {
            let (near, exact) = (row.quoted(APPROXIMATE_FLOW), row.quoted(FLOW));
            return Ok(Claim::Unusable(format!(
                "line {line}: {near} is not about the flow {exact}"
            )));
        }
        stated.push(StatedFlow { line, ends, amount, description: description(&row) });
    }
    let flow = place_flows(stated, document, &document.network)?;
    Ok(flow.map_or_else(Claim::Unusable, |flow| Claim::Optimal {
        flow,
        objective: None,
        potentials: None,
    }))
}

/// Only the flow has to be a number. Any other cell that is none states nothing.
fn stated_number(row: &Row, column: usize) -> Option<Number> {
    row.number(column, MAX_ANSWER_DIGITS).ok().flatten()
}

fn description(row: &Row) -> Option<Box<Description>> {
    let unlimited =
        row.is_infinity(CAPACITY) || (row.has(CAPACITY) && row.cell(CAPACITY).is_empty());
    let description = Description {
        cost: stated_number(row, COST),
        capacity: if unlimited { Some(None) } else { stated_number(row, CAPACITY).map(Some) },
        lower: stated_number(row, LOWER),
        gain: stated_number(row, GAIN),
    };
    (description != Description::default()).then(|| Box::new(description))
}
