//! The arcs, with their flows.

use super::cell::{Cell, Medium, Sink};
use super::ranges::Ranges;
use crate::formats::{Answer, Document};
use crate::model::{Arc, Detail, Number, Optimal, Question};

/// The columns that describe an arc, as far as the problem has a use for them.
pub struct Described {
    titles: [&'static str; 6],
    is_wanted: [bool; 6],
}

impl Described {
    pub fn of(document: &Document) -> Described {
        let (network, calvin) = (&document.network, document.is_calvin());
        let titles = match calvin {
            true => ["i", "j", "cost", "upper_bound", "lower_bound", "amplitude"],
            false => ["from", "to", "cost", "capacity", "lower", "gain"],
        };
        let has_bounds = document.has_capacities();
        let has_costs = !matches!(document.question, Question::MaxFlow { .. });
        let has_lower = calvin || network.lower.first_not_zero().is_some();
        Described {
            titles,
            is_wanted: [true, true, has_costs, has_bounds, has_lower, network.has_gains()],
        }
    }

    pub fn titles<'c>(&self) -> Vec<Cell<'c>> {
        self.wanted(self.titles.map(Cell::text))
    }

    pub fn cells<'a>(&self, document: &'a Document, arc: Arc) -> Vec<Cell<'a>> {
        let Arc { from, to, lower, capacity, cost, gain } = document.as_filed(arc);
        let [from, to] = [from, to].map(|node| Cell::Name(document.node_name(node)));
        let [cost, lower, gain] = [cost, lower, gain].map(Cell::Number);
        self.wanted([from, to, cost, capacity.map_or(Cell::Empty, Cell::Number), lower, gain])
    }

    fn wanted<'a>(&self, cells: [Cell<'a>; 6]) -> Vec<Cell<'a>> {
        cells
            .into_iter()
            .zip(self.is_wanted)
            .filter_map(|(cell, is_wanted)| is_wanted.then_some(cell))
            .collect()
    }
}

/// A column of flows. A spreadsheet cannot read a fraction in a CSV, so where there are any, a second column has decimals.
#[derive(Clone, Copy)]
pub struct FlowColumn {
    has_decimals_beside: bool,
}

impl FlowColumn {
    pub fn of(mut flows: impl Iterator<Item = Number>, medium: Medium) -> FlowColumn {
        FlowColumn { has_decimals_beside: medium == Medium::Csv && flows.any(|x| !x.is_decimal()) }
    }

    pub fn titles<'c>(self) -> impl Iterator<Item = Cell<'c>> {
        let beside = self.has_decimals_beside.then_some("flow_approx");
        ["flow"].into_iter().chain(beside).map(Cell::text)
    }

    pub fn cells<'c>(self, flow: Number) -> impl Iterator<Item = Cell<'c>> {
        let beside = self.has_decimals_beside.then(|| Cell::Near(flow.clone()));
        [Cell::Number(flow)].into_iter().chain(beside)
    }
}

/// Of a matrix, a matching or a tree, only the arcs in use are of interest, unless the others have a range to show.
pub fn plain<E>(
    answer: &Answer,
    best: &Optimal,
    medium: Medium,
    sink: &mut Sink<E>,
) -> Result<(), E> {
    rows(answer, best, Described::of(answer.document), medium, sink)
}

/// Only the numbers that the ranges speak of.
pub fn with_ranges<E>(
    answer: &Answer,
    best: &Optimal,
    medium: Medium,
    sink: &mut Sink<E>,
) -> Result<(), E> {
    let mut described = Described::of(answer.document);
    described.is_wanted[4..].fill(false);
    rows(answer, best, described, medium, sink)
}

fn rows<E>(
    answer: &Answer,
    best: &Optimal,
    described: Described,
    medium: Medium,
    sink: &mut Sink<E>,
) -> Result<(), E> {
    let (document, ranges) = (answer.document, Ranges::of(answer));
    let flow = document.flows_to_show(&best.flow);
    let column = FlowColumn::of(flow.iter(), medium);
    let distances = match &answer.solution.detail {
        Detail::ShortestPaths { distances, .. } => Some(distances),
        _ => None,
    };
    let mut titles = described.titles();
    titles.extend(column.titles().chain(distances.map(|_| Cell::text("distance"))));
    titles.extend(ranges.titles().map(Cell::text));
    sink(&titles)?;
    let lists_all = document.has_capacities() || answer.sensitivity.is_some();
    for ((id, arc), x) in document.network.arcs().zip(flow.iter()) {
        if lists_all || x != 0 {
            let distance = distances.map(|all| all.get(arc.to.index()).cloned().flatten());
            let mut cells = described.cells(document, arc);
            cells.extend(column.cells(x).chain(distance.as_ref().map(Cell::near_or_empty)));
            cells.extend(ranges.cells(Some(id)));
            sink(&cells)?;
        }
    }
    Ok(())
}
