//! Other solvers' solutions: DIMACS `s` and `f` lines.
//!
//! An `f` line names an arc by its ends alone, and arcs with no flow are often left out. Among
//! parallel arcs that is ambiguous, and is read as follows.
//!
//! - As many lines as arcs: in file order.
//! - One line: their total, spread over the cheapest arcs first.
//! - Otherwise: one arc per line, in the cheapest way that respects the bounds.

use std::collections::BTreeMap;

use super::Document;
use super::fields::{Fields, natural, number, unknown_line};
use super::input::Lines;
use super::json::{Details, Text};
use crate::check::Claim;
use crate::model::limits::MAX_ANSWER_DIGITS;
use crate::model::{Arc, ArcId, Error, Network, NodeId, Number, Outcome, Values};
use crate::problems::Problem;
use crate::solver::Options;

/// Beyond this many (line, arc) pairs for one pair of nodes, the lines are read as a total.
const MAX_PAIRINGS: usize = 1 << 20;

/// A solution's lines.
#[derive(Default)]
struct Stated {
    objective: Option<Number>,
    /// By the ends' ids: the last line, and each line's flow.
    flows: BTreeMap<[usize; 2], (usize, Vec<Number>)>,
    /// From `d` lines: per node.
    distances: Option<Vec<Option<Text>>>,
}

pub fn read(
    mut lines: Lines,
    document: &Document,
    problem: &Problem,
    first_id: usize,
) -> Result<(Claim, Details), Error> {
    let mut stated = Stated::default();
    while let Some((line, text)) = lines.next()? {
        stated.read_line(line, text, document).map_err(|cause| Error::Syntax { line, cause })?;
    }
    let mut details = Details::default();
    details.distances = stated.distances.take();
    let flow = match (stated.flows.is_empty(), &details.distances, &stated.objective) {
        (true, None, None) => {
            let cause = "the solution has no `s` line and no `f` line".to_owned();
            return Err(Error::Syntax { line: lines.number.max(1), cause });
        }
        // Distances are unique, so any optimal flow will do to hold them against.
        (true, Some(_), _) => match problem.solve(&Options::new())?.outcome {
            Outcome::Optimal(best) => Ok(best.flow),
            _ => Err("the source can reach a negative cycle, so there are no distances".to_owned()),
        },
        _ => place_flows(stated.flows, problem.reduced(), document.network.arc_count(), first_id)?,
    };
    Ok((
        flow.map_or_else(Claim::Unusable, |flow| Claim::Optimal {
            flow,
            objective: stated.objective,
            potentials: None,
        }),
        details,
    ))
}

/// The flow on the first `count` arcs, or why the lines do not give one.
fn place_flows(
    stated: BTreeMap<[usize; 2], (usize, Vec<Number>)>,
    network: &Network,
    count: usize,
    first_id: usize,
) -> Result<Result<Values<ArcId>, String>, Error> {
    let ids = |arc: usize| network.ends[arc].map(|node| node as usize + first_id);
    let mut by_ends: Vec<usize> = (0..count).collect();
    by_ends.sort_by_key(|&arc| ids(arc));
    let mut flow = vec![Number::ZERO; count];
    for (ends @ [from, to], (line, amounts)) in stated {
        let rest = &by_ends[by_ends.partition_point(|&arc| ids(arc) < ends)..];
        let parallel = &rest[..rest.partition_point(|&arc| ids(arc) == ends)];
        let arcs: Vec<Arc> = parallel.iter().map(|&arc| network.arc_at(arc)).collect();
        let (lines, count) = (amounts.len(), arcs.len());
        let read = match lines {
            _ if lines > count => None,
            _ if lines == count => Some(amounts),
            _ if lines == 1 || lines.saturating_mul(count) > MAX_PAIRINGS => {
                Some(spread(&arcs, amounts.into_iter().sum()))
            }
            _ => pair_up(&arcs, &amounts)?,
        };
        let Some(read) = read else {
            return Ok(Err(match count {
                0 => format!("line {line}: the problem has no arc {from} -> {to}"),
                _ => format!(
                    "line {line}: the {lines} flows for {from} -> {to} do not fit its {count} arc(s)"
                ),
            }));
        };
        parallel.iter().zip(read).for_each(|(&arc, amount)| flow[arc] = amount);
    }
    Ok(Ok(flow.into_iter().collect()))
}

impl Stated {
    fn read_line(&mut self, line: usize, text: &[u8], document: &Document) -> Result<(), String> {
        match Fields::of(text)? {
            None => {}
            Some((b's', _)) if self.objective.is_some() => {
                return Err("a second `s` line".to_owned());
            }
            Some((b's', fields)) => {
                let [value] = fields.exactly("s OBJECTIVE")?;
                self.objective = Some(number(value, "objective", MAX_ANSWER_DIGITS)?);
            }
            Some((b'f', fields)) => {
                let [from, to, amount] = fields.exactly("f FROM TO FLOW")?;
                let (last, amounts) = self
                    .flows
                    .entry([natural(from, "node id")?, natural(to, "node id")?])
                    .or_default();
                *last = line;
                amounts.push(number(amount, "flow", MAX_ANSWER_DIGITS)?);
            }
            Some((b'd', fields)) => {
                let [id, distance] = fields.clone().exactly("").or_else(|_| {
                    fields.exactly("d ID DISTANCE PARENT").map(|[id, distance, _]| [id, distance])
                })?;
                let node = document
                    .node_with_id(natural(id, "node id")?)
                    .ok_or("the node id is out of range")?;
                let distances =
                    self.distances.get_or_insert_with(|| vec![None; document.network.node_count()]);
                if distances[node.index()]
                    .replace(Text(number(distance, "distance", MAX_ANSWER_DIGITS)?))
                    .is_some()
                {
                    return Err("a second `d` line for this node".to_owned());
                }
            }
            Some((kind, _)) => return Err(unknown_line(&[kind])),
        }
        Ok(())
    }
}

/// The cheapest flows with the given total. What fits nowhere goes to the dearest arc, where the
/// check will find it.
fn spread(arcs: &[Arc], total: Number) -> Vec<Number> {
    let mut flow: Vec<Number> = arcs.iter().map(|arc| arc.lower.clone()).collect();
    let mut rest = total - flow.iter().cloned().sum();
    let mut by_cost: Vec<usize> = (0..arcs.len()).collect();
    by_cost.sort_by_key(|&arc| &arcs[arc].cost);
    for (rank, &arc) in by_cost.iter().enumerate() {
        let room = arcs[arc]
            .capacity
            .as_ref()
            .filter(|_| rank + 1 < arcs.len())
            .map(|capacity| capacity - &flow[arc]);
        let taken = room.map_or(rest.clone(), |room| room.min(rest.clone()));
        flow[arc] = &flow[arc] + &taken;
        rest = rest - taken;
    }
    flow
}

/// The cheapest way to give each amount to an arc of its own, and 0 to the other arcs. That is an
/// assignment problem.
fn pair_up(arcs: &[Arc], amounts: &[Number]) -> Result<Option<Vec<Number>>, Error> {
    let mut network = Network::new();
    let takers: Vec<NodeId> = arcs.iter().map(|_| network.add_node(-1)).collect();
    let mut choices = Vec::new();
    let omitted = (&Number::ZERO, arcs.len() - amounts.len());
    for (amount, times) in amounts.iter().map(|amount| (amount, 1)).chain([omitted]) {
        let giver = network.add_node(times);
        for (index, arc) in arcs.iter().enumerate() {
            if arc.lower <= *amount
                && arc.capacity.as_ref().is_none_or(|capacity| amount <= capacity)
            {
                network.add_arc(Arc::new(giver, takers[index]).cost(amount * &arc.cost))?;
                choices.push((index, amount));
            }
        }
    }
    let Outcome::Optimal(best) = network.solve()?.outcome else { return Ok(None) };
    let mut flow = vec![Number::ZERO; arcs.len()];
    for ((index, amount), _) in
        choices.into_iter().zip(best.flow.iter()).filter(|(_, chosen)| *chosen != 0)
    {
        flow[index] = amount.clone();
    }
    Ok(Some(flow))
}
