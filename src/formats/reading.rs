//! From a file of any kind to its reader.

use std::io::Read;

use super::document::{Document, Names};
use super::hints::{Format, Hints};
use super::input::{Lines, Opened};
use super::posing::{Asked, Posing};
use super::workbook::Workbook;
use super::{arc_list, dimacs, matrix};
use crate::model::{Error, Question};
use crate::solver::{Options, Stage, Watch};

/// Reads a problem in any format, which is told from the content. The [module](super) has an example.
///
/// # Errors
/// [`Error::Syntax`] names the line and the cause.
pub fn read_problem(input: impl Read) -> Result<Document, Error> {
    read_problem_with(input, Hints::default())
}

/// Reads a problem, with hints.
///
/// ```
/// use clusterflow::formats::{self, DecimalMark, Hints};
///
/// let table = "from;to;cost\nOslo;Bergen;1,250\n";
/// assert!(formats::read_problem(table.as_bytes()).is_err(), "is that 1.25, or 1250?");
/// let mut hints = Hints::default();
/// hints.decimal_mark = Some(DecimalMark::Comma);
/// let mut document = formats::read_problem_with(table.as_bytes(), hints)?;
/// document.read_supplies("node;supply\nOslo;4\nBergen;-4\n".as_bytes())?;
/// assert_eq!(document.network.solve()?.outcome.objective(), Some(&5.into()));
/// # Ok::<(), clusterflow::Error>(())
/// ```
///
/// # Errors
/// As for [`read_problem`].
pub fn read_problem_with(input: impl Read, hints: Hints) -> Result<Document, Error> {
    read_problem_within(input, hints, &Options::new())
}

/// Reads a problem under the time limit, interrupt and progress of `options`. They cannot end a call of
/// `input` that blocks.
///
/// ```
/// use std::{io, time::Duration};
/// use clusterflow::{Error, Options, formats};
///
/// let (endless, options) = (io::repeat(b'\n'), Options::new().time_limit(Duration::ZERO));
/// let read = formats::read_problem_within(endless, Default::default(), &options);
/// assert!(matches!(read, Err(Error::Stopped)));
/// ```
///
/// # Errors
/// As for [`read_problem`], and [`Error::Stopped`].
pub fn read_problem_within(
    input: impl Read,
    hints: Hints,
    options: &Options,
) -> Result<Document, Error> {
    read_problem_as(input, &Posing { hints, ..Posing::default() }, options)
}

/// Reads a problem as `posing` says, under the limits of [`read_problem_within`].
///
/// ```
/// use clusterflow::Options;
/// use clusterflow::formats::{self, Asked, Posing, Role};
///
/// let table = "from,to,Litres\nDam,Works,12\nTown,Works,7\n";
/// let mut posing = Posing::default();
/// (posing.problem, posing.undirected) = (Some(Asked::MaxFlow), true);
/// posing.columns.push((Role::Capacity, "Litres".to_owned()));
/// let mut document = formats::read_problem_as(table.as_bytes(), &posing, &Options::new())?;
/// document.set_terminals(&["Dam"], &["Town"])?;
/// assert_eq!(document.problem()?.solve(&Options::new())?.outcome.objective(), Some(&7.into()));
/// # Ok::<(), clusterflow::Error>(())
/// ```
///
/// # Errors
/// As for that, and if `posing` does not fit the file.
pub fn read_problem_as(
    input: impl Read,
    posing: &Posing,
    options: &Options,
) -> Result<Document, Error> {
    let watch = &Watch::start(options, Stage::Reading);
    let mut document = match Opened::of(input, watch)? {
        Opened::Archive(bytes) => {
            from_workbook(&Workbook::open(&bytes, posing.keeps_cells, watch)?, posing, watch)?
        }
        Opened::Text(_) if posing.sheet.is_some() => {
            bail!("only a workbook has sheets");
        }
        Opened::Text(lines) => from_lines(lines, posing)?,
    };
    if !posing.has_nodes_file {
        document.ensure_no_nodes_are_due(posing)?;
        document.set_supplies(posing.supplies)?;
    }
    Ok(document)
}

fn from_lines(mut lines: Lines, posing: &Posing) -> Result<Document, Error> {
    let start = &lines.preview()?.to_vec();
    let format = match posing.hints.format {
        Some(format) => format,
        None if dimacs::seems_to_start(start) => Format::Dimacs,
        None => arc_list::guess_format(start, posing),
    };
    let may_be_matrix = || {
        let is_known = format == Format::Matrix
            || dimacs::seems_to_start(start)
            || arc_list::has_arcs(start, posing);
        !is_known && matrix::seems_to_start(start)
    };
    let read = match format {
        Format::Dimacs => dimacs::read(lines).and_then(|read| as_posed(read, posing)),
        Format::Csv => arc_list::read_arcs(lines, false, posing),
        Format::Calvin => arc_list::read_arcs(lines, true, posing),
        Format::Matrix => matrix::read(lines, posing),
    };
    read.map_err(|error| match error {
        Error::Syntax { line, cause } if may_be_matrix() => Error::Syntax {
            line,
            cause: format!("{cause}. If this is a matrix of costs, give `--format matrix`"),
        },
        other => other,
    })
}

/// A DIMACS file says for itself what it asks.
fn as_posed(document: Document, posing: &Posing) -> Result<Document, Error> {
    let asked = match document.question {
        Question::Flow(..) => Asked::MinCost,
        Question::MaxFlow { .. } => Asked::MaxFlow,
        Question::ShortestPaths { .. } => Asked::ShortestPaths,
        Question::Assignment { .. } => Asked::Assignment,
    };
    let cause = match posing.only_for_lists() {
        Some(option) => format!("{option} is for tables, and this is a DIMACS file"),
        None if posing.problem.is_none_or(|problem| problem == asked) => return Ok(document),
        None => "the `p` line asks for another problem than `--problem` does".to_owned(),
    };
    Err(Error::Invalid(cause))
}

fn from_workbook(book: &Workbook, posing: &Posing, watch: &Watch) -> Result<Document, Error> {
    let has_arcs = |start: &[u8]| arc_list::has_arcs(start, posing);
    let has_nodes = |start: &[u8]| arc_list::has_nodes(start, posing) && !has_arcs(start);
    let found = match posing.hints.format {
        Some(Format::Matrix) => None,
        _ => book.find(posing.sheet.as_deref(), "--sheet", has_arcs)?,
    };
    // Where no sheet is a list of arcs, the likeliest one can tell what it lacks.
    let is_matrix = |start: &[u8]| matrix::seems_to_start(start) && !has_nodes(start);
    let sheet = match found {
        Some(sheet) => sheet,
        None => match book.find(posing.sheet.as_deref(), "--sheet", is_matrix)? {
            Some(sheet) => sheet,
            None => book.only("the columns `from` and `to`", "--sheet")?,
        },
    };
    let hints = Hints {
        format: posing.hints.format.or(Some(arc_list::table_format(sheet.start()))),
        ..posing.hints
    };
    let mut document =
        sheet.read(watch, |lines| from_lines(lines, &Posing { hints, ..posing.clone() }))?;
    if let Names::Table(table) = &mut document.names {
        table.sources = vec![(0, sheet.source())];
        table.kept.iter_mut().for_each(|kept| kept.take_originals(&sheet.marks.originals));
    }
    if !posing.has_nodes_file
        && (document.table_for_nodes().is_ok() || posing.nodes_sheet.is_some())
        && let Some(nodes) = book.find(posing.nodes_sheet.as_deref(), "--nodes-sheet", has_nodes)?
        && (nodes.name != sheet.name || posing.nodes_sheet.is_some())
    {
        nodes.read(watch, |lines| document.read_nodes(lines, nodes.source()))?;
        document.note_own_supplies();
    }
    Ok(document)
}
