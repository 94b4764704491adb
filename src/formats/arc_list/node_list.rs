//! Tables of nodes, joined, and matched to the nodes of a network.

use std::collections::{HashMap, HashSet};

use super::nodes::{self, CAPACITY, COLUMNS, DEMAND, MARKS, NAME, NAMED, Node, SUPPLY};
use crate::formats::arc_table::{ArcTable, Listing};
use crate::formats::fields::quoted;
use crate::formats::input::Lines;
use crate::formats::table::slips::{self, BYTES_PER_NAME};
use crate::formats::table::{
    Account, Column, Header, Layout, Page, Recurring, Remarks, Renames, Setting, Source, Table,
    Title, Units,
};
use crate::model::{Error, Network, NodeId, Number, Supplies, memory};

/// What a problem wants of its nodes.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Supplies(Supplies),
    /// The capacities of a maximum flow.
    Throughput,
    /// The capacities of an assignment.
    Partners,
}

/// What the tables say.
#[derive(Default)]
pub struct Listed {
    /// Per node.
    pub entries: Vec<Entry>,
    /// The nodes that no arc touches, and whether each has a supply. They come after the others.
    pub added: Vec<(String, bool)>,
    /// Per table.
    pub sources: Vec<Source>,
    pub account: Account,
    /// Whether a negative amount has been warned of.
    pub has_wrong_sign: bool,
}

/// What they say of a node.
#[derive(Clone, Default)]
pub struct Entry {
    /// The first row that lists it.
    pub listing: Option<Listing>,
    /// Its name, where the arcs go by ids.
    pub label: String,
    pub supply: Option<Stated>,
    pub demand: Option<Stated>,
    pub capacity: Option<Stated>,
}

#[derive(Clone)]
pub struct Stated {
    pub value: Number,
    listing: Listing,
}

pub struct NodeList<'a> {
    arcs: &'a ArcTable,
    network: &'a Network,
    /// For a matrix, the first table settles it.
    pub purpose: Option<Purpose>,
    renames: Renames,
    units: Units,
    known: HashSet<&'a str>,
    ids: [HashMap<&'a str, NodeId>; 2],
    added_ids: HashMap<String, NodeId>,
    /// Per node: what the lower bounds bring in.
    forced: Vec<Number>,
    is_entered: Vec<bool>,
    listed: Listed,
}

/// Of one table.
#[derive(Default)]
struct Doubts {
    totals: Recurring,
    untouched: Recurring,
    blank: Recurring,
    wrong_sign: Recurring,
    unentered: Recurring,
    on_both_sides: Recurring,
    repeated: Recurring,
}

impl<'a> NodeList<'a> {
    /// For so many `tables`.
    pub fn new(
        arcs: &'a ArcTable,
        network: &'a Network,
        purpose: Option<Purpose>,
        tables: usize,
    ) -> Result<NodeList<'a>, Error> {
        ensure_room(arcs.names.len())?;
        let mut is_entered = vec![false; arcs.names.len()];
        network.ends.iter().for_each(|&[_, to]| is_entered[to as usize] = true);
        Ok(NodeList {
            arcs,
            network,
            purpose,
            renames: Renames::new(arcs.posing.of_nodes(), tables),
            units: arcs.units.clone(),
            known: arcs.names.iter().map(String::as_str).collect(),
            ids: arcs.ids_by_side(),
            added_ids: HashMap::new(),
            forced: network.least_inflows(),
            is_entered,
            listed: Listed {
                entries: vec![Entry::default(); arcs.names.len()],
                ..Listed::default()
            },
        })
    }

    pub fn add(&mut self, Page { mut lines, marks, source }: Page) -> Result<(), Error> {
        let (header, columns) = self.find_header(&mut lines)?;
        let given = self.arcs.posing.hints.decimal_mark;
        let setting = Setting { given, beside: Some(self.arcs.dialect) };
        let layout = Layout { columns: &columns, named: NAMED, keeps_cells: false };
        let mut table = Table::read(&mut lines, header, layout, setting, marks)?;
        ensure_room(table.rows().len())?;
        self.listed.sources.push(source.clone());

        let key = nodes::key(&table, &self.known);
        let (mut first_lines, mut doubts) = (HashMap::new(), Doubts::default());
        for row in table.rows() {
            lines.watch.poll_at(row.index)?;
            if nodes::has_totals(&row, key, &self.known) {
                doubts.totals.note(row.line, || {
                    "the row of totals is passed over; if it is a node, give it an arc".to_owned()
                });
                continue;
            }
            let node = Node::of(row, key)?;
            if let Some(first) = first_lines.insert(node.name, row.line) {
                return Err(row.refuse(format!(
                    "{} already has a supply, on line {first}; give each node one row",
                    row.quoted(key)
                )));
            }
            self.place(&node, key, &mut doubts)?;
        }

        let mut remarks = std::mem::take(&mut table.remarks);
        self.remark(&table, key, doubts, &mut remarks);
        if source.name().is_none() {
            remarks
                .warnings
                .iter_mut()
                .for_each(|warning| warning.insert_str(0, "in the supplies, "));
        }
        let role = |column| match column {
            _ if column == key => Some("node"),
            NAME | NAMED.. => Some(COLUMNS[column].name()),
            _ => None,
        };
        self.listed.account.add(&source, "nodes", &table.roles_as(role), remarks);
        Ok(())
    }

    /// With the columns that the problem has a use for.
    fn find_header(&mut self, lines: &mut Lines) -> Result<(Header, [Column; 6]), Error> {
        let sought = [&MARKS[..], &COLUMNS[NAMED..]].concat();
        let header = Header::find(lines, &MARKS, &sought, &self.renames.all)?;
        let refuse = |cause: &str| Error::Syntax { line: header.line, cause: cause.to_owned() };
        self.renames.meet(&header.titles, None).map_err(|cause| refuse(&cause))?;
        let has = |column: usize| COLUMNS[column].is_in(&header.titles);
        let has_amounts = has(SUPPLY) || has(DEMAND);
        let purpose = *self.purpose.get_or_insert(match has_amounts || !has(CAPACITY) {
            true => Purpose::Supplies(Supplies::Exact),
            false => Purpose::Partners,
        });
        let mut columns = COLUMNS;
        match purpose {
            Purpose::Supplies(_) if !has_amounts && !has(CAPACITY) => Err(refuse(
                "the header has no `supply` column, and no `demand` column; say which holds them with `--column supply=TITLE`",
            )),
            Purpose::Partners if !has(CAPACITY) => Err(refuse(
                "an assignment has no supplies; its nodes may have a `capacity`, which is the most partners for each",
            )),
            Purpose::Supplies(_) => Ok((header, columns)),
            Purpose::Throughput | Purpose::Partners => {
                (columns[SUPPLY], columns[DEMAND]) = (Column::UNUSED, Column::UNUSED);
                Ok((header, columns))
            }
        }
    }

    fn place(&mut self, node: &Node, key: usize, doubts: &mut Doubts) -> Result<(), Error> {
        let Node { row, name, .. } = node;
        let Some([giver, taker]) = self.sides_of(node)? else {
            doubts.untouched.note(row.line, || {
                format!("no arc touches {}, so the row changes nothing; if it is a node, check its name{}", quoted(name), slips::hint(name, &self.arcs.names))
            });
            return Ok(());
        };
        if self.network.is_free(giver) {
            return Err(row.refuse(format!("{} has no balance, and so no supply", quoted(name))));
        }
        doubts.note_amounts(node);
        let listing = Listing { table: self.listed.sources.len() - 1, line: row.line };
        for end in [giver, taker] {
            let entry = &mut self.listed.entries[end.index()];
            entry.listing.get_or_insert(listing);
            if key != NAME && entry.label.is_empty() {
                entry.label = row.cell(NAME).to_owned();
            }
        }
        self.state(giver, SUPPLY, &node.supply, node, doubts)?;
        self.state(taker, DEMAND, &node.demand, node, doubts)?;
        match self.purpose {
            Some(Purpose::Partners) => self.limit_partners([giver, taker], node, doubts),
            _ => self.limit_inflow(taker, node, doubts),
        }
    }

    /// The node that has a row's supply, and the one that has its demand. In a matrix, a row and a column may have
    /// one name. `None` if no arc touches it, and it has neither.
    fn sides_of(&mut self, node: &Node) -> Result<Option<[NodeId; 2]>, Error> {
        let [left, right] = self.ids.each_ref().map(|ids| ids.get(node.name).copied());
        if let Some(found) = left.or(right).or_else(|| self.added_ids.get(node.name).copied()) {
            return Ok(Some([found, right.unwrap_or(found)]));
        }
        let net = node.net();
        if net == 0 {
            return Ok(None);
        }
        if self.purpose == Some(Purpose::Supplies(Supplies::Exact)) {
            let what = if net > 0 { "supply" } else { "demand" };
            let (shown, hint) = (quoted(node.name), slips::hint(node.name, &self.arcs.names));
            let cause = format!("{shown} has a {what}, but no arc touches it{hint}");
            return Err(node.row.refuse(cause));
        }
        let id = NodeId::new(self.listed.entries.len());
        self.listed.entries.push(Entry::default());
        self.listed.added.push((node.name.to_owned(), net > 0));
        self.added_ids.insert(node.name.to_owned(), id);
        Ok(Some([id; 2]))
    }

    /// Gives a node the amount of this `column`, unless an earlier table has given it another.
    fn state(
        &mut self,
        id: NodeId,
        column: usize,
        value: &Option<Number>,
        Node { row, name, .. }: &Node,
        doubts: &mut Doubts,
    ) -> Result<(), Error> {
        let Some(value) = value else { return Ok(()) };
        let Listed { entries, sources, .. } = &mut self.listed;
        let Entry { supply, demand, capacity, .. } = &mut entries[id.index()];
        let slot = match column {
            SUPPLY => supply,
            DEMAND => demand,
            _ => capacity,
        };
        let Some(first) = slot else {
            let listing = Listing { table: sources.len() - 1, line: row.line };
            *slot = Some(Stated { value: value.clone(), listing });
            return Ok(());
        };
        let (what, name) = (COLUMNS[column].name(), quoted(name));
        let (here, there) = (value.brief(), sources[first.listing.table].row(first.listing.line));
        if first.value != *value {
            return Err(row.refuse(format!(
                "{name} has the {what} {here} here, but {} in {there}; keep one of the two",
                first.value.brief()
            )));
        }
        if *value != 0 {
            doubts.repeated.note(row.line, || format!(
                "{name} has the {what} {here} here and in {there}, and it counts once; if they add up, write their sum in one row"
            ));
        }
        Ok(())
    }

    fn limit_inflow(&mut self, id: NodeId, node: &Node, doubts: &mut Doubts) -> Result<(), Error> {
        let (Some(capacity), name) = (&node.capacity, || quoted(node.name)) else { return Ok(()) };
        if self.forced.get(id.index()).is_some_and(|forced| forced > capacity) {
            let cause =
                format!("the capacity of {} is below what the lower bounds bring in", name());
            return Err(node.row.refuse(cause));
        }
        if self.is_entered.get(id.index()) == Some(&true) {
            return self.state(id, CAPACITY, &node.capacity, node, doubts);
        }
        doubts.unentered.note(node.row.line, || format!(
            "a capacity is the most that may enter, and no arc enters {}; to limit what it ships, make that its supply, with `--supplies at-most`",
            name()
        ));
        Ok(())
    }

    fn limit_partners(
        &mut self,
        [left, right]: [NodeId; 2],
        node: &Node,
        doubts: &mut Doubts,
    ) -> Result<(), Error> {
        let row = &node.row;
        if row.is_infinity(CAPACITY)
            || node.capacity.as_ref().is_some_and(|it| it.to_i128().is_none())
        {
            return Err(row.refuse(format!(
                "the capacity {} is the most partners that a node may have, so make it a whole number",
                row.quoted(CAPACITY)
            )));
        }
        if left != right && node.capacity.is_some() {
            doubts.on_both_sides.note(row.line, || format!(
                "{} is on both sides, and each of the two gets the capacity; if it is for one alone, give them different names",
                quoted(node.name)
            ));
            self.state(right, CAPACITY, &node.capacity, node, doubts)?;
        }
        self.state(left, CAPACITY, &node.capacity, node, doubts)
    }

    fn remark(&mut self, table: &Table, key: usize, doubts: Doubts, remarks: &mut Remarks) {
        let unused = (0..NAMED).filter(|&column| column != key && column != NAME);
        for title in unused.filter_map(|column| table.title(column)).map(Title::quoted) {
            let remedy = "if the arcs go by it, give `--column node=TITLE`";
            remarks.warn(table.header.line, format!("the column {title} is ignored; {remedy}"));
            remarks.left_out.push(format!("column {title}"));
        }
        let amounts = (NAMED..COLUMNS.len()).filter_map(|at| table.title(at));
        if let Some(mismatch) = self.units.add(amounts, None) {
            remarks.warn(table.header.line, mismatch);
        }
        remarks.leave_out(&doubts.totals, "totals");
        remarks.leave_out(&doubts.untouched, "no arc");
        // A lone column of demands has its supplies as negative ones, if it has both signs.
        let has_demand = |entry: &Entry| entry.demand.as_ref().is_some_and(|it| it.value > 0);
        let is_signed = table.title(SUPPLY).is_none()
            && self.listed.sources.len() == 1
            && self.listed.entries.iter().any(has_demand);
        let wrong_sign = doubts.wrong_sign.warning().filter(|_| !is_signed);
        self.listed.has_wrong_sign |= wrong_sign.is_some();
        let others = [doubts.unentered, doubts.on_both_sides, doubts.repeated, doubts.blank];
        remarks.warnings.extend(others.iter().filter_map(Recurring::warning).chain(wrong_sign));
    }

    pub fn finish(self) -> Result<Listed, Error> {
        match self.renames.unmet().next() {
            Some(rename) => Err(Error::Invalid(rename.is_in_no_table())),
            None => Ok(self.listed),
        }
    }
}

impl Doubts {
    fn note_amounts(&mut self, node: &Node) {
        let (row, name) = (&node.row, || quoted(node.name));
        if node.is_blank() && (row.has(SUPPLY) || row.has(DEMAND)) {
            let what = if row.has(SUPPLY) { "supply" } else { "demand" };
            self.blank.note(row.line, || {
                format!(
                    "the {what} of {} is empty, and is read as 0; if that is meant, write 0",
                    name()
                )
            });
        }
        if let Some(column) = node.turned {
            let [own, other] = [column, SUPPLY + DEMAND - column].map(|at| COLUMNS[at].name());
            self.wrong_sign.note(row.line, || {
                format!("the {own} of {} is negative, so it counts as a {other}; if it is a {own}, write it with no sign", name())
            });
        }
    }
}

fn ensure_room(nodes: usize) -> Result<(), Error> {
    let bytes = (2 * BYTES_PER_NAME + size_of::<Entry>()) * nodes;
    memory::ensure(bytes as u64, || "matching the supplies to the nodes".to_owned())
}
