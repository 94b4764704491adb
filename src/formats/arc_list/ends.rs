//! The nodes of a table of arcs, numbered by their first mention.

use string_interner::{DefaultStringInterner, Symbol};

use super::columns::{FROM, TO};
use crate::formats::table::Table;
use crate::formats::table::slips::BYTES_PER_NAME;
use crate::model::memory::Growth;
use crate::model::{Error, NodeId};
use crate::solver::Watch;

#[derive(Default)]
pub struct Ends {
    /// Per node.
    pub names: Vec<String>,
    /// Per node, if `from` and `to` are separate sets of names: whether it is a `from`.
    pub is_left: Vec<bool>,
    pub of_rows: Vec<[NodeId; 2]>,
}

impl Ends {
    /// This is a pass of its own so that the names stay in the cache.
    pub fn of(table: &Table, has_two_sides: bool, watch: &Watch) -> Result<Ends, Error> {
        let mut ends = Ends::default();
        let mut sides: [(DefaultStringInterner, Vec<NodeId>); 2] = Default::default();
        let (mut growth, mut name_bytes) = (Growth::default(), 0);
        for row in table.rows() {
            watch.poll_at(row.index)?;
            let bytes = size_of_val(&ends.of_rows[..]) + name_bytes;
            growth.to(bytes, || format!("a network of {} arcs", table.rows().len()))?;
            let pair = [FROM, TO].map(|column| {
                let (known, nodes) = &mut sides[if has_two_sides { column } else { FROM }];
                let name = row.cell(column);
                let place = known.get_or_intern(name).to_usize();
                if place == nodes.len() {
                    name_bytes += 2 * name.len() + BYTES_PER_NAME;
                    nodes.push(NodeId::new(ends.names.len()));
                    ends.names.push(name.to_owned());
                    ends.is_left.extend(has_two_sides.then_some(column == FROM));
                }
                nodes[place]
            });
            ends.of_rows.push(pair);
        }
        Ok(ends)
    }
}
