//! Greatest flows, own demands, several sources, and assignments with capacities or a cost limit. Each is held against a
//! linear program, a textbook algorithm or brute force.

mod flows;
mod pairs;
mod paths;
mod spelled_out;

use clusterflow::check::Claim;
use clusterflow::{Network, Number, Options, Outcome, Problem, Rule, Solution};
use fastrand::Rng;

use crate::Case;

pub use flows::flows_match_their_programs;
pub use pairs::pairs_match_brute_force;
pub use paths::paths_from_several_match_bellman_ford;
pub use spelled_out::floats_match_what_is_spelled_out;

const TOLERANCE: f64 = 1e-9;

/// One of the four properties, under one rule.
pub fn one_question_is_answered(case: &Case) {
    let rules = &[Rule::ALL[case.seed as usize / 4 % Rule::ALL.len()]];
    match case.seed % 4 {
        0 => flows_match_their_programs(case, rules),
        1 => pairs_match_brute_force(case, rules),
        2 => floats_match_what_is_spelled_out(case, rules),
        _ => paths_from_several_match_bellman_ford(case, rules),
    };
}

/// A problem, and what its answer must be.
struct Expected<'a> {
    case: &'a Case,
    problem: &'a Problem<'a>,
    graph: &'a Network,
    status: &'static str,
    /// What all optima have in common, which is most often the objective.
    score: Option<Number>,
    /// What is taken off the objective for each unit of flow, to give the score.
    limit: Number,
}

impl Expected<'_> {
    /// Solves it in every way. Each exact solution is also shown to `inspect`.
    fn is_met(&self, rules: &[Rule], inspect: impl Fn(&Solution)) -> &'static str {
        let applicable = Rule::all_for(self.problem.reduced());
        let rules = rules.iter().filter(|rule| applicable.contains(rule));
        let checked = rules.map(|&rule| self.case.options(rule).check_invariants(true));
        for options in checked.chain([Options::new()]) {
            let solution = self.exactly(&options);
            inspect(&solution);
            if let Some(basis) = solution.outcome.basis() {
                inspect(&self.exactly(&options.clone().warm_start(basis.clone())));
            }
            self.claims_are_judged(&solution.outcome, 0.0);
            self.in_floats(&options.tolerance(TOLERANCE));
        }
        self.status
    }

    fn solve(&self, options: &Options) -> Solution {
        let solved = self.problem.solve(options);
        solved.unwrap_or_else(|error| panic!("{error}\n{options:?}\n{:?}", self.problem))
    }

    fn score_of(&self, outcome: &Outcome) -> Option<Number> {
        let Outcome::Optimal(best) = outcome else { return None };
        Some(&best.objective - &(&self.limit * &best.flow.iter().sum()))
    }

    fn exactly(&self, options: &Options) -> Solution {
        let solution = self.solve(options);
        let found = (solution.outcome.status(), self.score_of(&solution.outcome));
        assert_eq!(found, (self.status, self.score.clone()), "{:?}", self.problem);
        assert_eq!(solution.refusals, 0, "{:?}", self.problem);
        solution
    }

    fn in_floats(&self, options: &Options) {
        let Solution { outcome, moved, .. } = self.solve(options);
        if moved > 0.0 {
            return;
        }
        assert_eq!(outcome.status(), self.status, "{:?}", self.problem);
        if let (Outcome::Optimal(best), Some(right)) = (&outcome, &self.score) {
            let paid =
                self.graph.arcs().zip(best.flow.iter()).map(|((_, arc), x)| (arc.cost * x).abs());
            let allowed = 1e-6 * (1.0 + paid.sum::<Number>().to_f64());
            let found = self.score_of(&outcome).unwrap_or_default();
            assert!((&found - right).abs().to_f64() <= allowed, "{found}: {:?}", self.problem);
        }
        // With gains, the balances in floats may have quite another optimum.
        if !self.graph.has_gains() {
            self.claims_are_judged(&outcome, TOLERANCE);
        }
    }

    /// The outcome is accepted with its potentials and without, and is refused with a wrong number.
    fn claims_are_judged(&self, outcome: &Outcome, tolerance: f64) {
        let verdict = |claim: &Claim| {
            self.problem.check_with_tolerance(claim, tolerance).expect("it is valid")
        };
        let accept = |claim: &Claim| {
            let verdict = verdict(claim);
            assert!(verdict.is_accepted(), "{verdict:?}\n{claim:?}\n{:?}", self.problem);
        };
        let mut claim = Claim::of(outcome);
        accept(&claim);
        match &mut claim {
            Claim::Optimal { flow, objective, .. } => {
                accept(&Claim::flow(flow.to_vec()));
                let paid = self
                    .graph
                    .arcs()
                    .zip(flow.iter())
                    .map(|((_, arc), x)| arc.cost.abs() * (x.abs() + 1.into()));
                *objective = objective.take().map(|right| right + paid.sum() + 1.into());
            }
            Claim::Infeasible { shortfall, .. } => {
                *shortfall = shortfall.take().map(|right| right + 1.into())
            }
            Claim::Unbounded { ray, .. } => *ray = ray.iter().map(|x| -x).collect(),
            _ => panic!("the solve has no limit"),
        }
        assert!(!verdict(&claim).is_accepted(), "{claim:?}\n{:?}", self.problem);
    }
}

/// A number of tenths, which is no float, or a whole one.
fn amount(rng: &mut Rng, range: std::ops::Range<i64>, is_whole: bool) -> Number {
    let count = Number::from(rng.i64(range));
    if is_whole { count } else { count * "0.7".parse().expect("it is a number") }
}
