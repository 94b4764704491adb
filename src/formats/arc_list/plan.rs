//! A plan: a table with a `flow` column, as we write it or as a spreadsheet has changed it.

use std::collections::HashMap;

use super::columns::{CAPACITY, COST, FROM, GAIN, LOWER, TO, columns_for};
use crate::check::Claim;
use crate::claims::parallel_arcs::{Description, StatedFlow};
use crate::formats::Document;
use crate::formats::arc_table::ArcTable;
use crate::formats::input::Lines;
use crate::formats::posing::Asked;
use crate::formats::report::{EXACT, as_text};
use crate::formats::stated_flows::place_flows;
use crate::formats::table::{
    Column, Dialect, Header, Layout, Marks, Page, Row, Setting, Table, Title, header,
    name_lower_bounds,
};
use crate::model::limits::MAX_ANSWER_DIGITS;
use crate::model::{Error, NodeId, Number, Question, memory};

const FLOW: usize = 6;
const APPROXIMATE_FLOW: usize = 7;
const REVERSE_FLOW: usize = 8;
const APPROXIMATE_REVERSE_FLOW: usize = 9;

/// Those of the arcs, which are optional here, and then the flow.
const COLUMNS: [Column; 10] = [
    Column::required(&["from", "source", "i", "src", "origin", "tail", "from_node", "start"]),
    Column::required(&[
        "to",
        "target",
        "j",
        "destination",
        "dest",
        "dst",
        "head",
        "to_node",
        "end",
    ]),
    Column::optional(&["cost"]),
    Column::optional(&["capacity", "upper_bound"]),
    Column::optional(&["lower", "lower_bound"]),
    Column::optional(&["gain", "amplitude"]),
    Column::required(&["flow"]),
    Column::optional(&["flow_approx"]),
    Column::optional(&["reverse_flow"]),
    Column::optional(&["reverse_flow_approx"]),
];

/// Whether a sheet starts with the header of a plan.
pub fn has_flows(start: &[u8], arcs: &ArcTable) -> bool {
    header::has_header(start, &COLUMNS, &arcs.posing.of_arcs())
}

pub fn read_flows(page: Page, document: &Document, arcs: &ArcTable) -> Result<Claim, Error> {
    let Page { mut lines, marks, .. } = page;
    let table = read_table(&mut lines, marks, document, arcs)?;
    let names = Naming::of(arcs);
    let bytes = table.rows().len() * (size_of::<StatedFlow>() + size_of::<Description>());
    memory::ensure(bytes as u64, || format!("a plan of {} rows", table.rows().len()))?;
    let mut stated = Vec::with_capacity(table.rows().len());
    for row in table.rows() {
        lines.watch.poll_at(row.index)?;
        let (line, in_place) = (row.line, document.network.ends.get(stated.len()).copied());
        let unusable = |cause: String| Ok(Claim::Unusable(format!("line {line}: {cause}")));
        let no_arc = || {
            unusable(format!("the problem has no arc {} -> {}", row.quoted(FROM), row.quoted(TO)))
        };
        let Some(ends) = names.ends([row.name(FROM)?, row.name(TO)?], in_place) else {
            return no_arc();
        };
        let amount = row.number(FLOW, MAX_ANSWER_DIGITS)?.unwrap_or_default();
        let back = row.number(REVERSE_FLOW, MAX_ANSWER_DIGITS)?.unwrap_or_default();
        for (near, exact, amount) in
            [(APPROXIMATE_FLOW, FLOW, &amount), (APPROXIMATE_REVERSE_FLOW, REVERSE_FLOW, &back)]
        {
            if stated_number(&row, near).is_some_and(|near| !near.is_rounded_from(amount)) {
                let (near, exact) = (row.quoted(near), row.quoted(exact));
                return unusable(format!("{near} is not about the flow {exact}"));
            }
        }
        // An annotated table keeps the rows that gave no arc.
        let description = description(&row);
        let is_shut =
            description.as_ref().and_then(|it| it.capacity.clone()?).is_some_and(|most| most < 0);
        match amount == 0 {
            true if is_shut || row.is_closed(COST) => {}
            false if row.is_closed(COST) => return no_arc(),
            _ => stated.push(StatedFlow { line, ends, amount, description }),
        }
        if back != 0 {
            stated.push(StatedFlow {
                line,
                ends: [ends[1], ends[0]],
                amount: back,
                description: None,
            });
        }
    }
    let flow = place_flows(stated, document, &document.network)?;
    Ok(flow.map_or_else(Claim::Unusable, |flow| Claim::Optimal {
        flow,
        objective: None,
        potentials: None,
    }))
}

fn read_table(
    lines: &mut Lines,
    marks: &Marks,
    document: &Document,
    arcs: &ArcTable,
) -> Result<Table, Error> {
    let mut header = Header::find(lines, &COLUMNS[..=TO], &COLUMNS, &arcs.posing.of_arcs())?;
    prefer_exact_columns(&mut header.titles);
    name_lower_bounds(&mut header.titles, &COLUMNS[CAPACITY])
        .map_err(|cause| Error::Syntax { line: header.line, cause })?;
    let mut columns = COLUMNS;
    let unused: &[usize] = match document.question {
        Question::Flow(..) => &[],
        Question::MaxFlow { .. } => &[COST],
        Question::ShortestPaths { .. } | Question::Assignment { .. } => &[CAPACITY, LOWER, GAIN],
    };
    // An annotated table has the titles that the problem had, and an ignored one may look like ours.
    let is_annotated = Column::required(&["flow_cost"]).is_in(&header.titles);
    if is_annotated && !arcs.calvin && !arcs.is_matrix {
        let own = columns_for(arcs.posing.problem.unwrap_or(Asked::MinCost));
        (COST..=GAIN).for_each(|column| columns[column] = Column::optional(own[column].names));
    }
    unused.iter().for_each(|&column| columns[column] = Column::UNUSED);
    // A plain answer has commas and points, whatever the problem came in.
    let setting =
        match (header.separator == arcs.dialect.separator && is_annotated, header.separator) {
            (true, _) => Setting { given: Some(arcs.dialect.written), beside: None },
            (false, b',') => Setting { given: None, beside: Some(Dialect::default()) },
            (false, _) => {
                Setting { given: arcs.posing.hints.decimal_mark, beside: Some(arcs.dialect) }
            }
        };
    Table::read(
        lines,
        header,
        Layout { columns: &columns, named: 2, keeps_cells: false },
        setting,
        marks,
    )
}

/// A workbook has a fraction as a rounded number, with its exact value in the next column.
fn prefer_exact_columns(titles: &mut [Title]) {
    for at in 1..titles.len() {
        if titles[at].written.strip_suffix(EXACT) == Some(&titles[at - 1].written) {
            let is_flow = titles[at - 1].has_name(&["flow", "reverse_flow"]);
            let rounded = if is_flow {
                format!("{}_approx", titles[at - 1].written)
            } else {
                "rounded".to_owned()
            };
            titles[at] = std::mem::replace(&mut titles[at - 1], Title::new(&rounded));
        }
    }
}

/// The nodes by the names that a plan may have for them.
struct Naming<'a> {
    /// Per node. A spreadsheet may keep or drop the mark that we put before a name like a formula.
    written: Vec<String>,
    /// For `from`, and for `to`.
    ids: [HashMap<&'a str, NodeId>; 2],
    by_written: [HashMap<String, NodeId>; 2],
}

impl<'a> Naming<'a> {
    fn of(arcs: &'a ArcTable) -> Naming<'a> {
        let ids = arcs.ids_by_side();
        let written: Vec<String> =
            arcs.names.iter().map(|name| as_text(name).into_owned()).collect();
        let by_written = ids.each_ref().map(|ids| {
            let changed = ids.iter().filter(|(name, node)| **name != written[node.index()]);
            changed.map(|(_, &node)| (written[node.index()].clone(), node)).collect()
        });
        Naming { written, ids, by_written }
    }

    /// Two names may be written alike, and then only the ends of the arc `in_place` tell them apart.
    fn ends(&self, names: [&str; 2], in_place: Option<[u32; 2]>) -> Option<[u32; 2]> {
        let node = |side: usize| {
            let found = self.by_written[side].get(names[side]).or(self.ids[side].get(names[side]));
            found.map(|node| node.index() as u32)
        };
        let in_place =
            in_place.filter(|ends| ends.map(|node| &*self.written[node as usize]) == names);
        in_place.or_else(|| Some([node(FROM)?, node(TO)?]))
    }
}

/// Only the flow has to be a number. Any other cell that is none states nothing.
fn stated_number(row: &Row, column: usize) -> Option<Number> {
    row.number(column, MAX_ANSWER_DIGITS).ok().flatten()
}

fn description(row: &Row) -> Option<Box<Description>> {
    let unlimited =
        row.is_infinity(CAPACITY) || (row.has(CAPACITY) && row.cell(CAPACITY).is_empty());
    let description = Description {
        cost: stated_number(row, COST),
        capacity: if unlimited { Some(None) } else { stated_number(row, CAPACITY).map(Some) },
        lower: stated_number(row, LOWER),
        gain: stated_number(row, GAIN),
    };
    (description != Description::default()).then(|| Box::new(description))
}
