//! What is asked of a finished solve, against solving again.

mod diagnosis;
mod paths;
mod scenario;
mod sensitivity;

use clusterflow::{Options, Outcome};

pub use scenario::Scenario;

/// Returns the status.
pub fn analyses_agree_with_solving_again(scenario: &Scenario) -> &'static str {
    let Ok(problem) = scenario.pose() else { return "refused" };
    let solution = problem.solve(&Options::new()).expect("it is valid");
    match &solution.outcome {
        Outcome::Optimal(best) => {
            sensitivity::is_true(scenario, &solution, &best.flow);
            paths::add_up(scenario, &solution, &best.flow);
            let nothing = problem.diagnose(&Options::new()).expect("it is valid");
            assert_eq!(nothing, Default::default());
        }
        Outcome::Infeasible(_) => diagnosis::is_true(scenario),
        _ => {}
    }
    solution.outcome.status()
}
