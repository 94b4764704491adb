//! The applications under every rule, against textbook algorithms.

use arbitrary::Unstructured;
use clusterflow::check::Claim;
use clusterflow::{
    Arc, Detail, Goal, Network, NodeId, Number, Options, Outcome, Problem, Rule, Solution, Supplies,
};

use super::{answer, assemble};
use crate::Decode;

/// A small graph in machine integers.
#[derive(Debug)]
pub struct Sketch {
    supplies: Vec<i64>,
    /// From, to, capacity and cost.
    arcs: Vec<(usize, usize, i64, i64)>,
    /// The number of left nodes in an assignment.
    left: usize,
    /// For a property that tries only one rule.
    rule: Rule,
}

impl Decode for Sketch {
    fn decode(bytes: &mut Unstructured) -> arbitrary::Result<Sketch> {
        let rule = *bytes.choose(Rule::ALL)?;
        let (nodes, count) = (bytes.int_in_range(2..=9)?, bytes.int_in_range(0..=24)?);
        let (left, cheapest) = (bytes.int_in_range(1..=nodes - 1)?, *bytes.choose(&[0, -1, -6])?);
        let supplies = (0..nodes).map(|_| bytes.int_in_range(-4..=5)).collect::<Result<_, _>>()?;
        let mut arc = || {
            Ok((
                bytes.choose_index(nodes)?,
                bytes.choose_index(nodes)?,
                bytes.int_in_range(0..=6)?,
                bytes.int_in_range(cheapest..=9)?,
            ))
        };
        Ok(Sketch {
            supplies,
            arcs: (0..count).map(|_| arc()).collect::<arbitrary::Result<_>>()?,
            left,
            rule,
        })
    }
}

impl Sketch {
    fn network(&self, arcs: &[(usize, usize, i64, i64)]) -> Network {
        let arc = |&(from, to, capacity, cost): &(usize, usize, i64, i64)| {
            Arc::new(NodeId::new(from), NodeId::new(to)).capacity(capacity).cost(cost)
        };
        assemble(self.supplies.iter().map(|&supply| supply.into()), arcs.iter().map(arc))
    }
}

/// Each kind of problem has the textbook's answer under every rule, and `check` agrees.
pub fn applications_match_textbooks(sketch: &Sketch) {
    match_textbooks(sketch, Rule::ALL);
}

/// The same under the one rule that the sketch chooses.
pub fn applications_match_textbooks_under_one_rule(sketch: &Sketch) {
    match_textbooks(sketch, &[sketch.rule]);
}

fn match_textbooks(sketch: &Sketch, rules: &[Rule]) {
    let Sketch { supplies, arcs, left, .. } = sketch;
    let (nodes, graph, node) = (supplies.len(), sketch.network(arcs), NodeId::new);
    let optimal = |value: i64| ("optimal", Some(Number::from(value)));

    let free: Vec<_> =
        arcs.iter().map(|&(from, to, capacity, _)| (from, to, capacity, 0)).collect();
    let (value, _) = cheapest_greatest_flow(nodes, &free, 0, 1);
    for solution in solutions(rules, Problem::max_flow(&graph, node(0), node(1)), optimal(value)) {
        let Detail::MinimumCut { arcs: cut, .. } = solution.detail else { panic!("no cut") };
        assert_eq!(cut.iter().map(|arc| arcs[arc.index()].2).sum::<i64>(), value);
    }

    let shortest = bellman_ford(
        nodes,
        &arcs.iter().map(|&(from, to, _, cost)| (from, to, cost)).collect::<Vec<_>>(),
        &[0],
    );
    let expected = shortest
        .as_ref()
        .map_or(("unbounded", None), |(distances, _)| optimal(distances.iter().flatten().sum()));
    for solution in solutions(rules, Problem::shortest_paths(&graph, node(0)), expected) {
        match (solution.detail, &shortest) {
            (Detail::ShortestPaths { distances, .. }, Ok((right, _))) => {
                assert!(distances.into_iter().eq(right.iter().map(|d| d.map(Number::from))))
            }
            (Detail::NegativeCycle(cycle), Err(_)) => {
                let cycle: Vec<_> = cycle.iter().map(|arc| arcs[arc.index()]).collect();
                assert!(
                    cycle.iter().zip(cycle.iter().cycle().skip(1)).all(|(a, b)| a.1 == b.0)
                        && cycle.iter().map(|arc| arc.3).sum::<i64>() < 0
                );
            }
            other => panic!("{other:?}"),
        }
    }

    let pairs: Vec<_> = arcs
        .iter()
        .map(|&(from, to, _, cost)| (from % left, left + to % (nodes - left), 1, cost))
        .collect();
    let (bipartite, lefts, size) = (
        sketch.network(&pairs),
        (0..*left).map(node).collect::<Vec<_>>(),
        (*left).min(nodes - left),
    );
    for (goal, sign) in [(Goal::Least, 1), (Goal::Greatest, -1)] {
        let best = best_matching(&pairs, size, sign, 0).map(|cost| sign * cost);
        for solution in solutions(
            rules,
            Problem::assignment(&bipartite, &lefts, goal),
            best.map_or(("infeasible", None), optimal),
        ) {
            match solution.detail {
                Detail::Matching(chosen) => assert_eq!(
                    (chosen.len(), Some(chosen.iter().map(|arc| pairs[arc.index()].3).sum())),
                    (size, best)
                ),
                Detail::TooFewPartners { nodes: crowded, .. } => {
                    assert!(crowded.iter().all(|node| (node.index() < *left) == (size == *left)))
                }
                other => panic!("{other:?}"),
            }
        }
        let most =
            (0..=size).rev().find_map(|size| Some((size, best_matching(&pairs, size, sign, 0)?)));
        let (size, cost) = most.expect("no pairs are a matching");
        let problem = Problem::partial_assignment(&bipartite, &lefts, goal);
        for solution in solutions(rules, problem, optimal(sign * cost)) {
            assert!(matches!(solution.detail, Detail::Matching(chosen) if chosen.len() == size));
        }
    }

    let terminals = supplies.iter().enumerate().map(|(at, &supply)| {
        if supply > 0 { (nodes, at, supply, 0) } else { (at, nodes + 1, -supply, 0) }
    });
    let (shipped, cost) = cheapest_greatest_flow(
        nodes + 2,
        &arcs.iter().copied().chain(terminals).collect::<Vec<_>>(),
        nodes,
        nodes + 1,
    );
    let all_met = shipped == -supplies.iter().filter(|&&supply| supply < 0).sum::<i64>();
    for (mode, expected) in [
        (Supplies::MaxFlow, optimal(cost)),
        (Supplies::AtMost, if all_met { optimal(cost) } else { ("infeasible", None) }),
    ] {
        for solution in solutions(rules, Problem::min_cost_flow(&graph, mode), expected) {
            assert!(
                solution.outcome.objective().is_none()
                    || solution.detail == Detail::Shipped(shipped.into())
            );
        }
    }
}

fn solutions(
    rules: &[Rule],
    problem: Result<Problem, clusterflow::Error>,
    expected: (&'static str, Option<Number>),
) -> Vec<Solution> {
    let problem = problem.expect("the problem is valid");
    let solve = |&rule: &Rule| {
        let solution = problem
            .solve(&Options::new().rule(rule).cluster_size(3))
            .unwrap_or_else(|error| panic!("{rule}: {error}"));
        assert_eq!(answer(&solution.outcome), expected, "{rule}");
        let claim = Claim::of(&solution.outcome);
        assert!(problem.check(&claim).expect("it is valid").is_accepted(), "{rule}");
        if let (Outcome::Optimal(best), Rule::Auto) = (&solution.outcome, rule) {
            assert!(
                problem.check(&Claim::flow(best.flow.iter())).expect("it is valid").is_accepted()
            );
        }
        solution
    };
    rules.iter().map(solve).collect()
}

type Paths = (Vec<Option<i64>>, Vec<usize>);

/// Distances and parent arcs, or the arcs of a negative cycle.
fn bellman_ford(
    nodes: usize,
    arcs: &[(usize, usize, i64)],
    sources: &[usize],
) -> Result<Paths, Vec<usize>> {
    let (mut distances, mut parents, mut last) = (vec![None; nodes], vec![usize::MAX; nodes], None);
    sources.iter().for_each(|&source| distances[source] = Some(0));
    for _ in 0..nodes {
        last = None;
        for (index, &(from, to, length)) in arcs.iter().enumerate() {
            if let Some(through) = distances[from]
                .map(|d| d + length)
                .filter(|&through| distances[to].is_none_or(|d| through < d))
            {
                (distances[to], parents[to], last) = (Some(through), index, Some(to));
            }
        }
    }
    let Some(last) = last else { return Ok((distances, parents)) };
    let start = (0..nodes).fold(last, |node, _| arcs[parents[node]].0);
    Err(std::iter::successors(Some(parents[start]), |&arc| {
        (arcs[arc].0 != start).then(|| parents[arcs[arc].0])
    })
    .collect())
}

/// Cancels negative cycles, then augments along shortest paths, a unit at a time. Returns value and cost.
fn cheapest_greatest_flow(
    nodes: usize,
    arcs: &[(usize, usize, i64, i64)],
    source: usize,
    sink: usize,
) -> (i64, i64) {
    let mut residual: Vec<_> = arcs
        .iter()
        .flat_map(|&(from, to, room, cost)| [(from, to, room, cost), (to, from, 0, -cost)])
        .collect();
    let (mut value, mut total) = (0, 0);
    loop {
        let open: Vec<usize> = (0..residual.len()).filter(|&arc| residual[arc].2 > 0).collect();
        let graph: Vec<_> =
            open.iter().map(|&arc| (residual[arc].0, residual[arc].1, residual[arc].3)).collect();
        let steps = match bellman_ford(nodes, &graph, &(0..nodes).collect::<Vec<_>>())
            .and_then(|_| bellman_ford(nodes, &graph, &[source]))
        {
            Err(cycle) => cycle,
            Ok((distances, _)) if distances[sink].is_none() => return (value, total),
            Ok((_, parents)) => {
                value += 1;
                std::iter::successors(Some(parents[sink]), |&arc| {
                    (graph[arc].0 != source).then(|| parents[graph[arc].0])
                })
                .collect()
            }
        };
        for arc in steps.into_iter().map(|step| open[step]) {
            residual[arc].2 -= 1;
            residual[arc ^ 1].2 += 1;
            total += residual[arc].3;
        }
    }
}

/// The least signed cost of `size` arcs with no end in common, or in the set `taken`, by trying all.
fn best_matching(
    arcs: &[(usize, usize, i64, i64)],
    size: usize,
    sign: i64,
    taken: u32,
) -> Option<i64> {
    let with = |(index, &(from, to, _, cost)): (usize, &(usize, usize, i64, i64))| {
        let ends = 1 << from | 1 << to;
        (taken & ends == 0).then(|| {
            Some(sign * cost + best_matching(&arcs[index + 1..], size - 1, sign, taken | ends)?)
        })?
    };
    if size == 0 { Some(0) } else { arcs.iter().enumerate().filter_map(with).min() }
}
