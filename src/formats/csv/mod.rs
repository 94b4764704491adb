//! Tables of arcs and of supplies, as spreadsheets save them, and CALVIN's table of links.

mod numbers;
mod table;
mod write;

use std::collections::HashMap;
use std::io::Read;

use unicode_normalization::UnicodeNormalization;

use super::document::{Kind, Names};
use super::fields::{is_unsafe, quoted};
use super::input::Lines;
use super::{Document, Format};
use crate::check::Claim;
use crate::model::limits::{MAX_ANSWER_DIGITS, MAX_DIGITS};
use crate::model::{Arc, Error, Network, NodeId, Number};
use crate::problems::Supplies;
use table::{Column, Row, Table};

pub use numbers::DecimalMark;
pub use write::write_answer;

const FROM: Column =
    Column::required(&["from", "source", "src", "origin", "tail", "from_node", "start"]);
const TO: Column =
    Column::required(&["to", "target", "destination", "dest", "dst", "head", "to_node", "end"]);

const ARCS: [Column; 6] = [
    FROM,
    TO,
    Column::required(&["cost", "weight", "unit_cost", "cost_per_unit", "price"]),
    Column::optional(&["capacity", "cap", "upper", "upper_bound", "max"]),
    Column::optional(&["lower", "lower_bound", "low", "min"]),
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
    if table::has_header(start, &CALVIN) {
        Format::Calvin
    } else if table::has_header(start, &[FROM, TO]) || table::is_tabular(start) {
        Format::Csv
    } else {
        Format::Dimacs
    }
}

pub fn read_arcs(lines: Lines, mark: Option<DecimalMark>) -> Result<Document, Error> {
    build(Table::read(lines, &ARCS, 2, mark)?, false)
}

pub fn read_calvin(lines: Lines, mark: Option<DecimalMark>) -> Result<Document, Error> {
    build(Table::read(lines, &CALVIN, 2, mark)?, true)
}

fn build(mut table: Table, calvin: bool) -> Result<Document, Error> {
    let (mut network, mut ids, mut names) = (Network::new(), HashMap::new(), Vec::new());
    for row in table.rows() {
        let mut node = |column| {
            let name = row.name(column)?;
            Ok(*ids.entry(name).or_insert_with(|| {
                names.push(name.to_owned());
                if calvin && ["SOURCE", "SINK"].contains(&name) {
                    network.add_free_node()
                } else {
                    network.add_node(0)
                }
            }))
        };
        let arc = node(0).and_then(|from| arc(&row, Arc::new(from, node(1)?), calvin));
        network.add_arc(arc.map_err(|cause| Error::Syntax { line: row.line, cause })?)?;
    }
    let mut by_look = HashMap::new();
    let twins = names.iter().find_map(|name| Some([by_look.insert(look(name), name)?, name]));
    table.warnings.extend(twins.map(|twins| {
        let [first, second] = twins.map(|name| quoted(name.as_bytes()));
        format!("{first} and {second} look alike, but are read as two nodes")
    }));
    let names = Names::Table { names, calvin, decimal_mark: table.known_mark };
    Ok(Document { network, warnings: table.warnings, kind: Kind::Flow(Supplies::Exact), names })
}

/// The same for names that differ only as typing slips make them.
fn look(name: &str) -> String {
    let visible =
        name.trim_end_matches(['.', ',']).nfkc().filter(|&c| !c.is_whitespace() && !is_unsafe(c));
    visible.flat_map(char::to_lowercase).collect()
}

fn arc(row: &Row, arc: Arc, calvin: bool) -> Result<Arc, String> {
    let cost = row.number(2, MAX_DIGITS)?.ok_or("the cost is empty; write 0 for a free arc")?;
    let capacity = if row.is_infinity(3) { None } else { row.number(3, MAX_DIGITS)? };
    let lower = row.number(4, MAX_DIGITS)?.unwrap_or_default();
    let gain = row.number(5, MAX_DIGITS)?.unwrap_or(Number::ONE);
    if capacity.as_ref().is_some_and(|capacity| *capacity < lower) {
        return Err(format!(
            "the capacity {} is below the lower bound; leave it empty for no limit",
            row.quoted(3)
        ));
    }
    let Some(inverse) = Number::ONE.checked_div(&gain).filter(|_| gain > 0) else {
        return Err(format!("the gain {} is not positive", row.quoted(5)));
    };
    // CALVIN's cost and bounds apply to the flow that arrives.
    Ok(match calvin && gain != 1 {
        true => Arc {
            cost: &cost * &gain,
            lower: &lower * &inverse,
            capacity: capacity.map(|most| most * inverse),
            gain,
            ..arc
        },
        false => Arc { cost, lower, capacity, gain, ..arc },
    })
}

impl Document {
    /// Reads the supplies of a table's nodes from a second table, with the columns `node` and
    /// `supply`. [`read_problem_with`](super::read_problem_with) has an example.
    ///
    /// # Errors
    /// If the table is malformed, names a node twice, or gives a supply to one that no arc touches;
    /// or if this document is no table.
    pub fn read_supplies(&mut self, input: impl Read) -> Result<(), Error> {
        const NODES: [Column; 3] = [
            Column::required(&["node", "name", "id"]),
            Column::optional(&["supply", "net_supply"]),
            Column::optional(&["demand"]),
        ];
        let Names::Table { names, decimal_mark, .. } = &self.names else {
            return Err(Error::Invalid(
                "a DIMACS file has its own supplies; only a table takes them from a second file"
                    .to_owned(),
            ));
        };
        let table = Table::read(Lines::open(input)?, &NODES, 1, *decimal_mark)?;
        if !table.has(1) && !table.has(2) {
            return Err(Error::Syntax {
                line: table.header_line,
                cause: "the header has no `supply` column".to_owned(),
            });
        }
        let ids: HashMap<&str, usize> = names.iter().map(String::as_str).zip(0..).collect();
        let (mut seen, mut supplies, mut idle, mut blank) =
            (HashMap::new(), Vec::new(), None, None);
        for row in table.rows() {
            let mut read = || {
                let name = row.name(0)?;
                let (supply, demand) = (row.number(1, MAX_DIGITS)?, row.number(2, MAX_DIGITS)?);
                if supply.is_none() && demand.is_none() {
                    blank.get_or_insert(format!(
                        "line {}: the supply of {} is empty, and is read as 0",
                        row.line,
                        row.quoted(0)
                    ));
                }
                let supply = supply.unwrap_or_default() - demand.unwrap_or_default();
                if let Some(first) = seen.insert(name, row.line) {
                    return Err(format!("{} already has a supply, on line {first}", row.quoted(0)));
                }
                match ids.get(name).map(|&index| NodeId::new(index)) {
                    Some(node) if self.network.is_free(node) => {
                        return Err(format!("{} has no balance, and so no supply", row.quoted(0)));
                    }
                    Some(node) => supplies.push((node, supply)),
                    None if supply == 0 => drop(idle.get_or_insert(format!(
                        "line {}: no arc touches {}, whose supply is 0",
                        row.line,
                        row.quoted(0)
                    ))),
                    None => {
                        let near = names.iter().find(|known| look(known) == look(name));
                        let hint =
                            near.map(|near| format!("; the arcs have {}", quoted(near.as_bytes())));
                        return Err(format!(
                            "{} has a supply, but no arc touches it{}",
                            row.quoted(0),
                            hint.unwrap_or_default()
                        ));
                    }
                }
                Ok(())
            };
            read().map_err(|cause| Error::Syntax { line: row.line, cause })?;
        }
        self.warnings.extend(
            table
                .warnings
                .iter()
                .chain(&idle)
                .chain(&blank)
                .map(|warning| format!("in the supplies, {warning}")),
        );
        supplies.into_iter().try_for_each(|(node, supply)| self.network.set_supply(node, supply))
    }
}

/// Reads a table that has a row for each arc, in order, with its flow.
pub fn read_flows(lines: Lines, document: &Document) -> Result<Claim, Error> {
    const FLOWS: [Column; 3] = [
        Column::required(&["from", "source", "i"]),
        Column::required(&["to", "target", "j"]),
        Column::required(&["flow"]),
    ];
    let table = Table::read(lines, &FLOWS, 2, Some(DecimalMark::Point))?;
    let mut flow = Vec::new();
    for row in table.rows() {
        let at_line = |cause| Error::Syntax { line: row.line, cause };
        let stated = [row.name(0).map_err(at_line)?, row.name(1).map_err(at_line)?];
        let same = |(&node, stated): (&u32, &str)| {
            let name = document.node_name(NodeId::new(node as usize));
            name == stated || write::as_text(&name) == stated
        };
        if !document
            .network
            .ends
            .get(flow.len())
            .is_some_and(|ends| ends.iter().zip(stated).all(same))
        {
            return Ok(Claim::Unusable(format!(
                "line {}: this is not arc {} of the problem",
                row.line,
                flow.len() + 1
            )));
        }
        flow.push(row.number(2, MAX_ANSWER_DIGITS).map_err(at_line)?.unwrap_or_default());
    }
    Ok(Claim::Optimal { flow: document.flows_in(flow), objective: None, potentials: None })
}
