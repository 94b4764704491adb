//! The judge of a plan on a matrix: the same problem, with an arc for each pair.

use clusterflow::check::Claim;
use clusterflow::formats::Document;
use clusterflow::{Detail, Number, Optimal, Options, Outcome, Plan, Rule, Solution};

use super::floats::{cost_of, is_rounded, reduced_cost};

pub struct Twin {
    pairs: Vec<[usize; 2]>,
    document: Document,
    /// Under one, optima with different numbers of pairs have different objectives.
    cost_limit: Option<Number>,
    exact: Solution,
}

impl Twin {
    pub fn new(pairs: Vec<[usize; 2]>, document: Document, limit: Option<Number>) -> Twin {
        let solve = |rule| document.problem()?.solve(&Options::new().rule(rule));
        let [exact, guessed] =
            [Rule::Block, Rule::Auto].map(|rule| solve(rule).expect("it is valid"));
        assert!(limit.is_some() || exact.outcome.objective() == guessed.outcome.objective());
        Twin { pairs, document, cost_limit: limit, exact }
    }

    pub fn judge(&self, Plan { pairs, solution, .. }: &Plan, tolerance: f64) {
        let mut outcome = solution.outcome.clone();
        if let Outcome::Optimal(best) = &mut outcome {
            assert!(pairs.is_sorted() && best.flow.iter().all(|flow| flow > 0));
            let carried = best.flow.to_vec();
            let flow =
                |pair| pairs.binary_search(pair).map_or(Number::ZERO, |at| carried[at].clone());
            best.flow = self.pairs.iter().map(flow).collect();
            self.add_ends(best);
        }
        if let (Outcome::Infeasible(cut), Some(_)) = (&mut outcome, self.document.shape_of_part()) {
            cut.multipliers = cut.multipliers.iter().chain([Number::ONE, Number::ZERO]).collect();
        }
        let problem = self.document.problem().expect("it is valid");
        let verdict = problem.check_with_tolerance(&Claim::of(&outcome), tolerance);
        assert!(verdict.as_ref().is_ok_and(|verdict| verdict.is_accepted()), "{verdict:?}");
        assert!((0.0..=tolerance).contains(&solution.moved), "it moved by {:e}", solution.moved);
        if solution.moved == 0.0 {
            self.is_exact_but_for_rounding(&outcome, tolerance);
        } else {
            assert_eq!((outcome.status(), &self.exact.detail), ("optimal", &Detail::None));
        }
        match (&solution.detail, &self.exact.detail) {
            (Detail::Matching(found), Detail::Matching(exact)) => {
                assert_eq!(found.len(), pairs.len());
                assert!(self.cost_limit.is_some() || found.len() == exact.len());
            }
            (Detail::TooFewPartners { nodes, partners, .. }, Detail::TooFewPartners { .. }) => {
                let mut arcs = self.document.network.arcs().map(|(_, arc)| [arc.from, arc.to]);
                let leaves =
                    |[one, other]: [_; 2]| nodes.contains(&one) && !partners.contains(&other);
                let supply = |node: &_| problem.reduced().supply(*node).unwrap_or_default().abs();
                assert!(
                    nodes.iter().map(supply).sum::<Number>()
                        > partners.iter().map(supply).sum::<Number>()
                );
                assert!(!arcs.any(|[from, to]| leaves([from, to]) || leaves([to, from])));
            }
            (found, exact) => assert_eq!(found, exact),
        }
    }

    /// What the start and the end of a partial transport have, by the rule that a plan's potentials follow.
    fn add_ends(&self, best: &mut Optimal) {
        let Some([rows, columns]) = self.document.shape_of_part() else { return };
        let mut carried = vec![Number::ZERO; rows + columns];
        for (&[row, column], x) in self.pairs.iter().zip(best.flow.iter()) {
            [row, rows + column].into_iter().for_each(|node| carried[node] = &carried[node] + &x);
        }
        best.flow = carried.into_iter().chain(best.flow.iter()).collect();
        let start = best.potentials.iter().take(rows).min().unwrap_or_default();
        best.potentials = best.potentials.iter().chain([start, Number::ZERO]).collect();
    }

    /// A paid gate drowns all else in the objective, so the flow itself is judged too.
    fn is_exact_but_for_rounding(&self, outcome: &Outcome, tolerance: f64) {
        assert_eq!(outcome.status(), self.exact.outcome.status());
        let (Outcome::Optimal(found), Outcome::Optimal(exact)) = (outcome, &self.exact.outcome)
        else {
            return;
        };
        let (network, flow) = (&self.document.network, found.flow.to_vec());
        let more_pairs = found.flow.iter().sum::<Number>() - exact.flow.iter().sum::<Number>();
        let more_cost = self.cost_limit.as_ref().map_or(Number::ZERO, |limit| limit * &more_pairs);
        let (stated, optimum) = (&found.objective, &(&exact.objective + &more_cost));
        assert!(is_rounded(stated, optimum, tolerance), "the objective is {optimum}, not {stated}");
        if let Detail::Matching(_) = self.exact.detail {
            return assert_eq!(cost_of(network, &flow), *optimum, "the cost of the matching");
        }
        let potentials = exact.potentials.to_vec();
        for ((id, arc), x) in network.arcs().zip(flow) {
            assert!(x == 0 || reduced_cost(&arc, &potentials) <= 0, "no optimum uses {id:?}");
        }
    }
}
