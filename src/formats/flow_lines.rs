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
use crate::model::{ArcId, Error, Number, Outcome, Question, Values};
use crate::solver::Options;

const KINDS: &str = "`s`, `f` or `d`";

/// A solution's lines.
#[derive(Default)]
struct Stated {
    objective: Option<Number>,
    /// From an `s` line: that the problem is infeasible or unbounded.
    status: Option<&'static str>,
    /// The same from a comment, as in our own answers.
    remarked_status: Option<&'static str>,
    is_blank: bool,
    flows: Vec<StatedFlow>,
    /// Why the first `f` line whose ends are not nodes is wrong.
    stray: Option<String>,
    /// From `d` lines: per node. In any problem but shortest paths they are potentials.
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
    let (mut stated, mut growth) =
        (Stated { is_blank: true, ..Stated::default() }, Growth::default());
    while let Some((line, text)) = lines.next()? {
        stated.read_line(line, text, document).map_err(|cause| Error::Syntax { line, cause })?;
        growth.to(size_of_val(&stated.flows[..]), || format!("reading on from line {line}"))?;
    }
    let Stated {
        objective,
        status,
        remarked_status,
        is_blank,
        flows,
        stray,
        mut distances,
        parents,
    } = stated;
    if is_blank {
        let cause = "the solution has no `s` line and no `f` line".to_owned();
        return Err(Error::Syntax { line: lines.number.max(1), cause });
    }
    let has_flows = !flows.is_empty();
    let potentials =
        distances.take_if(|_| !matches!(document.question, Question::ShortestPaths { .. }));
    let flow = match stray {
        Some(cause) => Err(cause),
        // Distances are unique, so any optimal flow will do to hold them against.
        None if !has_flows && distances.is_some() => {
            match problem.solve(&Options::new().tolerance(tolerance))?.outcome {
                Outcome::Optimal(best) => Ok(best.flow),
                other => {
                    Err(format!("the problem is {}, so there are no distances", other.status()))
                }
            }
        }
        None => place_flows(flows, document, problem.reduced())?,
    };
    let claim = match (flow, status.or(remarked_status.filter(|_| objective.is_none()))) {
        (Err(cause), _) => Claim::Unusable(cause),
        (Ok(flow), Some(status)) => with_evidence(status, has_flows.then_some(flow), problem)?,
        (Ok(flow), None) => {
            let claim = Claim::Optimal { flow, objective, potentials: None };
            match potentials {
                Some(potentials) => with_potentials(claim, potentials, problem, tolerance)?,
                None => claim,
            }
        }
    };
    let parents = (!parents.is_empty()).then(|| {
        let mut per_node = vec![None; document.network.node_count()];
        parents.into_iter().for_each(|(node, parent)| per_node[node] = parent);
        per_node
    });
    Ok((claim, Details { distances, parents, ..Details::default() }))
}

/// Lines hold no cut and no ray. If the problem is as they say, our own solve has one.
fn with_evidence(
    status: &str,
    flow: Option<Values<ArcId>>,
    problem: &Problem,
) -> Result<Claim, Error> {
    Ok(match (problem.solve(&Options::new())?.outcome, flow) {
        (ours, _) if ours.status() != status => {
            Claim::Unusable(format!("it says that the problem is {status}, which it is not"))
        }
        (Outcome::Unbounded(ours), Some(flow)) => Claim::Unbounded { flow, ray: ours.ray },
        (ours, _) => Claim::of(&ours),
    })
}

/// Programs differ in the sign of their potentials, so either will do. A node with no line has 0.
fn with_potentials(
    claim: Claim,
    stated: Vec<Option<Text>>,
    problem: &Problem,
    tolerance: f64,
) -> Result<Claim, Error> {
    let stated = || stated.iter().map(|text| text.clone().map_or(Number::ZERO, |text| text.0));
    let negated = claim.clone().with_potentials(stated().map(|potential| -potential));
    let is_negated = problem.check_with_tolerance(&negated, tolerance)?.is_accepted();
    Ok(if is_negated { negated } else { claim.with_potentials(stated()) })
}

fn no_optimum(word: &[u8]) -> Option<&'static str> {
    let mut statuses = ["infeasible", "unbounded"].into_iter();
    statuses.find(|status| word.trim_ascii().eq_ignore_ascii_case(status.as_bytes()))
}

impl Stated {
    fn read_line(&mut self, line: usize, text: &[u8], document: &Document) -> Result<(), String> {
        self.is_blank &= text.trim_ascii().is_empty();
        match Fields::of(text, KINDS)? {
            None => {
                let remarked = text.strip_prefix(b"c status:").and_then(no_optimum);
                self.remarked_status = self.remarked_status.or(remarked);
            }
            Some((b's', _)) if self.objective.is_some() || self.status.is_some() => {
                return Err("a second `s` line".to_owned());
            }
            Some((b's', fields)) => {
                let [value] = fields.exactly("s OBJECTIVE")?;
                self.status = no_optimum(value);
                if self.status.is_none() {
                    self.objective = Some(number(value, "objective", MAX_ANSWER_DIGITS)?);
                }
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
