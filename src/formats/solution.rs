//! Judges a solution file: its flow and certificate, and then whatever else it states.

use std::io::Read;

use super::document::Names;
use super::input::Lines;
use super::{Document, csv, flow_lines, json};
use crate::check::{Claim, Refusal, Verdict};
use crate::model::Error;

/// Judges anyone's solution to a problem: a JSON answer, DIMACS `s` and `f` lines, or for a table, a
/// table with a `flow` column.
///
/// ```
/// use clusterflow::formats;
///
/// let document = formats::read_problem("p min 1 1\na 1 1 0 4 -1\n".as_bytes())?;
/// assert!(formats::check_solution("s -4\nf 1 1 4\n".as_bytes(), &document)?.is_accepted());
/// assert!(!formats::check_solution("s -3\nf 1 1 3\n".as_bytes(), &document)?.is_accepted());
/// # Ok::<(), clusterflow::Error>(())
/// ```
///
/// # Errors
/// If the file is malformed. One that is well formed but wrong is refused in the verdict.
pub fn check_solution(input: impl Read, document: &Document) -> Result<Verdict, Error> {
    let (mut lines, problem) = (Lines::open(input)?, document.problem()?);
    let (claim, stated) = match document.names {
        _ if lines.preview()?.trim_ascii_start().starts_with(b"{") => {
            json::read_claim(lines.into_reader(), document)?
        }
        Names::From(first) => flow_lines::read(lines, document, &problem, first)?,
        Names::Table { .. } => (csv::read_flows(lines, document)?, Default::default()),
    };
    let verdict = problem.check(&claim)?;
    if let (Verdict::Optimal { objective, potentials }, Claim::Optimal { flow, .. }) =
        (&verdict, &claim)
    {
        let detail = problem.detail_of_optimum(flow, potentials, objective)?;
        if let Some(cause) = stated.contradiction(&json::Details::of(document, &detail)) {
            return Ok(Verdict::Refused(Refusal::Unusable(cause)));
        }
    }
    Ok(verdict)
}
