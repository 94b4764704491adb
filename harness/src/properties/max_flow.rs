//! The guess for a maximum flow, against the rules.

use clusterflow::{Arc, Goal, Guess, NodeId, Number, Options, Problem, Rule, Supplies};

use super::{answer, assemble, parts};
use crate::{Case, Hooked};

/// On a case's arcs and capacities, `auto` gets a named rule's answer and cut, in no pivots if there is an optimum.
pub fn a_guessed_maximum_flow_is_optimal(case: &Case) {
    let (supplies, arcs) = parts(&case.network);
    let plain = |arc: Arc| {
        let capacity = arc.capacity.map(|capacity| capacity - arc.lower);
        capacity.into_iter().fold(Arc::new(arc.from, arc.to), Arc::capacity)
    };
    let nodes = supplies.len().max(2);
    let rng = &mut fastrand::Rng::with_seed(case.seed);
    let mut arcs: Vec<Arc> = arcs.into_iter().map(plain).collect();
    // In half of the cases most arcs have an opposite, with the capacity of any arc.
    for index in (0..arcs.len()).filter(|index| case.seed % 4 < 2 && index % 8 != 7) {
        let mut opposite = Arc::new(arcs[index].to, arcs[index].from);
        opposite.capacity = arcs[rng.usize(..arcs.len())].capacity.clone();
        arcs.push(opposite);
    }
    let graph = assemble(vec![Number::ZERO; nodes], arcs);
    let source = rng.usize(..nodes);
    let [source, sink] = [source, (source + rng.usize(1..nodes)) % nodes].map(NodeId::new);
    let problem = Problem::max_flow(&graph, source, sink).expect("it is valid");
    let problem = problem.with_cut_nearest_sink();
    let shown = case.with(problem.reduced().clone());
    let _replay = shown.replay(Rule::Auto);

    let solve = |options| problem.solve(&options).expect("it is valid");
    let guessed = solve(Options::new().check_invariants(case.seed.is_multiple_of(2)));
    let named = solve(Options::new().rule(Rule::Block));
    assert_eq!(
        (answer(&guessed.outcome), &guessed.detail),
        (answer(&named.outcome), &named.detail)
    );
    let large = solve(Options::new().as_if_large());
    assert_eq!(
        (answer(&large.outcome), &large.detail, large.refusals),
        (answer(&named.outcome), &named.detail, 0)
    );
    if let Some(basis) = guessed.outcome.basis() {
        let warm = solve(Options::new().rule(Rule::Block).warm_start(basis.clone()));
        assert_eq!((guessed.pivots, guessed.refusals, warm.pivots), (0, 0, 0));
    }
}

/// On a case's supplies and bounds with no costs, or on its arcs as a matching with equal ones, `auto` gets a named rule's
/// answer. Returns the status, if a maximum flow was the guess, which must then leave no pivot.
pub fn a_costless_guess_is_optimal(case: &Case) -> Option<&'static str> {
    let (supplies, arcs) = parts(&case.network);
    let (nodes, choice) = (supplies.len(), (case.seed >> 2) % 6);
    let graph = if choice < 4 {
        let free = |arc: Arc| {
            let lower = if choice == 0 { arc.lower.clone() } else { Number::ZERO };
            let capacity = arc.capacity.map(|capacity| capacity - arc.lower + lower.clone());
            capacity.into_iter().fold(Arc::new(arc.from, arc.to).lower(lower), Arc::capacity)
        };
        assemble(supplies, arcs.into_iter().map(free))
    } else {
        let fare = ((case.seed >> 8) % 5) as i64 - 2;
        let pair = |arc: Arc| Arc::new(arc.from, NodeId::new(nodes + arc.to.index())).cost(fare);
        assemble(vec![Number::ZERO; 2 * nodes], arcs.into_iter().map(pair))
    };
    let left: Vec<NodeId> = (0..nodes).map(NodeId::new).collect();
    let problem = match choice {
        0 => Problem::min_cost_flow(&graph, Supplies::Exact),
        1 => Problem::min_cost_flow(&graph, Supplies::AtMost),
        2 | 3 => Problem::min_cost_flow(&graph, Supplies::MaxFlow),
        4 => Problem::assignment(&graph, &left, Goal::Least),
        _ => Problem::partial_assignment(&graph, &left, Goal::Greatest),
    };
    let problem = problem.expect("it is valid");
    let shown = case.with(problem.reduced().clone());
    let _replay = shown.replay(Rule::Auto);

    let solve = |options| problem.solve(&options).expect("it is valid");
    let [guessed, named] = [Options::new(), Options::new().rule(Rule::Block)].map(solve);
    assert_eq!(answer(&guessed.outcome), answer(&named.outcome));
    if choice < 4 && choice != 1 {
        assert_eq!(guessed.detail, named.detail);
    }
    (guessed.guess == Guess::Pseudoflow).then(|| {
        assert_eq!(guessed.pivots, 0);
        guessed.outcome.status()
    })
}
