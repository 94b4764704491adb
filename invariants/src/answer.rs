//! The check of a whole answer on a graph: its evidence and its natural answer, for the problem as it was posed.

use crate::posed::most_partners;
use crate::question::{self, Pairing, Question, Size};
use crate::split::{Additions, Split};
use crate::violation::require;
use crate::{
    Exact, Place, Problem, Property, Values, Violation, applications, crowding, tolerance,
};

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
    let additions = Additions {
        node_capacities: posed.node_capacities.to_vec(),
        own_demands: Vec::new(),
        terminals: posed.terminals.cloned().unwrap_or_default(),
    };
    check_widened(
        posed.graph,
        posed.question,
        &additions,
        posed.terminals.is_some(),
        evidence,
        stated,
    )
}

/// The same, for a problem with any `additions`.
pub fn check_with<V: Values>(
    graph: &impl Problem,
    question: Question,
    additions: &Additions,
    evidence: &Evidence<V>,
    stated: &Detail,
) -> Result<(), Violation> {
    let has_terminals = additions.terminals.iter().any(|nodes| !nodes.is_empty());
    let is_between = has_terminals && matches!(question, Question::MaxFlow(_));
    check_widened(graph, question, additions, is_between, evidence, stated)
}

/// If it `is_between` the terminals, a maximum flow is asked for.
fn check_widened<V: Values>(
    given: &impl Problem,
    mut question: Question,
    Additions { node_capacities, own_demands, terminals }: &Additions,
    is_between: bool,
    evidence: &Evidence<V>,
    stated: &Detail,
) -> Result<(), Violation> {
    let mut graph = Split::new(given, node_capacities)?.with_makers(own_demands)?;
    // One source and one sink need nothing added. The question then refuses any gain.
    let is_plain = node_capacities.is_empty() && own_demands.is_empty() && evidence.adds_nothing();
    let mut has_feed = false;
    match (&terminals[0][..], &terminals[1][..], question) {
        (&[source], &[sink], _) if is_between && is_plain => {
            question = Question::MaxFlow([source, sink]);
        }
        (sources, sinks, _) if is_between => {
            graph = graph.between(sources, sinks)?;
            (question, has_feed) = (graph.question(), true);
        }
        (&[source], [], Question::ShortestPaths(_)) => question = Question::ShortestPaths(source),
        (sources @ [_, ..], [], Question::ShortestPaths(_)) => {
            graph = graph.with_feed(sources)?;
            (question, has_feed) = (Question::ShortestPaths(graph.node_count() - 1), true);
        }
        (sources, sinks, _) => {
            let has_none = sources.is_empty() && sinks.is_empty();
            require!(has_none, Shape, Place::Whole, "this question has no such terminals");
        }
    }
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
            match (stated, question) {
                // The flow is known to be a greatest one, so a cut need only have its value.
                (Detail::MinimumCut { source_side, arcs }, _) if is_between && has_feed => {
                    graph.cut(terminals, source_side, arcs, objective)
                }
                (Detail::MinimumCut { source_side, arcs }, Question::MaxFlow(ends)) => {
                    applications::minimum_cut(graph, ends, flow, source_side, arcs)
                }
                (Detail::ShortestPaths { distances, parents }, Question::ShortestPaths(feed))
                    if has_feed =>
                {
                    let distances = [&distances[..], &[Some(Exact::ZERO)]].concat();
                    let parents = graph.parents_from_feed(parents)?;
                    applications::shortest_paths(graph, feed, &distances, &parents)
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
        Assignment, AtMost, Balanced, MaxFlow, MostMatched, MostShipped, Pairs, ShortestPaths,
    };
    let is_flow = matches!(question, Balanced | AtMost | MostShipped) || question.is_for_profit();
    match (stated, question, optimum) {
        (Detail::None, ..) => Ok(()),
        (Detail::Shipped(total), _, Some((flow, _))) if is_flow => {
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
        (
            Detail::Matching(arcs),
            Assignment { .. } | MostMatched { .. } | Pairs(_),
            Some((flow, _)),
        ) => applications::matching(graph, flow, arcs),
        (Detail::TooFewPartners { nodes, partners }, Assignment { left, .. }, None) => {
            applications::crowded_side(graph, left, nodes, partners)
        }
        (
            Detail::TooFewPartners { nodes, partners },
            Pairs(pairing @ Pairing { size: Size::Filled, .. }),
            None,
        ) => crowding::check(graph, &pairing.left, &most_partners(pairing)?, nodes, partners),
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
