//! The rules against the exact tableau, which takes any numbers. No case is exempt.

use clusterflow::{Arc, Detail, Network, Number, Problem, Supplies};
use clusterflow_oracle::exact::{Program, RBig, Variable, Verdict, solve};
use fastrand::Rng;

use super::answer;
use crate::Case;

/// One of the case's rules has the tableau's answer, for one reading of the supplies, and at times with
/// some nodes set free. So lower bounds and gains come under each reading.
pub fn exact_oracle_agrees(case: &Case) {
    let rng = &mut Rng::with_seed(case.seed);
    let case = case.with(if rng.u8(..4) == 0 {
        with_free_nodes(&case.network, rng)
    } else {
        case.network.clone()
    });
    let (network, rule) = (&case.network, case.any_rule(rng));
    let readings = [Supplies::Exact, Supplies::AtMost, Supplies::Exact, Supplies::MaxFlow];
    let supplies = readings[rng.usize(..if network.has_gains() { 3 } else { 4 })];
    let _replay = case.replay(rule);

    let problem = Problem::min_cost_flow(network, supplies).expect("the problem is valid");
    let solution =
        problem.solve(&case.options(rule)).unwrap_or_else(|error| panic!("{supplies:?}: {error}"));
    let (mut program, shipments) = program(network, supplies);
    if supplies == Supplies::MaxFlow
        && let Some(most) = ship_most(&mut program, &shipments)
        && let Detail::Shipped(shipped) = &solution.detail
    {
        assert_eq!(ratio(shipped), most);
    }
    let expected = match solve(&program) {
        Verdict::Optimal(cost) => ("optimal", Some(cost)),
        Verdict::Infeasible => ("infeasible", None),
        Verdict::Unbounded => ("unbounded", None),
    };
    let (status, objective) = answer(&solution.outcome);
    assert_eq!((status, objective.as_ref().map(ratio)), expected, "{supplies:?}");
}

fn with_free_nodes(network: &Network, rng: &mut Rng) -> Network {
    let mut freed = Network::new();
    for (_, supply) in network.nodes() {
        if rng.u8(..4) == 0 {
            freed.add_free_node()
        } else {
            freed.add_node(supply)
        };
    }
    network.arcs().for_each(|(_, arc)| _ = freed.add_arc(arc).expect("the arc is valid"));
    freed
}

/// A row for each node: outflow − inflow = its net, which is a variable where it may vary. Returns too
/// which variables are what the sources ship.
fn program(network: &Network, supplies: Supplies) -> (Program, Vec<usize>) {
    let mut program = Program::default();
    for (_, Arc { from, to, lower, capacity, cost, gain, .. }) in network.arcs() {
        let terms = [(from, RBig::ONE), (to, -ratio(&gain))].into_iter();
        let terms = terms
            .filter(|(node, _)| !network.is_free(*node))
            .map(|(node, factor)| (node.index(), factor));
        let (cost, lower, upper) = (ratio(&cost), ratio(&lower), capacity.as_ref().map(ratio));
        program.variables.push(Variable { cost, lower, upper, terms: terms.collect() });
    }
    let mut shipments = Vec::new();
    for (node, supply) in network.nodes() {
        let varies =
            if supply > 0 { supplies != Supplies::Exact } else { supplies == Supplies::MaxFlow };
        program.right_sides.push(if varies { RBig::ZERO } else { ratio(&supply) });
        if varies {
            shipments.extend((supply > 0).then_some(program.variables.len()));
            let [lower, upper] = [ratio(&supply).min(RBig::ZERO), ratio(&supply).max(RBig::ZERO)];
            let terms = vec![(node.index(), RBig::NEG_ONE)];
            program.variables.push(Variable { cost: RBig::ZERO, lower, upper: Some(upper), terms });
        }
    }
    (program, shipments)
}

/// Adds the row that the sources ship all that they can. Returns how much that is, if anything is feasible.
fn ship_most(program: &mut Program, shipments: &[usize]) -> Option<RBig> {
    let mut most = program.clone();
    for (index, variable) in most.variables.iter_mut().enumerate() {
        variable.cost = if shipments.contains(&index) { RBig::NEG_ONE } else { RBig::ZERO };
    }
    let Verdict::Optimal(negated) = solve(&most) else { return None };
    let row = program.right_sides.len();
    shipments.iter().for_each(|&index| program.variables[index].terms.push((row, RBig::ONE)));
    program.right_sides.push(-&negated);
    Some(-negated)
}

/// By way of its text, so that nothing of the library's arithmetic comes along.
fn ratio(number: &Number) -> RBig {
    let text = number.to_string();
    let fraction = match text.split_once('.') {
        Some((whole, places)) => format!("{whole}{places}/1{}", "0".repeat(places.len())),
        None => text,
    };
    fraction.parse().expect("it is a fraction")
}
