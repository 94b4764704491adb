//! The table of supplies that goes with a table of arcs.

use std::collections::HashMap;
use std::io::Read;

use crate::formats::Document;
use crate::formats::document::Names;
use crate::formats::fields::quoted;
use crate::formats::input::Lines;
use crate::formats::table::slips::{self, BYTES_PER_NAME};
use crate::formats::table::{Column, Header, Row, Setting, Table};
use crate::model::limits::MAX_DIGITS;
use crate::model::{Error, NodeId, Number, memory};
use crate::solver::{Options, Stage, Watch};

const COLUMNS: [Column; 3] = [
    Column::required(&["node", "name", "id"]),
    Column::optional(&["supply", "net_supply"]),
    Column::optional(&["demand"]),
];
const NODE: usize = 0;
const SUPPLY: usize = 1;
const DEMAND: usize = 2;

/// The first warning of each sort.
#[derive(Default)]
struct Doubts {
    idle: Option<String>,
    blank: Option<String>,
    wrong_sign: Option<String>,
}

impl Document {
    /// Reads the supplies of a table's nodes from a second table, with the columns `node` and
    /// `supply`. [`read_problem_with`](crate::formats::read_problem_with) has an example. Any sign
    /// that the two tables are not the problem that was meant joins the [warnings](Self::warnings).
    ///
    /// # Errors
    /// If the table is malformed, names a node twice, or gives a supply to one that no arc touches;
    /// or if this document is no table.
    pub fn read_supplies(&mut self, input: impl Read) -> Result<(), Error> {
        self.read_supplies_within(input, &Options::new())
    }

    /// The same, under limits as in [`read_problem_within`](crate::formats::read_problem_within).
    ///
    /// # Errors
    /// As for [`read_supplies`](Self::read_supplies), and [`Error::Stopped`].
    pub fn read_supplies_within(
        &mut self,
        input: impl Read,
        options: &Options,
    ) -> Result<(), Error> {
        let Names::Table(arcs) = &self.names else {
            return Err(Error::Invalid(
                "a DIMACS file has its own supplies; only a table takes them from a second file"
                    .to_owned(),
            ));
        };
        let watch = Watch::start(options, Stage::Reading);
        let mut lines = Lines::open(input, &watch)?;
        let header = Header::find(&mut lines, &COLUMNS[..=NODE], &COLUMNS)?;
        let setting = Setting { given: arcs.given_mark, beside: Some(arcs.dialect) };
        let table = Table::read(&mut lines, header, &COLUMNS, 1, setting)?;
        if table.title(SUPPLY).is_none() && table.title(DEMAND).is_none() {
            let cause = "the header has no `supply` column, and no `demand` column".to_owned();
            return Err(Error::Syntax { line: table.header.line, cause });
        }
        let mut doubts = Doubts::default();
        let supplies = self.supplies_in(&table, &arcs.names, &mut doubts, &watch)?;
        let mut listed = vec![false; arcs.names.len()];
        for (node, supply) in supplies {
            listed[node.index()] = true;
            self.network.set_supply(node, supply)?;
        }

        // A lone column of demands has its supplies as negative ones, if it has both signs.
        let has_demand = self.network.supply.iter().any(|supply| supply < 0);
        let wrong_sign = doubts.wrong_sign.filter(|_| table.title(SUPPLY).is_some() || !has_demand);
        let balance = wrong_sign.or_else(|| self.nothing_to_ship());
        let own = table.warnings.iter().chain(&doubts.idle).chain(&doubts.blank).chain(&balance);
        self.warnings.extend(own.map(|warning| format!("in the supplies, {warning}")));
        if balance.is_none() {
            self.warnings.extend(slips::broken_route(&self.network, &arcs.names, &listed));
        }
        if arcs.units.mismatch().is_none() {
            let mut units = arcs.units.clone();
            units
                .amounts
                .extend([SUPPLY, DEMAND].iter().filter_map(|&at| table.title(at)).cloned());
            self.warnings.extend(units.mismatch());
        }
        Ok(())
    }

    fn supplies_in(
        &self,
        table: &Table,
        names: &[String],
        doubts: &mut Doubts,
        watch: &Watch,
    ) -> Result<Vec<(NodeId, Number)>, Error> {
        let bytes = BYTES_PER_NAME * (names.len() + table.rows().len());
        memory::ensure(bytes as u64, || "matching the supplies to the nodes".to_owned())?;
        let ids: HashMap<&str, usize> = names.iter().map(String::as_str).zip(0..).collect();
        let (mut first_lines, mut supplies) = (HashMap::new(), Vec::new());
        for row in table.rows() {
            watch.poll_at(row.index())?;
            let (name, shown) = (row.name(NODE)?, || row.quoted(NODE));
            let supply = net_supply(table, &row, doubts)?;
            if let Some(first) = first_lines.insert(name, row.line) {
                return Err(row.refuse(format!(
                    "{} already has a supply, on line {first}; give each node one row",
                    shown()
                )));
            }
            match ids.get(name).map(|&index| NodeId::new(index)) {
                Some(node) if self.network.is_free(node) => {
                    return Err(row.refuse(format!("{} has no balance, and so no supply", shown())));
                }
                Some(node) => supplies.push((node, supply)),
                None if supply == 0 => {
                    doubts.idle.get_or_insert_with(|| {
                        format!("line {}: no arc touches {}, whose supply is 0", row.line, shown())
                    });
                }
                None => {
                    let what = if supply > 0 { "supply" } else { "demand" };
                    let hint = slips::nearest(name, names)
                        .map(|near| format!("; the arcs have {}", quoted(near.as_bytes())));
                    return Err(row.refuse(format!(
                        "{} has a {what}, but no arc touches it{}",
                        shown(),
                        hint.unwrap_or_default()
                    )));
                }
            }
        }
        Ok(supplies)
    }
}

fn net_supply(table: &Table, row: &Row, doubts: &mut Doubts) -> Result<Number, Error> {
    if row.is_infinity(SUPPLY) {
        return Err(row.refuse(format!(
            "the supply {} is not a number; for a source with no limit, give more than it could ever ship, and use `--supplies at-most`",
            row.quoted(SUPPLY)
        )));
    }
    let (supply, demand) = (row.number(SUPPLY, MAX_DIGITS)?, row.number(DEMAND, MAX_DIGITS)?);
    let (line, name) = (row.line, || row.quoted(NODE));
    if supply.is_none() && demand.is_none() {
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
    Ok(supply - demand)
}
