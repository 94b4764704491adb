//! Judges a solution file: its flow and certificate, and then whatever else it states.

use std::io::Read;

use super::document::Names;
use super::input::Lines;
use super::json::Extras;
use super::{Document, csv, flow_lines, json};
use crate::check::{Refusal, Verdict};
use crate::model::Error;
use crate::solver::{Options, Stage, Watch};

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
    let options = Options::new();
    let watch = Watch::start(&options, Stage::Reading);
    let (mut lines, problem) = (Lines::open(input, &watch)?, document.problem()?);
    let (claim, stated) = match &document.names {
        _ if lines.preview()?.trim_ascii_start().starts_with(b"{") => {
            json::read_claim(lines, document)?
        }
        Names::From(_) => {
            let (claim, details) = flow_lines::read(lines, document, &problem)?;
            (claim, Extras { details, ..Extras::default() })
        }
        Names::Table(arcs) => (csv::read_flows(lines, document, arcs)?, Extras::default()),
    };
    let verdict = problem.check(&claim)?;
    if verdict.is_accepted()
        && let Err(cause) = stated.check(document, &problem, &claim, &verdict)
    {
        return Ok(Verdict::Refused(Refusal::Unusable(cause)));
    }
    Ok(verdict)
}
