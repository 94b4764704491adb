//! Other solvers' solutions: DIMACS `s`, `f` and `d` lines.

use super::Document;
use super::fields::{Fields, natural, number, unknown_line};
use super::input::Lines;
use super::json::{Details, Text};
use super::stated_flows::place_flows;
use crate::calls::Problem;
use crate::check::Claim;
use crate::claims::parallel_arcs::StatedFlow;
use crate::model::limits::MAX_ANSWER_DIGITS;
use crate::model::memory::Growth;
use crate::model::{Error, Number, Outcome};
use crate::solver::Options;

const KINDS: &str = "`s`, `f` or `d`";

/// A solution's lines.
#[derive(Default)]
struct Stated {
    objective: Option<Number>,
    flows: Vec<StatedFlow>,
    /// Why the first `f` line whose ends are not nodes is wrong.
    stray: Option<String>,
    /// From `d` lines: per node.
    distances: Option<Vec<Option<Text>>>,
    /// Per node that has a `d` line with a parent: its index, and the parent's id.
    parents: Vec<(usize, Option<usize>)>,
}

pub fn read(
    mut lines: Lines,
    document: &Document,
    problem: &Problem,
    tolerance: f64,
) -> Result<(Claim, Details), Error> {
    let (mut stated, mut growth) = (Stated::default(), Growth::default());
    while let Some((line, text)) = lines.next()? {
        stated.read_line(line, text, document).map_err(|cause| Error::Syntax { line, cause })?;
        growth.to(size_of_val(&stated.flows[..]), || format!("reading on from line {line}"))?;
    }
    let Stated { objective, flows, stray, distances, parents } = stated;
    let flow = match (stray, flows.is_empty(), &distances, &objective) {
        (Some(cause), ..) => Err(cause),
        (None, true, None, None) => {
            let cause = "the solution has no `s` line and no `f` line".to_owned();
            return Err(Error::Syntax { line: lines.number.max(1), cause });
        }
        // Distances are unique, so any optimal flow will do to hold them against.
        (None, true, Some(_), _) => match problem
            .solve(&Options::new().tolerance(tolerance))?
            .outcome
        {
            Outcome::Optimal(best) => Ok(best.flow),
            other => Err(format!("the problem is {}, so there are no distances", other.status())),
        },
        _ => place_flows(flows, document, problem.reduced())?,
    };
    let claim = flow.map_or_else(Claim::Unusable, |flow| Claim::Optimal {
        flow,
        objective,
        potentials: None,
    });
    let parents = (!parents.is_empty()).then(|| {
        let mut per_node = vec![None; document.network.node_count()];
        parents.into_iter().for_each(|(node, parent)| per_node[node] = parent);
        per_node
    });
    Ok((claim, Details { distances, parents, ..Details::default() }))
}

impl Stated {
    fn read_line(&mut self, line: usize, text: &[u8], document: &Document) -> Result<(), String> {
        match Fields::of(text, KINDS)? {
            None => {}
            Some((b's', _)) if self.objective.is_some() => {
                return Err("a second `s` line".to_owned());
            }
            Some((b's', fields)) => {
                let [value] = fields.exactly("s OBJECTIVE")?;
                self.objective = Some(number(value, "objective", MAX_ANSWER_DIGITS)?);
            }
            Some((b'f', fields)) => self.flow(line, fields, document)?,
            Some((b'd', fields)) => self.distance(fields, document)?,
            Some((kind, _)) => return Err(unknown_line(&[kind], KINDS)),
        }
        Ok(())
    }

    fn flow(&mut self, line: usize, fields: Fields, document: &Document) -> Result<(), String> {
        let [from, to, amount] = fields.exactly("f FROM TO FLOW")?;
        let (from, to) = (natural(from, "node id")?, natural(to, "node id")?);
        let amount = number(amount, "flow", MAX_ANSWER_DIGITS)?;
        if let [Some(tail), Some(head)] = [from, to].map(|id| document.node_with_id(id)) {
            let ends = [tail, head].map(|node| node.index() as u32);
            self.flows.push(StatedFlow { line, ends, amount, description: None });
        } else {
            self.stray.get_or_insert_with(|| {
                format!("line {line}: the problem has no arc {from} -> {to}")
            });
        }
        Ok(())
    }

    fn distance(&mut self, fields: Fields, document: &Document) -> Result<(), String> {
        let (id, distance, parent) = match fields.clone().exactly("") {
            Ok([id, distance]) => (id, distance, None),
            Err(_) => {
                let [id, distance, parent] = fields.exactly("d ID DISTANCE PARENT")?;
                (id, distance, Some(parent))
            }
        };
        let id = natural(id, "node id")?;
        let node =
            document.node_with_id(id).ok_or_else(|| format!("node id {id} is out of range"))?;
        let distance = Text(number(distance, "distance", MAX_ANSWER_DIGITS)?);
        let distances =
            self.distances.get_or_insert_with(|| vec![None; document.network.node_count()]);
        if distances[node.index()].replace(distance).is_some() {
            return Err(format!("a second `d` line for node {id}"));
        }
        if let Some(parent) = parent {
            // Programs mark the source as its own parent, or by something that is no node.
            let parent = natural(parent, "").ok().filter(|&parent| parent != id);
            self.parents
                .push((node.index(), parent.filter(|&id| document.node_with_id(id).is_some())));
        }
        Ok(())
    }
}
