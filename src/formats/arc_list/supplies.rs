//! The table of nodes that goes with a table of arcs or a matrix: their supplies and capacities.

use std::collections::{HashMap, HashSet};
use std::io::Read;

use super::nodes::{
    self, CAPACITY, COLUMNS, DEMAND, Doubts, MARKS, NAME, NAMED, Node, SUPPLY, has_nodes,
};
use crate::formats::Document;
use crate::formats::arc_table::{ArcTable, Listing};
use crate::formats::document::Names;
use crate::formats::fields::quoted;
use crate::formats::input::{Lines, Opened};
use crate::formats::posing::Asked;
use crate::formats::table::slips::{self, BYTES_PER_NAME};
use crate::formats::table::{Column, Header, Layout, Setting, Source, Table};
use crate::formats::workbook::Workbook;
use crate::model::{Error, Goal, Network, NodeId, Number, Question, Supplies, memory};
use crate::solver::{Options, Stage, Watch};

impl Document {
    /// Reads the supplies and capacities of a table's nodes from a second table, with the column `node` and any of
    /// `supply`, `demand` and `capacity`. They make a matrix a transportation problem.
    /// [`read_problem_with`](crate::formats::read_problem_with) has an example. Any sign that the two tables are not
    /// the problem that was meant joins the [warnings](Self::warnings).
    ///
    /// # Errors
    /// If the table is malformed, names a node twice, or gives an exact supply to one that no arc touches; or if
    /// this document is no table, or its problem has no use for one of nodes.
    pub fn read_supplies(&mut self, input: impl Read) -> Result<(), Error> {
        self.read_supplies_within(input, &Options::new())
    }

    /// The same, under limits as in [`read_problem_within`](crate::formats::read_problem_within).
    ///
    /// # Errors
    /// As for [`read_supplies`](Self::read_supplies), and [`Error::Stopped`].
    pub fn read_supplies_within(
        &mut self,
        input: impl Read,
        options: &Options,
    ) -> Result<(), Error> {
        let (posing, watch) =
            (self.table_for_nodes()?.posing.clone(), &Watch::start(options, Stage::Reading));
        let name = posing.nodes_sheet.as_deref();
        match Opened::of(input, watch)? {
            Opened::Text(_) if name.is_some() => bail!("only a workbook has sheets"),
            Opened::Text(lines) => self.read_nodes(lines, Source::default()),
            Opened::Archive(bytes) => {
                let book = Workbook::open(&bytes, false, watch)?;
                let sheet =
                    match book.find(name, "--nodes-sheet", |start| has_nodes(start, &posing))? {
                        Some(sheet) => sheet,
                        None => book.only("the columns `node` and `supply`", "--nodes-sheet")?,
                    };
                sheet.read(watch, |lines| self.read_nodes(lines, sheet.source()))
            }
        }
    }

    /// An error if its problem has no use for a table of nodes.
    pub(in crate::formats) fn table_for_nodes(&self) -> Result<&ArcTable, Error> {
        let cause = match &self.names {
            Names::From(_) => {
                "a DIMACS file has its own supplies; only a table takes them from a second file"
            }
            Names::Table(arcs) if arcs.is_matrix && arcs.has_own_supplies => {
                "this matrix has its own supplies and demands"
            }
            Names::Table(arcs) => match arcs.posing.problem {
                Some(Asked::ShortestPaths) => "shortest paths have no supplies or capacities",
                Some(Asked::Assignment) => "an assignment has no supplies or capacities",
                _ => return Ok(arcs),
            },
        };
        Err(Error::Invalid(cause.to_owned()))
    }

    pub(in crate::formats) fn read_nodes(
        &mut self,
        mut lines: Lines,
        source: Source,
    ) -> Result<(), Error> {
        let (arcs, is_max_flow) =
            (self.table_for_nodes()?, matches!(self.question, Question::MaxFlow { .. }));
        let mut columns = COLUMNS;
        if is_max_flow {
            (columns[SUPPLY], columns[DEMAND]) = (Column::UNUSED, Column::UNUSED);
        }
        let renames = arcs.posing.of_nodes();
        let header =
            Header::find(&mut lines, &MARKS, &[&MARKS[..], &COLUMNS[NAMED..]].concat(), &renames)?;
        header.ensure_renamed(&renames)?;
        let setting = Setting { given: arcs.posing.hints.decimal_mark, beside: Some(arcs.dialect) };
        let layout = Layout { columns: &columns, named: NAMED, keeps_cells: false };
        let table = Table::read(&mut lines, header, layout, setting)?;
        if !is_max_flow && (NAMED..columns.len()).all(|column| table.title(column).is_none()) {
            let cause = "the header has no `supply` column, and no `demand` column; say which holds them with `--column supply=TITLE`";
            return Err(Error::Syntax { line: table.header.line, cause: cause.to_owned() });
        }

        let supplies = match self.question {
            Question::Flow(supplies, _) if supplies != Supplies::Exact => supplies,
            _ => arcs.posing.supplies,
        };
        let mut doubts = Doubts::default();
        let placed = Placed::of(&table, arcs, &self.network, supplies, &mut doubts, lines.watch)?;
        let (listed, idle) = (placed.listed.clone(), placed.idle.clone());
        self.take_nodes(placed, source)?;
        let own = table.warnings.iter().chain(&doubts.total).chain(&idle).chain(&doubts.blank);
        self.warnings.extend(own.map(|warning| format!("in the supplies, {warning}")));
        if !is_max_flow {
            self.question = Question::Flow(Supplies::Exact, Goal::Least);
            self.warn_of_supplies(&table, doubts.wrong_sign, &listed);
        }
        self.set_supplies(supplies)
    }

    fn take_nodes(&mut self, placed: Placed, source: Source) -> Result<(), Error> {
        let Names::Table(arcs) = &mut self.names else { return Ok(()) };
        for (name, is_left) in placed.added {
            arcs.names.push(name);
            arcs.is_left.extend(arcs.is_matrix.then_some(is_left));
            self.network.add_node(0);
        }
        arcs.labels = placed.labels;
        arcs.listings.resize(arcs.names.len(), None);
        for (node, line) in placed.lines {
            arcs.listings[node.index()] = Some(Listing { table: arcs.node_sources.len(), line });
        }
        arcs.node_sources.push(source);
        self.capacities = placed.capacities;
        placed
            .supplies
            .into_iter()
            .try_for_each(|(node, supply)| self.network.set_supply(node, supply))
    }

    fn warn_of_supplies(&mut self, table: &Table, wrong_sign: Option<String>, listed: &[bool]) {
        let Names::Table(arcs) = &self.names else { return };
        // A lone column of demands has its supplies as negative ones, if it has both signs.
        let has_demand = self.network.supply.iter().any(|supply| supply < 0);
        let wrong_sign = wrong_sign.filter(|_| table.title(SUPPLY).is_some() || !has_demand);
        match wrong_sign.or_else(|| self.nothing_to_ship()) {
            Some(warning) => self.warnings.push(format!("in the supplies, {warning}")),
            None => self.warnings.extend(slips::broken_route(&self.network, &arcs.names, listed)),
        }
        if arcs.units.mismatch().is_none() {
            let mut units = arcs.units.clone();
            let titles = [SUPPLY, DEMAND, CAPACITY].into_iter().filter_map(|at| table.title(at));
            units.amounts.extend(titles.cloned());
            self.warnings.extend(units.mismatch());
        }
    }
}

/// The rows, matched to the nodes.
#[derive(Default)]
struct Placed {
    supplies: Vec<(NodeId, Number)>,
    capacities: Vec<(NodeId, Number)>,
    lines: Vec<(NodeId, usize)>,
    /// The nodes that no arc touches, and whether each has a supply.
    added: Vec<(String, bool)>,
    /// Per node.
    listed: Vec<bool>,
    /// Per node, if the arcs go by ids and the nodes have names too.
    labels: Vec<String>,
    /// A warning about the first row that says nothing, or a capacity that limits nothing.
    idle: Vec<String>,
}

impl Placed {
    fn of(
        table: &Table,
        arcs: &ArcTable,
        network: &Network,
        supplies: Supplies,
        doubts: &mut Doubts,
        watch: &Watch,
    ) -> Result<Placed, Error> {
        let bytes = 2 * BYTES_PER_NAME * (arcs.names.len() + table.rows().len());
        memory::ensure(bytes as u64, || "matching the supplies to the nodes".to_owned())?;
        let known: HashSet<&str> = arcs.names.iter().map(String::as_str).collect();
        let key = nodes::key(table, &known);
        let ids = arcs.ids_by_side();
        let (forced, mut is_entered) = (network.least_inflows(), vec![false; arcs.names.len()]);
        network.ends.iter().for_each(|&[_, to]| is_entered[to as usize] = true);

        let mut placed = Placed { listed: vec![false; arcs.names.len()], ..Placed::default() };
        let (mut untouched, mut unentered) = (None, None);
        for node in nodes::nodes_in(table, key, &known, doubts, watch)? {
            let Node { row, name, capacity, .. } = &node;
            let (line, shown) = (row.line, || row.quoted(key));
            let Some([giver, taker]) = placed.sides_of(&node, &ids, arcs, supplies)? else {
                untouched.get_or_insert_with(|| {
                    format!("line {line}: no arc touches {}, whose supply is 0", shown())
                });
                continue;
            };
            if network.is_free(giver) {
                return Err(row.refuse(format!("{} has no balance, and so no supply", shown())));
            }
            match giver == taker {
                true => placed.supplies.push((giver, &node.supply - &node.demand)),
                false => {
                    placed.supplies.extend([(giver, node.supply.clone()), (taker, -&node.demand)])
                }
            }
            placed.lines.extend([(giver, line), (taker, line)]);
            placed.listed[giver.index()] = true;
            if key != NAME && row.has(NAME) {
                placed.labels.resize(placed.listed.len(), String::new());
                placed.labels[giver.index()] = row.cell(NAME).to_owned();
            }
            match capacity {
                Some(capacity) if forced.get(taker.index()).is_some_and(|forced| forced > capacity) => {
                    let cause = format!("the capacity of {} is below what the lower bounds bring in", shown());
                    return Err(row.refuse(cause));
                }
                Some(capacity) if is_entered.get(taker.index()) == Some(&true) => placed.capacities.push((taker, capacity.clone())),
                Some(_) => _ = unentered.get_or_insert_with(|| format!(
                    "line {line}: a capacity is the most that may enter, and no arc enters {}; to limit what it ships, make that its supply, with `--supplies at-most`",
                    quoted(name)
                )),
                None => {}
            }
        }
        placed.idle = untouched.into_iter().chain(unentered).collect();
        Ok(placed)
    }

    /// The node that has a row's supply, and the one that has its demand. In a matrix, a row and a column may have
    /// one name. `None` if no arc touches it, and it has neither.
    fn sides_of(
        &mut self,
        Node { row, name, supply, demand, .. }: &Node,
        ids: &[HashMap<&str, NodeId>; 2],
        arcs: &ArcTable,
        supplies: Supplies,
    ) -> Result<Option<[NodeId; 2]>, Error> {
        let [left, right] = ids.each_ref().map(|ids| ids.get(name).copied());
        if let Some(found) = left.or(right) {
            return Ok(Some([found, right.unwrap_or(found)]));
        }
        if supply == demand {
            return Ok(None);
        }
        if supplies == Supplies::Exact {
            let what = if supply > demand { "supply" } else { "demand" };
            let (shown, hint) = (quoted(name), slips::hint(name, &arcs.names));
            return Err(row.refuse(format!("{shown} has a {what}, but no arc touches it{hint}")));
        }
        self.added.push(((*name).to_owned(), supply > demand));
        self.listed.push(true);
        Ok(Some([NodeId::new(self.listed.len() - 1); 2]))
    }
}
