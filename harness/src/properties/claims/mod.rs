//! `check` under a tolerance refuses a wrong claim however it is padded, and accepts an honest one.

mod adversary;
mod honest;

use clusterflow::check::{Claim, Verdict};
use clusterflow::{Number, Options, Outcome, Solution};
use fastrand::Rng;

use self::adversary::Props;
use super::floats::{Draft, Note, Reached, Task, nearest};
use crate::Case;

/// On a case with hazards, an exact claim and an honest solver's floats are accepted, and an adversary's claims
/// are refused. On the case as it is, the flow that minilp finds is accepted too.
pub fn claims_in_floats_are_judged_fairly(case: &Case) -> Reached {
    let rng = &mut Rng::with_seed(case.seed);
    let mut reached = honest::minilp_is_accepted(case);
    let (meant, binary) = (Draft::new(case, rng).task(rng), rng.bool());
    let task = meant.rounded(|x| nearest(x, binary), |x| nearest(x, binary));
    let Some(mut task) = task.filter(|task| task.problem().is_some()) else { return reached };
    let props = Props::add_to(&mut task, rng);

    let shown = case.with(task.graph.clone());
    let rule = shown.any_rule(rng);
    let _replay = shown.replay(rule);
    let _note = Note(format!("{:?}, nodes: {:?}", task.kind, task.node_capacities));
    let exact = task.solve(&case.options(rule));
    honest::exact_claim_is_accepted(&task, &exact, rng);

    let hearing = |tolerance| Hearing::new(&task, &exact, tolerance);
    reached.extend(hearing([1e-6, 1e-9][rng.usize(..2)]).accepts_noise(binary, rng));
    reached.extend(hearing([1e-6, 1e-9, 1e-12][rng.usize(..3)]).refuses_wrong_claims(&props, rng));
    reached
}

/// A problem on which claims are judged under one tolerance.
struct Hearing<'a> {
    task: &'a Task,
    tolerance: f64,
    exact: &'a Solution,
    /// The answer in floats, by whose flow the margins are defined.
    ours: Solution,
}

impl<'a> Hearing<'a> {
    fn new(task: &'a Task, exact: &'a Solution, tolerance: f64) -> Hearing<'a> {
        let ours = task.solve(&Options::new().tolerance(tolerance));
        Hearing { task, tolerance, exact, ours }
    }
}

fn judge(task: &Task, claim: &Claim, tolerance: f64) -> Verdict {
    let problem = task.problem().expect("it has been solved");
    problem.check_with_tolerance(claim, tolerance).unwrap_or_else(|error| panic!("{error}"))
}

fn claim(flow: &[Number], stated: Option<Number>, prices: Option<Vec<Number>>) -> Claim {
    let mut claim = Claim::flow(flow);
    if let Claim::Optimal { objective, potentials, .. } = &mut claim {
        (*objective, *potentials) = (stated, prices.map(|prices| prices.into_iter().collect()));
    }
    claim
}

fn optimal_flow(solution: &Solution) -> Option<Vec<Number>> {
    match &solution.outcome {
        Outcome::Optimal(best) => Some(best.flow.to_vec()),
        _ => None,
    }
}
