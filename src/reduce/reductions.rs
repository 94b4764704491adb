//! Which reductions a problem on a graph needs. They are made once, for all of its solves.

use std::sync::{Arc, OnceLock};

use super::stack::{Reduction, Stack};
use super::to_flow::{self, AsFlow, ToFlow};
use super::widening::Widening;
use crate::model::{ArcId, Error, Posed, Values};

/// Each method takes the problem that they were made for.
#[derive(Clone, Debug, Default)]
pub struct Reductions {
    widening: Option<Arc<Widening>>,
    /// Shortest paths and a maximum flow are mostly solved without it, so theirs waits until it is needed.
    to_flow: OnceLock<Option<Arc<ToFlow>>>,
}

impl Reductions {
    pub fn of(problem: Posed) -> Result<Reductions, Error> {
        let widening = problem.needs_wider_graph().then(|| Widening::apply(problem)).transpose()?;
        let mut reductions =
            Reductions { widening: widening.map(Arc::new), ..Reductions::default() };
        if let Some(made) = to_flow::apply_at_once(reductions.widened(problem))? {
            reductions.to_flow = Some(Arc::new(made)).into();
        }
        Ok(reductions)
    }

    pub fn widening(&self) -> Option<&Widening> {
        self.widening.as_deref()
    }

    /// The same question with no limit on what enters a node, with no own demands, and with one source and one sink.
    pub fn widened<'a>(&'a self, problem: Posed<'a>) -> Posed<'a> {
        self.widening.as_ref().map_or(problem, |widening| widening.reduced(problem))
    }

    /// That problem, beside the minimum cost flow problem that it is solved as.
    pub fn as_flow<'a>(&'a self, problem: Posed<'a>) -> AsFlow<'a> {
        AsFlow::new(self.widened(problem), self.flow_reduction(problem).map(Arc::as_ref))
    }

    /// A flow on the graph, as the flow on the network that it is solved as. `is_rounded` keeps the arcs of a wider graph
    /// in their bounds.
    pub fn extended(
        &self,
        problem: Posed,
        flow: &Values<ArcId>,
        is_rounded: bool,
    ) -> Values<ArcId> {
        let wider = self.widening().map(|wide| wide.flow(problem.graph, flow, is_rounded));
        self.as_flow(problem).with_helpers(wider.as_ref().unwrap_or(flow))
    }

    pub fn push_widening(&self, stack: &mut Stack) {
        self.widening.iter().for_each(|widening| stack.push(widening.clone()));
    }

    /// Pushes all of them, which leaves a minimum cost flow problem.
    pub fn push_all(&self, problem: Posed, stack: &mut Stack) {
        self.push_widening(stack);
        self.flow_reduction(problem).into_iter().for_each(|to_flow| stack.push(to_flow.clone()));
    }

    fn flow_reduction(&self, problem: Posed) -> Option<&Arc<ToFlow>> {
        self.to_flow
            .get_or_init(|| to_flow::apply_late(self.widened(problem)).map(Arc::new))
            .as_ref()
    }
}
