//! The verdict on a claim, within a tolerance.

use clusterflow_invariants::tolerance::{self, Margins};
use clusterflow_invariants::{Place, Property, Violation};

use super::claim::{Claim, Refusal, Verdict};
use super::exact;
use super::near::{Near, Ours};
use crate::model::{
    ArcId, Detail, Error, Leeway, NodeId, Number, Optimal, Outcome, Question, Supplies, Values,
};
use crate::prove::{Shown, ShownGraph, ShownQuestion};
use crate::reduce::AsFlow;

/// The claim has `stated` the flows of so many arcs. Those of the others were worked out from them, and have the
/// errors of all their terms.
pub fn check(
    problem: AsFlow,
    claim: &Claim,
    tolerance: f64,
    stated: usize,
) -> Result<Verdict, Error> {
    let (has_tolerance, exactly) = (tolerance > 0.0, exact::check(problem, claim)?);
    let is_misshapen = matches!(&exactly, Verdict::Refused(Refusal::Broken(fault)) if fault.property == Property::Shape);
    let has_flow = matches!(claim, Claim::Optimal { .. } | Claim::Unbounded { .. });
    if exactly.is_accepted() || !has_tolerance || is_misshapen || !has_flow {
        return Ok(exactly);
    }
    let leeway = Leeway::given(tolerance);
    let ours = Ours::solve(problem, tolerance, leeway)?;
    let verdict = against(&ours, claim, stated)?;
    if verdict.is_accepted() {
        return Ok(verdict);
    }
    // Our moves are a choice, and so are floats with gains. It is as right to be exact, or to take the supplies
    // for `f32`.
    let is_inexact = ours.has_moved() || problem.posed.graph.has_gains();
    let [narrow, wide] = [leeway.if_unforced(), leeway.for_singles()];
    let may_be_single = problem
        .posed
        .graph
        .supply
        .iter()
        .any(|supply| wide.of_supply(&supply) > narrow.of_supply(&supply));
    for leeway in
        [is_inexact.then(Leeway::default), may_be_single.then_some(wide)].into_iter().flatten()
    {
        let other = against(&Ours::solve(problem, tolerance, leeway)?, claim, stated)?;
        if other.is_accepted() {
            return Ok(other);
        }
    }
    Ok(verdict)
}

fn against<'a>(ours: &'a Ours<'a>, claim: &'a Claim, stated: usize) -> Result<Verdict, Error> {
    let judged = match (claim, &ours.answer().outcome) {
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
    exact::unbounded(ours.solved(), our_flow, ray)?;
    Ok(Verdict::Unbounded)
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
    if let (Question::Flow(Supplies::MaxFlow, _), Detail::Shipped(most)) =
        (problem.posed.question, &ours.answer().detail)
    {
        let allowed = ours.times_tolerance(&(most.abs() + problem.posed.graph.least_amount()));
        within("what is shipped", &problem.shipped(&feasible), most, &allowed)?;
    }
    let mut right = best.objective.clone();
    if let Detail::Matching(our_pairs) = &ours.answer().detail {
        let (pairs, our_pairs) = (feasible.column.sum(), our_pairs.len().into());
        match problem.posed.question.cost_limit() {
            // A pair that costs just the limit may be in an optimum or not.
            Some(limit) => right = right + limit * &(pairs - our_pairs),
            None => drop(within("the number of pairs", &pairs, &our_pairs, &Number::ZERO)?),
        }
    }
    let own = problem.objective_of(flow);
    let gap = within("the flow's objective", &own, &right, &allowed)?;
    // Otherwise a hair of flow beyond the bound of a very dear arc could pay for a real loss.
    if problem.posed.question.signed(&problem.objective_of(&feasible) - &right) > allowed {
        let what = "the objective of the best feasible flow near it";
        within(what, &problem.objective_of(&feasible), &right, &allowed)?;
    }
    if let Some(stated) = objective {
        within("the stated objective", stated, &right, &allowed)?;
    }
    if let Some(stated) = potentials {
        let (graph, shown) =
            (ShownGraph(ours.solved().graph, None), ShownQuestion::new(problem.posed));
        let (flow, stated) = (&Shown(&best.flow.column), &Shown(&stated.column));
        tolerance::potentials(&graph, shown.asks(), flow, stated, &margins(near, best, &allowed))?;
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
        best.potentials.column.greatest_magnitude().max(ours.problem.posed.graph.above_any_path());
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
