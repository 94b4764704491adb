//! Judges what a solution states beside its certificate. A problem may have many minimum cuts, trees
//! of shortest paths or negative cycles, so any true one is accepted, not only ours.

use super::Document;
use super::json::{Details, Statements, Text};
use crate::calls::Problem;
use crate::claims::{Claim, Judge, Verdict};
use crate::model::{
    ArcId, Basis, Detail, Error, NodeId, Number, Question, Values, arcs_leaving, members,
    neighbours,
};
use crate::reduce::reach;
use crate::solver::Options;

/// A claim that has been accepted, with all that is needed to judge the rest.
struct Accepted<'a> {
    document: &'a Document,
    judge: Judge<'a>,
    /// The flow and its objective.
    optimum: Option<(&'a Values<ArcId>, &'a Number)>,
    tolerance: f64,
}

impl Statements {
    /// Returns why the first false statement is false.
    pub fn check(
        &self,
        document: &Document,
        problem: &Problem,
        claim: &Claim,
        verdict: &Verdict,
        tolerance: f64,
    ) -> Result<(), String> {
        self.check_names(document)?;
        let mut accepted = Accepted { document, judge: problem.judge(), optimum: None, tolerance };
        let mut ours = Detail::None;
        if let (Claim::Optimal { flow, .. }, Verdict::Optimal { objective, potentials, .. }) =
            (claim, verdict)
        {
            accepted.optimum = Some((flow, objective));
            ours = accepted.judge.detail_of(flow, potentials);
            self.check_approximation(objective)?;
            self.basis.iter().try_for_each(|basis| accepted.basis(basis, flow))?;
            if let Some(stated) = &self.sensitivity {
                let options = Options {
                    warm_start: self.basis.clone(),
                    ..Options::new().tolerance(tolerance)
                };
                let right = problem.sensitivity_of(flow, &options);
                let right =
                    right.map_err(|error| format!("its sensitivity cannot be judged: {error}"))?;
                let share = Number::from_binary(tolerance).unwrap_or_default();
                stated.check(&document.sensitivity_out(right), &share)?;
            }
        }
        let details = &self.details;
        if let Some(Text(total)) = &details.shipped {
            accepted.judge("total shipped", &Detail::Shipped(total.clone()))?;
        }
        accepted.cut(details, &ours)?;
        accepted.paths(details, &ours)?;
        accepted.matching(details, &ours)?;
        match (&document.question, verdict) {
            (Question::ShortestPaths { .. }, Verdict::Unbounded) => {
                accepted.cycle(&details.negative_cycle)?
            }
            _ => lists_nothing("negative_cycle", &details.negative_cycle)?,
        }
        match (&document.question, verdict) {
            (Question::Assignment { .. }, Verdict::Infeasible) => accepted.crowded(details),
            _ => lists_nothing("crowded", &details.crowded)
                .and(lists_nothing("partners", &details.partners)),
        }
    }

    fn check_names(&self, document: &Document) -> Result<(), String> {
        let Some(stated) = &self.nodes else { return Ok(()) };
        let names = document.network.nodes().map(|(node, _)| document.node_name(node).into_owned());
        first_difference(stated, &names.collect::<Vec<_>>()).map_or(Ok(()), |entry| {
            Err(format!("entry {entry} of the nodes is not the problem's node in that place"))
        })
    }

    fn check_approximation(&self, objective: &Number) -> Result<(), String> {
        let Some(stated) = &self.objective_approx else { return Ok(()) };
        // Beyond the range of floats we write the nearest one that there is.
        let nearest = objective.to_f64().clamp(f64::MIN, f64::MAX);
        if stated.to_f64() == nearest || (stated.to_f64() / nearest - 1.0).abs() < 1e-14 {
            return Ok(());
        }
        Err(format!(
            "`objective_approx` is {:?}, but the objective is about {nearest:?}",
            stated.to_f64()
        ))
    }
}

fn no_such(field: &str) -> String {
    format!("it has `{field}`, which this problem and status do not have")
}

fn lists_nothing(field: &str, list: &Option<Vec<usize>>) -> Result<(), String> {
    if list.as_ref().is_none_or(Vec::is_empty) { Ok(()) } else { Err(no_such(field)) }
}

/// Counted from 1.
fn first_difference<T: PartialEq>(stated: &[T], right: &[T]) -> Option<usize> {
    (1..=stated.len().max(right.len())).find(|entry| stated.get(entry - 1) != right.get(entry - 1))
}

impl Accepted<'_> {
    fn judge(&self, what: &str, detail: &Detail) -> Result<(), String> {
        let checked = self.judge.check_detail(detail, self.optimum, self.tolerance);
        checked.map_err(|error| format!("the check of the {what} fails: {}", self.in_words(error)))
    }

    fn in_words(&self, error: Error) -> String {
        match error {
            Error::Check(violation) => self.document.explain_violation(&violation),
            other => other.to_string(),
        }
    }

    fn node(&self, what: &str, id: usize) -> Result<NodeId, String> {
        self.document.node_with_id(id).ok_or_else(|| format!("{id} in the {what} is not a node"))
    }

    fn nodes(&self, what: &str, ids: &[usize]) -> Result<Vec<NodeId>, String> {
        let mut nodes: Vec<NodeId> =
            ids.iter().map(|&id| self.node(what, id)).collect::<Result<_, _>>()?;
        nodes.sort_unstable();
        match nodes.windows(2).find(|pair| pair[0] == pair[1]) {
            Some(pair) => {
                Err(format!("node {} is twice in the {what}", self.document.shown(pair[0])))
            }
            None => Ok(nodes),
        }
    }

    fn arc(&self, what: &str, number: usize) -> Result<ArcId, String> {
        let index =
            number.checked_sub(1).filter(|&index| index < self.document.network.arc_count());
        index.map(ArcId::new).ok_or_else(|| format!("{number} in the {what} is not an arc"))
    }

    fn arcs(&self, what: &str, numbers: &[usize]) -> Result<Vec<ArcId>, String> {
        numbers.iter().map(|&number| self.arc(what, number)).collect()
    }

    fn basis(&self, basis: &Basis, flow: &Values<ArcId>) -> Result<(), String> {
        self.judge
            .check_basis(basis, flow, self.tolerance > 0.0)
            .map_err(|error| self.in_words(error))
    }

    fn cut(&self, details: &Details, ours: &Detail) -> Result<(), String> {
        let graph = &self.document.network;
        if details.cut.is_none() && details.cut_arcs.is_none() {
            return Ok(());
        }
        let (
            Question::MaxFlow { sources, .. },
            Detail::MinimumCut { source_side: our_side, arcs: our_arcs },
        ) = (&self.document.question, ours)
        else {
            return Err(no_such(if details.cut.is_some() { "cut" } else { "cut_arcs" }));
        };
        let mut arcs =
            details.cut_arcs.as_ref().map(|arcs| self.arcs("cut's arcs", arcs)).transpose()?;
        arcs.iter_mut().for_each(|arcs| arcs.sort_unstable());
        let source_side = match (&details.cut, &arcs) {
            (Some(ids), _) => self.nodes("cut", ids)?,
            (None, Some(arcs)) if arcs != our_arcs => {
                let reached = |&source: &NodeId| {
                    members(&reach(graph, source, |arc| arcs.binary_search(&arc).is_err()).0)
                };
                members(&graph.node_set(&sources.iter().flat_map(reached).collect::<Vec<_>>()))
            }
            (None, _) => our_side.clone(),
        };
        let arcs = arcs.unwrap_or_else(|| arcs_leaving(graph, &graph.node_set(&source_side)));
        self.judge("cut", &Detail::MinimumCut { source_side, arcs })
    }

    fn paths(&self, details: &Details, ours: &Detail) -> Result<(), String> {
        let Detail::ShortestPaths { distances, .. } = ours else {
            let stated = [
                ("distances", details.distances.is_some()),
                ("parents", details.parents.is_some()),
                ("parent_arcs", details.parent_arcs.is_some()),
            ];
            return stated
                .iter()
                .find(|(_, stated)| *stated)
                .map_or(Ok(()), |(field, _)| Err(no_such(field)));
        };
        let exact =
            |texts: &Vec<Option<Text>>| texts.iter().map(|text| Some(text.clone()?.0)).collect();
        let stated: Option<Vec<_>> = details.distances.as_ref().map(exact);
        let judge = |what, parents| {
            // Under a tolerance, distances and parents are each held against our own distances.
            let own = if self.tolerance > 0.0 { &Vec::new() } else { distances };
            let distances = stated.as_ref().unwrap_or(own).clone();
            self.judge(what, &Detail::ShortestPaths { distances, parents })
        };
        match stated.as_ref().and_then(|stated| first_difference(stated, distances)) {
            _ if self.tolerance > 0.0 && stated.is_some() => judge("distances", Vec::new())?,
            None => {}
            Some(entry) => {
                return Err(format!(
                    "entry {entry} of the distances is not the length of a shortest path"
                ));
            }
        }
        let Some(numbers) = &details.parent_arcs else {
            return details
                .parents
                .iter()
                .try_for_each(|ids| judge("parents", self.shortest_arcs_from(ids)?));
        };
        let arcs = numbers
            .iter()
            .map(|number| number.map(|number| self.arc("parent arcs", number)).transpose());
        let parents: Vec<Option<ArcId>> = arcs.collect::<Result<_, _>>()?;
        let tails = Details::of(
            self.document,
            &Detail::ShortestPaths { distances: vec![], parents: parents.clone() },
        )
        .parents;
        judge("parent arcs", parents)?;
        match details
            .parents
            .as_ref()
            .zip(tails)
            .and_then(|(stated, tails)| first_difference(stated, &tails))
        {
            Some(entry) => {
                Err(format!("entry {entry} of the parents is not where that parent arc starts"))
            }
            None => Ok(()),
        }
    }

    /// Per node: the shortest of the arcs that reach it from the parent with the given id.
    fn shortest_arcs_from(&self, parents: &[Option<usize>]) -> Result<Vec<Option<ArcId>>, String> {
        let graph = &self.document.network;
        let mut arcs: Vec<Option<ArcId>> = vec![None; parents.len()];
        for (id, arc) in graph.arcs().filter(|(_, arc)| arc.to.index() < parents.len()) {
            let parent = parents[arc.to.index()].and_then(|id| self.document.node_with_id(id));
            let best = &mut arcs[arc.to.index()];
            if parent == Some(arc.from)
                && best.is_none_or(|best| arc.cost < graph.cost.at(best.index()))
            {
                *best = Some(id);
            }
        }
        match parents.iter().zip(&arcs).position(|(parent, arc)| parent.is_some() && arc.is_none())
        {
            Some(node) => Err(format!("entry {} of the parents has no arc to its node", node + 1)),
            None => Ok(arcs),
        }
    }

    /// The flow has been checked to be a matching, so the pairs need only be the same.
    fn matching(&self, details: &Details, ours: &Detail) -> Result<(), String> {
        let Some(mut stated) = details.matching.clone() else { return Ok(()) };
        let mut right =
            Details::of(self.document, ours).matching.ok_or_else(|| no_such("matching"))?;
        stated.sort_unstable();
        right.sort_unstable();
        first_difference(&stated, &right).map_or(Ok(()), |_| {
            Err("the pairs of the matching are not those that have flow".to_owned())
        })
    }

    fn cycle(&self, arcs: &Option<Vec<usize>>) -> Result<(), String> {
        let Some(arcs) = arcs else { return Ok(()) };
        self.judge("negative cycle", &Detail::NegativeCycle(self.arcs("negative cycle", arcs)?))
    }

    fn crowded(&self, details: &Details) -> Result<(), String> {
        let graph = &self.document.network;
        let nodes = match (&details.crowded, &details.partners) {
            (None, None) => return Ok(()),
            (None, Some(_)) => return Err("it has `partners`, but no `crowded` nodes".to_owned()),
            (Some(ids), _) => self.nodes("crowded set", ids)?,
        };
        let partners = match &details.partners {
            Some(ids) => self.nodes("partners", ids)?,
            None => neighbours(graph, &graph.node_set(&nodes)),
        };
        self.judge("crowded set", &Detail::TooFewPartners { nodes, partners })
    }
}
