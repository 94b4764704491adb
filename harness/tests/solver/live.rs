//! A solver that is edited. A whole solve would hide a poor repair, so repairs are counted.

use std::sync::Mutex;

use clusterflow::{
    Arc, ArcId, Network, NodeId, Number, Options, Outcome, Precision, Problem, Rule, Solved,
    Solver, Supplies,
};
use clusterflow_harness::properties::{self, Seen};
use clusterflow_harness::{Case, with_proptest};
use fastrand::Rng;

#[test]
fn any_edits_give_the_answer_of_a_new_solve() {
    static SEEN: Mutex<[usize; 3]> = Mutex::new([0; 3]);
    with_proptest(500, |case: &Case| {
        let Seen { repaired, without_optimum, refused } =
            properties::edits_match_new_solves(case, 30);
        let mut seen = SEEN.lock().unwrap();
        *seen = [seen[0] + repaired, seen[1] + without_optimum, seen[2] + refused];
    });
    let seen = SEEN.lock().unwrap();
    assert!(seen[0] > 3000 && seen[1] > 1000 && seen[2] > 30, "{seen:?}");
}

/// Each cell has an arc to each neighbour. The last two nodes have none.
fn grid(side: usize, mut arc: impl FnMut(Arc) -> Arc) -> Network {
    let mut network = Network::new();
    (0..side * side + 2).for_each(|_| _ = network.add_node(0));
    for cell in 0..side * side {
        let others = [
            (cell % side + 1 < side).then_some(cell + 1),
            Some(cell + side).filter(|&below| below < side * side),
        ];
        for [one, other] in others.into_iter().flatten().map(|other| [cell, other].map(NodeId::new))
        {
            network.add_arc(arc(Arc::new(one, other))).unwrap();
            network.add_arc(arc(Arc::new(other, one))).unwrap();
        }
    }
    network
}

/// Of many edits that are each repaired: the median steps of the searches, and of what the proofs have looked at. A rare edit
/// changes a large part of the answer, so the totals are held against the flows and potentials that have changed.
fn work_of_edits(
    solver: &mut Solver,
    options: &Options,
    mut edit: impl FnMut(&mut Solver),
) -> ([u64; 2], Solved) {
    let numbers = |solved: &Solved| match solved.outcome().unwrap() {
        Outcome::Optimal(best) => [best.flow.to_vec(), best.potentials.to_vec()].concat(),
        other => panic!("it is {}", other.status()),
    };
    let mut last = solver.solve(options).unwrap();
    let (mut work, mut before, mut changes) = ([vec![], vec![]], numbers(&last), 0);
    for _ in 0..100 {
        edit(solver);
        last = solver.solve(options).unwrap();
        assert!(last.solution().is_none());
        work[0].push(last.work.guess_steps);
        work[1].push(last.work.checked);
        let after = numbers(&last);
        changes += 1 + before.iter().zip(&after).filter(|(old, new)| old != new).count() as u64;
        before = after;
    }
    let medians = work.map(|mut each| {
        let total: u64 = each.iter().sum();
        assert!(total < 60 * changes, "{total} steps for {changes} changes");
        each.sort_unstable();
        each[each.len() / 2]
    });
    (medians, last)
}

#[track_caller]
fn assert_flat([small, large]: [[u64; 2]; 2]) {
    let is_flat = |kind: usize| (1..2000).contains(&large[kind]) && large[kind] < 3 * small[kind];
    assert!(is_flat(0) && is_flat(1), "{small:?} and {large:?}");
}

#[test]
fn an_edit_of_a_flow_takes_no_more_work_in_a_network_of_sixteen_times_the_size() {
    type Cost = fn(&mut Rng) -> Number;
    let kinds: [(Supplies, Cost, Options); 3] = [
        (Supplies::Exact, |rng| rng.u8(1..100).into(), Options::new()),
        (Supplies::AtMost, |rng| rng.u8(1..100).into(), Options::new()),
        (
            Supplies::Exact,
            |rng| Number::from_binary(1.0 + 99.0 * rng.f64()).unwrap(),
            Options::new().floats(Precision::Double),
        ),
    ];
    for (supplies, cost, options) in kinds {
        assert_flat([30, 120].map(|side| {
            let rng = &mut Rng::with_seed(1);
            let mut network = grid(side, |arc| arc.cost(cost(rng)).capacity(9));
            for cell in (0..side * side - 8).step_by(9) {
                network
                    .set_supply(NodeId::new(cell), 1 + u8::from(supplies == Supplies::AtMost))
                    .unwrap();
                network.set_supply(NodeId::new(cell + rng.usize(1..9)), -1).unwrap();
            }
            let mut solver =
                Solver::new(&Problem::min_cost_flow(&network, supplies).unwrap()).unwrap();
            let (work, last) = work_of_edits(&mut solver, &options, |solver| {
                let id = ArcId::new(rng.usize(..solver.arc_count()));
                let arc @ Arc { from, to, .. } = solver.arc(id).unwrap();
                solver.update_arcs([(id, arc.cost(cost(rng)).capacity(rng.u8(..9)))]).unwrap();
                let moved = [(from, 1), (to, -1)]
                    .map(|(node, more)| (node, solver.supply(node).unwrap() + more.into()));
                solver.update_nodes(moved).unwrap();
            });
            let network = last.network().unwrap();
            let cold = Problem::min_cost_flow(&network, supplies).unwrap().solve(&options).unwrap();
            assert_eq!(last.objective().as_ref(), cold.outcome.objective());
            work
        }));
    }
}

#[test]
fn nor_does_an_edit_of_a_picture_though_its_terminals_have_an_arc_for_each_pixel() {
    type Weight = fn(&mut Rng) -> Number;
    let kinds: [(Weight, Options); 2] = [
        (|rng| rng.u8(..40).into(), Options::new()),
        (
            |rng| Number::from_binary(40.0 * (-30.0 * rng.f64().powi(4)).exp()).unwrap(),
            Options::new().floats(Precision::Double),
        ),
    ];
    for (weight, options) in kinds {
        assert_flat([30, 120].map(|side| {
            let rng = &mut Rng::with_seed(1);
            let mut network = grid(side, |arc| arc.capacity(weight(rng)));
            let [source, sink] = [0, 1].map(|place| NodeId::new(side * side + place));
            for pixel in (0..side * side).map(NodeId::new) {
                let arc = if rng.bool() { Arc::new(source, pixel) } else { Arc::new(pixel, sink) };
                network.add_arc(arc.capacity(rng.u8(..120))).unwrap();
            }
            let mut solver =
                Solver::new(&Problem::max_flow(&network, source, sink).unwrap()).unwrap();
            let (work, last) = work_of_edits(&mut solver, &options, |solver| {
                let id = ArcId::new(solver.arc_count() - rng.usize(1..=side * side));
                solver.update_arcs([(id, solver.arc(id).unwrap().capacity(rng.u8(..)))]).unwrap();
            });
            let network = last.network().unwrap();
            let exact =
                Problem::max_flow(&network, source, sink).unwrap().solve(&Options::new()).unwrap();
            assert_eq!(
                last.objective().unwrap().to_f64(),
                exact.outcome.objective().unwrap().to_f64()
            );
            work
        }));
    }
}

fn two_ways(supplies: [f64; 3], costs: [f64; 3]) -> Solver {
    let [supplies, costs] =
        [supplies, costs].map(|all| all.map(|float| Number::from_binary(float).unwrap()));
    let network = clusterflow::Columns::new(supplies, [0, 1, 0], [2, 2, 1], costs).build().unwrap();
    Solver::new(&Problem::min_cost_flow(&network, Supplies::Exact).unwrap()).unwrap()
}

#[test]
fn a_repair_that_rounding_may_have_spoiled_gives_way_to_a_whole_solve() {
    let (mut solver, options) =
        (two_ways([1.0, 2.0, -3.0], [1.0; 3]), Options::new().floats(Precision::Double));
    solver.solve(&options).unwrap();
    // The cycle's costs are 0.3 − 0.1 − 0.2, which is just below 0 in floats.
    let [a, b, c] = [0, 1, 2].map(NodeId::new);
    let cycle = [(b, a, 0.3), (a, c, -0.1), (c, b, -0.2)];
    let arc = |(from, to, cost)| {
        Arc::new(from, to).cost(Number::from_binary(cost).unwrap()).capacity(10_i64.pow(18))
    };
    let ids = solver.add_arcs(cycle.map(|each| arc(each).capacity(0))).unwrap();
    solver.solve(&options).unwrap();
    solver.update_arcs(ids.into_iter().zip(cycle.map(arc))).unwrap();
    let solved = solver.solve(&options).unwrap();
    assert!(solved.moved() > 0.0 && solved.flow().unwrap().unwrap().iter().all(|flow| flow <= 3));
}

#[test]
fn supplies_that_have_moved_stay_so_until_one_is_edited() {
    let (mut solver, options) =
        (two_ways([0.1, 0.2, -0.3], [5.0, 1.0, 1.0]), Options::new().floats(Precision::Double));
    let moved = solver.solve(&options).unwrap().moved();
    let first = ArcId::new(0);
    solver.update_arcs([(first, solver.arc(first).unwrap().cost(1))]).unwrap();
    let repaired = solver.solve(&options).unwrap();
    assert!(moved > 0.0 && repaired.moved() == moved && repaired.solution().is_none());
    assert!((repaired.objective().unwrap().to_f64() - 0.3).abs() < 1e-15);
    assert_eq!(solver.solve(&Options::new()).unwrap().status(), "infeasible");
    solver.solve(&options).unwrap();
    solver.update_nodes([(NodeId::new(0), 1), (NodeId::new(1), 2), (NodeId::new(2), -3)]).unwrap();
    let whole = solver.solve(&options).unwrap();
    assert_eq!((whole.moved(), whole.objective()), (0.0, Some(3.into())));
}

#[test]
fn a_named_rule_pivots_from_the_last_basis() {
    let (mut solver, options) =
        (two_ways([1.0, 2.0, -3.0], [5.0, 1.0, 1.0]), Options::new().rule(Rule::Dantzig));
    solver.solve(&options).unwrap();
    let first = ArcId::new(0);
    solver.update_arcs([(first, solver.arc(first).unwrap().cost(1))]).unwrap();
    let solved = solver.solve(&options).unwrap();
    assert_eq!(
        solved.solution().map(|whole| (whole.guess.name(), whole.pivots)),
        Some(("warm-start", 1))
    );
}

#[test]
fn an_edit_that_a_nodes_capacity_forbids_is_refused() {
    let network =
        clusterflow::Columns::new([3, 0, -3], [0, 1, 0], [1, 2, 2], [1, 1, 9]).build().unwrap();
    let problem = Problem::min_cost_flow(&network, Supplies::Exact).unwrap();
    let mut solver =
        Solver::new(&problem.with_node_capacities([(NodeId::new(1), 2)]).unwrap()).unwrap();
    let first = ArcId::new(0);
    assert!(solver.update_arcs([(first, solver.arc(first).unwrap().lower(3))]).is_err());
    assert_eq!(solver.solve(&Options::new()).unwrap().objective(), Some(13.into()));
}
