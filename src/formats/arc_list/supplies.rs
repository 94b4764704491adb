//! The tables of nodes that go with a table of arcs or a matrix: which they are, and what they make of the problem.

use std::io::Read;
use std::ops::Range;
use std::path::Path;

use super::columns::has_arcs;
use super::node_list::{Entry, Listed, NodeList, Purpose, Stated};
use super::nodes::{CAPACITY, has_nodes, has_nodes_with};
use crate::formats::Document;
use crate::formats::arc_table::{ArcTable, Content, Listing};
use crate::formats::blame::ReadError;
use crate::formats::document::Names;
use crate::formats::posing::{Asked, Posing};
use crate::formats::shelf::{Choice, Shelf};
use crate::formats::table::Source;
use crate::formats::workbook::Workbook;
use crate::model::{Error, Goal, NodeId, Number, Question, Supplies};
use crate::solver::{Options, Stage, Watch};

/// What a sheet holds, by its start.
pub fn content(start: &[u8], posing: &Posing) -> Content {
    if has_arcs(start, posing) {
        Content::Arcs
    } else if has_nodes(start, posing) {
        Content::Nodes
    } else {
        Content::Unknown
    }
}

impl Document {
    /// Reads the supplies and capacities of a table's nodes from a second table, with the column `node` and any of
    /// `supply`, `demand` and `capacity`. Supplies make a matrix a transportation problem.
    /// [`read_problem_with`](crate::formats::read_problem_with) has an example. Any sign that the two tables are not
    /// the problem that was meant joins the [warnings](Self::warnings).
    ///
    /// A second call changes the supplies of the nodes that it lists, and replaces all capacities. To join several
    /// files of nodes, use a [`Request`](crate::formats::Request).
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
        self.table_for_nodes()?;
        let watch = Watch::start(options, Stage::Reading);
        let mut shelf = Shelf::new(&watch);
        shelf.add(Path::new(""), input, false)?;
        self.read_nodes(&mut shelf, 0)?;
        self.note_sheets(&shelf);
        self.review_doubts();
        Ok(())
    }

    /// An error if its problem has no use for a table of nodes.
    fn table_for_nodes(&self) -> Result<&ArcTable, Error> {
        let cause = match &self.names {
            Names::From(_) => {
                "a DIMACS file has its own supplies; only a table takes them from a second file"
            }
            Names::Table(arcs) if arcs.has_margins => {
                "this matrix has its own supplies and demands"
            }
            Names::Table(arcs) if arcs.posing.problem == Some(Asked::ShortestPaths) => {
                "shortest paths have no supplies or capacities"
            }
            Names::Table(arcs) => return Ok(arcs),
        };
        Err(Error::Invalid(cause.to_owned()))
    }

    pub(in crate::formats) fn note_sheets(&mut self, shelf: &Shelf) {
        if let Names::Table(arcs) = &mut self.names {
            arcs.sheets.extend(shelf.sheets(|start| content(start, &arcs.posing)));
        }
    }

    /// The files from `first` on are of nodes, and those before them are the problem's. Returns whether they had any
    /// table of nodes.
    pub(in crate::formats) fn read_nodes(
        &mut self,
        shelf: &mut Shelf,
        first: usize,
    ) -> Result<bool, ReadError> {
        let arcs = match self.table_for_nodes() {
            Ok(arcs) => arcs,
            Err(error) => {
                let is_named =
                    self.table().is_some_and(|arcs| !arcs.posing.nodes_sheets().is_empty());
                let is_due = first < shelf.len() || is_named;
                return if is_due { Err(shelf.blame(shelf.len() - 1, error)) } else { Ok(false) };
            }
        };
        let chosen = choose(shelf, first, &arcs.posing)?;
        let Some(last) = chosen.last().map(|choice| choice.file) else { return Ok(false) };
        let mut list = NodeList::new(arcs, &self.network, self.purpose(arcs), chosen.len())
            .map_err(|error| shelf.blame(last, error))?;
        shelf.read_all(&chosen, |page| list.add(page))?;
        let purpose = list.purpose;
        let taken = list.finish().and_then(|listed| self.take_nodes(listed, purpose));
        taken.map(|()| true).map_err(|error| shelf.blame(last, error))
    }

    /// `None` for a matrix that may be an assignment or a transportation problem.
    fn purpose(&self, arcs: &ArcTable) -> Option<Purpose> {
        match self.question {
            Question::MaxFlow { .. } => Some(Purpose::Throughput),
            Question::Flow(Supplies::Exact, _) => Some(Purpose::Supplies(arcs.posing.supplies)),
            Question::Flow(supplies, _) => Some(Purpose::Supplies(supplies)),
            _ if arcs.posing.problem == Some(Asked::Assignment) => Some(Purpose::Partners),
            _ if arcs.posing.supplies == Supplies::Exact => None,
            _ => Some(Purpose::Supplies(arcs.posing.supplies)),
        }
    }

    fn take_nodes(&mut self, listed: Listed, purpose: Option<Purpose>) -> Result<(), Error> {
        let Listed { entries, added, sources, account, has_wrong_sign } = listed;
        let Names::Table(arcs) = &mut self.names else { return Ok(()) };
        for (name, is_left) in added {
            arcs.names.push(name);
            arcs.is_left.extend(arcs.is_matrix.then_some(is_left));
            self.network.add_node(0);
        }
        take_names(arcs, &entries);
        let names: Vec<String> = sources.iter().filter_map(Source::name).collect();
        let place = if names.is_empty() { "the supplies".to_owned() } else { names.join(" and ") };
        arcs.node_sources.extend(sources);
        arcs.nodes_account.extend(account.lines);
        self.warnings.extend(account.warnings);
        let supplies = arcs.posing.supplies;
        self.take_amounts(entries)?;

        let Some(Purpose::Supplies(supplies)) = purpose else { return self.set_supplies(supplies) };
        let goal = match self.question {
            Question::Flow(_, goal) | Question::Assignment { goal, .. } => goal,
            _ => Goal::Least,
        };
        self.question = Question::Flow(Supplies::Exact, goal);
        let idle = self.nothing_to_ship().filter(|_| !has_wrong_sign);
        self.turn_toward_the_demands();
        self.warnings.extend(idle.map(|warning| format!("in {place}, {warning}")));
        self.set_supplies(supplies)
    }

    fn take_amounts(&mut self, entries: Vec<Entry>) -> Result<(), Error> {
        self.capacities.clear();
        self.own_demands.retain(|(node, _)| entries[node.index()].listing.is_none());
        let value = |stated: Option<Stated>| stated.map_or(Number::ZERO, |stated| stated.value);
        for (node, entry) in entries.into_iter().enumerate().filter(|(_, it)| it.listing.is_some())
        {
            let (node, supply, demand) =
                (NodeId::new(node), value(entry.supply), value(entry.demand));
            self.network.set_supply(node, &supply - &demand)?;
            self.capacities.extend(entry.capacity.map(|capacity| (node, capacity.value)));
            self.own_demands.extend((supply > 0 && demand > 0).then_some((node, demand)));
        }
        Ok(())
    }

    /// If the customers of a matrix turn out to be in its rows, its arcs lead the other way.
    fn turn_toward_the_demands(&mut self) {
        let Names::Table(arcs) = &mut self.names else { return };
        let supplies = || self.network.supply.iter().zip(&arcs.is_left);
        let is_turned = arcs.is_matrix
            && supplies().all(|(supply, &is_row)| if is_row { supply <= 0 } else { supply >= 0 })
            && supplies().any(|(supply, _)| supply > 0);
        if is_turned {
            self.network.ends.iter_mut().for_each(|ends| ends.reverse());
            arcs.is_left.iter_mut().for_each(|is_left| *is_left = !*is_left);
            let turned = "turned round: the columns have the supplies, so the arcs lead from them to the rows";
            arcs.nodes_account.push(turned.to_owned());
        }
    }
}

/// Keeps the row and the label of each node. The tables come after any that were read before.
fn take_names(arcs: &mut ArcTable, entries: &[Entry]) {
    arcs.listings.resize(entries.len(), None);
    for (kept, entry) in arcs.listings.iter_mut().zip(entries) {
        if let Some(Listing { table, line }) = entry.listing {
            *kept = Some(Listing { table: arcs.node_sources.len() + table, line });
        }
    }
    arcs.labels = match entries.iter().any(|entry| !entry.label.is_empty()) {
        true => entries.iter().map(|entry| entry.label.clone()).collect(),
        false => Vec::new(),
    };
}

/// A sheet is looked for in the files of nodes first. The problem's own workbooks are searched only if nothing is named.
fn choose(shelf: &Shelf, first: usize, posing: &Posing) -> Result<Vec<Choice>, ReadError> {
    let (own, others, names) = (0..first, first..shelf.len(), posing.nodes_sheets());
    if others.is_empty() && names.is_empty() {
        return found_beside_the_arcs(shelf, own, posing);
    }
    shelf.ensure_sheets(0..shelf.len(), &names)?;
    let mut own_names = names.clone();
    own_names.retain(|name| !shelf.has_sheet(others.clone(), name));
    let find =
        |book: &Workbook| match book.find("--nodes-sheet", |start| has_nodes(start, posing))? {
            Some(sheet) => Ok(sheet),
            None => book.only("the columns `node` and `supply`", "--nodes-sheet"),
        };
    Ok([shelf.named(own, &own_names), shelf.choose(others, &names, find)?].concat())
}

fn found_beside_the_arcs(
    shelf: &Shelf,
    files: Range<usize>,
    posing: &Posing,
) -> Result<Vec<Choice>, ReadError> {
    let fits = |start: &[u8]| {
        content(start, posing) == Content::Nodes
            && (posing.problem != Some(Asked::Assignment)
                || has_nodes_with(CAPACITY, start, posing))
    };
    let mut found = shelf.found(files, |book| book.find("--nodes-sheet", fits))?;
    found.retain(|&choice| !shelf.is_read(choice));
    Ok(found)
}
