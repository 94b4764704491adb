//! The verdict on a claim, within a tolerance.

use clusterflow_invariants::question::Question;
use clusterflow_invariants::tolerance::{self, Margins};
use clusterflow_invariants::{Place, Property, Violation};

use super::near::{Near, Ours};
use crate::check::{Claim, Refusal, Verdict};
use crate::model::{ArcId, Detail, Error, Leeway, NodeId, Number, Optimal, Outcome, Shown, Values};
use crate::problems::{Kind, Problem, Supplies};
use crate::solver::exact_tolerance;

impl Problem<'_> {
    /// Judges a claim as [`check`](Self::check) does, but accepts a flow that is optimal within a
    /// [tolerance](crate::Options::tolerance). For that it solves the problem, and measures the claim against
    /// its own optimum. A cut or a ray must hold exactly.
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
        match self.widening() {
            Some(wide) => self.check_widened(wide, claim, tolerance),
            None => self.check_within(claim, tolerance, self.graph.arc_count()),
        }
    }

    /// The claim has `stated` the flows of so many arcs. Those of the others were worked out from them, and have the
    /// errors of all their terms.
    pub(crate) fn check_within(
        &self,
        claim: &Claim,
        tolerance: f64,
        stated: usize,
    ) -> Result<Verdict, Error> {
        let (has_tolerance, exactly) = (exact_tolerance(tolerance)?.is_some(), self.check(claim)?);
        let is_misshapen = matches!(&exactly, Verdict::Refused(Refusal::Broken(fault)) if fault.property == Property::Shape);
        let has_flow = matches!(claim, Claim::Optimal { .. } | Claim::Unbounded { .. });
        if exactly.is_accepted() || !has_tolerance || is_misshapen || !has_flow {
            return Ok(exactly);
        }
        let leeway = Leeway::given(tolerance);
        let ours = Ours::solve(self, tolerance, leeway)?;
        let verdict = against(&ours, claim, stated)?;
        if verdict.is_accepted() {
            return Ok(verdict);
        }
        // Our moves are a choice, and so are floats with gains. It is as right to be exact, or to take the supplies
        // for `f32`.
        let is_inexact = ours.solution().moved > 0.0 || self.graph.has_gains();
        let [narrow, wide] = [leeway.if_unforced(), leeway.for_singles()];
        let may_be_single = self
            .graph
            .supply
            .iter()
            .any(|supply| wide.of_supply(&supply) > narrow.of_supply(&supply));
        for leeway in
            [is_inexact.then(Leeway::default), may_be_single.then_some(wide)].into_iter().flatten()
        {
            let other = against(&Ours::solve(self, tolerance, leeway)?, claim, stated)?;
            if other.is_accepted() {
                return Ok(other);
            }
        }
        Ok(verdict)
    }
}

fn against(ours: &Ours, claim: &Claim, stated: usize) -> Result<Verdict, Error> {
    let judged = match (claim, &ours.solution().outcome) {
        (Claim::Optimal { flow, objective, potentials }, Outcome::Optimal(best)) => optimum(
            &Near::new(ours, &best.flow, flow, stated),
            best,
            objective.as_ref(),
            potentials.as_ref(),
        ),
        (Claim::Unbounded { flow, ray }, Outcome::Unbounded(found)) => {
            unbounded(&Near::new(ours, &found.flow, flow, stated), ray)
        }
        (_, outcome) => {
            let cause = match outcome {
                Outcome::Optimal(_) => "the problem has an optimum".to_owned(),
                other => format!("the problem is {}", other.status()),
            };
            return Ok(Verdict::Refused(Refusal::Unusable(cause)));
        }
    };
    match judged {
        Err(Error::Check(violation)) => Ok(Verdict::broken(violation)),
        verdict => verdict,
    }
}

/// The ray must hold exactly, beside a feasible flow that is near the claim's.
fn unbounded(near: &Near, ray: &Values<ArcId>) -> Result<Verdict, Error> {
    let Near { ours, our_flow, .. } = *near;
    near.cheapest()?;
    let claim = Claim::Unbounded { flow: our_flow.clone(), ray: ray.clone() };
    ours.problem.asked_of(ours.certified.graph()).check(&claim)
}

fn optimum(
    near: &Near,
    best: &Optimal,
    objective: Option<&Number>,
    potentials: Option<&Values<NodeId>>,
) -> Result<Verdict, Error> {
    let Near { ours, claim: flow, .. } = *near;
    let (problem, allowed) = (ours.problem, ours.allowed_gap(best));
    let feasible = near.cheapest()?;
    if let (Kind::Flow(Supplies::MaxFlow), Detail::Shipped(most)) =
        (&problem.kind, &ours.solution().detail)
    {
        let allowed = ours.times_tolerance(&(most.abs() + problem.graph.least_amount()));
        within("what is shipped", &problem.shipped(&feasible), most, &allowed)?;
    }
    if let (Kind::Assignment { .. }, Detail::Matching(most)) =
        (&problem.kind, &ours.solution().detail)
    {
        within("the number of pairs", &feasible.column.sum(), &most.len().into(), &Number::ZERO)?;
    }
    let own = problem.objective_of(flow);
    let gap = within("the flow's objective", &own, &best.objective, &allowed)?;
    // Otherwise a hair of flow beyond the bound of a very dear arc could pay for a real loss.
    if (problem.signed(problem.objective_of(&feasible) - best.objective.clone())) > allowed {
        let what = "the objective of the best feasible flow near it";
        within(what, &problem.objective_of(&feasible), &best.objective, &allowed)?;
    }
    if let Some(stated) = objective {
        within("the stated objective", stated, &best.objective, &allowed)?;
    }
    if let Some(stated) = potentials {
        let (graph, question) =
            (Shown(ours.certified.graph()), problem.question().unwrap_or(Question::Balanced));
        let margins = margins(near, best, &allowed);
        tolerance::potentials(&graph, question, &Shown(&best.flow), &Shown(stated), &margins)?;
    }
    let potentials = potentials.unwrap_or(&best.potentials).clone();
    Ok(Verdict::Optimal { objective: objective.cloned().unwrap_or(own), potentials, gap })
}

fn margins(near: &Near, best: &Optimal, allowed_gap: &Number) -> Margins {
    let ours = near.ours;
    let carried: Number = best.flow.iter().map(|x| x.abs()).sum();
    let mean_cost = ours.turnover(best).checked_div(&carried).unwrap_or_default();
    // Other optimal potentials may be as far apart as any path is long.
    let largest =
        best.potentials.column.greatest_magnitude().max(ours.problem.graph.above_any_path());
    // A potential that was worked out from others may have the error of the greatest.
    let mean_cost = if near.is_all_stated() {
        mean_cost
    } else {
        mean_cost + best.potentials.column.greatest_magnitude()
    };
    let rough = |number: Number| Number::from_binary(number.to_f64()).unwrap_or(number).to_exact();
    Margins {
        tolerance: ours.times_tolerance(&Number::ONE).to_exact(),
        largest_potential: rough(largest * 2.into()),
        mean_cost: rough(mean_cost),
        gap: allowed_gap.to_exact(),
    }
}

/// Returns how far apart the two are.
pub fn within(
    what: &str,
    found: &Number,
    right: &Number,
    allowed: &Number,
) -> Result<Number, Violation> {
    let gap = (found - right).abs();
    if gap <= *allowed {
        return Ok(gap);
    }
    let [found, right] = [found, right].map(Number::brief);
    let [gap, allowed] = [&gap, allowed].map(Number::to_f64);
    let cause = format!(
        "{what} is {found}, and at the optimum {right}; the gap is {gap:.1e}, and the tolerance allows {allowed:.1e}"
    );
    Err(Violation::new(Property::Objective, Place::Whole, cause))
}
