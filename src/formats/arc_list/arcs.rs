//! The table of arcs, and CALVIN's table of links.

use super::columns::{CALVIN, CAPACITY, COST, FROM, GAIN, LOWER, REVERSE_COST, TO, columns_for};
use super::ends::Ends;
use super::ways::{Way, ways};
use crate::formats::Document;
use crate::formats::arc_table::{ArcTable, Kept};
use crate::formats::document::Names;
use crate::formats::input::Lines;
use crate::formats::posing::{Asked, Posing, Role};
use crate::formats::table::{
    Column, Header, Layout, Setting, Table, Units, name_lower_bounds, slips,
};
use crate::model::memory::Growth;
use crate::model::{
    Arc, ArcId, BYTES_PER_ARC, Error, Goal, Network, Number, Question, Supplies, members,
};
use crate::solver::Watch;

/// What the rows come to.
#[derive(Default)]
struct Graph {
    network: Network,
    /// Per arc.
    lines: Vec<usize>,
    /// Per row, if the cells are kept: its arc each way.
    arcs_of_rows: Vec<[Option<ArcId>; 2]>,
    /// The lines on which a cost forbids a way.
    forbidden: Vec<usize>,
}

pub fn read_arcs(mut lines: Lines, calvin: bool, posing: &Posing) -> Result<Document, Error> {
    let (asked, mut posing) = (posing.problem.unwrap_or(Asked::MinCost), posing.clone());
    if calvin && (asked != Asked::MinCost || posing.only_for_lists().is_some()) {
        bail!("a CALVIN file is read only as it stands");
    }
    if posing.undirected && asked == Asked::Assignment {
        bail!("an assignment cannot be undirected");
    }
    let columns: &[Column] = if calvin { &CALVIN } else { &columns_for(asked) };
    let header = find_header(&mut lines, columns, &mut posing)?;
    let setting = Setting { given: posing.hints.decimal_mark, beside: None };
    let layout = Layout { columns, named: 2, keeps_cells: posing.keeps_cells };
    let mut table = Table::read(&mut lines, header, layout, setting)?;
    let ends = Ends::of(&table, asked == Asked::Assignment, lines.watch)?;
    let graph = Graph::of(&table, &ends, calvin, &posing, lines.watch)?;
    let Ends { names, is_left, .. } = ends;

    let units = Units {
        amounts: [CAPACITY, LOWER].iter().filter_map(|&at| table.title(at)).cloned().collect(),
        cost: table.title(COST).filter(|_| asked == Asked::MinCost).cloned(),
    };
    let doubts = [
        graph.forbidden_rows(),
        slips::look_alikes(&names, &is_left),
        units.mismatch(),
        tiny_gains(&table),
        negative_length(&table).filter(|_| asked == Asked::ShortestPaths),
    ];
    let Graph { network, arcs_of_rows, lines, .. } = graph;
    let question = match asked {
        Asked::MinCost => Question::Flow(Supplies::Exact, Goal::Least),
        Asked::MaxFlow => Question::MaxFlow { sources: Vec::new(), sinks: Vec::new() },
        Asked::ShortestPaths => Question::ShortestPaths { sources: Vec::new() },
        Asked::Assignment => Question::Assignment {
            left: members(&is_left),
            goal: Goal::Least,
            partial: false,
            cost_limit: None,
        },
    };
    let kept = table.kept.take().map(|cells| Kept {
        cells,
        titles: table.header.titles.clone(),
        numeric: (COST..columns.len()).filter_map(|column| table.place(column)).collect(),
        arcs_of_rows,
        originals: Default::default(),
    });
    let arcs = ArcTable {
        calvin,
        units,
        is_left,
        lines,
        kept,
        ..ArcTable::new(names, table.dialect, posing)
    };
    let warnings = table.warnings.into_iter().chain(doubts.into_iter().flatten()).collect();
    Ok(Document { warnings, question, names: Names::Table(Box::new(arcs)), ..network.into() })
}

/// A capacity that the arcs turn out not to have is left in `posing` as the nodes'.
fn find_header(
    lines: &mut Lines,
    columns: &[Column],
    posing: &mut Posing,
) -> Result<Header, Error> {
    let mut header = Header::find(lines, &columns[..=TO], columns, &posing.of_arcs())?;
    for (role, title) in &mut posing.columns {
        if *role == Role::Capacity && !columns[CAPACITY].required && !header.has(title) {
            *role = Role::NodeCapacity;
        }
    }
    header.ensure_renamed(&posing.of_arcs())?;
    let line = header.line;
    name_lower_bounds(&mut header.titles, &columns[CAPACITY])
        .map_err(|cause| Error::Syntax { line, cause })?;
    if posing.problem.is_none() && !columns[COST].is_in(&header.titles) {
        let cause = format!(
            "{}. For a maximum flow or shortest paths, give `--problem`",
            columns[COST].is_missing()
        );
        return Err(Error::Syntax { line, cause });
    }
    Ok(header)
}

impl Graph {
    fn of(
        table: &Table,
        ends: &Ends,
        calvin: bool,
        posing: &Posing,
        watch: &Watch,
    ) -> Result<Graph, Error> {
        let asked = posing.problem.unwrap_or(Asked::MinCost);
        let (mut graph, mut growth) = (Graph::default(), Growth::default());
        for name in &ends.names {
            match calvin && ["SOURCE", "SINK"].contains(&name.as_str()) {
                true => graph.network.add_free_node(),
                false => graph.network.add_node(0),
            };
        }
        for (row, &ends) in table.rows().zip(&ends.of_rows) {
            watch.poll_at(row.index)?;
            let bytes = BYTES_PER_ARC * graph.network.arc_count();
            growth.to(bytes, || format!("a network of {} arcs", table.rows().len()))?;
            row.name(FROM)?;
            row.name(TO)?;
            let mut arcs = [None; 2];
            for (id, way) in arcs.iter_mut().zip(ways(&row, ends, asked, posing.undirected)?) {
                match way {
                    Way::Open(arc) => {
                        let arc = if calvin { measured_where_it_leaves(arc) } else { arc };
                        *id = Some(graph.network.add_arc(arc)?);
                        graph.lines.push(row.line);
                    }
                    Way::Forbidden if graph.forbidden.last() != Some(&row.line) => {
                        graph.forbidden.push(row.line)
                    }
                    Way::Forbidden | Way::Absent => {}
                }
            }
            graph.arcs_of_rows.extend(posing.keeps_cells.then_some(arcs));
        }
        Ok(graph)
    }

    fn forbidden_rows(&self) -> Option<String> {
        let (first, count) = (self.forbidden.first()?, self.forbidden.len());
        let rows = if count == 1 { "row has" } else { "rows have" };
        Some(format!(
            "{count} {rows} a cost such as `NA` or `inf`, so no flow may go there; the first is on line {first}"
        ))
    }
}

/// CALVIN's cost and bounds apply to the flow that arrives.
fn measured_where_it_leaves(arc: Arc) -> Arc {
    let sent = |arriving: &Number| arriving.checked_div(&arc.gain).unwrap_or_default();
    let (lower, capacity) = (sent(&arc.lower), arc.capacity.as_ref().map(sent));
    Arc { cost: &arc.cost * &arc.gain, lower, capacity, ..arc }
}

/// A column in percent that holds 0.95 or 5 is likelier to mean 95% or a change by 5%.
fn tiny_gains(table: &Table) -> Option<String> {
    let title = table.title(GAIN)?;
    let stated =
        table.rows().filter(|row| title.scale().is_some() || row.cell(GAIN).ends_with('%'));
    let gains = stated.filter_map(|row| Some((row.number(GAIN, usize::MAX).ok()??, row)));
    let (gain, row) = gains.max_by(|one, other| one.0.cmp(&other.0))?;
    (&gain * &10.into() <= 1).then(|| {
        format!(
            "line {}: {} under {} means that only {} of each unit arrives",
            row.line,
            row.quoted(GAIN),
            title.quoted(),
            gain.brief()
        )
    })
}

/// Road databases close a direction by a negative cost, and we do not.
fn negative_length(table: &Table) -> Option<String> {
    table.title(REVERSE_COST)?;
    let cells = table.rows().flat_map(|row| [COST, REVERSE_COST].map(|column| (row, column)));
    let (row, column) =
        cells.into_iter().find(|(row, column)| row.cell(*column).starts_with(['-', '−']))?;
    Some(format!(
        "line {}: {} is read as a negative length; to close that direction, write `NA`",
        row.line,
        row.quoted(column)
    ))
}
