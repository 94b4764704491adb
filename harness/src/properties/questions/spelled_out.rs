//! In floats that are made to fool a solver, a goal, own demands and several sources give just the answer of a network
//! that spells them out. So they keep the promise that it keeps.

use clusterflow::check::Claim;
use clusterflow::{Arc, Error, Goal, NodeId, Number, Options, Precision, Problem, Rule, Supplies};
use fastrand::Rng;

use super::TOLERANCE;
use crate::Case;
use crate::properties::floats::{Draft, Kind, Task, nearest};
use crate::properties::{assemble, parts};

/// Returns `moved` if a number had to be, and otherwise the status. It is `other` for other kinds of problem.
pub fn floats_match_what_is_spelled_out(case: &Case, rules: &[Rule]) -> &'static str {
    let rng = &mut Rng::with_seed(case.seed);
    let task = Draft::new(case, rng).task(rng).rounded(|x| nearest(x, true), |x| nearest(x, true));
    let Some(task) = task.filter(|task| task.problem().is_some()) else { return "other" };
    let applicable = Rule::all_for(&task.graph);
    let rule = rng.choice(rules).copied().filter(|rule| applicable.contains(rule));
    let options = Options::new().rule(rule.unwrap_or_default()).binary_floats(true);
    let options =
        &if rng.bool() { options.floats(Precision::Double) } else { options.tolerance(TOLERANCE) };
    let _replay = case.replay(rule.unwrap_or_default());
    match task.kind {
        Kind::Flow(supplies) => greatest_flow(&task, supplies, options, rng),
        Kind::ShortestPaths => several_sources(&task, options),
        _ => "other",
    }
}

/// The task's costs are the negated profits.
fn greatest_flow(
    task: &Task,
    supplies: Supplies,
    options: &Options,
    rng: &mut Rng,
) -> &'static str {
    let (mut nets, mut arcs) = parts(&task.graph);
    let (mut spelled, mut own_demands) = (task.clone(), Vec::new());
    let may_make = supplies != Supplies::Exact && task.node_capacities.is_empty();
    let stocks: Vec<Number> = nets.iter().filter(|net| **net != 0).map(Number::abs).collect();
    for (node, net) in task.graph.nodes().filter(|(_, net)| may_make && *net < 0) {
        if let Some(stock) = rng.choice(&stocks).filter(|_| rng.bool()) {
            let maker = spelled.graph.add_node(stock);
            spelled.graph.add_arc(Arc::new(maker, node)).expect("it is valid");
            nets[node.index()] = stock + &net;
            own_demands.push((node, -net));
        }
    }
    arcs.iter_mut().for_each(|arc| arc.cost = -&arc.cost);
    let given = Task { graph: assemble(nets, arcs), ..task.clone() };
    let problem = given.problem().expect("its bounds are the task's");
    let problem = problem.with_goal(Goal::Greatest).and_then(|it| it.with_own_demands(own_demands));
    are_alike(problem, &spelled.problem().expect("its bounds are the task's"), -1, options)
}

fn several_sources(task: &Task, options: &Options) -> &'static str {
    let (sources, mut spelled) = ([0, 1].map(NodeId::new), task.graph.clone());
    let feed = spelled.add_node(0);
    for source in sources {
        spelled.add_arc(Arc::new(feed, source)).expect("it is valid");
    }
    let plain = &Problem::shortest_paths(&spelled, feed).expect("it is valid");
    are_alike(Problem::shortest_paths_from(&task.graph, &sources), plain, 1, options)
}

fn are_alike(
    problem: Result<Problem, Error>,
    plain: &Problem,
    sign: i8,
    options: &Options,
) -> &'static str {
    let problem = &problem.expect("it is valid");
    let [found, right] = [problem, plain]
        .map(|it| it.solve(options).unwrap_or_else(|error| panic!("{error}\n{it:?}")));
    let objective = right.outcome.objective().map(|objective| objective * &sign.into());
    assert_eq!(
        (found.outcome.status(), found.outcome.objective(), found.moved, found.refusals),
        (right.outcome.status(), objective.as_ref(), right.moved, right.refusals),
        "{problem:?}"
    );
    let verdict = |problem: &Problem, outcome| {
        problem.check_with_tolerance(&Claim::of(outcome), TOLERANCE).expect("it is valid")
    };
    let ours = verdict(problem, &found.outcome);
    assert!(
        ours.is_accepted() || !verdict(plain, &right.outcome).is_accepted(),
        "{ours:?}\n{found:?}\n{problem:?}"
    );
    if found.moved > 0.0 { "moved" } else { found.outcome.status() }
}
