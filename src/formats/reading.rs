//! From a file of any kind to its reader.

use std::io::Read;
use std::path::Path;

use super::arc_list::ArcList;
use super::arc_table::Content;
use super::blame::{Culprit, ReadError};
use super::document::Document;
use super::hints::{Format, Hints};
use super::posing::{Asked, Posing};
use super::shelf::{Choice, Shelf};
use super::table::Page;
use super::workbook::Workbook;
use super::{arc_list, dimacs, matrix, programs};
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
    let watch = Watch::start(options, Stage::Reading);
    let mut shelf = Shelf::new(&watch);
    shelf.add(Path::new(""), input, posing.keeps_cells)?;
    Ok(read_shelf(&mut shelf, 1, posing)?)
}

/// So many of the `files` are the problem's, and any others are of nodes.
pub fn read_shelf(shelf: &mut Shelf, files: usize, posing: &Posing) -> Result<Document, ReadError> {
    shelf.ensure_sheets(0..files, &posing.sheets())?;
    let chosen = shelf.choose(0..files, &posing.sheets(), |book| problem_sheet(book, posing))?;
    let mut document = from_tables(shelf, &chosen, posing).map_err(with_ending)?;
    let are_nodes_to_follow = posing.has_nodes_file && shelf.len() == files;
    let has_nodes = !are_nodes_to_follow && document.read_nodes(shelf, files)?;
    if has_nodes && shelf.len() == files {
        document.note_own_supplies();
    }
    if !has_nodes && !are_nodes_to_follow {
        let blame = |error| shelf.blame(0, error);
        document.ensure_no_nodes_are_due(posing).map_err(blame)?;
        document.set_supplies(posing.supplies).map_err(blame)?;
    }
    document.note_sheets(shelf);
    document.review_doubts();
    Ok(document)
}

/// Where no sheet is a list of arcs, the likeliest one can tell what it lacks.
fn problem_sheet(book: &Workbook, posing: &Posing) -> Result<usize, Error> {
    if posing.hints.format != Some(Format::Matrix)
        && let Some(sheet) = book.find("--sheet", |start| arc_list::has_arcs(start, posing))?
    {
        return Ok(sheet);
    }
    let is_matrix = |start: &[u8]| {
        matrix::seems_to_start(start) && arc_list::content(start, posing) != Content::Nodes
    };
    match book.find("--sheet", is_matrix)? {
        Some(sheet) => Ok(sheet),
        None => book.only("the columns `from` and `to`", "--sheet"),
    }
}

fn from_tables(
    shelf: &mut Shelf,
    chosen: &[Choice],
    posing: &Posing,
) -> Result<Document, ReadError> {
    if let [only] = *chosen {
        return shelf.read(only, false, |page| from_page(page, posing));
    }
    let list = match posing.hints.format {
        None | Some(Format::Csv) => ArcList::new(posing, false, chosen.len()),
        Some(_) => {
            Err(Error::Invalid("only lists of arcs can be joined; give one table".to_owned()))
        }
    };
    let mut list = list.map_err(|error| shelf.blame(0, error))?;
    shelf.read_all(chosen, |page| list.add(page))?;
    list.finish().map_err(|error| shelf.blame(0, error))
}

/// A file that cannot be read is taken to be what its ending says.
fn with_ending(mut failure: ReadError) -> ReadError {
    if let (Culprit::File(path), Error::Syntax { .. }) = (&failure.culprit, &failure.error)
        && programs::has_ending(path)
    {
        failure.error = Error::Invalid(programs::NOT_READ.to_owned());
    }
    failure
}

fn from_page(mut page: Page, posing: &Posing) -> Result<Document, Error> {
    let start = &page.lines.preview()?.to_vec();
    let is_data_frame = page.lines.is_data_frame;
    let format = match posing.hints.format {
        Some(format) => format,
        None if page.source.sheet.is_some() || is_data_frame => arc_list::table_format(start),
        None if dimacs::seems_to_start(start) => Format::Dimacs,
        None => arc_list::guess_format(start, posing),
    };
    let may_be_program = || {
        let is_known = dimacs::seems_to_start(start) || arc_list::has_arcs(start, posing);
        !is_known && !is_data_frame && programs::seems_to_start(start)
    };
    let may_be_matrix = || {
        let is_known = format == Format::Matrix
            || dimacs::seems_to_start(start)
            || arc_list::has_arcs(start, posing);
        !is_known && matrix::seems_to_start(start)
    };
    let read = match format {
        Format::Dimacs => dimacs::read(page.lines).and_then(|read| as_posed(read, posing)),
        Format::Csv => arc_list::read_arcs(page, false, posing),
        Format::Calvin => arc_list::read_arcs(page, true, posing),
        Format::Matrix => matrix::read(page, posing),
    };
    read.map_err(|error| match error {
        Error::Syntax { .. } if may_be_program() => Error::Invalid(programs::NOT_READ.to_owned()),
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
