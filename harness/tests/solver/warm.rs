//! What a warm start saves, and which bases it refuses.

use clusterflow::generate::{Family, Recipe};
use clusterflow::{
    Arc, ArcId, Guess, Matrix, MatrixProblem, Network, NodeId, Options, Outcome, Plan, Precision,
    Problem, Rule,
};
use clusterflow_harness::{Case, Decode};
use fastrand::Rng;

#[test]
fn one_change_in_a_thousand_takes_a_tenth_of_the_pivots() {
    let original = Recipe::new(Family::Netgen).nodes(1 << 14).seed(13502460).build().unwrap();
    let basis = original.solve().unwrap().outcome.basis().unwrap().clone();
    type Change = fn(Arc, &mut Rng) -> Arc;
    let changes: [Change; 2] =
        [|arc, rng| arc.capacity(rng.u32(1..=1000)), |arc, rng| arc.cost(rng.u32(1..=10_000))];
    for change in changes {
        let (mut network, rng) = (original.clone(), &mut Rng::with_seed(1));
        for _ in 0..network.arc_count() / 1000 {
            let id = ArcId::new(rng.usize(..network.arc_count()));
            network.set_arc(id, change(network.arc(id).unwrap(), rng)).unwrap();
        }
        // Most of a cold solve by `auto` is no pivots.
        let cold = network.solve_with(&Options::new().rule(Rule::Block)).unwrap();
        let warm = network.solve_with(&Options::new().warm_start(basis.clone())).unwrap();
        println!("{} pivots warm, {} cold", warm.pivots, cold.pivots);
        assert_eq!(
            (warm.outcome.objective(), warm.guess),
            (cold.outcome.objective(), Guess::WarmStart)
        );
        assert!(warm.pivots > 0 && 10 * warm.pivots <= cold.pivots);
    }
}

#[test]
fn a_stopped_run_resumes_with_the_pivots_that_it_had_left() {
    let case = Case::from_bytes(&[]).with(Recipe::new(Family::Netgen).nodes(200).build().unwrap());
    let unnumbered = |trace: &str| {
        trace.lines().map(|line| line.split_once(',').unwrap().1.to_owned()).collect::<Vec<_>>()
    };
    for rule in [Rule::Dantzig, Rule::Dual] {
        let options = || Options::new().rule(rule);
        let (_, whole) = case.trace(&options());
        let (stopped, first) = case.trace(&options().max_pivots(40));
        assert_eq!((stopped.outcome.status(), stopped.pivots), ("stopped", 40));
        let (_, rest) = case.trace(&options().warm_start(stopped.outcome.basis().unwrap().clone()));
        assert_eq!(unnumbered(&(first + &rest)), unnumbered(&whole), "{rule}");
    }
}

#[test]
fn a_basis_of_another_network_is_refused_with_the_cause() {
    let make = |nodes, arcs| Recipe::new(Family::Ties).nodes(nodes).arcs(arcs).build().unwrap();
    let options =
        Options::new().warm_start(make(8, 20).solve().unwrap().outcome.basis().unwrap().clone());
    let mut rewired: Network = make(8, 20);
    rewired.set_arc(ArcId::new(3), Arc::new(NodeId::new(7), NodeId::new(7))).unwrap();
    for (network, cause) in
        [(make(9, 20), "it has 8 nodes"), (make(8, 19), "it has 20 arcs"), (rewired, "other ends")]
    {
        let message = network.solve_with(&options).unwrap_err().to_string();
        assert!(
            message.starts_with("the basis does not fit") && message.contains(cause),
            "{message}"
        );
    }
}

#[test]
fn auto_leaves_a_basis_aside_where_a_cold_solve_is_quicker() {
    let mut network = Recipe::new(Family::Netgen).nodes(1 << 12).build().unwrap();
    let from = |outcome: &Outcome| Options::new().warm_start(outcome.basis().unwrap().clone());
    let (options, rng) = (from(&network.solve().unwrap().outcome), &mut Rng::with_seed(1));
    for (id, arc) in network.clone().arcs() {
        network.set_arc(id, arc.cost(rng.u32(1..=10_000))).unwrap();
    }
    let [cold, warm] =
        [&Options::new(), &options].map(|options| network.solve_with(options).unwrap());
    assert_eq!((warm.guess, warm.pivots), (cold.guess, cold.pivots));
    // One that may be stopped again has to get on.
    assert_eq!(network.solve_with(&options.clone().max_pivots(9)).unwrap().guess, Guess::WarmStart);

    let problem = Problem::max_flow(&network, NodeId::new(0), NodeId::new(4095)).unwrap();
    let cold = problem.solve(&Options::new()).unwrap();
    let warm = problem.solve(&from(&cold.outcome)).unwrap();
    assert_eq!((warm.guess, warm.work.guess_steps), (Guess::Pseudoflow, cold.work.guess_steps));
    let other = Problem::max_flow(&network, NodeId::new(1), NodeId::new(4095)).unwrap();
    assert!(other.solve(&from(&cold.outcome)).is_err());
}

#[test]
fn a_small_network_keeps_its_basis_unless_the_costs_are_unrelated() {
    let original = Recipe::new(Family::Netgen).nodes(500).build().unwrap();
    let options =
        Options::new().warm_start(original.solve().unwrap().outcome.basis().unwrap().clone());
    for (share, is_kept) in [(0.1, true), (1.0, false)] {
        let (mut network, rng) = (original.clone(), &mut Rng::with_seed(1));
        for (id, arc) in original.arcs() {
            if rng.f64() < share {
                network.set_arc(id, arc.cost(rng.u32(1..=10_000))).unwrap();
            }
        }
        let [cold, warm] =
            [&Options::new(), &options].map(|options| network.solve_with(options).unwrap());
        assert_eq!((warm.guess == Guess::WarmStart, warm.pivots < cold.pivots), (is_kept, is_kept));
        assert!(warm.pivots <= cold.pivots);
    }
}

#[test]
fn however_far_the_costs_of_a_transport_have_moved_its_old_plan_adds_no_work() {
    const SIDE: usize = 400;
    let rng = &mut Rng::with_seed(1);
    let masses: Vec<u32> = (0..SIDE).map(|_| rng.u32(1..50)).collect();
    let [old, noise] = [0; 2].map(|_| Vec::from_iter((0..SIDE * SIDE).map(|_| rng.f64())));
    let options = Options::new().floats(Precision::Double);
    for turns in [false, true] {
        let solve = |size: f64, from: Option<&Plan>| {
            let costs: Vec<f64> =
                old.iter().zip(&noise).map(|(old, more)| old + size * more).collect();
            let costs = Matrix::by_rows(&costs, [SIDE; 2]).unwrap();
            let (costs, demands) =
                (if turns { costs.transposed() } else { costs }, masses.iter().rev().copied());
            let problem = MatrixProblem::transport(costs, masses.clone(), demands).unwrap();
            let warm =
                from.map(|plan| problem.clone().warm_start(&plan.pairs, &plan.prices).unwrap());
            warm.unwrap_or(problem).solve(&options).unwrap()
        };
        let first = solve(0.0, None);
        for (size, pays) in [(0.003, true), (0.05, true), (0.3, false), (1.0, false)] {
            let [cold, warm] = [None, Some(&first)].map(|from| solve(size, from).solution);
            assert_eq!(warm.outcome.objective(), cold.outcome.objective());
            let [cold, warm] = [cold, warm].map(|found| [found.pivots, found.work.entries]);
            // Prices alone spare the coarse levels, and leave about as many pivots.
            let is_less = 10 * warm[0] < 11 * cold[0] && warm[1] < cold[1];
            assert!(if pays { is_less } else { warm == cold }, "{size}: {warm:?} and {cold:?}");
        }
    }
}
