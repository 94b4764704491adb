//! DIMACS problem files, in all the forms that are seen in practice.

use std::io::{self, Write};
use std::ops::Range;

use super::document::{Document, Names};
use super::fields::{Fields, is_infinity, natural, number, quoted, unknown_line};
use super::input::Lines;
use super::plain_lines;
use crate::model::limits::{MAX_ARCS, MAX_DIGITS, MAX_NODES, MAX_UNMENTIONED_NODES};
use crate::model::memory::{self, Growth};
use crate::model::{
    BYTES_PER_ARC, Column, Error, Goal, Network, NodeId, Number, Question, Supplies,
};

const KINDS: &str = "`p`, `n` or `a`";

/// Whether the start of a file has a `p` line, or nothing but comments so far.
pub fn seems_to_start(start: &[u8]) -> bool {
    let lines = || start.split(|&byte| byte == b'\n' || byte == b'\r');
    let is_header = |line| matches!(Fields::of(line, KINDS), Ok(Some((b'p', fields))) if fields.clone().nth(1).is_some_and(|count| natural(count, "").is_ok()));
    lines().any(is_header)
        || lines().all(|line| {
            matches!(line.trim_ascii(), [] | [b'#', ..] | [b'c'] | [b'c', b' ' | b'\t', ..])
        })
}

pub fn read(mut lines: Lines) -> Result<Document, Error> {
    let (mut reader, mut growth) = (None::<Reader>, Growth::default());
    while let Some((line, text)) = lines.next()? {
        let result = Fields::of(text, KINDS).and_then(|fields| match (fields, &mut reader) {
            (None, _) => Ok(()),
            (Some((b'a', fields)), Some(reader)) => reader.arc(line, fields),
            (Some((b'n', fields)), Some(reader)) => reader.node(line, fields),
            (Some((b'p', _)), Some(reader)) => {
                Err(format!("a second `p` line; the first is line {}", reader.header_line))
            }
            (Some((b'p', fields)), None) => Reader::new(line, fields).map(|new| reader = Some(new)),
            (Some((b'a' | b'n', _)), None) => {
                Err("missing `p` line: `p KIND NODES ARCS` must come first".to_owned())
            }
            (Some((kind, _)), _) => Err(unknown_line(&[kind], KINDS)),
        });
        result.map_err(|cause| Error::Syntax { line, cause })?;
        if let Some(reader) = &mut reader {
            reader.plain_lines(&mut lines);
            growth.to(reader.bytes(), || {
                format!("reading on after {} of {} arcs", reader.network.arc_count(), reader.arcs)
            })?;
        }
    }
    let how = if lines.number == 0 { "is empty" } else { "ends without `p KIND NODES ARCS`" };
    let cause = format!("missing `p` line: the file {how}");
    reader.ok_or(Error::Syntax { line: lines.number.max(1), cause })?.finish()
}

#[derive(Clone, Copy, PartialEq, Default)]
enum Header {
    #[default]
    Min,
    Gmin,
    Max,
    Asn,
    Sp,
}

/// Room for no more arcs than this is allocated on the header's word alone.
const TRUSTED_ARCS: usize = 1 << 17;

/// A problem whose header has been read.
#[derive(Default)]
struct Reader {
    header: Header,
    header_line: usize,
    nodes: usize,
    arcs: usize,
    /// Its arcs have the file's ids, and it has no nodes yet.
    network: Network,
    /// The `n` lines: id, line and supply. A source or a left node has 1, and a sink −1.
    node_lines: Vec<(u32, usize, Number)>,
    /// The line of each arc of an assignment problem, whose sides are known only at the end.
    arc_lines: Vec<usize>,
    /// The first lines with node 0 and with node N. A file may have only one of them.
    extremes: [Option<usize>; 2],
    /// The first line with a negative capacity that means unlimited, and how many there are.
    negative_capacities: Option<(usize, usize)>,
}

impl Reader {
    fn new(header_line: usize, fields: Fields) -> Result<Reader, String> {
        let [kind, nodes, arcs] = fields.exactly("p KIND NODES ARCS")?;
        let header = match &kind.to_ascii_lowercase()[..] {
            b"min" => Header::Min,
            b"gmin" => Header::Gmin,
            b"max" => Header::Max,
            b"asn" => Header::Asn,
            b"sp" => Header::Sp,
            _ => {
                return Err(format!(
                    "the kind {} is none of min, gmin, max, asn and sp",
                    quoted(kind)
                ));
            }
        };
        let count = |field, what, limit| match natural(field, what)? {
            count if count > limit => Err(format!("{what} {count} is above the limit of {limit}")),
            count => Ok(count),
        };
        let (nodes, arcs) =
            (count(nodes, "the node count", MAX_NODES)?, count(arcs, "the arc count", MAX_ARCS)?);
        let network = Network::with_room_for(arcs.min(TRUSTED_ARCS));
        Ok(Reader { header, header_line, nodes, arcs, network, ..Reader::default() })
    }

    /// About what has been read takes.
    fn bytes(&self) -> usize {
        let lists = size_of_val(&self.node_lines[..]) + size_of_val(&self.arc_lines[..]);
        lists + BYTES_PER_ARC * self.network.arc_count()
    }

    fn id(&mut self, line: usize, field: &[u8]) -> Result<u32, String> {
        let (id, nodes) = (natural(field, "node id")?, self.nodes);
        if id > nodes || nodes == 0 {
            return Err(format!("node id {id} is out of range: the header declares {nodes} nodes"));
        }
        if id == 0 || id == nodes {
            self.extremes[usize::from(id != 0)].get_or_insert(line);
        }
        match self.extremes {
            [Some(zero), Some(last)] => Err(format!(
                "node id {id} is out of range: ids run from 1 to {nodes} or from 0 to {}, but line {zero} has 0 and line {last} has {nodes}",
                nodes - 1
            )),
            _ => Ok(id as u32),
        }
    }

    fn node(&mut self, line: usize, fields: Fields) -> Result<(), String> {
        let (id, supply) = match self.header {
            Header::Min | Header::Gmin => {
                let [id, supply] = fields.exactly("n ID SUPPLY")?;
                (id, number(supply, "supply", MAX_DIGITS)?)
            }
            Header::Max => {
                let (id, supply, what) = match fields.exactly("n ID s|t")? {
                    [id, b"s" | b"S"] => (id, 1, "source"),
                    [id, b"t" | b"T"] => (id, -1, "sink"),
                    [_, other] => return Err(format!("{} is neither `s` nor `t`", quoted(other))),
                };
                if let Some((_, first, _)) =
                    self.node_lines.iter().find(|(.., known)| *known == supply)
                {
                    return Err(format!("two {what}s; the first is on line {first}"));
                }
                (id, supply.into())
            }
            Header::Asn => (fields.exactly::<1>("n ID")?[0], Number::ONE),
            Header::Sp => {
                return Err("a `p sp` file has no `n` lines; its source is given with `--source`"
                    .to_owned());
            }
        };
        let entry = (self.id(line, id)?, line, supply);
        self.node_lines.push(entry);
        Ok(())
    }

    /// Reads on for as long as the lines are plain, and need no message or second thought.
    fn plain_lines(&mut self, lines: &mut Lines) {
        match self.header {
            Header::Min => {
                self.plain_nodes(lines);
                self.plain_arcs(lines, |[from, to, lower, capacity, cost]| {
                    ([from, to], lower, Some(capacity), cost)
                });
                self.decimal_arcs(lines, |[from, to, lower, capacity]| {
                    ([from, to], lower, Some(capacity))
                });
            }
            Header::Max => self.plain_arcs(lines, |[from, to, cap]| ([from, to], 0, Some(cap), 0)),
            Header::Asn | Header::Sp => {
                let first = lines.number + 1;
                self.plain_arcs(lines, |[from, to, cost]| ([from, to], 0, None, cost));
                self.decimal_arcs(lines, |ends| (ends, 0, None));
                if self.header == Header::Asn {
                    self.arc_lines.extend(first..=lines.number);
                }
            }
            Header::Gmin => {}
        }
    }

    /// The ids that are in range and tell nothing new about where the range starts.
    fn ordinary_ids(&self) -> Range<i64> {
        let [zero, last] = self.extremes.map(|line| i64::from(line.is_some()));
        1 - zero..self.nodes as i64 + last
    }

    fn plain_nodes(&mut self, lines: &mut Lines) {
        let ordinary = self.ordinary_ids();
        let ((text, mut start), mut count) = (lines.buffered(), 0);
        while text.get(start) == Some(&b'n')
            && let Some(([id, supply], next)) = plain_lines::line(text, start, b'n')
            && ordinary.contains(&id)
        {
            (start, count) = (next, count + 1);
            self.node_lines.push((id as u32, lines.number + count, supply.into()));
        }
        lines.skip(start, count);
    }

    /// `arc` makes the ends, the lower bound, the capacity and the cost of a line's numbers.
    fn plain_arcs<const COUNT: usize>(
        &mut self,
        lines: &mut Lines,
        arc: impl Fn([i64; COUNT]) -> ([i64; 2], i64, Option<i64>, i64),
    ) {
        let (ordinary, before) = (self.ordinary_ids(), self.network.arc_count());
        let (text, mut start) = lines.buffered();
        while let Some((numbers, next)) = plain_lines::line(text, start, b'a')
            && let ([from, to], lower, mut capacity, cost) = arc(numbers)
            && ordinary.contains(&from) & ordinary.contains(&to)
            && self.network.arc_count() < self.arcs
        {
            if capacity.is_some_and(|capacity| capacity < lower) {
                let (0, Some((_, count))) = (lower, &mut self.negative_capacities) else { break };
                (*count, capacity) = (*count + 1, None);
            }
            self.network.push_small_arc([from as u32, to as u32], lower, capacity, cost);
            start = next;
        }
        lines.skip(start, self.network.arc_count() - before);
    }

    /// The same for arcs whose cost is a decimal. `arc` gives their ends and their bounds.
    fn decimal_arcs<const COUNT: usize>(
        &mut self,
        lines: &mut Lines,
        arc: impl Fn([i64; COUNT]) -> ([i64; 2], i64, Option<i64>),
    ) {
        let (ordinary, before) = (self.ordinary_ids(), self.network.arc_count());
        let (text, mut start) = lines.buffered();
        while let Some((numbers, cost, next)) = plain_lines::line_with_decimal(text, start, b'a')
            && let ([from, to], lower, capacity) = arc(numbers)
            && ordinary.contains(&from) & ordinary.contains(&to)
            && capacity.is_none_or(|capacity| lower <= capacity)
            && self.network.arc_count() < self.arcs
        {
            let (capacity, cost) = (capacity.map(Number::from), Number::from_decimal(cost));
            self.network.push_arc([from as u32, to as u32], lower.into(), capacity, cost);
            start = next;
        }
        lines.skip(start, self.network.arc_count() - before);
    }

    fn arc(&mut self, line: usize, fields: Fields) -> Result<(), String> {
        let [from, to, low, cap, cost, gain] = match self.header {
            Header::Gmin => fields.exactly("a FROM TO LOW CAP COST GAIN")?,
            Header::Min => fields
                .exactly("a FROM TO LOW CAP COST")
                .map(|[from, to, low, cap, cost]| [from, to, low, cap, cost, b"1"])?,
            Header::Max => fields
                .exactly("a FROM TO CAP")
                .map(|[from, to, cap]| [from, to, b"0", cap, b"0", b"1"])?,
            Header::Asn | Header::Sp => fields
                .exactly(if self.header == Header::Sp {
                    "a FROM TO LENGTH"
                } else {
                    "a LEFT RIGHT COST"
                })
                .map(|[from, to, cost]| [from, to, b"0", b"inf", cost, b"1"])?,
        };
        let index = self.network.arc_count();
        if index == self.arcs {
            return Err(format!(
                "more arcs than the {index} that the header on line {} declares",
                self.header_line
            ));
        }
        let ends = [self.id(line, from)?, self.id(line, to)?];
        let lower = number(low, "lower bound", MAX_DIGITS)?;
        let capacity =
            match (!is_infinity(cap)).then(|| number(cap, "capacity", MAX_DIGITS)).transpose()? {
                Some(capacity) if capacity < lower && lower != 0 => {
                    return Err(format!(
                        "capacity {} is below the lower bound {}",
                        quoted(cap),
                        quoted(low)
                    ));
                }
                Some(capacity) if capacity < lower => {
                    self.negative_capacities.get_or_insert((line, 0)).1 += 1;
                    None
                }
                capacity => capacity,
            };
        self.network.push_arc(ends, lower, capacity, number(cost, "cost", MAX_DIGITS)?);
        let positive = Some(number(gain, "gain", MAX_DIGITS)?).filter(|gain| *gain > 0);
        self.network.set_gain(
            index,
            positive.ok_or_else(|| format!("gain {} is not positive", quoted(gain)))?,
        );
        self.arc_lines.extend((self.header == Header::Asn).then_some(line));
        Ok(())
    }

    fn finish(mut self) -> Result<Document, Error> {
        let (nodes, arcs, found) = (self.nodes, self.arcs, self.network.arc_count());
        let refuse = |line: usize, cause: String| Err(Error::Syntax { line, cause });
        if found != arcs {
            return refuse(
                self.header_line,
                format!("the header declares {arcs} arcs, but the file has {found}"),
            );
        }
        if nodes.saturating_sub(2 * arcs + self.node_lines.len()) > MAX_UNMENTIONED_NODES {
            return refuse(
                self.header_line,
                format!(
                    "the header declares {nodes} nodes, and no line mentions most of them; the limit for such nodes is {MAX_UNMENTIONED_NODES}"
                ),
            );
        }
        memory::ensure((24 * nodes + size_of_val(&self.node_lines[..])) as u64, || {
            format!("a network of {nodes} nodes")
        })?;
        self.node_lines.sort_by_key(|&(id, ..)| id);
        if let Some([(id, first, _), (_, line, _)]) =
            self.node_lines.windows(2).find(|pair| pair[0].0 == pair[1].0)
        {
            return refuse(
                *line,
                match self.header {
                    Header::Max => {
                        format!("the source is also the sink: node {id} is on line {first} too")
                    }
                    Header::Asn => format!("node {id} is already a left node, on line {first}"),
                    _ => format!("node {id} already has a supply, on line {first}"),
                },
            );
        }
        let first_id = u32::from(self.extremes[0].is_none());
        self.network.ends.as_flattened_mut().iter_mut().for_each(|id| *id -= first_id);
        let mut stated = Column::Zeros(nodes);
        self.node_lines
            .iter()
            .for_each(|(id, _, supply)| stated.set((id - first_id) as usize, supply.clone()));
        let question = self.question(&stated, first_id)?;
        self.network.supply =
            if let Question::Flow(..) = question { stated } else { Column::Zeros(nodes) };
        let warning = self.negative_capacities.map(|(line, count)| {
            format!("line {line}: a negative capacity with lower bound 0 is read as unlimited ({count} in all)")
        });
        Ok(Document {
            warnings: warning.into_iter().collect(),
            question,
            names: Names::From(first_id as usize),
            ..self.network.into()
        })
    }

    /// The kind of problem, given what the `n` lines state of each node.
    fn question(&self, stated: &Column, first_id: u32) -> Result<Question, Error> {
        let with = |value: i64| {
            (0..self.nodes).filter(move |&node| stated.at(node) == value).map(NodeId::new)
        };
        let lacks = |what: &str| Error::Syntax {
            line: self.header_line,
            cause: format!("the problem has no {what}"),
        };
        Ok(match self.header {
            Header::Min | Header::Gmin => Question::Flow(Supplies::Exact, Goal::Least),
            Header::Max => Question::MaxFlow {
                sources: vec![
                    with(1).next().ok_or_else(|| lacks("source: a line `n ID s` is missing"))?,
                ],
                sinks: vec![
                    with(-1).next().ok_or_else(|| lacks("sink: a line `n ID t` is missing"))?,
                ],
            },
            Header::Sp if self.nodes == 0 => return Err(lacks("node to be the source")),
            Header::Sp => Question::ShortestPaths {
                sources: vec![NodeId::new((1 - first_id as usize).min(self.nodes - 1))],
            },
            Header::Asn => {
                let crosses = |ends: &[u32; 2]| ends.map(|node| stated.at(node as usize)) == [1, 0];
                if let Some((_, &line)) =
                    self.network.ends.iter().zip(&self.arc_lines).find(|(ends, _)| !crosses(ends))
                {
                    return Err(Error::Syntax { line, cause: "the arc does not lead from a left node, which has an `n` line, to a right one".to_owned() });
                }
                Question::Assignment {
                    left: with(1).collect(),
                    goal: Goal::Least,
                    partial: false,
                    cost_limit: None,
                }
            }
        })
    }
}

/// Writes a network as a DIMACS file with node ids from 1: `p min`, or `p gmin` if it has gains. A node
/// with no balance gets two free loops after the other arcs, which make and destroy flow.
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
    let free: Vec<usize> =
        (1..=network.node_count()).filter(|id| network.is_free(NodeId::new(id - 1))).collect();
    let gains = network.has_gains();
    writeln!(
        output,
        "p {} {} {}",
        if gains { "gmin" } else { "min" },
        network.node_count(),
        network.arc_count() + 2 * free.len()
    )?;
    for (node, supply) in network.nodes().filter(|(_, supply)| *supply != 0) {
        writeln!(output, "n {} {supply}", node.index() + 1)?;
    }
    for (_, arc) in network.arcs() {
        let capacity: &dyn std::fmt::Display =
            arc.capacity.as_ref().map_or(&"inf", |capacity| capacity);
        write!(
            output,
            "a {} {} {} {capacity} {}",
            arc.from.index() + 1,
            arc.to.index() + 1,
            arc.lower,
            arc.cost
        )?;
        if gains { writeln!(output, " {}", arc.gain) } else { writeln!(output) }?;
    }
    free.iter()
        .try_for_each(|id| writeln!(output, "a {id} {id} 0 inf 0 2\na {id} {id} 0 inf 0 0.5"))
}
