//! Judges anyone's answer within a tolerance.

use clusterflow_invariants::question::Question;
use clusterflow_invariants::tolerance;

use super::problem::Problem;
use crate::check::{Claim, Refusal, Verdict};
use crate::model::{ArcId, Error, Judged, NodeId, Number, Outcome, Values};
use crate::solver::exact_tolerance;
use crate::tolerant;

impl Problem<'_> {
    /// Judges a claim as [`check`](Self::check) does, but accepts a flow that is optimal within a
    /// [tolerance](crate::Options::tolerance). Any other claim must hold exactly.
    ///
    /// ```
    /// use clusterflow::check::Claim;
    /// use clusterflow::{Columns, Number, Problem, Supplies};
    ///
    /// let network = Columns::new([1, -1], [0; 3], [1; 3], [5; 3]).build()?;
    /// let problem = Problem::min_cost_flow(&network, Supplies::Exact)?;
    /// let thirds = Claim::flow(vec![Number::try_from(1.0 / 3.0).expect("it is finite"); 3]);
    /// assert!(!problem.check(&thirds)?.is_accepted());
    /// assert!(problem.check_with_tolerance(&thirds, 1e-12)?.is_accepted());
    /// # Ok::<(), clusterflow::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`check`](Self::check), and if the tolerance is out of range.
    pub fn check_with_tolerance(&self, claim: &Claim, tolerance: f64) -> Result<Verdict, Error> {
        if let Some(wide) = self.widening() {
            return self.check_widened(wide, claim, tolerance);
        }
        let (Claim::Optimal { flow, objective, potentials }, Some(exact)) =
            (claim, exact_tolerance(tolerance)?)
        else {
            return self.check(claim);
        };
        let (graph, question) =
            (&Judged(self.graph), self.question().unwrap_or(Question::Balanced));
        if let Err(violation) = tolerance::feasible(graph, question, &Judged(flow), &exact) {
            return Ok(Verdict::broken(violation));
        }
        let potentials = match potentials {
            Some(given) => given.clone(),
            None => match self.best_potentials(flow, tolerance)? {
                Ok(found) => found,
                Err(unbounded) => return Ok(Verdict::Refused(unbounded)),
            },
        };
        let objective = objective.clone().unwrap_or_else(|| self.objective_of(flow));
        let (flow, prices, stated) = (Judged(flow), Judged(&potentials), objective.to_exact());
        Ok(tolerance::optimal(graph, question, &flow, &prices, &stated, &exact)
            .map_or_else(Verdict::broken, |()| Verdict::Optimal { objective, potentials }))
    }

    /// The potentials of the cheapest flow with the same balances. With those, the gap is just what that
    /// flow saves.
    fn best_potentials(
        &self,
        flow: &Values<ArcId>,
        tolerance: f64,
    ) -> Result<Result<Values<NodeId>, Refusal>, Error> {
        let mut nets = vec![Number::ZERO; self.reduced().node_count()];
        for ((_, arc), x) in self.reduced().arcs().zip(self.with_helpers(flow).iter()) {
            // Rounding may leave a helper arc just beyond its bounds.
            let x = arc.capacity.into_iter().fold(x.max(arc.lower), Number::min);
            nets[arc.from.index()] = &nets[arc.from.index()] + &x;
            nets[arc.to.index()] = &nets[arc.to.index()] - &(x * arc.gain);
        }
        self.reduced().ensure_room_for_copy()?;
        let mut balanced = self.reduced().clone();
        for (node, net) in (0..).map(NodeId::new).zip(nets) {
            if !balanced.is_free(node) {
                balanced.set_supply(node, net)?;
            }
        }
        let mut outcome = balanced.solve()?.outcome;
        if let Outcome::Unbounded(_) = outcome {
            outcome = tolerant::raised(&balanced, tolerance)?.solve()?.outcome;
        }
        Ok(match outcome {
            Outcome::Optimal(best) => Ok(self.without_hub(&best.potentials)),
            other => Err(Refusal::Unusable(format!("the problem is {}", other.status()))),
        })
    }
}
