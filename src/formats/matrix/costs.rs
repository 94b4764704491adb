//! From the cells of a matrix to its network.

use super::margins::Margins;
use super::sides::{Axis, Side, Strip};
use crate::formats::fields::quoted;
use crate::formats::table::{self, DecimalMark, Dialect, Grid};
use crate::model::limits::MAX_DIGITS;
use crate::model::memory::Growth;
use crate::model::{Arc, Error, Network, NodeId, Number};
use crate::solver::Watch;

pub struct Matrix<'a> {
    pub grid: &'a Grid,
    /// The side that the arcs leave: the rows, unless the columns have the supplies.
    pub from: Side<'a>,
    pub to: Side<'a>,
    pub dialect: Dialect,
}

impl<'a> Matrix<'a> {
    /// The nodes, with the amounts in the margins.
    pub fn nodes(&self, margins: Option<&Margins>) -> Result<Network, Error> {
        let mut network = Network::new();
        for strip in &self.from.strips {
            let supply = margins.map(|margins| self.amount(strip, &margins.supplies, "supply"));
            network.add_node(supply.transpose()?.unwrap_or_default());
        }
        for strip in &self.to.strips {
            let demand = margins.map(|margins| self.amount(strip, &margins.demands, "demand"));
            network.add_node(-demand.transpose()?.unwrap_or_default());
        }
        Ok(network)
    }

    /// Returns the line of each arc.
    pub fn add_arcs(&self, network: &mut Network, watch: &Watch) -> Result<Vec<usize>, Error> {
        let (mut lines, mut growth) = (Vec::new(), Growth::default());
        for (tail, from) in self.from.strips.iter().enumerate() {
            watch.poll()?;
            for (head, to) in (self.from.strips.len()..).zip(self.across(from)) {
                let cell = from.cell(to, self.grid);
                if !cell.is_empty() && !table::is_closed(cell) {
                    let cost =
                        self.number(from, to).map_err(|fault| self.no_cost(from, to, &fault))?;
                    network.add_arc(Arc::new(NodeId::new(tail), NodeId::new(head)).cost(cost))?;
                    network.ensure_room_to_grow(&mut growth)?;
                    lines.push(self.grid.line(from.crossing(to)[0]));
                }
            }
        }
        Ok(lines)
    }

    /// The strips that `from` crosses, as far as it goes.
    pub fn across(&self, from: &Strip) -> &[Strip<'a>] {
        let strips = &self.to.strips;
        match from.axis {
            Axis::Row => {
                &strips[..strips.partition_point(|to| to.place < self.grid.width(from.place))]
            }
            Axis::Column => strips,
        }
    }

    /// That where two strips cross, or what is wrong with it.
    pub fn number(&self, one: &Strip, other: &Strip) -> Result<Number, String> {
        let mark = self.dialect.mark.unwrap_or(DecimalMark::Point);
        table::number(one.cell(other, self.grid), mark, None, MAX_DIGITS)
    }

    fn no_cost(&self, from: &Strip, to: &Strip, fault: &str) -> Error {
        let (row, column) = if from.axis == Axis::Row { (from, to) } else { (to, from) };
        let (name, cell) = (quoted(column.node_name()), quoted(from.cell(to, self.grid)));
        row.refuse(format!(
            "the cost under {name}, {cell}, {fault}; for a pair that is not allowed, write `NA`"
        ))
    }

    fn amount(&self, strip: &Strip, margin: &Strip, what: &str) -> Result<Number, Error> {
        let fault = match (strip.cell(margin, self.grid), self.number(strip, margin)) {
            (_, Ok(amount)) if amount >= 0 => return Ok(amount),
            (_, Ok(_)) => " is negative; write it with no sign".to_owned(),
            ("", Err(_)) => " is empty; fill it in".to_owned(),
            (cell, Err(fault)) => format!(", {}, {fault}", quoted(cell)),
        };
        let cause = format!("the {what} of {}{fault}", quoted(strip.node_name()));
        Err(Error::Syntax { line: self.grid.line(strip.crossing(margin)[0]), cause })
    }
}
