//! Flows with any goal, supplies, capacities on nodes and own demands, against the exact tableau.

use clusterflow::{Detail, Goal, Network, NodeId, Number, Problem, Rule, Supplies};
use clusterflow_oracle::exact::{Program, RBig, Variable, Verdict, solve};
use fastrand::Rng;

use super::{Expected, amount};
use crate::Case;

#[derive(Debug)]
struct Asked<'a> {
    network: &'a Network,
    supplies: Supplies,
    goal: Goal,
    capacities: Vec<(NodeId, Number)>,
    own_demands: Vec<(NodeId, Number)>,
}

/// Returns the status, or `invalid` if a capacity is below what must enter its node.
pub fn flows_match_their_programs(case: &Case, rules: &[Rule]) -> &'static str {
    let case = &case.clone().modest();
    let asked = Asked::drawn(&case.network, &mut Rng::with_seed(case.seed));
    let Some(problem) = &asked.problem() else { return "invalid" };
    let (mut program, made) = asked.program();
    let most =
        (asked.supplies == Supplies::MaxFlow).then(|| make_most(&mut program, &made)).flatten();
    let (status, score) = match solve(&program) {
        Verdict::Optimal(cost) => ("optimal", Some(asked.signed(number(&cost)))),
        Verdict::Infeasible => ("infeasible", None),
        Verdict::Unbounded => ("unbounded", None),
    };
    let expected =
        Expected { case, problem, graph: asked.network, status, score, limit: Number::ZERO };
    expected.is_met(rules, |solution| {
        if let (Some(most), "optimal") = (&most, status) {
            assert_eq!(solution.detail, Detail::Shipped(number(most)), "{asked:?}");
        }
    })
}

impl<'a> Asked<'a> {
    fn drawn(network: &'a Network, rng: &mut Rng) -> Asked<'a> {
        let readings = [Supplies::Exact, Supplies::AtMost, Supplies::AtMost, Supplies::MaxFlow];
        let supplies = readings[rng.usize(..if network.has_gains() { 3 } else { 4 })];
        let goal = if rng.u8(..3) == 0 { Goal::Least } else { Goal::Greatest };
        let [has_capacities, has_demands, is_whole] = [(); 3].map(|()| rng.bool());
        let (mut capacities, mut own_demands) = (Vec::new(), Vec::new());
        for (node, supply) in network.nodes() {
            if has_capacities && rng.u8(..3) == 0 {
                capacities.push((node, amount(rng, 0..20, is_whole)));
            }
            if has_demands && !network.is_free(node) && rng.bool() {
                own_demands.push((node, amount(rng, 1..6, is_whole) - supply.min(Number::ZERO)));
            }
        }
        Asked { network, supplies, goal, capacities, own_demands }
    }

    fn problem(&self) -> Option<Problem<'a>> {
        let problem = Problem::min_cost_flow(self.network, self.supplies)
            .and_then(|problem| problem.with_own_demands(self.own_demands.clone()))
            .and_then(|problem| problem.with_goal(self.goal))
            .expect("it is valid");
        match self.capacities.is_empty() {
            true => Some(problem),
            false => problem.with_node_capacities(self.capacities.clone()).ok(),
        }
    }

    fn signed(&self, cost: Number) -> Number {
        if self.goal == Goal::Greatest { -cost } else { cost }
    }

    /// A row for each node: outflow − inflow − made + used = 0. Then one for each capacity: inflow + room = capacity.
    /// Returns too which variables are what the nodes make.
    fn program(&self) -> (Program, Vec<usize>) {
        let (network, nodes) = (self.network, self.network.node_count());
        let mut program = Program { right_sides: vec![RBig::ZERO; nodes], variables: Vec::new() };
        for (_, arc) in network.arcs() {
            let mut terms =
                vec![(arc.from.index(), RBig::ONE), (arc.to.index(), -ratio(&arc.gain))];
            terms.retain(|&(node, _)| !network.is_free(NodeId::new(node)));
            let limited = self.capacities.iter().position(|(node, _)| *node == arc.to);
            terms.extend(limited.map(|place| (nodes + place, ratio(&arc.gain))));
            let (lower, upper) = (ratio(&arc.lower), arc.capacity.as_ref().map(ratio));
            program.variables.push(Variable {
                cost: ratio(&self.signed(arc.cost)),
                lower,
                upper,
                terms,
            });
        }
        for (row, (_, capacity)) in (nodes..).zip(&self.capacities) {
            program.right_sides.push(ratio(capacity));
            let terms = vec![(row, RBig::ONE)];
            program.variables.push(Variable {
                cost: RBig::ZERO,
                lower: RBig::ZERO,
                upper: None,
                terms,
            });
        }
        let mut made = Vec::new();
        for (node, net) in network.nodes() {
            let own = self.own_demands.iter().find(|(at, _)| *at == node);
            let demand = own.map_or((-&net).max(Number::ZERO), |(_, demand)| demand.clone());
            let up_to = |most: &Number, may_fall_short: bool, sign: RBig| Variable {
                cost: RBig::ZERO,
                lower: if may_fall_short { RBig::ZERO } else { ratio(most) },
                upper: Some(ratio(most)),
                terms: vec![(node.index(), sign)],
            };
            made.push(program.variables.len());
            program.variables.push(up_to(
                &(&net + &demand),
                self.supplies != Supplies::Exact,
                RBig::NEG_ONE,
            ));
            program.variables.push(up_to(&demand, self.supplies == Supplies::MaxFlow, RBig::ONE));
        }
        (program, made)
    }
}

/// Adds the row that the nodes make all that they can. Returns how much that is, if anything is feasible.
fn make_most(program: &mut Program, made: &[usize]) -> Option<RBig> {
    let mut most = program.clone();
    most.variables.iter_mut().for_each(|variable| variable.cost = RBig::ZERO);
    made.iter().for_each(|&index| most.variables[index].cost = RBig::NEG_ONE);
    let Verdict::Optimal(negated) = solve(&most) else { return None };
    let row = program.right_sides.len();
    made.iter().for_each(|&index| program.variables[index].terms.push((row, RBig::ONE)));
    program.right_sides.push(-&negated);
    Some(-negated)
}

fn ratio(number: &Number) -> RBig {
    let text = number.to_string();
    let (whole, places) = text.split_once('.').unwrap_or((&text, ""));
    let digits: RBig = format!("{whole}{places}").parse().expect("it is a fraction");
    digits / RBig::from(10).pow(places.len() as isize)
}

fn number(ratio: &RBig) -> Number {
    ratio.to_string().parse().expect("it is a fraction")
}
