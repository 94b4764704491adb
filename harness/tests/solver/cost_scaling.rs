//! The guess by cost scaling. The pivots would hide a wrong one, so what it leaves to them is counted.

use std::collections::BTreeMap;
use std::sync::Mutex;

use clusterflow::generate::{Family, Recipe};
use clusterflow::{
    Arc, Guess, Network, NodeId, Number, Options, Problem, Rule, Solution, Supplies,
};
use clusterflow_harness::properties::{answer, assemble, parts};
use clusterflow_harness::{Case, properties, with_proptest};

#[test]
fn it_agrees_with_the_rules_and_leaves_few_pivots() {
    /// By status: the cases, our pivots, and the named rule's.
    static TOTALS: Mutex<BTreeMap<&str, [u64; 3]>> = Mutex::new(BTreeMap::new());
    with_proptest(2000, |case: &Case| {
        if let Some((status, [ours, named])) = properties::a_scaled_guess_is_finished(case) {
            let mut totals = TOTALS.lock().unwrap();
            let totals = totals.entry(status).or_default();
            *totals = [totals[0] + 1, totals[1] + ours, totals[2] + named];
        }
    });
    let totals = TOTALS.lock().unwrap();
    let ([optimal, ours, named], [infeasible, left, _]) = (totals["optimal"], totals["infeasible"]);
    assert!(optimal > 200 && 8 * ours < named && infeasible > 50 && left == 0, "{totals:?}");
}

fn generated(family: Family, nodes: usize) -> Network {
    Recipe::new(family).nodes(nodes).seed(1).build().unwrap()
}

/// By `auto` and by block search.
fn solved(problem: &Problem) -> [Solution; 2] {
    let both =
        [Rule::Auto, Rule::Block].map(|rule| problem.solve(&Options::new().rule(rule)).unwrap());
    assert_eq!(answer(&both[0].outcome), answer(&both[1].outcome));
    both
}

fn exactly(network: &Network) -> [Solution; 2] {
    solved(&Problem::min_cost_flow(network, Supplies::Exact).unwrap())
}

#[test]
fn it_serves_a_large_network_and_finds_its_cut_with_no_pivot() {
    let network = generated(Family::Netgen, 1 << 12);
    let [guessed, named] = exactly(&network);
    assert!(guessed.guess == Guess::CostScaling && 6 * guessed.pivots < named.pivots);

    let (supplies, arcs) = parts(&network);
    let flooded = assemble(supplies.iter().map(|supply| supply * &50.into()), arcs);
    let [guessed, _] = exactly(&flooded);
    assert_eq!((guessed.outcome.status(), guessed.pivots), ("infeasible", 0));
    let [guessed, named] = solved(&Problem::min_cost_flow(&flooded, Supplies::MaxFlow).unwrap());
    assert!(guessed.guess == Guess::CostScaling && 4 * guessed.pivots < named.pivots);
}

#[test]
fn costs_that_are_mostly_differences_of_potentials_leave_few_pivots_too() {
    let network = generated(Family::Netgen, 1 << 12);
    let plain = network.solve().unwrap();
    let rng = &mut fastrand::Rng::with_seed(1);
    for spread in [1 << 17, 1 << 27, 1 << 50] {
        let (supplies, arcs) = parts(&network);
        let heights: Vec<Number> = supplies.iter().map(|_| rng.i64(0..spread).into()).collect();
        let tilted = arcs.into_iter().map(|arc| {
            let cost = &(&arc.cost + &heights[arc.from.index()]) - &heights[arc.to.index()];
            arc.cost(cost)
        });
        let [guessed, _] = exactly(&assemble(supplies, tilted));
        let [steps, plain_steps] = [&guessed, &plain].map(|solution| solution.work.guess_steps);
        println!("{spread}: {steps} steps for {plain_steps}, then {} pivots", guessed.pivots);
        assert!(guessed.pivots < 1 << 12 && steps < 6 * plain_steps, "{spread}");
    }
}

#[test]
fn a_maximum_flow_finds_early_that_a_long_way_is_one_unit_too_narrow() {
    let (side, rng) = (70, &mut fastrand::Rng::with_seed(1));
    let [wide, narrow] = [0, 1].map(|short| {
        rng.seed(1);
        // Each row has 100 to send from its first node to its last, and the arcs into the last column just take that.
        let supply = |node: usize| {
            100 * (i64::from(node.is_multiple_of(side)) - i64::from(node % side == side - 1))
        };
        let along = (1..side * side).filter(|node| node % side > 0).map(|node| [node - 1, node]);
        let across =
            (side..side * side).flat_map(|node| [[node - side, node], [node, node - side]]);
        let arcs = along.chain(across).map(|[from, to]| {
            let is_last = to == from + 1 && to % side == side - 1;
            let capacity =
                if is_last { 100 - short * i64::from(to < side) } else { rng.i64(100..200) };
            Arc::new(NodeId::new(from), NodeId::new(to)).cost(rng.u32(1..100)).capacity(capacity)
        });
        assemble((0..side * side).map(|node| supply(node).into()), arcs).solve().unwrap()
    });
    assert_eq!(
        (wide.outcome.status(), narrow.outcome.status(), narrow.pivots),
        ("optimal", "infeasible", 0)
    );
    let [wide, narrow] = [wide, narrow].map(|solution| solution.work.guess_steps);
    assert!(3 * narrow < 2 * wide, "{narrow} and {wide}");
}

#[test]
fn block_search_has_a_trial_between_two_nodes_and_a_small_network_to_itself() {
    for (family, nodes, guess) in [
        (Family::Netgen, 1 << 11, Guess::PathsToDemand),
        (Family::GridLong, 1 << 13, Guess::PathsToDemand),
        (Family::Grid, 1 << 14, Guess::CostScaling),
    ] {
        let [guessed, named] = exactly(&generated(family, nodes));
        assert_eq!((guessed.guess, named.guess), (guess, Guess::PathsToDemand), "{family:?}");
        assert_eq!(guessed.pivots < named.pivots, guess == Guess::CostScaling, "{family:?}");
    }
}

#[test]
fn costs_of_many_scales_get_phases_in_a_compact_network_and_pivots_on_a_grid() {
    let spread = |network: &Network, unlimited_in_ten: u8, times: i64| {
        let ((supplies, arcs), rng) = (parts(network), &mut fastrand::Rng::with_seed(1));
        let arcs = arcs.into_iter().map(|mut arc| {
            arc.capacity.take_if(|_| rng.u8(..10) < unlimited_in_ten);
            arc.cost(10_f64.powf(9.0 * rng.f64()) as i64)
        });
        assemble(supplies.iter().map(|supply| supply * &times.into()), arcs)
    };
    let compact = &generated(Family::Netgen, 1 << 13);
    for unlimited_in_ten in [0, 5, 10] {
        let [guessed, named] = exactly(&spread(compact, unlimited_in_ten, 1));
        println!("{unlimited_in_ten}: {} pivots for {}", guessed.pivots, named.pivots);
        assert!(guessed.guess == Guess::CostScaling && 4 * guessed.pivots < named.pivots);
    }
    let flooded = spread(compact, 0, 50).solve().unwrap();
    assert_eq!((flooded.outcome.status(), flooded.pivots), ("infeasible", 0));

    let (supplies, mut arcs) = parts(&generated(Family::GridWide, 1 << 13));
    arcs.extend(arcs.clone().into_iter().map(|arc| Arc::new(arc.to, arc.from).capacity(1)));
    let grid = spread(&assemble(supplies, arcs), 0, 1);
    assert_eq!(grid.solve().unwrap().guess, Guess::PathsToDemand);
}

#[test]
fn a_limit_that_is_reached_on_trial_or_after_it_holds() {
    let network = generated(Family::Grid, 1 << 14);
    let whole = network.solve().unwrap();
    for limit in [100, whole.pivots - 100] {
        let stopped = network.solve_with(&Options::new().max_pivots(limit)).unwrap();
        assert_eq!((stopped.outcome.status(), stopped.pivots), ("stopped", limit));
        let resumed = Options::new().warm_start(stopped.outcome.basis().unwrap().clone());
        assert_eq!(answer(&network.solve_with(&resumed).unwrap().outcome), answer(&whole.outcome));
    }
}

#[test]
fn its_work_is_a_bounded_number_of_passes_on_its_own_bad_cases() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for (shape, most) in [("path", 1000), ("star", 200), ("grid", 300), ("huge capacities", 300)] {
        let (side, nodes) = (70, 4900);
        let ends: Vec<_> = match shape {
            "path" => (1..nodes).map(|node| [node - 1, node]).collect(),
            "star" => (1..nodes).map(|leaf| [0, leaf]).collect(),
            _ => (side..nodes)
                .flat_map(|node| [[node - 1, node], [node - side, node]])
                .chain((1..side).map(|node| [node - 1, node]))
                .collect(),
        };
        let unit: Number = if shape == "huge capacities" { "1e50" } else { "1" }.parse().unwrap();
        let mut masses: Vec<i64> = (0..nodes as i64).map(|node| 2 * (node % 100) - 99).collect();
        rng.shuffle(&mut masses);
        let arcs = ends.iter().flat_map(|&[a, b]| [[a, b], [b, a]]).map(|ends| {
            let [from, to] = ends.map(NodeId::new);
            Arc::new(from, to).cost(rng.u32(1..100)).capacity(&unit * &100_000.into())
        });
        let network = assemble(masses.iter().map(|&mass| &unit * &mass.into()), arcs);
        let solution = network.solve().unwrap();
        let each = solution.work.guess_steps / network.arc_count() as u64;
        println!("{shape}: {each} steps an arc, then {} pivots", solution.pivots);
        assert!((1..most).contains(&each) && solution.pivots < nodes as u64, "{shape}");
    }
}
