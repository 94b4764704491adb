//! The reports that there are.

use super::cell::{Cell, Medium, Sink};
use super::{annotated, flows, nodes, paths};
use crate::formats::Answer;
use crate::model::Outcome;

/// A table about an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Report {
    /// The arcs, with a `flow` column. Of a matrix, a matching or a tree of paths, only those in use.
    Flows,
    /// Every column of the input, if its cells were [kept](crate::formats::Posing::keeps_cells), and then `flow`,
    /// `flow_cost` and `reduced_cost`.
    Annotated,
    /// For each node its supply, what it shipped, and its price, distance or side of the cut.
    Nodes,
    /// The lines of the [summary](Answer::summary).
    Summary,
    /// If it has been [added](Answer::add_sensitivity): a block with the range of each arc's cost and the value of its
    /// capacity, and one with the prices of the nodes.
    Sensitivity,
    /// If they have been [added](Answer::add_paths): the paths and cycles that make up the flow.
    Paths,
}

impl Report {
    /// The name of its sheet in a workbook.
    pub(in crate::formats) fn sheet(self) -> &'static str {
        match self {
            Report::Flows => "Flows",
            Report::Annotated => "Plan",
            Report::Nodes => "Nodes",
            Report::Summary => "Summary",
            Report::Sensitivity => "Sensitivity",
            Report::Paths => "Paths",
        }
    }

    /// Gives the titles, and then each row. A report that has nothing to show gives the summary, which says why.
    pub(super) fn rows<E>(
        self,
        answer: &Answer,
        medium: Medium,
        sink: &mut Sink<E>,
    ) -> Result<(), E> {
        let network = &answer.document.network;
        let best = match &answer.solution.outcome {
            Outcome::Optimal(best) => best,
            _ if self == Report::Nodes => return nodes::rows(answer, sink),
            _ => return summary(answer, medium, sink),
        };
        if best.flow.len() < network.arc_count() || best.potentials.len() < network.node_count() {
            return sink(&[Cell::text("this is the solution of another problem")]);
        }
        match (self, &answer.paths) {
            (Report::Flows, _) => flows::plain(answer, best, medium, sink),
            (Report::Annotated, _) => annotated::rows(answer, best, medium, sink),
            (Report::Nodes, _) => nodes::rows(answer, sink),
            (Report::Sensitivity, _) if answer.sensitivity.is_some() => {
                flows::with_ranges(answer, best, medium, sink)?;
                sink(&[])?;
                nodes::with_prices(answer, sink)
            }
            (Report::Paths, Some(paths)) => paths::rows(answer.document, paths, medium, sink),
            _ => summary(answer, medium, sink),
        }
    }
}

/// A workbook may be passed on alone, so it has the warnings too, and the objective as a number for formulas.
fn summary<E>(answer: &Answer, medium: Medium, sink: &mut Sink<E>) -> Result<(), E> {
    sink(&[Cell::text("summary")])?;
    answer.summary().into_iter().try_for_each(|line| sink(&[Cell::text(line)]))?;
    if medium == Medium::Csv {
        return Ok(());
    }
    let warnings = answer.document.warnings.iter();
    warnings
        .map(|warning| format!("warning: {warning}"))
        .try_for_each(|line| sink(&[Cell::text(line)]))?;
    if let Some(objective) = answer.solution.outcome.objective() {
        sink(&[])?;
        sink(&[Cell::text("result"), Cell::text("value")])?;
        sink(&[Cell::text("objective"), Cell::Near(objective.clone())])?;
    }
    Ok(())
}
