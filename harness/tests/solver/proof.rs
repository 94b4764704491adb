//! No way of solving returns an answer that has not been checked.

use std::ops::ControlFlow;

use clusterflow::{Error, NodeId, Number, Options, Outcome, formats};

/// Spoils one part of whatever outcome there is.
const TAMPERS: [fn(Outcome) -> Outcome; 2] = [
    |mut outcome| {
        match &mut outcome {
            Outcome::Optimal(best) => best.objective = &best.objective + &Number::ONE,
            Outcome::Infeasible(cut) => cut.shortfall = &cut.shortfall + &Number::ONE,
            Outcome::Unbounded(found) => found.ray = found.ray.iter().map(|x| -x).collect(),
            _ => {}
        }
        outcome
    },
    |mut outcome| {
        let reversed = |values: &clusterflow::Values<NodeId>| values.iter().map(|y| -y).collect();
        match &mut outcome {
            Outcome::Optimal(best) => best.potentials = reversed(&best.potentials),
            Outcome::Infeasible(cut) => cut.multipliers = reversed(&cut.multipliers),
            Outcome::Unbounded(found) => {
                found.flow = found.flow.iter().map(|x| x - 9.into()).collect()
            }
            _ => {}
        }
        outcome
    },
];

#[test]
fn a_spoiled_outcome_of_any_kind_is_an_error() {
    for file in [
        "p min 2 1\nn 1 2\nn 2 -2\na 1 2 0 5 3\n",
        "p min 2 1\nn 1 9\nn 2 -9\na 1 2 0 5 3\n",
        "p min 2 0\nn 1 9\n",
        "p min 1 1\na 1 1 0 inf -1\n",
        "p gmin 2 1\nn 1 2\nn 2 -4\na 1 2 0 5 3 2\n",
        "p gmin 2 1\nn 1 2\nn 2 -5\na 1 2 0 5 3 2\n",
        "p max 2 1\nn 1 s\nn 2 t\na 1 2 5\n",
        "p max 2 1\nn 1 s\nn 2 t\na 1 2 inf\n",
        "p sp 2 1\na 1 2 5\n",
        "p sp 1 1\na 1 1 -5\n",
        "p asn 3 2\nn 1\na 1 2 5\na 1 3 7\n",
        "p asn 4 2\nn 1\nn 2\na 1 3 5\na 2 3 7\n",
    ] {
        let document = formats::read_problem(file.as_bytes()).unwrap();
        let problem = document.problem().unwrap();
        assert!(problem.solve(&Options::new()).is_ok());
        for options in TAMPERS.map(|tamper| Options::new().tamper(tamper)) {
            let observer = |_: &_| ControlFlow::Continue(());
            let results = [
                problem.solve(&options),
                problem.solve_observed(&options, observer),
                problem.reduced().solve_with(&options),
                problem.reduced().solve_observed(&options, observer),
            ];
            let compared =
                problem.compare(&options).unwrap().rules.into_iter().map(|(_, result)| result);
            for (way, result) in results.into_iter().chain(compared).enumerate() {
                assert!(matches!(result, Err(Error::Check(_))), "way {way} on {file}: {result:?}");
            }
        }
    }
}
