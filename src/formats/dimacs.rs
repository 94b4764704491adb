//! DIMACS problem files, in all the forms that are seen in practice.

use std::io::{self, Write};

use super::Document;
use super::fields::{Fields, natural, number, quoted, unknown_line};
use super::input::Lines;
use crate::model::limits::{MAX_ARCS, MAX_DIGITS, MAX_NODES, MAX_UNMENTIONED_NODES};
use crate::model::{Column, Error, Network, Number};

pub fn read(mut lines: Lines) -> Result<Document, Error> {
    let mut reader: Option<Reader> = None;
    while let Some((line, text)) = lines.next()? {
        let result = Fields::of(text).and_then(|fields| match (fields, &mut reader) {
            (None, _) => Ok(()),
            (Some((b'a', fields)), Some(reader)) => reader.arc(line, fields),
            (Some((b'n', fields)), Some(reader)) => reader.node(line, fields),
            (Some((b'p', _)), Some(reader)) => {
                Err(format!("a second `p` line; the first is line {}", reader.header_line))
            }
            (Some((b'p', fields)), None) => Reader::new(line, fields).map(|new| reader = Some(new)),
            (Some((b'a' | b'n', _)), None) => {
                Err("missing `p` line: `p min NODES ARCS` must come first".to_owned())
            }
            (Some((kind, _)), _) => Err(unknown_line(&[kind])),
        });
        result.map_err(|cause| Error::Syntax { line, cause })?;
    }
    let cause = "missing `p` line: the file ends without `p min NODES ARCS`".to_owned();
    reader.ok_or(Error::Syntax { line: lines.number.max(1), cause })?.finish()
}

/// A problem whose header has been read. Nothing is allocated on the header's word alone.
struct Reader {
    header_line: usize,
    nodes: usize,
    arcs: usize,
    /// Its arcs have the file's ids, and it has no nodes yet.
    network: Network,
    /// Id, line and supply.
    supplies: Vec<(u32, usize, Number)>,
    /// The first lines with node 0 and with node N. A file may have only one of them.
    extremes: [Option<usize>; 2],
    /// The first line with a negative capacity that means unlimited, and how many there are.
    negative_capacities: Option<(usize, usize)>,
}

impl Reader {
    fn new(header_line: usize, fields: Fields) -> Result<Reader, String> {
        let [kind, nodes, arcs] = fields.exactly("p min NODES ARCS")?;
        if !kind.eq_ignore_ascii_case(b"min") {
            return Err(format!(
                "the problem kind is {}, and only `min` is supported",
                quoted(kind)
            ));
        }
        let count = |field, what, limit| match natural(field, what)? {
            count if count > limit => Err(format!("{what} {count} is above the limit of {limit}")),
            count => Ok(count),
        };
        Ok(Reader {
            header_line,
            nodes: count(nodes, "the node count", MAX_NODES)?,
            arcs: count(arcs, "the arc count", MAX_ARCS)?,
            network: Network::new(),
            supplies: Vec::new(),
            extremes: [None; 2],
            negative_capacities: None,
        })
    }

    #[inline]
    fn id(&mut self, line: usize, field: &[u8]) -> Result<u32, String> {
        let (id, nodes) = (natural(field, "node id")?, self.nodes);
        if id == 0 || id >= nodes {
            if id > nodes || nodes == 0 {
                return Err(format!(
                    "node id {id} is out of range: the header declares {nodes} nodes"
                ));
            }
            self.extremes[usize::from(id != 0)].get_or_insert(line);
            if let [Some(zero), Some(last)] = self.extremes {
                return Err(format!(
                    "node id {id} is out of range: ids run from 1 to {nodes} or from 0 to {}, but line {zero} has 0 and line {last} has {nodes}",
                    nodes - 1
                ));
            }
        }
        Ok(id as u32)
    }

    fn node(&mut self, line: usize, fields: Fields) -> Result<(), String> {
        let [id, supply] = fields.exactly("n ID SUPPLY")?;
        let entry = (self.id(line, id)?, line, number(supply, "supply", MAX_DIGITS)?);
        self.supplies.push(entry);
        Ok(())
    }

    #[inline(always)]
    fn arc(&mut self, line: usize, fields: Fields) -> Result<(), String> {
        let ordinary = 1..self.nodes as i64;
        match fields.integers() {
            Some([from, to, lower, capacity, cost])
                if ordinary.contains(&from)
                    && ordinary.contains(&to)
                    && lower <= capacity
                    && self.network.arc_count() < self.arcs =>
            {
                self.network.push_small_arc([from as u32, to as u32], [lower, capacity, cost]);
                Ok(())
            }
            _ => self.any_arc(line, fields),
        }
    }

    fn any_arc(&mut self, line: usize, fields: Fields) -> Result<(), String> {
        let [from, to, lower, capacity, cost] = fields.exactly("a FROM TO LOW CAP COST")?;
        if self.network.arc_count() == self.arcs {
            return Err(format!(
                "more arcs than the {} that the header on line {} declares",
                self.arcs, self.header_line
            ));
        }
        let ends = [self.id(line, from)?, self.id(line, to)?];
        let lower = number(lower, "lower bound", MAX_DIGITS)?;
        let capacity = match number(capacity, "capacity", MAX_DIGITS) {
            Ok(capacity) if capacity >= lower => Some(capacity),
            Ok(_) if lower == 0 => {
                self.negative_capacities.get_or_insert((line, 0)).1 += 1;
                None
            }
            Ok(_) => {
                return Err(format!(
                    "capacity {} is below the lower bound {}",
                    quoted(capacity),
                    quoted(lower.to_string().as_bytes())
                ));
            }
            Err(_) if is_infinity(capacity) => None,
            Err(cause) => return Err(cause),
        };
        self.network.push_arc(ends, lower, capacity, number(cost, "cost", MAX_DIGITS)?);
        Ok(())
    }

    fn finish(self) -> Result<Document, Error> {
        let Reader {
            header_line,
            nodes,
            arcs,
            mut network,
            mut supplies,
            extremes,
            negative_capacities,
        } = self;
        let found = network.arc_count();
        if found != arcs {
            let cause = format!("the header declares {arcs} arcs, but the file has {found}");
            return Err(Error::Syntax { line: header_line, cause });
        }
        if nodes.saturating_sub(2 * arcs + supplies.len()) > MAX_UNMENTIONED_NODES {
            let cause = format!(
                "the header declares {nodes} nodes, and no line mentions most of them; the limit for such nodes is {MAX_UNMENTIONED_NODES}"
            );
            return Err(Error::Syntax { line: header_line, cause });
        }
        let first_id = u32::from(extremes[0].is_none());
        network.ends.as_flattened_mut().iter_mut().for_each(|id| *id -= first_id);
        supplies.sort_by_key(|&(id, ..)| id);
        if let Some([(id, first, _), (_, line, _)]) =
            supplies.windows(2).find(|pair| pair[0].0 == pair[1].0)
        {
            return Err(Error::Syntax {
                line: *line,
                cause: format!("node {id} already has a supply, on line {first}"),
            });
        }
        network.supply = Column::Zeros(nodes);
        for (id, _, supply) in supplies {
            network.supply.set((id - first_id) as usize, supply);
        }
        let warning = negative_capacities.map(|(line, count)| {
            format!("line {line}: a negative capacity with lower bound 0 is read as unlimited ({count} in all)")
        });
        Ok(Document {
            network,
            warnings: warning.into_iter().collect(),
            first_id: first_id as usize,
        })
    }
}

fn is_infinity(field: &[u8]) -> bool {
    let word = field.strip_prefix(b"+").unwrap_or(field);
    word.eq_ignore_ascii_case(b"inf") || word.eq_ignore_ascii_case(b"infinity")
}

/// Writes a network as a DIMACS `p min` file, with node ids from 1.
///
/// ```
/// let mut network = clusterflow::Network::new();
/// let node = network.add_node(0);
/// network.add_arc(clusterflow::Arc::new(node, node).cost(2))?;
/// let mut file = Vec::new();
/// clusterflow::formats::write_problem(&mut file, &network)?;
/// assert_eq!(file, b"p min 1 1\na 1 1 0 inf 2\n");
/// # Ok::<(), clusterflow::Error>(())
/// ```
///
/// # Errors
/// If writing fails.
pub fn write_problem(mut output: impl Write, network: &Network) -> io::Result<()> {
    writeln!(output, "p min {} {}", network.node_count(), network.arc_count())?;
    for (node, supply) in network.nodes().filter(|(_, supply)| *supply != 0) {
        writeln!(output, "n {} {supply}", node.index() + 1)?;
    }
    for (_, arc) in network.arcs() {
        let capacity: &dyn std::fmt::Display =
            arc.capacity.as_ref().map_or(&"inf", |capacity| capacity);
        writeln!(
            output,
            "a {} {} {} {capacity} {}",
            arc.from.index() + 1,
            arc.to.index() + 1,
            arc.lower,
            arc.cost
        )?;
    }
    Ok(())
}
