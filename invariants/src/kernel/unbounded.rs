//! The check that the objective has no limit.

use super::graph::has_length;
use super::{Duty, Fault, Graph, List, Listed, Number, Question, feasible, totals};

/// Checks that `flow` is feasible, and that `ray` improves it without limit.
pub fn unbounded<N: Number>(
    graph: &impl Graph<N>,
    question: &Question<N>,
    flow: &impl List<N>,
    ray: &impl List<N>,
) -> Result<(), Fault<N>> {
    feasible(graph, question, flow)?;
    has_length(Listed::Ray, ray.count(), graph.arc_count())?;
    let found = totals(graph, question, ray, &Duty::Endless)?;
    for node in 0..graph.node_count() {
        let net = &found.nets[node];
        if !ray_keeps(graph, question, node, net) {
            return Err(Fault::RayUnbalanced(node, net.clone()));
        }
    }
    let improves = match *question {
        Question::MaxFlow { .. } => true,
        _ => found.cost < N::zero(),
    };
    if !improves {
        return Err(Fault::RaySavesNothing(found.cost));
    }
    Ok(())
}

/// Whether a ray may change a node's net outflow by `net`.
fn ray_keeps<N: Number>(
    graph: &impl Graph<N>,
    question: &Question<N>,
    node: usize,
    net: &N,
) -> bool {
    match *question {
        Question::MaxFlow { source, sink } => {
            if node == source {
                *net > N::zero()
            } else {
                node == sink || *net == N::zero()
            }
        }
        Question::Balanced
        | Question::AtMost
        | Question::BalancedProfit
        | Question::AtMostProfit => *net == N::zero() || graph.is_free(node),
        _ => *net == N::zero(),
    }
}
