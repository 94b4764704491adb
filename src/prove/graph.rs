//! The proof of an answer on a graph.

use clusterflow_invariants::matrix::Doubts;
use clusterflow_invariants::moves::{self, Entry};
use clusterflow_invariants::question::{self, Question as Asks};
use clusterflow_invariants::split::Split;
use clusterflow_invariants::{Exact, Violation, tolerance};

use super::certified::Provable;
use super::details::{check_detail, indices};
use super::quick;
use super::shown::{Shown, ShownGraph, ShownQuestion};
use crate::model::{Candidate, Detail, Moved, NodeId, Number, Outcome, Posed, Question};
use crate::solver::Watch;

pub struct Findings {
    /// The largest move.
    pub moved: f64,
    /// If distances were rounded down, per node: by how much its path is longer.
    pub slips: Vec<f64>,
}

impl Provable for Posed<'_> {
    type Candidate = Candidate;
    type Findings = Findings;

    fn check(self, candidate: &Candidate, watch: &Watch, _: Doubts) -> Result<Findings, Violation> {
        let (solved, moved) = match &candidate.moved {
            Some(moved) => (moved.posed(self), largest_move(self, moved, watch)?),
            None => (self, 0.0),
        };
        let slips = match quick::passes(solved, candidate, watch.options) {
            Some(slips) => slips,
            None => in_general(solved, candidate, watch).map(|()| Vec::new())?,
        };
        Ok(Findings { moved, slips })
    }
}

fn largest_move(given: Posed, moved: &Moved, watch: &Watch) -> Result<f64, Violation> {
    let (graph, leeway) = (given.graph, watch.options.leeway());
    let limit = |entry| match entry {
        Entry::Supply(node) => leeway.of_supply(&graph.supply.at(node)),
        Entry::Lower(arc) => leeway.of_bound(&graph.lower.at(arc)),
        Entry::Capacity(arc) => leeway.of_bound(&graph.capacity.at(arc)),
        Entry::Cost(arc) => leeway.of_cost(&graph.cost.at(arc)),
        Entry::NodeCapacity(index) => leeway.of_bound(&given.node_capacities[index].1),
    };
    let old = (&ShownGraph::new(graph, Some(watch)), &exactly(given.node_capacities)[..]);
    let new = (&ShownGraph::new(&moved.graph, None), &exactly(&moved.node_capacities)[..]);
    moves::largest(old, new, &moved.cycles, &limit)
}

fn exactly(capacities: &[(NodeId, Number)]) -> Vec<(usize, Exact)> {
    capacities.iter().map(|(node, capacity)| (node.index(), capacity.to_exact())).collect()
}

fn in_general(problem: Posed, candidate: &Candidate, watch: &Watch) -> Result<(), Violation> {
    let Candidate { outcome, detail, added, is_approximate, .. } = candidate;
    let (given, shown) =
        (&ShownGraph::new(problem.graph, Some(watch)), ShownQuestion::new(problem));
    let (mut graph, mut asks) =
        (Split::new(given, &exactly(problem.node_capacities))?, shown.asks());
    let has_gains = problem.graph.has_gains();
    if let (Question::MaxFlow { sources, sinks }, true) =
        (problem.question, problem.needs_wider_graph())
    {
        let [sources, sinks] =
            [sources, sinks].map(|nodes| nodes.iter().map(|node| node.index()).collect::<Vec<_>>());
        graph = graph.between(&sources, &sinks)?;
        asks = if has_gains { Asks::Balanced } else { Asks::MaxFlow(graph.ends()) };
    }
    let [more_flow, more_ray, more_duals] = &[&added.flow, &added.ray, &added.duals].map(Shown);
    match outcome {
        Outcome::Optimal(best) => {
            let [flow, potentials] = &[&best.flow.column, &best.potentials.column].map(Shown);
            let (flow, potentials) =
                (&graph.on_arcs(flow, more_flow)?, &graph.on_nodes(potentials, more_duals)?);
            let is_negated = has_gains && problem.question.maximizes();
            let objective =
                &if is_negated { -&best.objective } else { best.objective.clone() }.to_exact();
            match Number::try_from(watch.options.tolerance) {
                Ok(within) if within > 0 && has_gains && *is_approximate => {
                    tolerance::with_gains(
                        &graph,
                        asks,
                        flow,
                        potentials,
                        objective,
                        &within.to_exact(),
                    )?;
                }
                _ => question::optimal(&graph, asks, flow, potentials, objective)?,
            }
            match detail {
                Detail::MinimumCut { source_side, arcs } if problem.needs_wider_graph() => {
                    graph.cut(&problem.graph.node_set(source_side), &indices(arcs), objective)
                }
                _ => check_detail(problem.graph, &graph, asks, detail, Some((flow, objective))),
            }
        }
        Outcome::Infeasible(cut) => {
            let (own, shortfall) = (&Shown(&cut.multipliers.column), &cut.shortfall.to_exact());
            question::infeasible(&graph, asks, &graph.on_nodes(own, more_duals)?, Some(shortfall))?;
            check_detail(problem.graph, &graph, asks, detail, None::<(&Shown, _)>)
        }
        Outcome::Unbounded(found) => {
            let [flow, ray] = &[&found.flow.column, &found.ray.column].map(Shown);
            question::unbounded(
                &graph,
                asks,
                &graph.on_arcs(flow, more_flow)?,
                &graph.on_arcs(ray, more_ray)?,
            )?;
            check_detail(problem.graph, &graph, asks, detail, None::<(&Shown, _)>)
        }
        // It claims nothing.
        Outcome::Stopped(_) => Ok(()),
    }
}
