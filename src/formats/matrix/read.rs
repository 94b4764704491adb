//! The steps of reading a matrix.

use super::asides;
use super::costs::Matrix;
use super::frame::Frame;
use super::margins::{self, Margins};
use super::sides::{Axis, Side, Strip};
use super::splitting;
use crate::formats::arc_table::{ArcTable, Listing};
use crate::formats::document::{Document, Names};
use crate::formats::fields::quoted;
use crate::formats::posing::{Asked, Posing};
use crate::formats::table::{
    Account, Currency, Dialect, Evidence, Grid, Page, Remarks, Setting, Signed, Source, Title,
    Units, slips,
};
use crate::model::{Error, Goal, Network, Number, Question, Supplies, members};
use crate::solver::Watch;

pub fn read(mut page: Page, posing: &Posing) -> Result<Document, Error> {
    if let Some(option) = posing.only_for_lists() {
        bail!("{option} is for lists of arcs, and not for a matrix");
    }
    let mut remarks = Remarks::default();
    let (mut grid, separator) = splitting::read_grid(&mut page, &mut remarks)?;
    let Page { lines, source, .. } = page;
    let (frame, blanked) = if lines.is_data_frame {
        (Frame::of_data_frame(&grid)?, Vec::new())
    } else {
        asides::take_off_foot(&mut grid, &mut remarks);
        let blanked = asides::blank_word_columns(&mut grid, separator, &mut remarks);
        (Frame::of(&grid, separator, &mut remarks)?, blanked)
    };
    let mut rows = Side::rows(&grid, &frame, &mut remarks);
    let mut columns = Side::columns(&grid, &frame, &blanked, &mut remarks);
    let margins = margins::take(&mut rows, &mut columns, &grid, &posing.of_nodes(), &mut remarks)?;
    let is_transport = is_transport(margins.is_some(), posing, frame.line(&grid))?;

    let is_turned = margins.as_ref().is_some_and(|margins| margins.supplies.axis == Axis::Row);
    let (mut from, mut to) = if is_turned { (columns, rows) } else { (rows, columns) };
    from.drop_totals(margins.as_ref().map(|margins| &margins.demands), &mut remarks);
    to.drop_totals(margins.as_ref().map(|margins| &margins.supplies), &mut remarks);
    let names = [from.names(&mut remarks)?, to.names(&mut remarks)?].concat();
    let setting = Setting { given: posing.hints.decimal_mark, beside: None };
    let dialect = dialect_of(&grid, &frame, separator, setting, &mut remarks, lines.watch)?;

    let matrix = Matrix { grid: &grid, from, to, dialect };
    let mut network = matrix.nodes(margins.as_ref())?;
    let mut arcs = ArcTable {
        lines: matrix.add_arcs(&mut network, lines.watch)?,
        is_left: (0..names.len()).map(|node| node < matrix.from.strips.len()).collect(),
        is_matrix: true,
        profits: profits(&grid, &frame, &source),
        sources: vec![(0, source.clone())],
        posing: posing.clone(),
        names,
        dialect,
        ..ArcTable::default()
    };
    matrix.remark_on_gaps(&mut remarks);
    remarks
        .warnings
        .extend(slips::look_alikes(&arcs.names, &arcs.is_left, |node| quoted(&arcs.names[node])));
    match &margins {
        Some(margins) => take_margins(&matrix, margins, &network, &mut arcs, &mut remarks),
        None if posing.problem == Some(Asked::Assignment) => {}
        None => arcs.unknown_margins = matrix.unknown_margins().map(|doubt| source.locate(doubt)),
    }

    let mut account = Account::default();
    account.add(&source, "costs", &roles(&matrix, margins.as_ref()), remarks);
    arcs.account = account.lines;
    let question = match is_transport {
        true => Question::Flow(Supplies::Exact, Goal::Least),
        false => Question::Assignment {
            left: members(&arcs.is_left),
            goal: Goal::Least,
            partial: false,
            cost_limit: None,
        },
    };
    let names = Names::Table(Box::new(arcs));
    Ok(Document { warnings: account.warnings, question, names, ..network.into() })
}

fn is_transport(has_margins: bool, posing: &Posing, line: usize) -> Result<bool, Error> {
    let cause = match posing.problem {
        Some(Asked::MaxFlow | Asked::ShortestPaths) => {
            "a matrix is an assignment or a transportation problem"
        }
        Some(Asked::Assignment) if has_margins => "an assignment has no supplies and demands",
        asked => return Ok(has_margins || asked == Some(Asked::MinCost)),
    };
    Err(Error::Syntax { line, cause: cause.to_owned() })
}

fn dialect_of(
    grid: &Grid,
    frame: &Frame,
    separator: u8,
    setting: Setting,
    remarks: &mut Remarks,
    watch: &Watch,
) -> Result<Dialect, Error> {
    let (mut evidence, mut currency) = (Evidence::default(), Currency::default());
    for row in frame.rows.clone() {
        watch.poll()?;
        for cell in grid.cells(row).skip(frame.columns.start) {
            let signed = Signed::of(cell);
            currency.admit(grid.line(row), cell, &signed)?;
            evidence.weigh(grid.line(row), &signed.numeral);
        }
    }
    let (dialect, warning) = evidence.conclude(separator, setting)?;
    remarks.warnings.extend(warning);
    Ok(dialect)
}

/// The margins are the matrix's table of nodes.
fn take_margins(
    matrix: &Matrix,
    margins: &Margins,
    network: &Network,
    arcs: &mut ArcTable,
    remarks: &mut Remarks,
) {
    (arcs.has_margins, arcs.has_own_supplies) = (true, true);
    arcs.node_sources = arcs.sources.iter().map(|(_, source)| source.clone()).collect();
    let mut titles = Vec::new();
    for (side, margin, role) in
        [(&matrix.from, &margins.supplies, "supply"), (&matrix.to, &margins.demands, "demand")]
    {
        let line = |strip: &Strip| matrix.grid.line(strip.crossing(margin)[0]);
        arcs.listings
            .extend(side.strips.iter().map(|it| Some(Listing { table: 0, line: line(it) })));
        margin.title().doubt(role).into_iter().for_each(|doubt| remarks.warn(margin.line, doubt));
        titles.push(margin.title());
    }
    remarks.warnings.extend(Units::default().add(titles.iter(), None));
    let supply: Number = network.supply.iter().filter(|amount| *amount > 0).sum();
    let demand: Number = network.supply.iter().filter(|amount| *amount < 0).sum();
    matrix.remark_on_corner(margins, [supply, -demand], remarks);
}

/// A warning's start, if a heading, the corner or the sheet's name says that the numbers are to be maximized.
fn profits(grid: &Grid, frame: &Frame, source: &Source) -> Vec<String> {
    let sheet = source.sheet.iter().map(|name| (frame.line(grid), name.as_str()));
    let mut titles = frame.headings(grid).chain(sheet);
    let found = titles.find(|(_, text)| Title::new(text).speaks_of_profit());
    found
        .map(|(line, text)| source.locate(format!("line {line}: {}", quoted(text))))
        .into_iter()
        .collect()
}

/// For the account of the reading.
fn roles(matrix: &Matrix, margins: Option<&Margins>) -> String {
    let extent = |side: &Side| {
        let word = side.axis.word();
        match &side.strips[..] {
            [] => format!("no {word}"),
            [Strip { name: Some(only), .. }] => format!("the {word} {}", quoted(only)),
            [Strip { name: Some(first), .. }, .., Strip { name: Some(last), .. }] => {
                format!("the {word}s {} … {}", quoted(first), quoted(last))
            }
            _ => format!("{word}s with no names"),
        }
    };
    let amounts = margins.map_or("no margins".to_owned(), |Margins { supplies, demands }| {
        format!("supply = {}, demand = {}", supplies.shown(), demands.shown())
    });
    format!("from = {}, to = {}; {amounts}", extent(&matrix.from), extent(&matrix.to))
}
