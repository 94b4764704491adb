//! The steps of a solve on a graph, in their order.

use super::nearby::Nearby;
use super::run::Run;
use crate::model::{Error, Outcome};
use crate::problems::{Kind, Problem};
use crate::prove::{Candidate, Certified, Notation, prove};
use crate::reduce::circling;
use crate::solver::{self, Direct, Solution};

/// Solves a problem that has no widening.
pub fn certified<'a>(problem: &Problem<'a>, run: &mut Run) -> Result<Certified<'a>, Error> {
    if let Some(answer) = on_the_graph_itself(problem, run)? {
        return Ok(answer);
    }
    if run.watch.options.tolerance == 0.0 {
        let solution = run.solve(problem.reduced())?;
        return restated(problem, solution, run);
    }
    let mut first =
        problem.graph.has_gains().then(|| run.solve_in_floats(problem.reduced())).transpose()?;
    if let Some(answer) = as_the_floats_stand(problem, &mut first, run)? {
        return Ok(answer);
    }
    prove(problem, Nearby::solve(problem, first, run)?, &run.leeway, run.watch)
}

/// Undoes the reduction of an exact solution, and proves it.
pub fn restated<'a>(
    problem: &Problem<'a>,
    mut solution: Solution,
    run: &Run,
) -> Result<Certified<'a>, Error> {
    problem.certify_basis(&solution)?;
    problem.undo(&mut solution);
    prove(problem, Candidate::exact(solution), &run.leeway, run.watch)
}

/// Shortest paths and a maximum flow have guesses that need no reduction, and leave no pivot. The basis is still one
/// of the reduction. `None` if there is no such guess, or rounding has misled it.
fn on_the_graph_itself<'a>(
    problem: &Problem<'a>,
    run: &Run,
) -> Result<Option<Certified<'a>>, Error> {
    let direct = match problem.kind {
        _ if run.is_observed() => return Ok(None),
        Kind::ShortestPaths { source } => Direct::ShortestPaths { source: source.index() },
        Kind::MaxFlow { source, sink, .. } => {
            Direct::MaxFlow { ends: [source, sink].map(|node| node.index() as u32) }
        }
        Kind::Flow(_) | Kind::Assignment { .. } => return Ok(None),
    };
    let (graph, watch) = (problem.graph, run.watch);
    let Some(solution) = solver::directly(graph, direct, watch)? else { return Ok(None) };
    let in_floats = watch.options.tolerance > 0.0;
    let solution = solution.finish(watch, |solution| {
        if let (Kind::MaxFlow { source, .. }, Outcome::Optimal(best)) =
            (&problem.kind, &mut solution.outcome)
        {
            best.certify_basis(graph)?;
            // These potentials give the cut that is nearest the sink.
            solution.detail = problem.minimum_cut(*source, &best.potentials);
            if in_floats {
                circling::take_out_of_optimum(graph, best, |_| 0.into(), watch)?;
            }
        }
        Ok(())
    })?;
    match prove(problem, Candidate::exact(solution), &run.leeway, watch) {
        Err(Error::Check(_)) if in_floats => Ok(None),
        proved => proved.map(Some),
    }
}

/// With gains, an optimum in floats is the answer if it can be proved. If not, `solution` becomes the exact one.
fn as_the_floats_stand<'a>(
    problem: &Problem<'a>,
    solution: &mut Option<Solution>,
    run: &mut Run,
) -> Result<Option<Certified<'a>>, Error> {
    let Some(mut floats) = solution.take_if(|solution| solution.tolerance.is_some()) else {
        return Ok(None);
    };
    let Some(basis) = floats.outcome.basis().cloned() else { return Ok(None) };
    for is_refined in [false, true] {
        if is_refined && !solver::refine(problem.reduced(), &mut floats) {
            break;
        }
        let mut candidate = floats.clone();
        // What is proved is what the user reads, unless it takes more digits than floats have.
        if let Some(notation) = Notation::of(run.watch.options).filter(|_| !is_refined) {
            notation.round(&mut candidate, problem.reduced(), None);
        }
        problem.undo(&mut candidate);
        let candidate = Candidate { is_approximate: true, ..Candidate::exact(candidate) };
        match prove(problem, candidate, &run.leeway, run.watch) {
            Err(Error::Check(_)) => {}
            proved => return proved.map(Some),
        }
    }
    *solution = Some(run.solve_again(problem.reduced(), basis)?);
    Ok(None)
}
