//! The arcs, with their flows.

use std::borrow::Cow;

use super::cell::{Cell, Sink};
use crate::formats::Document;
use crate::formats::arc_table::Kept;
use crate::formats::document::Names;
use crate::model::{Arc, ArcId, Detail, Number, Optimal, Question, Values};
use crate::reduce::Dual;

/// The titles that an annotated table gets.
const ADDED: [&str; 6] =
    ["flow", "flow_approx", "reverse_flow", "flow_cost", "reduced_cost", "reverse_reduced_cost"];

/// The columns that describe an arc, as far as the problem has a use for them.
struct Described {
    titles: [&'static str; 6],
    is_wanted: [bool; 6],
}

impl Described {
    fn of(document: &Document) -> Described {
        let (network, calvin) = (&document.network, document.is_calvin());
        let titles = match calvin {
            true => ["i", "j", "cost", "upper_bound", "lower_bound", "amplitude"],
            false => ["from", "to", "cost", "capacity", "lower", "gain"],
        };
        let has_bounds = matches!(document.question, Question::Flow(..) | Question::MaxFlow { .. })
            && !document.is_matrix();
        let has_costs = !matches!(document.question, Question::MaxFlow { .. });
        let has_lower = calvin || network.lower.first_not_zero().is_some();
        Described {
            titles,
            is_wanted: [true, true, has_costs, has_bounds, has_lower, network.has_gains()],
        }
    }

    fn titles<'c>(&self) -> Vec<Cell<'c>> {
        self.wanted(self.titles.map(Cell::text))
    }

    fn cells<'a>(&self, document: &'a Document, arc: Arc) -> Vec<Cell<'a>> {
        let Arc { from, to, lower, capacity, cost, gain } = document.as_filed(arc);
        let [from, to] = [from, to].map(|node| Cell::Text(document.node_name(node)));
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

/// The flows as the file measures them.
struct Shown<'a> {
    flow: Cow<'a, Values<ArcId>>,
    /// A spreadsheet cannot read a fraction, so where there are any, a second column has decimals.
    has_fractions: bool,
}

impl<'a> Shown<'a> {
    fn of(document: &Document, best: &'a Optimal) -> Shown<'a> {
        let flow = document.flows_to_show(&best.flow);
        let has_fractions = flow.iter().any(|flow| !flow.is_decimal());
        Shown { flow, has_fractions }
    }

    fn titles<'c>(&self) -> impl Iterator<Item = Cell<'c>> {
        ADDED.into_iter().take(1 + usize::from(self.has_fractions)).map(Cell::text)
    }

    fn at(&self, arc: Option<ArcId>) -> Number {
        arc.and_then(|arc| self.flow.get(arc)).unwrap_or_default()
    }

    fn cells<'c>(&self, arc: Option<ArcId>) -> impl Iterator<Item = Cell<'c>> {
        let near = self.has_fractions.then(|| Cell::near(self.at(arc)));
        [Cell::Number(self.at(arc))].into_iter().chain(near)
    }
}

pub fn plain<E>(
    document: &Document,
    best: &Optimal,
    detail: &Detail,
    sink: &mut Sink<E>,
) -> Result<(), E> {
    let (described, shown) = (Described::of(document), Shown::of(document, best));
    let distances =
        if let Detail::ShortestPaths { distances, .. } = detail { Some(distances) } else { None };
    let mut titles = described.titles();
    titles.extend(shown.titles().chain(distances.map(|_| Cell::text("distance"))));
    sink(&titles)?;
    let lists_all = described.is_wanted[3];
    for (id, arc) in document.network.arcs().filter(|(id, _)| lists_all || shown.at(Some(*id)) != 0)
    {
        let distance = distances.and_then(|distances| distances.get(arc.to.index())?.clone());
        let mut cells = described.cells(document, arc);
        cells.extend(shown.cells(Some(id)).chain(distance.map(Cell::near)));
        sink(&cells)?;
    }
    Ok(())
}

/// What is added to a row of one arc each way at most.
struct Annotation<'a> {
    document: &'a Document,
    best: &'a Optimal,
    shown: Shown<'a>,
    /// Per node: the potential where its arcs arrive.
    on_entry: Vec<Number>,
    has_two_ways: bool,
}

impl Annotation<'_> {
    fn titles<'c>(&self) -> impl Iterator<Item = Cell<'c>> {
        let is_wanted = |title: &&str| self.has_two_ways || !title.starts_with("reverse");
        self.shown.titles().chain(ADDED[2..].iter().copied().filter(is_wanted).map(Cell::text))
    }

    fn cells<'c>(&self, arcs: [Option<ArcId>; 2]) -> Vec<Cell<'c>> {
        let [forth, back] = arcs;
        let cost = |id: ArcId| {
            self.document.network.cost.at(id.index()) * self.best.flow.column.at(id.index())
        };
        let mut cells: Vec<_> = self.shown.cells(forth).collect();
        cells.extend(self.has_two_ways.then(|| Cell::Number(self.shown.at(back))));
        cells.push(Cell::near(arcs.into_iter().flatten().map(cost).sum()));
        let ways = arcs.into_iter().take(1 + usize::from(self.has_two_ways));
        cells.extend(
            ways.map(|arc| arc.map_or(Cell::Empty, |arc| Cell::near(self.reduced_cost(arc)))),
        );
        cells
    }

    /// What one unit more on the arc would add to the objective.
    fn reduced_cost(&self, id: ArcId) -> Number {
        let (document, arc) = (self.document, self.document.network.arc_at(id.index()));
        let fall = self.best.potentials.column.at(arc.from.index())
            - &arc.gain * &self.on_entry[arc.to.index()];
        let cost = if matches!(document.question, Question::MaxFlow { .. }) {
            Number::ZERO
        } else {
            arc.cost
        };
        let reduced_cost = if document.question.maximizes() { cost - fall } else { cost + fall };
        match document.is_calvin() {
            true => reduced_cost.checked_div(&arc.gain).unwrap_or_default(),
            false => reduced_cost,
        }
    }
}

pub fn annotated<E>(document: &Document, best: &Optimal, sink: &mut Sink<E>) -> Result<(), E> {
    let kept = if let Names::Table(table) = &document.names { table.kept.as_ref() } else { None };
    let annotation = Annotation {
        document,
        best,
        shown: Shown::of(document, best),
        on_entry: document.on_entry(Dual::Potentials, &best.potentials),
        has_two_ways: kept
            .is_some_and(|kept| kept.arcs_of_rows.iter().any(|[_, back]| back.is_some())),
    };
    if let Some(kept) = kept {
        return as_given(kept, &annotation, sink);
    }
    let described = Described::of(document);
    sink(&described.titles().into_iter().chain(annotation.titles()).collect::<Vec<_>>())?;
    document.network.arcs().try_for_each(|(id, arc)| {
        let mut cells = described.cells(document, arc);
        cells.extend(annotation.cells([Some(id), None]));
        sink(&cells)
    })
}

fn as_given<E>(kept: &Kept, annotation: &Annotation, sink: &mut Sink<E>) -> Result<(), E> {
    let titles = kept.titles.iter().map(|title| match title.has_name(&ADDED) {
        true => Cell::text(format!("input {}", title.written)),
        false => Cell::text(&title.written),
    });
    sink(&titles.chain(annotation.titles()).collect::<Vec<_>>())?;
    for (row, &arcs) in kept.arcs_of_rows.iter().enumerate() {
        let given =
            |column| Cell::Given(kept.cells.cell(row, column), kept.numeric.contains(&column));
        sink(&(0..kept.titles.len()).map(given).chain(annotation.cells(arcs)).collect::<Vec<_>>())?;
    }
    Ok(())
}

impl Document {
    /// As [`flows_out`](Self::flows_out). A maximum flow may go both ways over one row, and then only the
    /// difference is of interest.
    pub(in crate::formats) fn flows_to_show<'a>(
        &self,
        flow: &'a Values<ArcId>,
    ) -> Cow<'a, Values<ArcId>> {
        if !matches!(self.question, Question::MaxFlow { .. })
            || !self.is_table()
            || self.network.has_gains()
        {
            return self.flows_out(flow);
        }
        let mut flow = flow.to_vec();
        for (arc, pair) in self.network.ends.windows(2).enumerate() {
            if pair[0] == [pair[1][1], pair[1][0]] {
                let both = flow[arc].clone().min(flow[arc + 1].clone());
                (flow[arc], flow[arc + 1]) = (&flow[arc] - &both, &flow[arc + 1] - &both);
            }
        }
        Cow::Owned(flow.into_iter().collect())
    }
}
