//! Exact pivots on a minimum cost flow problem, from wherever an earlier attempt has got to.

use clusterflow_invariants::{Violation, certificate, quick};

use crate::model::{Candidate, Error, Network, Optimal, Outcome};
use crate::prove::{Shown, ShownGraph, in_machine_integers};
use crate::reduce::AsFlow;
use crate::solver::{self, Options, Rule, Run};

/// Makes `found` an exact outcome. One that is approximate is mended from its basis, and with none the solve begins as
/// the `options` say.
pub fn pivots(
    problem: AsFlow,
    options: &Options,
    found: &mut Option<Candidate>,
    run: &mut Run,
) -> Result<(), Error> {
    let solve = |options: &Options, run: &mut Run| {
        run.monitored(options, |monitor| solver::exactly(problem.network, problem.known, monitor))
    };
    match found.as_ref().map(|found| (found.is_approximate, found.outcome.basis())) {
        Some((false, _)) => {}
        // The few pivots that are left are not the rule's own.
        Some((true, Some(basis))) => {
            let rule = run.tally.rule;
            *found =
                Some(solve(&options.clone().rule(Rule::Block).warm_start(basis.clone()), run)?);
            run.tally.rule = rule;
        }
        Some((true, None)) | None => *found = Some(solve(options, run)?),
    }
    match found {
        Some(Candidate { outcome: Outcome::Optimal(best), .. }) => {
            Ok(check_basis(problem.network, best)?)
        }
        _ => Ok(()),
    }
}

/// Checks that the flow is at the bounds that the basis names. No answer rests on that, but a later start does.
fn check_basis(network: &Network, best: &Optimal) -> Result<(), Violation> {
    let (flow, at_capacity) = (&best.flow.column, |arc| best.basis.at_capacity(arc));
    match in_machine_integers(network).zip(flow.listed()) {
        Some((arcs, flow)) if quick::at_bounds(arcs, flow, at_capacity) => Ok(()),
        _ => certificate::at_bounds(&ShownGraph(network, None), &Shown(flow), at_capacity),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Columns, Number, Posed};

    #[test]
    fn a_flow_that_is_not_at_the_bounds_of_its_basis_is_a_defect() {
        for unit in ["1", "1/3"].map(|unit| unit.parse::<Number>().unwrap()) {
            let network =
                Columns::new([0], [0], [0], [-1]).capacities([Some(unit)]).build().unwrap();
            let (problem, options) =
                (AsFlow::new(Posed::min_cost_flow(&network), None), &Options::new());
            let (found, run) = (&mut None, &mut Run::start(options));
            pivots(problem, options, found, run).unwrap();
            let Some(Candidate { outcome: Outcome::Optimal(best), .. }) = found else { panic!() };
            best.flow.column.set(0, Number::ZERO);
            assert!(matches!(pivots(problem, options, found, run), Err(Error::Check(_))));
        }
    }
}
