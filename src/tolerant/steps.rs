//! The steps of a solve within a tolerance, in their order.

use std::borrow::Cow;

use super::rounding::Rounding;
use super::run::Run;
use super::supplies::Balancing;
use super::{costs, potentials, supplies};
use crate::model::{Error, Network, Outcome};
use crate::solver::{self, Observer, Options, Solution, Stage, Watch, Width};

/// Solves `network`, which stands for a problem on `graph`, within the options' tolerance if they have one.
/// `prove` puts a solution as the user will see it, with that rounding, and has it checked.
pub fn solve(
    graph: &Network,
    network: &Network,
    options: &Options,
    observer: Option<Observer>,
    least: Width,
    prove: impl Fn(&mut Solution, Rounding, &Watch) -> Result<(), Error>,
) -> Result<Solution, Error> {
    if options.tolerance == 0.0 {
        let prove = |solution: &mut Solution, watch: &Watch| prove(solution, Rounding::None, watch);
        return Ok(solver::solve(network, options, observer, least, prove)?.0);
    }
    let watch = &Watch::start(options, Stage::Preparing);
    let run = &mut Run::new(watch, options.tolerance, observer);
    let proved = |run: &Run, solution: Solution, rounding: Rounding| {
        let mut solution = run.with_totals(solution);
        if let Outcome::Optimal(_) = solution.outcome {
            solution.tolerance = Some(run.tolerance);
        }
        solution.finish(watch, |solution| prove(solution, rounding, watch))
    };

    let mut first = run.guess(network)?;
    if let (Outcome::Optimal(best), true) =
        (&first.outcome, network.has_gains() || options.as_if_gains)
    {
        match proved(run, first.clone(), Rounding::All) {
            Err(Error::Check(_)) => first = run.solve_again(network, best.basis.clone())?,
            answer => return answer,
        }
    }
    let Nearby { problem, mut solution, exact } = nearby(run, network, first)?;
    let Outcome::Optimal(best) = &mut solution.outcome else {
        return proved(run, solution, Rounding::None);
    };
    if exact.is_some() {
        best.objective = network.cost_of(&best.flow);
    }
    let mut answer = proved(run, solution.clone(), Rounding::All);
    if is_refused(&answer) && !network.has_gains() {
        let repriced = potentials::on_a_grid(run, graph, network, &problem, &solution)?;
        answer = proved(run, repriced, Rounding::All);
    }
    for rounding in [Rounding::AllButPotentials, Rounding::None] {
        if is_refused(&answer) {
            answer = proved(run, solution.clone(), rounding);
        }
    }
    match exact {
        Some(exact) if is_refused(&answer) => proved(run, exact, Rounding::None),
        _ => answer,
    }
}

fn is_refused(answer: &Result<Solution, Error>) -> bool {
    matches!(answer, Err(Error::Check(_)))
}

/// A problem within the tolerance of the given one.
struct Nearby<'a> {
    problem: Cow<'a, Network>,
    /// An optimum of that problem, or else any outcome of the given one.
    solution: Solution,
    /// The given problem's own outcome, if the two problems differ.
    exact: Option<Solution>,
}

/// `first` is the exact solution of `network`.
fn nearby<'a>(run: &mut Run, network: &'a Network, first: Solution) -> Result<Nearby<'a>, Error> {
    let given = |solution| Nearby { problem: Cow::Borrowed(network), solution, exact: None };
    let warm_start = &run.watch.options.warm_start;
    let mut found = given(first);
    if let Outcome::Infeasible(cut) = &found.solution.outcome {
        match supplies::balance(run, network, cut)? {
            Balancing::Failed(outcome) => found.solution.outcome = outcome,
            Balancing::Moved(moved, basis) => {
                let solution = run.solve_again(&moved, basis)?;
                found =
                    Nearby { problem: Cow::Owned(*moved), solution, exact: Some(found.solution) };
            }
        }
    }
    if let Outcome::Unbounded(unbounded) = &found.solution.outcome
        && costs::is_nearly_free(network, &unbounded.ray, run.tolerance)
    {
        let raised = costs::raised(&found.problem, run.tolerance)?;
        let solution = run.solve(&raised, warm_start.clone(), |arc| arc)?;
        // A ray that pays at raised costs pays at the true ones, and is the more telling.
        if found.exact.is_none() && matches!(solution.outcome, Outcome::Unbounded(_)) {
            return Ok(given(solution));
        }
        let exact = found.exact.or(Some(found.solution));
        found = Nearby { problem: Cow::Owned(raised), solution, exact };
    }
    Ok(match (&found.solution.outcome, found.exact.take()) {
        (Outcome::Infeasible(_) | Outcome::Unbounded(_), Some(exact)) => given(exact),
        (_, exact) => Nearby { exact, ..found },
    })
}
