//! The natural answers that have numbers to round: a cut, a total and distances.

use clusterflow_invariants::{Place, Property, Violation, applications, tolerance};

use super::near::Ours;
use super::verdict::within;
use crate::model::{ArcId, Detail, Error, Leeway, Network, Number, Shown, Values};
use crate::problems::{Kind, Problem};
use crate::solver::exact_tolerance;

impl Problem<'_> {
    /// Checks a natural answer beside a flow and an objective that have been accepted within the tolerance. Of
    /// shortest paths, a list that is empty is not stated.
    pub(crate) fn check_detail_within(
        &self,
        detail: &Detail,
        (flow, objective): (&Values<ArcId>, &Number),
        tolerance: f64,
    ) -> Result<(), Error> {
        let graph = &Shown(self.graph);
        let ours = || Ours::solve(self, tolerance, Leeway::given(tolerance));
        match (detail, &self.kind, exact_tolerance(tolerance)?) {
            (
                Detail::MinimumCut { source_side, arcs },
                Kind::MaxFlow { source, sink, .. },
                Some(within),
            ) => {
                let (ends, side) =
                    ([source.index(), sink.index()], self.graph.node_set(source_side));
                tolerance::cut(graph, ends, &side, &objective.to_exact(), &within)?;
                let arcs: Vec<usize> = arcs.iter().map(|arc| arc.index()).collect();
                Ok(applications::cut_arcs(graph, &side, &arcs)?)
            }
            (Detail::Shipped(total), Kind::Flow(_), _) if self.question().is_some() => {
                let share = Number::try_from(tolerance).unwrap_or_default();
                let is = |right: &Number| {
                    let allowed = &share * &(right.abs() + self.graph.least_amount());
                    within("the total", total, right, &allowed).map(drop)
                };
                // With gains, optima differ in what they ship. Beside a huge cycle, a flow in floats may not show it.
                let Err(fault) = is(&self.shipped(flow)) else { return Ok(()) };
                match &ours()?.solution().detail {
                    Detail::Shipped(right) => Ok(is(right)?),
                    _ => Err(fault.into()),
                }
            }
            (Detail::ShortestPaths { distances, parents }, Kind::ShortestPaths { source }, _) => {
                let ours = ours()?;
                let Detail::ShortestPaths { distances: right, parents: our_parents } =
                    &ours.solution().detail
                else {
                    return Err(refusal(Place::Whole, "there are no shortest paths").into());
                };
                let sizes = along(self.graph, source.index(), our_parents, |length| length.abs())?;
                let are_near =
                    |what, found: &[Option<Number>]| near(what, found, right, &sizes, &ours);
                if !distances.is_empty() {
                    are_near("its distance", distances)?;
                }
                if !parents.is_empty() {
                    are_near(
                        "the length of its path",
                        &along(self.graph, source.index(), parents, |length| length)?,
                    )?;
                }
                Ok(())
            }
            _ => Ok(self.check_detail(graph, detail, Some((flow, objective)))?),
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
