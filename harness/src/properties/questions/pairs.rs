//! Assignments with capacities, a goal and any number of pairs, against a search of all sets of arcs.

use clusterflow::check::Claim;
use clusterflow::{Arc, Detail, Goal, Network, NodeId, Number, Problem, Rule};
use fastrand::Rng;

use super::{Expected, TOLERANCE, amount};
use crate::Case;
use crate::properties::assemble;

const MOST_ARCS: usize = 9;

#[derive(Debug)]
enum Size {
    Filled,
    Most,
    Limited(Number),
}

/// The left nodes come first.
#[derive(Debug)]
struct Asked {
    graph: Network,
    left: usize,
    capacities: Vec<usize>,
    goal: Goal,
    size: Size,
}

/// A set of arcs that is allowed.
struct Choice {
    flow: Vec<u8>,
    /// The less the better: first minus the number of pairs, if that counts, and then the signed score.
    rank: (i64, Number),
}

/// Only the case's seed and settings count. Returns the status, or `invalid` if a pair could count twice.
pub fn pairs_match_brute_force(case: &Case, rules: &[Rule]) -> &'static str {
    let rng = &mut Rng::with_seed(case.seed);
    let asked = Asked::drawn(rng);
    let problem = asked.problem();
    assert_eq!(problem.is_none(), asked.has_repeated_pair(), "{asked:?}");
    let Some(problem) = &problem else { return "invalid" };
    let choices: Vec<Choice> =
        (0..1 << asked.graph.arc_count()).filter_map(|set| asked.choice(set)).collect();
    let best = choices.iter().map(|choice| &choice.rank).min();
    // Every optimum is accepted, and some of the other choices are tried too.
    for choice in choices.iter().filter(|choice| Some(&choice.rank) == best || rng.u8(..8) == 0) {
        for tolerance in [0.0, TOLERANCE] {
            let hair = Number::try_from(tolerance / 1e3).expect("it is finite");
            let claim =
                Claim::flow(choice.flow.iter().map(|&x| Number::from(x) * (&Number::ONE - &hair)));
            let verdict = problem.check_with_tolerance(&claim, tolerance).expect("it is valid");
            assert_eq!(
                verdict.is_accepted(),
                Some(&choice.rank) == best,
                "{verdict:?}\n{claim:?}\n{asked:?}"
            );
        }
    }
    let status = if best.is_some() { "optimal" } else { "infeasible" };
    let score = best.map(|(_, score)| asked.signed(score.clone()));
    let expected =
        Expected { case, problem, graph: &asked.graph, status, score, limit: asked.limit() };
    expected.is_met(rules, |solution| match &solution.detail {
        Detail::Matching(arcs) => {
            let chosen = asked.choice(arcs.iter().map(|arc| 1 << arc.index()).sum());
            assert_eq!(chosen.as_ref().map(|choice| &choice.rank), best, "{asked:?}");
        }
        Detail::TooFewPartners { nodes, .. } => assert!(asked.is_crowded(nodes), "{asked:?}"),
        detail => panic!("{detail:?}\n{asked:?}"),
    })
}

impl Asked {
    fn drawn(rng: &mut Rng) -> Asked {
        let (left, right, is_whole) = (rng.usize(1..5), rng.usize(1..5), rng.bool());
        let mut pairs: Vec<[usize; 2]> =
            (0..left).flat_map(|from| (0..right).map(move |to| [from, left + to])).collect();
        pairs.extend(rng.choice(pairs.clone()).filter(|_| rng.u8(..4) == 0));
        rng.shuffle(&mut pairs);
        pairs.truncate(rng.usize(2..=MOST_ARCS));
        let arc = |[from, to]: [usize; 2]| {
            Arc::new(NodeId::new(from), NodeId::new(to)).cost(amount(rng, -3..7, is_whole))
        };
        let graph = assemble(vec![Number::ZERO; left + right], pairs.into_iter().map(arc));
        let most = if rng.u8(..4) == 0 { 1 } else { 6 };
        let capacities = (0..left + right).map(|_| [1, 1, 2, 2, 3, 0][rng.usize(..most)]).collect();
        let goal = if rng.bool() { Goal::Least } else { Goal::Greatest };
        let size = match rng.u8(..5) {
            0 | 1 => Size::Filled,
            2 => Size::Most,
            _ => Size::Limited(amount(rng, -2..6, is_whole)),
        };
        Asked { graph, left, capacities, goal, size }
    }

    fn problem(&self) -> Option<Problem<'_>> {
        let (graph, left) = (&self.graph, &(0..self.left).map(NodeId::new).collect::<Vec<_>>());
        let problem = match &self.size {
            Size::Filled => Problem::assignment(graph, left, self.goal),
            Size::Most => Problem::partial_assignment(graph, left, self.goal),
            Size::Limited(limit) => Problem::assignment(graph, left, Goal::Least)
                .and_then(|problem| problem.with_cost_limit(limit)?.with_goal(self.goal)),
        };
        let capacities = (0..).map(NodeId::new).zip(self.capacities.iter().copied());
        problem
            .expect("it is valid")
            .with_node_capacities(capacities.filter(|&(_, most)| most != 1))
            .ok()
    }

    fn ends(&self) -> Vec<[usize; 2]> {
        self.graph.arcs().map(|(_, arc)| [arc.from.index(), arc.to.index()]).collect()
    }

    fn has_repeated_pair(&self) -> bool {
        let ends = self.ends();
        let is_repeated = |arc: usize| ends[..arc].contains(&ends[arc]);
        (0..ends.len())
            .any(|arc| is_repeated(arc) && ends[arc].iter().all(|&end| self.capacities[end] > 1))
    }

    fn limit(&self) -> Number {
        if let Size::Limited(limit) = &self.size { limit.clone() } else { Number::ZERO }
    }

    fn signed(&self, score: Number) -> Number {
        if self.goal == Goal::Greatest { -score } else { score }
    }

    fn must_be_filled(&self, node: usize) -> bool {
        let (left, right) = self.capacities.split_at(self.left);
        let [own, other] = if node < self.left { [left, right] } else { [right, left] };
        matches!(self.size, Size::Filled) && own.iter().sum::<usize>() <= other.iter().sum()
    }

    /// The `set` has a bit for each arc.
    fn choice(&self, set: usize) -> Option<Choice> {
        let flow: Vec<u8> = (0..self.graph.arc_count()).map(|arc| (set >> arc & 1) as u8).collect();
        let (mut degrees, mut score) = (vec![0; self.capacities.len()], Number::ZERO);
        for (_, arc) in self.graph.arcs().filter(|(id, _)| flow[id.index()] == 1) {
            degrees[arc.from.index()] += 1;
            degrees[arc.to.index()] += 1;
            score = score + arc.cost - self.limit();
        }
        let is_right = |node: usize| match self.must_be_filled(node) {
            true => degrees[node] == self.capacities[node],
            false => degrees[node] <= self.capacities[node],
        };
        let pairs = if matches!(self.size, Size::Most) { set.count_ones().into() } else { 0_i64 };
        (0..degrees.len())
            .all(is_right)
            .then(|| Choice { flow, rank: (-pairs, self.signed(score)) })
    }

    /// Whether these must all be filled, and the other nodes cannot give them so many partners.
    fn is_crowded(&self, nodes: &[NodeId]) -> bool {
        let ends = self.ends();
        let offer = |other: usize| {
            let joins = |node: &NodeId, ends: &[usize; 2]| {
                *ends == [other, node.index()] || *ends == [node.index(), other]
            };
            let links = ends.iter().filter(|ends| nodes.iter().any(|node| joins(node, ends)));
            links.count().min(self.capacities[other])
        };
        let needed: usize = nodes.iter().map(|node| self.capacities[node.index()]).sum();
        nodes.iter().all(|node| self.must_be_filled(node.index()))
            && (0..self.capacities.len()).map(offer).sum::<usize>() < needed
    }
}
