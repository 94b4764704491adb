//! The natural answer of a claim. Under a tolerance, a cut, a total and distances may be rounded.

use clusterflow_invariants::question::Question as Asks;
use clusterflow_invariants::{Place, Property, Violation, answer, applications, tolerance};

use super::floats::within;
use super::near::Ours;
use crate::model::{ArcId, Detail, Error, Leeway, Network, Number, Values};
use crate::prove::{Shown, ShownGraph, ShownQuestion, shown_detail};
use crate::reduce::AsFlow;

/// Checks a natural answer, beside a flow and an objective that have been accepted if there is an optimum. Of shortest
/// paths under a tolerance, a list that is empty is not stated.
pub fn check(
    problem: AsFlow,
    detail: &Detail,
    optimum: Option<(&Values<ArcId>, &Number)>,
    tolerance: f64,
) -> Result<(), Error> {
    let (given, shown) = (problem.posed.graph, ShownQuestion::new(problem.posed));
    let (graph, share) =
        (&ShownGraph(given, None), Number::try_from(tolerance).unwrap_or_default());
    let ours = || Ours::solve(problem, tolerance, Leeway::given(tolerance));
    match (detail, shown.asks(), optimum.filter(|_| tolerance > 0.0)) {
        (Detail::MinimumCut { source_side, arcs }, Asks::MaxFlow(ends), Some((_, objective))) => {
            let side = given.node_set(source_side);
            tolerance::cut(graph, ends, &side, &objective.to_exact(), &share.to_exact())?;
            let arcs: Vec<usize> = arcs.iter().map(|arc| arc.index()).collect();
            Ok(applications::cut_arcs(graph, &side, &arcs)?)
        }
        (
            Detail::Shipped(total),
            Asks::AtMost | Asks::MostShipped | Asks::AtMostProfit | Asks::MostShippedProfit,
            Some((flow, _)),
        ) => {
            let is = |right: &Number| {
                let allowed = &share * &(right.abs() + given.least_amount());
                within("the total", total, right, &allowed).map(drop)
            };
            // With gains, optima differ in what they ship. Beside a huge cycle, a flow in floats may not show it.
            let Err(fault) = is(&problem.shipped(flow)) else { return Ok(()) };
            match &ours()?.answer().detail {
                Detail::Shipped(right) => Ok(is(right)?),
                _ => Err(fault.into()),
            }
        }
        (Detail::ShortestPaths { distances, parents }, Asks::ShortestPaths(source), Some(_)) => {
            let ours = ours()?;
            let Detail::ShortestPaths { distances: right, parents: our_parents } =
                &ours.answer().detail
            else {
                return Err(refusal(Place::Whole, "there are no shortest paths").into());
            };
            let sizes = along(given, source, our_parents, |length| length.abs())?;
            let are_near = |what, found: &[Option<Number>]| near(what, found, right, &sizes, &ours);
            if !distances.is_empty() {
                are_near("its distance", distances)?;
            }
            if !parents.is_empty() {
                are_near(
                    "the length of its path",
                    &along(given, source, parents, |length| length)?,
                )?;
            }
            Ok(())
        }
        (_, asks, _) => {
            let optimum =
                optimum.map(|(flow, objective)| (Shown(&flow.column), objective.to_exact()));
            Ok(answer::detail(
                graph,
                asks,
                &shown_detail(given, detail),
                optimum.as_ref().map(|(flow, objective)| (flow, objective)),
            )?)
        }
    }
}

/// A distance may be off by the tolerance times the `sizes` of the lengths along our own path.
fn near(
    what: &str,
    found: &[Option<Number>],
    right: &[Option<Number>],
    sizes: &[Option<Number>],
    ours: &Ours,
) -> Result<(), Violation> {
    if found.len() != right.len() {
        return Err(refusal(Place::Whole, "there is not one of each per node"));
    }
    for (node, ((found, right), size)) in found.iter().zip(right).zip(sizes).enumerate() {
        let place = Place::Node(node);
        match (found, right.as_ref().zip(size.as_ref())) {
            (None, None) => {}
            (Some(found), Some((right, size))) => {
                let gap = within(what, found, right, &ours.times_tolerance(size));
                gap.map_err(|fault| refusal(place, &fault.detail))?;
            }
            (None, Some(_)) => return Err(refusal(place, "a path reaches it")),
            (Some(_), None) => return Err(refusal(place, "no path reaches it")),
        }
    }
    Ok(())
}

/// Per node: the sum of `measure` over the lengths on its path, if it has one.
fn along(
    graph: &Network,
    source: usize,
    parents: &[Option<ArcId>],
    measure: impl Fn(Number) -> Number,
) -> Result<Vec<Option<Number>>, Violation> {
    if parents.len() != graph.node_count() {
        return Err(refusal(Place::Whole, "there is not one of each per node"));
    }
    let mut children = vec![Vec::new(); parents.len()];
    for (node, arc) in parents.iter().enumerate().filter(|&(node, _)| node != source) {
        if let Some((arc, [from, to])) = arc.and_then(|arc| Some((arc, graph.ends(arc)?))) {
            children[from.index()].extend((to.index() == node).then_some((node, arc.index())));
        }
    }
    let (mut sums, mut waiting) = (vec![None; parents.len()], vec![(source, Number::ZERO)]);
    while let Some((node, sum)) = waiting.pop() {
        waiting.extend(
            children[node].iter().map(|&(child, arc)| (child, &sum + &measure(graph.cost.at(arc)))),
        );
        sums[node] = Some(sum);
    }
    match (0..parents.len())
        .find(|&node| parents[node].is_some() && (node == source || sums[node].is_none()))
    {
        Some(node) => Err(refusal(Place::Node(node), "its parents are no path from the source")),
        None => Ok(sums),
    }
}

fn refusal(place: Place, cause: &str) -> Violation {
    Violation::new(Property::Application, place, cause.to_owned())
}
