//! Claims that must be accepted.

use std::thread;

use clusterflow::check::Claim;
use clusterflow::compare::ORACLE_THREAD;
use clusterflow::generate::Family;
use clusterflow::{Network, Number, Options, Outcome, Rule, Solution, Supplies};
use fastrand::Rng;
use minilp::{ComparisonOp, OptimizationDirection};

use super::{Hearing, claim, judge, optimal_flow};
use crate::Case;
use crate::properties::floats::{
    Kind, Reached, Task, cost_of, greatest, nearest, number, turnover,
};

/// Whatever its status, with its proof or as a bare flow.
pub fn exact_claim_is_accepted(task: &Task, exact: &Solution, rng: &mut Rng) {
    let tolerance = [1e-300, 1e-16, 1e-12, 1e-9, 1e-6, 0.5][rng.usize(..6)];
    let claim = match optimal_flow(exact) {
        Some(flow) if rng.bool() => Claim::flow(flow),
        _ => Claim::of(&exact.outcome),
    };
    let verdict = judge(task, &claim, tolerance);
    assert!(verdict.is_accepted(), "an exact claim at {tolerance:e}: {verdict:?}");
}

impl Hearing<'_> {
    /// The exact optimum of some rule, with each number a few floats off.
    pub fn accepts_noise(&self, binary: bool, rng: &mut Rng) -> Option<&'static str> {
        let Outcome::Optimal(best) = &self.exact.outcome else { return None };
        let (states_objective, states_potentials) = (rng.bool(), rng.bool());
        let mut noisy = |exact: Number| {
            let noise = number(1.0 + f64::from(rng.i8(-3..=3)) * f64::EPSILON);
            let is_held = exact == 0 || exact.to_f64().is_normal();
            nearest(&(exact * noise), binary).filter(|_| is_held)
        };
        let flow: Vec<_> = best.flow.iter().map(&mut noisy).collect::<Option<_>>()?;
        let objective = noisy(best.objective.clone()).filter(|_| states_objective);
        let potentials: Option<_> = best.potentials.iter().map(noisy).collect();
        if self.circles_hugely(&flow) {
            return None;
        }
        self.accepts(&claim(&flow, objective, potentials.filter(|_| states_potentials)), "noise");
        Some("an optimum with noise")
    }

    /// An optimum may send any amount round a free cycle. Its rounding errors then drown real flow and cost, as
    /// an adversary's padding does, and the margins are rightly too narrow for it.
    fn circles_hugely(&self, flow: &[Number]) -> bool {
        let ours = optimal_flow(&self.ours).expect("floats take no optimum away");
        let (graph, far) = (&self.task.graph, number(1e3));
        let our_largest = greatest(ours.iter().cloned()) + self.task.least_amount();
        greatest(flow.iter().cloned()) > &far * &our_largest
            || turnover(graph, flow) > far * turnover(graph, &ours)
    }

    fn accepts(&self, claim: &Claim, who: &str) {
        let verdict = judge(self.task, claim, self.tolerance);
        assert!(verdict.is_accepted(), "{who} at {:e}: {verdict:?}\n{claim:?}", self.tolerance);
    }
}

/// Wherever its flow has the exact optimum's cost, to twelve digits.
pub fn minilp_is_accepted(case: &Case) -> Reached {
    // Its own margins are absolute, so it is given no extreme numbers.
    if [Family::Wide, Family::GainChains].contains(&case.family) {
        return Vec::new();
    }
    let _replay = case.replay(Rule::Auto);
    let (graph, kind) = (&case.network, Kind::Flow(Supplies::Exact));
    let task = Task { graph: graph.clone(), kind, node_capacities: Vec::new() };
    let exact = task.solve(&Options::new());
    let Some(optimum) = exact.outcome.objective() else { return Vec::new() };
    let Some(flow) = flow_of_minilp(graph) else { return Vec::new() };

    let agrees = (&cost_of(graph, &flow) - optimum).abs() <= number(1e-12) * optimum.abs();
    let hearing = Hearing::new(&task, &exact, [1e-6, 1e-9][case.seed as usize % 2]);
    if !agrees || hearing.circles_hugely(&flow) {
        return Vec::new();
    }
    hearing.accepts(&Claim::flow(flow), "minilp");
    vec!["the flow of minilp"]
}

/// As it prints; `None` if it finds none, or panics.
fn flow_of_minilp(graph: &Network) -> Option<Vec<Number>> {
    let mut program = minilp::Problem::new(OptimizationDirection::Minimize);
    let (mut variables, mut rows) = (Vec::new(), vec![Vec::new(); graph.node_count()]);
    for (_, arc) in graph.arcs() {
        let capacity = arc.capacity.map_or(f64::INFINITY, |capacity| capacity.to_f64());
        let variable = program.add_var(arc.cost.to_f64(), (arc.lower.to_f64(), capacity));
        variables.push(variable);
        if arc.from != arc.to {
            rows[arc.from.index()].push((variable, 1.0));
            rows[arc.to.index()].push((variable, -arc.gain.to_f64()));
        } else if arc.gain != 1 {
            rows[arc.from.index()].push((variable, (Number::ONE - arc.gain).to_f64()));
        }
    }
    for ((_, supply), row) in graph.nodes().zip(rows).filter(|(_, row)| !row.is_empty()) {
        program.add_constraint(row, ComparisonOp::Eq, supply.to_f64());
    }
    let solve = move || {
        let solution = program.solve().ok()?;
        variables.iter().map(|&variable| Number::try_from(solution[variable]).ok()).collect()
    };
    let solver = thread::Builder::new().name(ORACLE_THREAD.to_owned()).spawn(solve);
    solver.expect("a thread starts").join().ok()?
}
