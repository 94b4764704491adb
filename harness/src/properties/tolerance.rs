//! A solve within a tolerance, against the exact solve.

use clusterflow::check::Claim;
use clusterflow::{
    Arc, ArcId, Goal, Network, NodeId, Number, Options, Outcome, Problem, Solution, Supplies,
    Values,
};

use super::{assemble, parts};
use crate::Case;

/// Scales a case so that its numbers are no floats, and rounds them, as a user's own arithmetic does. Whatever
/// is then asked of it is answered within the tolerance, and `check` agrees.
///
/// Returns whether the tolerance gave an optimum where there is no exact one.
pub fn tolerant_answers_are_near_the_exact_ones(case: &Case) -> bool {
    let rng = &mut fastrand::Rng::with_seed(case.seed);
    let tolerance = [1e-12, 1e-12, 1e-9, 1e-6, 1e-15, 1e-30][rng.usize(..6)];
    let (binary, kind) =
        (rng.bool(), if case.network.has_gains() { rng.u8(..4) } else { rng.u8(..9) });
    let Some((scaled, rounded)) = scaled_and_rounded(case, binary, rng) else { return false };
    let graph = if kind >= 7 { bipartite(&rounded) } else { rounded };
    let Some(problem) = posed(&graph, kind) else { return false };

    let (shown, rule) = (case.with(graph.clone()), case.any_rule(rng));
    let _replay = shown.replay(rule);
    let context = format!("kind {kind}, tolerance {tolerance:e}, binary {binary}");
    let solve = |options: Options| {
        problem.solve(&options).unwrap_or_else(|error| panic!("{context}: {error}"))
    };
    let exact = solve(Options::new());
    let found = solve(case.options(rule).tolerance(tolerance).binary_floats(binary));
    let accepts = |claim: Claim| {
        let verdict = problem.check_with_tolerance(&claim, tolerance).expect("it is valid");
        assert!(verdict.is_accepted(), "{context}: {verdict:?}");
    };
    accepts(Claim::of(&found.outcome));

    let Outcome::Optimal(best) = &found.outcome else {
        assert!(found.tolerance.is_none() && exact.outcome.objective().is_none(), "{context}");
        let is_only_rounded = kind < 3 && tolerance >= 1e-12 && !graph.has_gains();
        let had_optimum = || scaled.solve().expect("it is valid").outcome.objective().is_some();
        assert!(!(is_only_rounded && had_optimum()), "{context}: {}", found.outcome.status());
        return false;
    };
    assert_eq!(found.tolerance, Some(tolerance));
    if let Some(objective) = exact.outcome.objective() {
        let size =
            turnover(&graph, &exact).max(objective.abs()) + sensitivity(&graph, &found, &exact);
        let size = size * number(tolerance);
        assert!((&best.objective - objective).abs() <= size, "{context}: not {objective}");
    }
    exact.outcome.objective().is_none()
}

fn number(float: f64) -> Number {
    Number::from_binary(float).expect("it is finite")
}

/// The case in other units, and that with each number rounded; `None` if one is too large for a float.
fn scaled_and_rounded(
    case: &Case,
    binary: bool,
    rng: &mut fastrand::Rng,
) -> Option<(Network, Network)> {
    let mut unit = || {
        let size = number([1.0, 1.0, 1e-20, 1e20, 1e-150][rng.usize(..5)]);
        size.checked_div(&[1, 3, 7, 10][rng.usize(..4)].into()).expect("it is not zero")
    };
    let (amount, price) = (unit(), unit());
    let (supplies, mut arcs) = parts(&case.network);
    if !arcs.is_empty() {
        let (odd, huge) = (rng.usize(..arcs.len()), Number::from(10_i64.pow(15)));
        match rng.u8(..6) {
            0 => arcs[odd].cost = huge,
            1 => arcs.iter_mut().for_each(|arc| _ = arc.capacity.get_or_insert(&huge + &arc.lower)),
            _ => {}
        }
    }
    let convert = |change: &dyn Fn(Number) -> Option<Number>| {
        let supplies: Option<Vec<_>> =
            supplies.iter().map(|supply| change(supply * &amount)).collect();
        let mut network = assemble(supplies?, []);
        for old in &arcs {
            let mut arc =
                old.clone().cost(change(&old.cost * &price)?).lower(change(&old.lower * &amount)?);
            if let Some(capacity) = &old.capacity {
                arc = arc.capacity(change(capacity * &amount)?);
            }
            network.add_arc(arc).expect("rounding keeps the order of the bounds");
        }
        Some(network)
    };
    let round = |exact: Number| match binary {
        true => Number::from_binary(exact.to_f64()),
        false => Number::try_from(exact.to_f64()).ok(),
    };
    convert(&Some).zip(convert(&round))
}

/// The same costs, from the even nodes to the odd ones.
fn bipartite(network: &Network) -> Network {
    let arcs = network.arcs().map(|(_, arc)| {
        Arc::new(NodeId::new(arc.from.index() & !1), NodeId::new(arc.to.index() | 1)).cost(arc.cost)
    });
    assemble(vec![Number::ZERO; network.node_count() + 1], arcs)
}

fn posed(graph: &Network, kind: u8) -> Option<Problem<'_>> {
    let left: Vec<_> = (0..graph.node_count()).step_by(2).map(NodeId::new).collect();
    let goal = if graph.arc_count().is_multiple_of(2) { Goal::Least } else { Goal::Greatest };
    match kind {
        0..3 => Problem::min_cost_flow(graph, Supplies::Exact),
        3 => Problem::min_cost_flow(graph, Supplies::AtMost),
        4 => Problem::min_cost_flow(graph, Supplies::MaxFlow),
        5 => Problem::max_flow(graph, NodeId::new(0), NodeId::new(1)),
        6 => Problem::shortest_paths(graph, NodeId::new(0)),
        7 => Problem::assignment(graph, &left, goal),
        _ => Problem::partial_assignment(graph, &left, goal),
    }
    .ok()
}

/// Σ |cost·flow|.
fn turnover(graph: &Network, solution: &Solution) -> Number {
    let Outcome::Optimal(best) = &solution.outcome else { return Number::ZERO };
    graph.arcs().zip(best.flow.iter()).map(|((_, arc), flow)| (arc.cost * flow).abs()).sum()
}

/// With gains the floating-point answer stands, whose balances are off by their margins. Over the tolerance, this
/// bounds what that is worth at either answer's potentials, with the gap and the allowances.
fn sensitivity(graph: &Network, found: &Solution, exact: &Solution) -> Number {
    let (Outcome::Optimal(ours), Outcome::Optimal(best), true) =
        (&found.outcome, &exact.outcome, graph.has_gains())
    else {
        return Number::ZERO;
    };
    let price = |node| {
        [ours, best]
            .map(|answer| answer.potentials.get(node).unwrap_or_default().abs())
            .into_iter()
            .sum::<Number>()
    };
    let worth = |((_, arc), flow): ((_, Arc), Number)| {
        flow.abs() * (price(arc.from) + arc.gain * price(arc.to))
    };
    let carried = |flow: &Values<ArcId>| flow.iter().map(|flow| flow.abs()).sum::<Number>();
    let mean_cost = turnover(graph, found).checked_div(&carried(&ours.flow)).unwrap_or_default();
    graph.arcs().zip(ours.flow.iter()).map(worth).sum::<Number>()
        + turnover(graph, found)
        + mean_cost * carried(&best.flow)
}
