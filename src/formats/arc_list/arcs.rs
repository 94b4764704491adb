//! Tables of arcs, joined into one network; and CALVIN's table of links.

use super::columns::{CALVIN, CAPACITY, COST, LOWER, TO, columns_for};
use super::doubts;
use super::ends::Ends;
use super::joined::{Part, join};
use super::ways::{Way, ways};
use crate::formats::Document;
use crate::formats::arc_table::{ArcTable, Listing};
use crate::formats::document::Names;
use crate::formats::fields::quoted;
use crate::formats::input::Lines;
use crate::formats::posing::{Asked, Posing, Role};
use crate::formats::table::{
    Account, Column, Currency, Header, Layout, Page, Renames, Setting, Source, Table, Tally,
    name_lower_bounds, slips,
};
use crate::model::memory::Growth;
use crate::model::{
    Arc, ArcId, BYTES_PER_ARC, Error, Goal, Network, NodeId, Number, Question, Supplies, members,
};
use crate::solver::Watch;

/// The tables that have been read so far.
pub struct ArcList {
    asked: Asked,
    columns: Vec<Column>,
    renames: Renames,
    ends: Ends,
    network: Network,
    arcs: ArcTable,
    account: Account,
    /// The currency of the costs.
    currency: Currency,
    /// Per table, if the cells are kept.
    parts: Vec<Part>,
}

pub fn read_arcs(page: Page, calvin: bool, posing: &Posing) -> Result<Document, Error> {
    let mut list = ArcList::new(posing, calvin, 1)?;
    list.add(page)?;
    list.finish()
}

impl ArcList {
    /// For so many `tables`.
    pub fn new(posing: &Posing, calvin: bool, tables: usize) -> Result<ArcList, Error> {
        let asked = posing.problem.unwrap_or(Asked::MinCost);
        if calvin && (asked != Asked::MinCost || posing.only_for_lists().is_some()) {
            bail!("a CALVIN file is read only as it stands");
        }
        if posing.undirected && asked == Asked::Assignment {
            bail!("an assignment cannot be undirected");
        }
        Ok(ArcList {
            asked,
            columns: if calvin { CALVIN.to_vec() } else { columns_for(asked).to_vec() },
            renames: Renames::new(posing.of_arcs(), tables),
            ends: Ends::new(asked == Asked::Assignment),
            network: Network::new(),
            arcs: ArcTable { calvin, posing: posing.clone(), ..ArcTable::default() },
            account: Account::default(),
            currency: Currency::default(),
            parts: Vec::new(),
        })
    }

    pub fn add(&mut self, Page { mut lines, marks, source }: Page) -> Result<(), Error> {
        let header = self.find_header(&mut lines)?;
        let Posing { hints, keeps_cells, .. } = self.arcs.posing;
        let setting = Setting { given: hints.decimal_mark, beside: None };
        let layout = Layout { columns: &self.columns, named: 2, keeps_cells };
        let mut table = Table::read(&mut lines, header, layout, setting, marks)?;
        self.currency.join(table.currency(COST), &source)?;
        if self.arcs.sources.is_empty() {
            self.arcs.dialect = table.dialect;
        }
        self.arcs.sources.push((self.network.arc_count(), source.clone()));

        let ends = self.ends.add(&mut table, lines.watch)?;
        self.add_nodes();
        let arcs_of_rows = self.add_arcs(&mut table, &ends, lines.watch)?;
        self.note_titles(&mut table, &source);
        let doubts = doubts::of(&table, self.asked, self.arcs.calvin);
        table.remarks.warnings.extend(doubts);
        self.account.add(&source, "arcs", &table.roles(), std::mem::take(&mut table.remarks));
        self.parts.extend(Part::of(table, source, &marks.originals, arcs_of_rows));
        Ok(())
    }

    fn find_header(&mut self, lines: &mut Lines) -> Result<Header, Error> {
        let columns = &self.columns;
        let mut header = Header::find(lines, &columns[..=TO], columns, &self.renames.all)?;
        let may_be_missing = (!columns[CAPACITY].required).then_some("capacity");
        let line = header.line;
        let refuse = |cause| Error::Syntax { line, cause };
        self.renames.meet(&header.titles, may_be_missing).map_err(refuse)?;
        name_lower_bounds(&mut header.titles, &columns[CAPACITY]).map_err(refuse)?;
        if self.arcs.posing.problem.is_none() && !columns[COST].is_in(&header.titles) {
            let missing = columns[COST].is_missing();
            return Err(refuse(format!(
                "{missing}. For a maximum flow or shortest paths, give `--problem`"
            )));
        }
        Ok(header)
    }

    fn add_nodes(&mut self) {
        for name in &self.ends.names[self.network.node_count()..] {
            match self.arcs.calvin && ["SOURCE", "SINK"].contains(&name.as_str()) {
                true => self.network.add_free_node(),
                false => self.network.add_node(0),
            };
        }
    }

    /// Returns the arcs of each row, if the cells are kept.
    fn add_arcs(
        &mut self,
        table: &mut Table,
        ends: &[[NodeId; 2]],
        watch: &Watch,
    ) -> Result<Vec<[Option<ArcId>; 2]>, Error> {
        let Posing { undirected, keeps_cells, .. } = self.arcs.posing;
        let (mut arcs_of_rows, mut closed) = (Vec::new(), Tally::default());
        let mut growth = Growth::default();
        for (row, &ends) in table.rows().zip(ends) {
            watch.poll_at(row.index)?;
            let bytes = BYTES_PER_ARC * self.network.arc_count();
            growth.to(bytes, || format!("a network of {} arcs", table.rows().len()))?;
            let ways = ways(&row, ends, self.asked, undirected)?;
            if ways.iter().any(|way| matches!(way, Way::Forbidden)) {
                closed.add(|| row.line.to_string());
            }
            let mut arcs = [None; 2];
            for (id, way) in arcs.iter_mut().zip(ways) {
                let Way::Open(arc) = way else { continue };
                let arc = if self.arcs.calvin { measured_where_it_leaves(arc) } else { arc };
                *id = Some(self.network.add_arc(arc)?);
                self.arcs.lines.push(row.line);
            }
            arcs_of_rows.extend(keeps_cells.then_some(arcs));
        }
        doubts::remark_on_closed(&closed, &mut table.remarks);
        Ok(arcs_of_rows)
    }

    /// Keeps what the titles say, for doubts that only other tables or the goal can settle.
    fn note_titles(&mut self, table: &mut Table, source: &Source) {
        let (line, cost) = (table.header.line, table.title(COST));
        if let Some(cost) =
            cost.filter(|it| it.speaks_of_profit() && self.asked != Asked::ShortestPaths)
        {
            self.arcs
                .profits
                .push(source.locate(format!("line {line}: the column {}", cost.quoted())));
        }
        let amounts = [CAPACITY, LOWER].into_iter().filter_map(|at| table.title(at));
        if let Some(mismatch) =
            self.arcs.units.add(amounts, cost.filter(|_| self.asked == Asked::MinCost))
        {
            table.remarks.warn(line, mismatch);
        }
    }

    pub fn finish(mut self) -> Result<Document, Error> {
        self.leave_capacities_to_nodes()?;
        let ArcList { asked, columns, ends, network, mut arcs, mut account, parts, .. } = self;
        (arcs.names, arcs.is_left) = (ends.names, ends.is_left);
        let with_row = |node: usize| {
            let Listing { table, line } = ends.mentions[node];
            format!("{} ({})", quoted(&arcs.names[node]), arcs.sources[table].1.row(line))
        };
        account.warnings.extend(slips::look_alikes(&arcs.names, &arcs.is_left, with_row));
        arcs.kept = join(parts, &columns, &self.renames.all)?;
        arcs.account = account.lines;
        let question = match asked {
            Asked::MinCost => Question::Flow(Supplies::Exact, Goal::Least),
            Asked::MaxFlow => Question::MaxFlow { sources: Vec::new(), sinks: Vec::new() },
            Asked::ShortestPaths => Question::ShortestPaths { sources: Vec::new() },
            Asked::Assignment => Question::Assignment {
                left: members(&arcs.is_left),
                goal: Goal::Least,
                partial: false,
                cost_limit: None,
            },
        };
        let names = Names::Table(Box::new(arcs));
        Ok(Document { warnings: account.warnings, question, names, ..network.into() })
    }

    /// A capacity that no table of arcs turns out to have is the nodes'.
    fn leave_capacities_to_nodes(&mut self) -> Result<(), Error> {
        for rename in self.renames.unmet() {
            if rename.name != "capacity" {
                return Err(Error::Invalid(rename.is_in_no_table()));
            }
            for (role, title) in &mut self.arcs.posing.columns {
                if *role == Role::Capacity && *title == rename.title {
                    *role = Role::NodeCapacity;
                }
            }
        }
        Ok(())
    }
}

/// CALVIN's cost and bounds apply to the flow that arrives.
fn measured_where_it_leaves(arc: Arc) -> Arc {
    let sent = |arriving: &Number| arriving.checked_div(&arc.gain).unwrap_or_default();
    let (lower, capacity) = (sent(&arc.lower), arc.capacity.as_ref().map(sent));
    Arc { cost: &arc.cost * &arc.gain, lower, capacity, ..arc }
}
