//! The nodes of the tables of arcs, numbered by their first mention.

use string_interner::{DefaultStringInterner, Symbol};

use super::columns::{FROM, TO};
use crate::formats::arc_table::Listing;
use crate::formats::fields::quoted;
use crate::formats::table::slips::BYTES_PER_NAME;
use crate::formats::table::{Recurring, Table, instead_of_a_name};
use crate::model::memory::Growth;
use crate::model::{Error, NodeId};
use crate::solver::Watch;

#[derive(Default)]
pub struct Ends {
    /// Per node.
    pub names: Vec<String>,
    /// Per node, if `from` and `to` are separate sets of names: whether it is a `from`.
    pub is_left: Vec<bool>,
    /// Per node: the row that first has it.
    pub mentions: Vec<Listing>,
    tables: usize,
    has_two_sides: bool,
    sides: [Side; 2],
}

#[derive(Default)]
struct Side {
    known: DefaultStringInterner,
    /// In the order of those.
    nodes: Vec<NodeId>,
}

impl Ends {
    pub fn new(has_two_sides: bool) -> Ends {
        Ends { has_two_sides, ..Ends::default() }
    }

    /// Returns the ends of each row. This is a pass of its own so that the names stay in the cache.
    pub fn add(&mut self, table: &mut Table, watch: &Watch) -> Result<Vec<[NodeId; 2]>, Error> {
        let (mut of_rows, mut odd) = (Vec::new(), Recurring::default());
        let (mut growth, mut name_bytes) = (Growth::default(), 0);
        for row in table.rows() {
            watch.poll_at(row.index)?;
            let bytes = size_of_val(&of_rows[..]) + name_bytes;
            growth.to(bytes, || format!("a network of {} arcs", table.rows().len()))?;
            let mut ends = [NodeId::new(0); 2];
            for column in [FROM, TO] {
                let side = &mut self.sides[if self.has_two_sides { column } else { FROM }];
                let place = side.known.get_or_intern(row.cell(column)).to_usize();
                if place == side.nodes.len() {
                    let name = row.name(column)?;
                    if let Some(likelier) = instead_of_a_name(name) {
                        odd.note(row.line, || odd_name(name, likelier));
                    }
                    name_bytes += 2 * name.len() + BYTES_PER_NAME;
                    side.nodes.push(NodeId::new(self.names.len()));
                    self.names.push(name.to_owned());
                    self.mentions.push(Listing { table: self.tables, line: row.line });
                    self.is_left.extend(self.has_two_sides.then_some(column == FROM));
                }
                ends[column] = side.nodes[place];
            }
            of_rows.push(ends);
        }
        table.remarks.warnings.extend(odd.warning());
        self.tables += 1;
        Ok(of_rows)
    }
}

fn odd_name(name: &str, likelier: &str) -> String {
    format!(
        "{} looks like {likelier}, but is read as one node wherever it stands; if it is no name, fill the name in",
        quoted(name)
    )
}
