//! The proof of an answer on a graph.

use clusterflow_invariants::question::{self, Question};
use clusterflow_invariants::{Exact, Violation, certificate, tolerance};

use super::moves::{Moved, measure};
use super::quick;
use super::rounding::Notation;
use crate::model::{Error, Leeway, Network, Outcome, Shown, Watched};
use crate::problems::Problem;
use crate::solver::{Options, Solution, Watch, exact_tolerance};

/// A solution in terms of the graph, which may be wrong in any way.
pub struct Candidate {
    pub solution: Solution,
    /// The graph that it is a solution of, if that is not the given one.
    pub moved: Option<Moved>,
    /// With gains: it is in floats, and so asks to be judged within the tolerance.
    pub is_approximate: bool,
}

/// A solution that has been proved, and not yet rounded.
pub struct Certified<'a> {
    solution: Solution,
    given: &'a Network,
    moved: Option<Network>,
}

impl Candidate {
    pub fn exact(solution: Solution) -> Candidate {
        Candidate { solution, moved: None, is_approximate: false }
    }
}

/// Proves a candidate for the `problem` as it was posed. If time runs out, only its basis is left.
pub fn prove<'a>(
    problem: &Problem<'a>,
    Candidate { solution, moved, is_approximate }: Candidate,
    leeway: &Leeway,
    watch: &Watch,
) -> Result<Certified<'a>, Error> {
    let largest_move =
        moved.as_ref().map_or(Ok(0.0), |moved| measure(problem.graph, moved, leeway))?;
    let moved = moved.map(|moved| moved.graph);
    let posed = &problem.asked_of(moved.as_ref().unwrap_or(problem.graph));
    let tolerance = watch.options.tolerance;
    let solution = solution.finish(watch, |solution| {
        let is_optimal = matches!(solution.outcome, Outcome::Optimal(_));
        solution.tolerance =
            (tolerance > 0.0 && (is_optimal || largest_move > 0.0)).then_some(tolerance);
        solution.moved = largest_move;
        match exact_tolerance(tolerance)?.filter(|_| is_approximate) {
            Some(within) => {
                watch.check(posed.graph, |graph| in_floats(posed, graph, solution, &within))
            }
            None if quick::passes(posed, solution, watch.options) => Ok(()),
            None => watch.check(posed.graph, |graph| exactly(posed, graph, solution)),
        }
    })?;
    Ok(Certified { solution, given: problem.graph, moved })
}

fn exactly(posed: &Problem, graph: &Watched, solution: &Solution) -> Result<(), Violation> {
    let Solution { outcome, detail, tolerance, .. } = solution;
    let Some(question) = posed.question() else {
        outcome.certify(graph)?;
        // Under a tolerance, flow that circled has left the bounds that the basis names.
        return match outcome {
            Outcome::Optimal(best) if tolerance.is_none() => best.certify_basis(posed.graph),
            _ => Ok(()),
        };
    };
    match outcome {
        Outcome::Optimal(best) => {
            let (flow, potentials) = (&Shown(&best.flow), &Shown(&best.potentials));
            question::optimal(graph, question, flow, potentials, &best.objective.to_exact())?;
            return posed.check_detail(graph, detail, Some((&best.flow, &best.objective)));
        }
        Outcome::Infeasible(cut) => {
            let shortfall = Some(&cut.shortfall.to_exact());
            question::infeasible(graph, question, &Shown(&cut.multipliers), shortfall)?;
        }
        Outcome::Unbounded(found) => {
            question::unbounded(graph, question, &Shown(&found.flow), &Shown(&found.ray))?;
        }
        Outcome::Stopped(_) => {}
    }
    posed.check_detail(graph, detail, None)
}

fn in_floats(
    posed: &Problem,
    graph: &Watched,
    solution: &Solution,
    within: &Exact,
) -> Result<(), Violation> {
    let (Outcome::Optimal(best), true) = (&solution.outcome, posed.graph.has_gains()) else {
        return exactly(posed, graph, solution);
    };
    let (question, flow) = (posed.question().unwrap_or(Question::Balanced), &Shown(&best.flow));
    let objective = &best.objective.to_exact();
    tolerance::with_gains(graph, question, flow, &Shown(&best.potentials), objective, within)?;
    certificate::at_bounds(graph, flow, |arc| best.basis.at_capacity(arc))?;
    posed.check_detail(graph, &solution.detail, Some((&best.flow, &best.objective)))
}

impl<'a> Certified<'a> {
    /// The solution as it was proved.
    pub fn exact(&self) -> &Solution {
        &self.solution
    }

    /// The graph that it is a solution of.
    pub fn graph(&self) -> &Network {
        self.moved.as_ref().unwrap_or(self.given)
    }

    /// The solution as the user gets it: in floats, if the options ask for those.
    pub fn into_answer(mut self, options: &Options) -> Solution {
        if let Some(notation) = Notation::of(options).filter(|_| self.solution.tolerance.is_some())
        {
            notation.round(&mut self.solution, self.given, self.moved.as_ref());
        }
        self.solution
    }
}
