//! The check of a whole answer on a graph: its evidence and its natural answer, for the problem as it was posed.

use crate::question::{self, Question};
use crate::split::Split;
use crate::{Exact, Place, Problem, Property, Values, Violation, applications, tolerance};

/// A problem as it was posed.
pub struct Posed<'a, P> {
    /// Its nodes and arcs.
    pub graph: &'a P,
    /// What is asked of them, unless there are terminals.
    pub question: Question<'a>,
    /// The most that may enter some nodes.
    pub node_capacities: &'a [(usize, Exact)],
    /// If a maximum flow is asked for: its sources, and its sinks.
    pub terminals: Option<&'a [Vec<usize>; 2]>,
}

/// What shows an answer to be right. Each list comes as two: the answer's own numbers, and those for any nodes or arcs
/// that the [wider graph](crate::split) adds.
#[allow(missing_docs)]
pub enum Evidence<V> {
    /// With a tolerance it is held to [`tolerance::with_gains`], and is otherwise exact.
    Optimal {
        flow: [V; 2],
        potentials: [V; 2],
        objective: Exact,
        tolerance: Option<Exact>,
    },
    Infeasible {
        multipliers: [V; 2],
        shortfall: Exact,
    },
    Unbounded {
        flow: [V; 2],
        ray: [V; 2],
    },
}

/// A natural answer, as [`applications`] checks it. A set of nodes is a flag per node.
#[allow(missing_docs)]
pub enum Detail {
    None,
    Shipped(Exact),
    MinimumCut { source_side: Vec<bool>, arcs: Vec<usize> },
    ShortestPaths { distances: Vec<Option<Exact>>, parents: Vec<Option<usize>> },
    NegativeCycle(Vec<usize>),
    Matching(Vec<usize>),
    TooFewPartners { nodes: Vec<bool>, partners: Vec<bool> },
}

/// Checks the evidence, and then the detail.
pub fn check<V: Values>(
    posed: Posed<impl Problem>,
    evidence: &Evidence<V>,
    stated: &Detail,
) -> Result<(), Violation> {
    let (mut graph, mut question) =
        (Split::new(posed.graph, posed.node_capacities)?, posed.question);
    // One source and one sink need nothing added. The question then refuses any gain.
    let is_plain = posed.node_capacities.is_empty() && evidence.adds_nothing();
    let has_feed = match posed.terminals.map(|[sources, sinks]| (&sources[..], &sinks[..])) {
        None => false,
        Some((&[source], &[sink])) if is_plain => {
            question = Question::MaxFlow([source, sink]);
            false
        }
        Some((sources, sinks)) => {
            graph = graph.between(sources, sinks)?;
            question = graph.question();
            true
        }
    };
    let graph = &graph;
    match evidence {
        Evidence::Optimal { flow, potentials, objective, tolerance } => {
            let (flow, potentials) = (&graph.on_arcs(flow)?, &graph.on_nodes(potentials)?);
            let is_negated = has_feed && matches!(question, Question::Balanced);
            let objective = &if is_negated { -objective } else { objective.clone() };
            match tolerance {
                Some(within) => {
                    tolerance::with_gains(graph, question, flow, potentials, objective, within)?
                }
                None => question::optimal(graph, question, flow, potentials, objective)?,
            }
            match (stated, posed.terminals, question) {
                // The flow is known to be a greatest one, so a cut need only have its value.
                (Detail::MinimumCut { source_side, arcs }, Some(terminals), _) if has_feed => {
                    graph.cut(terminals, source_side, arcs, objective)
                }
                (Detail::MinimumCut { source_side, arcs }, _, Question::MaxFlow(ends)) => {
                    applications::minimum_cut(graph, ends, flow, source_side, arcs)
                }
                _ => detail(graph, question, stated, Some((flow, objective))),
            }
        }
        Evidence::Infeasible { multipliers, shortfall } => {
            question::infeasible(graph, question, &graph.on_nodes(multipliers)?, Some(shortfall))?;
            detail(graph, question, stated, None::<(&V, _)>)
        }
        Evidence::Unbounded { flow, ray } => {
            question::unbounded(graph, question, &graph.on_arcs(flow)?, &graph.on_arcs(ray)?)?;
            detail(graph, question, stated, None::<(&V, _)>)
        }
    }
}

/// Checks a natural answer, beside a certified flow and its objective if there is an optimum.
pub fn detail(
    graph: &impl Problem,
    question: Question,
    stated: &Detail,
    optimum: Option<(&impl Values, &Exact)>,
) -> Result<(), Violation> {
    use Question::{
        Assignment, AtMost, Balanced, MaxFlow, MostMatched, MostShipped, ShortestPaths,
    };
    match (stated, question, optimum) {
        (Detail::None, ..) => Ok(()),
        (Detail::Shipped(total), Balanced | AtMost | MostShipped, Some((flow, _))) => {
            applications::shipped(graph, flow, total)
        }
        (Detail::MinimumCut { source_side, arcs }, MaxFlow(ends), Some((flow, value))) => {
            applications::max_flow(graph, ends, flow, source_side, value)?;
            applications::cut_arcs(graph, source_side, arcs)
        }
        (Detail::ShortestPaths { distances, parents }, ShortestPaths(source), Some(_)) => {
            applications::shortest_paths(graph, source, distances, parents)
        }
        (Detail::NegativeCycle(arcs), ShortestPaths(source), None) => {
            applications::negative_cycle(graph, source, arcs)
        }
        (Detail::Matching(arcs), Assignment { .. } | MostMatched { .. }, Some((flow, _))) => {
            applications::matching(graph, flow, arcs)
        }
        (Detail::TooFewPartners { nodes, partners }, Assignment { left, .. }, None) => {
            applications::crowded_side(graph, left, nodes, partners)
        }
        _ => {
            let cause = "this problem and status have no such thing".to_owned();
            Err(Violation::new(Property::Application, Place::Whole, cause))
        }
    }
}

impl<V: Values> Evidence<V> {
    fn adds_nothing(&self) -> bool {
        let (Evidence::Optimal { flow: [_, added], .. }
        | Evidence::Unbounded { flow: [_, added], .. }
        | Evidence::Infeasible { multipliers: [_, added], .. }) = self;
        added.count() == 0
    }
}
