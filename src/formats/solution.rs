//! Judges a solution file: its flow and certificate, and then whatever else it states.

use std::io::Read;

use super::document::Names;
use super::input::Lines;
use super::json::Extras;
use super::{Document, csv, flow_lines, json};
use crate::check::{Refusal, Verdict};
use crate::model::Error;
use crate::solver::{Options, Stage, Watch, exact_tolerance};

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
    check_solution_with_tolerance(input, document, 0.0)
}

/// The same for the solution of a floating-point solver, which need only be optimal within a
/// [tolerance](Options::tolerance). One that the solution itself states plays no part.
///
/// # Errors
/// As for [`check_solution`], and if the tolerance is out of range.
pub fn check_solution_with_tolerance(
    input: impl Read,
    document: &Document,
    tolerance: f64,
) -> Result<Verdict, Error> {
    let (options, exact) = (Options::new(), exact_tolerance(tolerance)?);
    let watch = Watch::start(&options, Stage::Reading);
    let (mut lines, problem) = (Lines::open(input, &watch)?, document.problem()?);
    let (claim, stated) = match &document.names {
        _ if lines.preview()?.trim_ascii_start().starts_with(b"{") => {
            json::read_claim(lines, document)?
        }
        Names::From(_) => {
            let (claim, details) = flow_lines::read(lines, document, &problem, tolerance)?;
            (claim, Extras { details, ..Extras::default() })
        }
        Names::Table(arcs) => (csv::read_flows(lines, document, arcs)?, Extras::default()),
    };
    let verdict = problem.check_with_tolerance(&claim, tolerance)?;
    if verdict.is_accepted()
        && let Err(cause) = stated.check(document, &problem, &claim, &verdict, exact)
    {
        return Ok(Verdict::Refused(Refusal::Unusable(cause)));
    }
    Ok(verdict)
}
