//! Answers in the DIMACS solution format.

use std::io::{self, Write};

use super::Document;
use crate::model::{ArcId, Outcome, Values};
use crate::solver::Solution;

/// Writes an answer as text: a summary in `c` lines, the objective in an `s` line, and an `f` line
/// for every arc in file order. The [module](super) has an example.
///
/// # Errors
/// If writing fails.
pub fn write_text(
    mut output: impl Write,
    document: &Document,
    solution: &Solution,
) -> io::Result<()> {
    let Solution { outcome, rule, pivots, degenerate_pivots, .. } = solution;
    writeln!(output, "c status: {}", outcome.status())?;
    writeln!(output, "c rule: {rule}; pivots: {pivots} ({degenerate_pivots} degenerate)")?;
    match outcome {
        Outcome::Optimal(optimal) => {
            writeln!(output, "c certificate: potentials, checked")?;
            writeln!(output, "s {}", optimal.objective)?;
            flows(output, document, &optimal.flow)
        }
        Outcome::Infeasible(infeasible) => {
            writeln!(output, "c certificate: a cut, checked")?;
            document
                .explain_infeasible(infeasible)
                .iter()
                .try_for_each(|line| writeln!(output, "c {line}"))
        }
        Outcome::Unbounded(unbounded) => {
            writeln!(output, "c certificate: a feasible flow and a ray, checked")?;
            writeln!(output, "c any amount can be added round these arcs, and lowers the cost:")?;
            for (arc, _) in unbounded.ray.iter().enumerate().filter(|(_, amount)| *amount != 0) {
                writeln!(output, "c   {}", document.arc_name(ArcId::new(arc)))?;
            }
            flows(output, document, &unbounded.flow)
        }
        Outcome::Stopped(_) => {
            writeln!(output, "c the JSON form of this answer holds the basis to resume from")
        }
    }
}

fn flows(mut output: impl Write, document: &Document, flow: &Values<ArcId>) -> io::Result<()> {
    for (ends, flow) in document.network.ends.iter().zip(flow.iter()) {
        let [from, to] = ends.map(|node| node as usize + document.first_id);
        writeln!(output, "f {from} {to} {flow}")?;
    }
    Ok(())
}
