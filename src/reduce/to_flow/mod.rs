//! The paper's applications, each reduced to minimum cost flow so that every rule solves it.
//!
//! A reduction keeps the graph's nodes and arcs with their ids. After them it may add one *hub* node, and *helper*
//! arcs. `helpers` cuts an answer back to the graph, and each reduction reads its own natural answer from that.

mod helpers;
mod hub;
mod return_arc;
mod unit_supplies;
mod unit_to_each;

use crate::model::{Detail, Error, Goal, Posed, Question, Supplies};

pub use helpers::{AsFlow, ToFlow};
pub use unit_supplies::repeated_pair;

/// The problem has no widening. `None` if it needs no reduction, or one that [can wait](apply_late).
pub fn apply_at_once(problem: Posed) -> Result<Option<ToFlow>, Error> {
    let graph = problem.graph;
    match problem.question {
        Question::Flow(Supplies::Exact, Goal::Least) => Ok(None),
        Question::Flow(Supplies::Exact, goal) => {
            ToFlow::toward(*goal, graph, |_, _| Detail::None).map(Some)
        }
        Question::Flow(supplies, goal) => hub::apply(graph, *supplies, *goal).map(Some),
        Question::Assignment { left, partial, .. } => {
            unit_supplies::apply(problem, left, *partial).map(Some)
        }
        Question::ShortestPaths { .. } => graph.ensure_room_for_copy().map(|()| None),
        Question::MaxFlow { .. } => {
            graph.ensure_room_for_copy().and(graph.has_room_for_arc()).map(|()| None)
        }
    }
}

/// The other reductions, for which there is known to be room.
pub fn apply_late(problem: Posed) -> Option<ToFlow> {
    match problem.question {
        Question::ShortestPaths { sources } => Some(unit_to_each::apply(problem.graph, sources[0])),
        Question::MaxFlow { sources, sinks } => {
            Some(return_arc::apply(problem.graph, sources[0], sinks[0]))
        }
        Question::Flow(..) | Question::Assignment { .. } => None,
    }
}
