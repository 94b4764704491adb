//! A live solver gives what a new solve gives, after any edits.

use clusterflow::check::Claim;
use clusterflow::{
    Arc, ArcId, Detail, Goal, Network, NodeId, Number, Options, Outcome, Problem, Solved, Solver,
    Supplies,
};
use fastrand::Rng;

use super::{answer, assemble, parts};
use crate::{Case, Hooked};

/// How many solves were repaired, how many had no optimum, and how many were refused by the proof.
#[derive(Clone, Copy, Debug, Default)]
#[allow(missing_docs)]
pub struct Seen {
    pub repaired: usize,
    pub without_optimum: usize,
    pub refused: usize,
}

#[derive(Clone, Debug)]
enum Asked {
    Flow(Supplies, Goal),
    MaxFlow([Vec<NodeId>; 2]),
}

/// Each answer is that of a new solve and passes the whole check, and stays as it was. That holds too if an edit is refused, or if a
/// repair ends too soon.
pub fn edits_match_new_solves(case: &Case, rounds: usize) -> Seen {
    let rng = &mut Rng::with_seed(case.seed);
    let (asked, mut network) = asked_of(&case.network, rng);
    let tolerance = if rng.u8(..4) == 0 && !network.has_gains() { 1e-12 } else { 0.0 };
    let mut solver = Solver::new(&posed(&asked, &network)).expect("it is a flow");
    let (mut seen, mut earlier) = (Seen::default(), Vec::new());
    for _ in 0..rounds {
        let mut options = Options::new().tolerance(tolerance);
        if rng.u8(..8) == 0 {
            options = options.most_changes(rng.u64(..4));
        }
        let solved = solver.solve(&options).expect("the options are valid");
        assert_eq!(*solved.network().expect("it is small"), network);
        judge(&solved, &posed(&asked, &network), tolerance);
        seen.repaired += usize::from(solved.solution().is_none());
        seen.without_optimum += usize::from(solved.objective().is_none());
        seen.refused += usize::from(solved.solution().is_some_and(|whole| whole.refusals > 0));
        earlier.push((contents(&solved), solved));

        // A problem with no optimum mostly goes back to one that had one, so that repairs go on.
        let last_optimal = earlier.iter().rev().find(|(_, solved)| solved.objective().is_some());
        if let Some((_, optimal)) = last_optimal
            .filter(|_| earlier[earlier.len() - 1].1.objective().is_none() && rng.u8(..4) > 0)
        {
            restore(&mut solver, &mut network, &optimal.network().expect("it is small"), &asked);
        }
        (0..rng.usize(1..4)).for_each(|_| edit(&mut solver, &mut network, &asked, rng));
    }
    earlier.iter().for_each(|(then, solved)| assert_eq!(*then, contents(solved)));
    seen
}

fn asked_of(network: &Network, rng: &mut Rng) -> (Asked, Network) {
    let mut nodes: Vec<NodeId> = network.nodes().map(|(node, _)| node).collect();
    if nodes.len() < 2 || network.has_gains() || rng.u8(..3) > 0 {
        let supplies = [Supplies::Exact, Supplies::AtMost, Supplies::Exact, Supplies::MaxFlow];
        let kinds = if network.has_gains() || rng.bool() { 3 } else { 4 };
        let supplies = supplies[rng.usize(..kinds)];
        let goal = if rng.u8(..5) == 0 { Goal::Greatest } else { Goal::Least };
        return (Asked::Flow(supplies, goal), network.clone());
    }
    rng.shuffle(&mut nodes);
    let each = if nodes.len() > 5 { rng.usize(1..=2) } else { 1 };
    let (supplies, arcs) = parts(network);
    let from_zero = |mut arc: Arc| {
        arc.capacity = arc.capacity.take().map(|capacity| capacity.abs());
        arc.lower(0)
    };
    let terminals = [nodes[..each].to_vec(), nodes[each..2 * each].to_vec()];
    (Asked::MaxFlow(terminals), assemble(supplies, arcs.into_iter().map(from_zero)))
}

fn posed<'a>(asked: &Asked, network: &'a Network) -> Problem<'a> {
    match asked {
        Asked::Flow(supplies, goal) => {
            Problem::min_cost_flow(network, *supplies).and_then(|flow| flow.with_goal(*goal))
        }
        Asked::MaxFlow([sources, sinks]) => Problem::max_flow_between(network, sources, sinks),
    }
    .expect("the network suits it")
}

fn judge(solved: &Solved, problem: &Problem, tolerance: f64) {
    let cold = problem.solve(&Options::new().tolerance(tolerance)).expect("it is valid");
    let outcome = solved.outcome().expect("it is small");
    assert_eq!(solved.objective().as_ref(), outcome.objective());
    if tolerance == 0.0 {
        assert_eq!(answer(&outcome), answer(&cold.outcome));
    }
    let Outcome::Optimal(best) = outcome else { return };
    assert_eq!(solved.flow().expect("it is small"), Some(best.flow.clone()));
    let claim = Claim::flow(best.flow.to_vec()).with_objective(best.objective.clone());
    // With no move, an answer in floats is the exact one, rounded.
    if tolerance > 0.0 && solved.moved() == 0.0 && solved.solution().is_none() {
        let exact = problem.solve(&Options::new()).expect("it is valid").outcome;
        assert_eq!(exact.objective().map(Number::to_f64), Some(best.objective.to_f64()));
    }
    if tolerance > 0.0 {
        return;
    }
    let claim = claim.with_potentials(best.potentials.to_vec());
    let verdict = problem.check(&claim).expect("it fits");
    assert!(verdict.is_accepted(), "{verdict:?}");
    match (solved.detail().expect("it is small"), cold.detail) {
        (Detail::MinimumCut { arcs, source_side, .. }, _) => {
            let network = solved.network().expect("it is small");
            let capacities = arcs.iter().map(|&arc| network.arc(arc).and_then(|arc| arc.capacity));
            assert_eq!(capacities.sum::<Option<Number>>(), Some(best.objective));
            assert_eq!(solved.source_side(), Some(source_side));
        }
        (detail, expected) => assert!(solved.solution().is_some() || detail == expected),
    }
}

fn contents(solved: &Solved) -> String {
    format!("{:?} {:?} {:?}", solved.outcome(), solved.detail(), solved.network())
}

fn restore(solver: &mut Solver, network: &mut Network, earlier: &Network, asked: &Asked) {
    for (id, arc) in network.clone().arcs() {
        let wanted = earlier.arc(id).unwrap_or_else(|| arc.clone().lower(0).capacity(0));
        if wanted != arc {
            solver.update_arcs([(id, wanted.clone())]).expect("it was valid");
            network.set_arc(id, wanted).expect("it was valid");
        }
    }
    for (node, supply) in earlier.nodes().filter(|_| matches!(asked, Asked::Flow(..))) {
        if network.supply(node).as_ref() != Some(&supply) {
            solver.update_nodes([(node, &supply)]).expect("it was valid");
            network.set_supply(node, supply).expect("it was valid");
        }
    }
}

/// The same edit of both, or one that the solver has to refuse.
fn edit(solver: &mut Solver, network: &mut Network, asked: &Asked, rng: &mut Rng) {
    let is_flow = matches!(asked, Asked::Flow(..));
    let [from, to] = [(); 2].map(|()| NodeId::new(rng.usize(..network.node_count())));
    let step = match rng.u8(..40) {
        0 => Number::from(rng.i64(..)) * Number::from(rng.i64(..)),
        1 => Number::from(rng.i64(-20..20)).checked_div(&rng.i64(1..8).into()).unwrap_or_default(),
        _ => rng.i64(-6..=6).into(),
    };
    let chosen = rng.choice(0..network.arc_count()).map(ArcId::new);
    let (id, mut arc) = match (rng.u8(..10), chosen.and_then(|id| Some((id, network.arc(id)?)))) {
        (0 | 1, _) if is_flow && !network.is_free(from) && !network.is_free(to) => {
            for (node, step) in [(from, step.clone()), (to, -step)] {
                let supply = network.supply(node).unwrap_or_default() + step;
                solver.update_nodes([(node, &supply)]).expect("the node has a balance");
                network.set_supply(node, supply).expect("the node has a balance");
            }
            return;
        }
        (2, _) | (_, None) => {
            let mut arc = Arc::new(from, to).cost(step);
            arc.capacity = (rng.u8(..4) > 0).then(|| rng.u8(..9).into());
            let added = solver.add_arcs([arc.clone()]).expect("it is valid");
            return assert_eq!(added, [network.add_arc(arc).expect("it is valid")]);
        }
        (3, Some((id, arc))) => {
            let (fine, wrong) =
                (arc.clone().cost(step), arc.clone().capacity(&arc.lower - &Number::ONE));
            assert!(solver.update_arcs([(id, fine.clone()), (id, wrong.clone())]).is_err());
            return assert!(solver.add_arcs([fine, wrong]).is_err());
        }
        (_, Some(chosen)) => chosen,
    };
    match rng.u8(..8) {
        0..3 if is_flow => arc.cost = &arc.cost + &step,
        3 if is_flow => arc.lower = arc.capacity.iter().cloned().fold(step, Number::min),
        4 => arc.capacity = None,
        _ => arc.capacity = Some(&arc.lower + &step.abs()),
    }
    solver.update_arcs([(id, arc.clone())]).expect("it is valid");
    network.set_arc(id, arc).expect("it is valid");
}
