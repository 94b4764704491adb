//! Shortest paths and maximum flow, solved on the graph itself. The basis is still one of the reduction.

use super::kind::Kind;
use super::problem::Problem;
use crate::model::{Error, Outcome};
use crate::solver::{self, Direct, Solution, Watch};
use crate::tolerant::Rounding;

impl Problem<'_> {
    /// `None` if the problem has to be solved by its reduction.
    pub(super) fn directly(&self, watch: &Watch) -> Result<Option<Solution>, Error> {
        let Some((direct, question)) = self.direct().zip(self.question()) else { return Ok(None) };
        solver::directly(self.graph, direct, watch, |solution| {
            let mut is_rounded = watch.options.binary_floats;
            if let (Kind::MaxFlow { source, .. }, Outcome::Optimal(best)) =
                (&self.kind, &solution.outcome)
            {
                best.certify_basis(self.graph)?;
                // These potentials give the cut that is nearest the sink.
                solution.detail = self.minimum_cut(*source, &best.potentials);
                is_rounded = false;
            }
            if solution.tolerance.is_some() && !is_rounded {
                Rounding::All.apply(self.graph, solution, watch.options);
            }
            self.prove(question, solution, watch)
        })
    }

    fn direct(&self) -> Option<Direct> {
        match self.kind {
            Kind::ShortestPaths { source } => {
                Some(Direct::ShortestPaths { source: source.index() })
            }
            Kind::MaxFlow { source, sink, .. } => {
                Some(Direct::MaxFlow { ends: [source, sink].map(|node| node.index() as u32) })
            }
            Kind::Flow(_) | Kind::Assignment { .. } => None,
        }
    }
}
