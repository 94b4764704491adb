//! The user's own rows and columns, with the flows and what they cost.

use std::borrow::Cow;

use super::cell::{Cell, EXACT, Medium, Sink};
use super::flows::{Described, FlowColumn};
use super::ranges::Ranges;
use crate::formats::arc_table::Kept;
use crate::formats::{Answer, Document};
use crate::model::{ArcId, Number, Optimal, Question, Values};
use crate::reduce::Dual;

/// A title of the user's that is one of these is changed, so that a check does not take it for ours.
const OURS: &[&str] =
    &["flow", "flow_approx", "reverse_flow", "flow_cost", "reduced_cost", "reverse_reduced_cost"];

/// What is added to a row of one arc each way at most.
struct Annotation<'a> {
    document: &'a Document,
    best: &'a Optimal,
    /// As the file measures them.
    flow: Cow<'a, Values<ArcId>>,
    column: FlowColumn,
    ranges: Ranges<'a>,
    /// Per node: the potential where its arcs arrive.
    on_entry: Vec<Number>,
    has_two_ways: bool,
}

impl Annotation<'_> {
    fn titles<'c>(&self) -> Vec<Cell<'c>> {
        let mut titles: Vec<_> = self.column.titles().collect();
        titles.extend(self.has_two_ways.then(|| Cell::text("reverse_flow")));
        titles.push(Cell::text("flow_cost"));
        for way in ["", "reverse_"].into_iter().take(1 + usize::from(self.has_two_ways)) {
            let each = ["reduced_cost"].into_iter().chain(self.ranges.titles());
            titles.extend(each.map(|title| Cell::text(format!("{way}{title}"))));
        }
        titles
    }

    fn cells<'c>(&self, arcs: [Option<ArcId>; 2]) -> Vec<Cell<'c>> {
        let [forth, back] =
            arcs.map(|arc| arc.and_then(|arc| self.flow.get(arc)).unwrap_or_default());
        let cost = |id: ArcId| {
            self.document.network.cost.at(id.index()) * self.best.flow.column.at(id.index())
        };
        let mut cells: Vec<_> = self.column.cells(forth).collect();
        cells.extend(self.has_two_ways.then_some(Cell::Number(back)));
        cells.push(Cell::Near(arcs.into_iter().flatten().map(cost).sum()));
        for arc in arcs.into_iter().take(1 + usize::from(self.has_two_ways)) {
            cells.push(Cell::near_or_empty(&arc.map(|arc| self.reduced_cost(arc))));
            cells.extend(self.ranges.cells(arc));
        }
        cells
    }

    /// By the potentials of the answer.
    fn reduced_cost(&self, id: ArcId) -> Number {
        let (document, arc) = (self.document, self.document.network.arc_at(id.index()));
        let fall = self.best.potentials.column.at(arc.from.index())
            - &arc.gain * &self.on_entry[arc.to.index()];
        let cost = if matches!(document.question, Question::MaxFlow { .. }) {
            Number::ZERO
        } else {
            &arc.cost - document.question.cost_limit().unwrap_or(&Number::ZERO)
        };
        let reduced_cost = if document.question.maximizes() { cost - fall } else { cost + fall };
        match document.is_calvin() {
            true => reduced_cost.checked_div(&arc.gain).unwrap_or_default(),
            false => reduced_cost,
        }
    }
}

pub fn rows<E>(
    answer: &Answer,
    best: &Optimal,
    medium: Medium,
    sink: &mut Sink<E>,
) -> Result<(), E> {
    let document = answer.document;
    let (kept, flow) = (
        document.table().and_then(|table| table.kept.as_ref()),
        document.flows_to_show(&best.flow),
    );
    let annotation = Annotation {
        document,
        best,
        column: FlowColumn::of(flow.iter(), medium),
        flow,
        ranges: Ranges::of(answer),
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
    let ranged: Vec<&str> = annotation.ranges.titles().collect();
    let titles = kept.titles.iter().map(|title| {
        match title.has_name(OURS) || title.has_name(&ranged) || title.written.ends_with(EXACT) {
            true => Cell::text(format!("input {}", title.written)),
            false => Cell::text(&title.written),
        }
    });
    sink(&titles.chain(annotation.titles()).collect::<Vec<_>>())?;
    for (row, &arcs) in kept.arcs_of_rows.iter().enumerate() {
        let given = (0..kept.titles.len()).map(|column| Cell::Given(kept, [row, column]));
        sink(&given.chain(annotation.cells(arcs)).collect::<Vec<_>>())?;
    }
    Ok(())
}
