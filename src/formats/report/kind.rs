//! The reports that there are.

use super::cell::{Cell, Sink};
use super::{flows, nodes};
use crate::formats::Document;
use crate::model::Outcome;
use crate::prove::Solution;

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
    /// The lines of the [summary](Document::summary).
    Summary,
}

impl Report {
    /// Gives the titles, and then each row. With no flow to show, a table of flows says why.
    pub(super) fn rows<E>(
        self,
        document: &Document,
        solution: &Solution,
        sink: &mut Sink<E>,
    ) -> Result<(), E> {
        let (nodes, arcs) = (document.network.node_count(), document.network.arc_count());
        match (self, &solution.outcome) {
            (_, Outcome::Optimal(best))
                if best.flow.len() < arcs || best.potentials.len() < nodes =>
            {
                sink(&[Cell::text("this is the solution of another problem")])
            }
            (Report::Flows, Outcome::Optimal(best)) => {
                flows::plain(document, best, &solution.detail, sink)
            }
            (Report::Annotated, Outcome::Optimal(best)) => flows::annotated(document, best, sink),
            (Report::Nodes, _) => nodes::rows(document, solution, sink),
            _ => {
                sink(&[Cell::text("summary")])?;
                let objective =
                    solution.outcome.objective().map(|value| format!("objective: {value}"));
                let mut lines = document.summary(solution).into_iter().chain(objective);
                lines.try_for_each(|line| sink(&[Cell::text(line)]))
            }
        }
    }
}
