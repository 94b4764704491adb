//! Answers in the DIMACS solution format.

use std::io::{self, Write};

use super::document::Names;
use super::{Answer, Document, Report};
use crate::model::{Detail, Optimal, Outcome, Question, Unbounded};
use crate::prove::Solution;

/// Writes an answer as text: the [summary](Document::summary) in `c` lines, the objective in an `s`
/// line, and the flows in `f` lines. A problem that came as a table gets a table with a `flow` column.
/// The [module](super) has an example.
///
/// # Errors
/// If writing fails.
pub fn write_text(output: impl Write, document: &Document, solution: &Solution) -> io::Result<()> {
    Answer::new(document, solution).write_text(output)
}

impl Answer<'_> {
    /// As [`write_text`]. After DIMACS lines, any sensitivity follows in comments.
    ///
    /// # Errors
    /// If writing fails.
    pub fn write_text(&self, mut output: impl Write) -> io::Result<()> {
        let Names::From(first) = self.document.names else {
            return self.write_table(output, Report::Flows);
        };
        self.remarks().iter().try_for_each(|line| writeln!(output, "c {line}"))?;
        write_lines(&mut output, self.document, self.solution, first)?;
        let mut table = Vec::new();
        if self.sensitivity.is_some() {
            self.write_table(&mut table, Report::Sensitivity)?;
        }
        String::from_utf8_lossy(&table).lines().try_for_each(|line| writeln!(output, "c {line}"))
    }
}

/// The nodes' ids count from `first`.
fn write_lines(
    mut output: impl Write,
    document: &Document,
    solution: &Solution,
    first: usize,
) -> io::Result<()> {
    if let Some(objective) = solution.outcome.objective() {
        if (objective.is_long() || !objective.is_decimal()) && objective.to_f64().is_normal() {
            writeln!(output, "c objective: about {:?}", objective.to_f64())?;
        }
        writeln!(output, "s {objective}")?;
    }
    let ids = |arc: usize| document.network.ends[arc].map(|node| node as usize + first);
    if let Detail::ShortestPaths { distances, parents } = &solution.detail {
        for (id, (distance, parent)) in (first..).zip(distances.iter().zip(parents)) {
            let parent = parent.map_or("-".to_owned(), |arc| ids(arc.index())[0].to_string());
            distance
                .iter()
                .try_for_each(|distance| writeln!(output, "d {id} {distance} {parent}"))?;
        }
    }
    let (Outcome::Optimal(Optimal { flow, .. }) | Outcome::Unbounded(Unbounded { flow, .. })) =
        &solution.outcome
    else {
        return Ok(());
    };
    // Of a matching or a tree, only the arcs in it are of interest.
    let all = matches!(document.question, Question::Flow(..) | Question::MaxFlow { .. });
    for (arc, flow) in flow.iter().enumerate().filter(|(_, flow)| all || *flow != 0) {
        let [from, to] = ids(arc);
        writeln!(output, "f {from} {to} {flow}")?;
    }
    Ok(())
}
