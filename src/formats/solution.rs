//! Judges a solution file: its flow and certificate, and then whatever else it states.

use std::io::Read;

use super::arc_table::ArcTable;
use super::input::{Lines, Opened};
use super::json::Statements;
use super::table::{Marks, Page, Source};
use super::workbook::{Sheet, Workbook};
use super::{Document, Report, arc_list, flow_lines, json};
use crate::calls::Problem;
use crate::check::{Claim, Refusal, Verdict};
use crate::model::Error;
use crate::solver::{Options, Stage, Watch};

/// Judges anyone's solution to a problem: a JSON answer, DIMACS `s` and `f` lines, or for a table, a
/// table or a workbook with a `flow` column.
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
    let (_, verdict) = judge_file(input, document, &document.problem()?, tolerance)?;
    Ok(verdict)
}

/// What a file claims, and the verdict on that and on all else that it states.
pub fn judge_file(
    input: impl Read,
    document: &Document,
    problem: &Problem,
    tolerance: f64,
) -> Result<(Claim, Verdict), Error> {
    Options::new().tolerance(tolerance).validate()?;
    let options = Options::new();
    let watch = Watch::start(&options, Stage::Reading);
    let (claim, stated) = match (Opened::of(input, &watch)?, document.table()) {
        (Opened::Archive(bytes), Some(arcs)) => {
            (from_workbook(&bytes, document, arcs, &watch)?, Statements::default())
        }
        (Opened::Archive(_), None) => {
            bail!("a workbook can answer only a problem that is a table");
        }
        (Opened::Text(mut lines), table) => match table {
            _ if lines.preview()?.trim_ascii_start().starts_with(b"{") => {
                json::read_claim(lines, document)?
            }
            Some(arcs) => {
                let page = Page { lines, marks: &Marks::default(), source: Source::default() };
                (arc_list::read_flows(page, document, arcs)?, Statements::default())
            }
            None => {
                let (claim, details) = flow_lines::read(lines, document, problem, tolerance)?;
                (claim, Statements { details, ..Statements::default() })
            }
        },
    };
    let verdict = problem.check_with_tolerance(&claim, tolerance)?;
    if verdict.is_accepted()
        && let Err(cause) = stated.check(document, problem, &claim, &verdict, tolerance)
    {
        return Ok((claim, Verdict::Refused(Refusal::Unusable(cause))));
    }
    Ok((claim, verdict))
}

fn from_workbook(
    bytes: &[u8],
    document: &Document,
    arcs: &ArcTable,
    watch: &Watch,
) -> Result<Claim, Error> {
    let mut book = Workbook::open(bytes, false, watch)?;
    // These have flows too, beside the plan.
    let others = [Report::Sensitivity, Report::Paths].map(Report::sheet);
    book.sheets.retain(|sheet| !others.contains(&sheet.name.as_str()));
    let Ok(Some(sheet)) = book.find("", |start| arc_list::has_flows(start, arcs)) else {
        bail!("just one sheet must have the columns `from`, `to` and `flow`");
    };
    let Sheet { name, text, marks, .. } = &book.sheets[sheet];
    let source = Source { sheet: Some(name.clone()), ..Source::default() };
    let page = Page { lines: Lines::of_text(&text[..], watch), marks, source: source.clone() };
    arc_list::read_flows(page, document, arcs).map_err(|error| source.blame(error))
}
