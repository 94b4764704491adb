//! The bounds of `dual-scaling`, in counted sends and pivots.

use clusterflow::generate::{Family, Recipe};
use clusterflow::{Arc, Network, NodeId, Number, Options, Rule};
use clusterflow_harness::Case;
use clusterflow_harness::Decode;
use clusterflow_harness::properties::{self, assemble, parts};
use fastrand::Rng;

/// It has no round digits to end early on.
fn number(digits: usize, rng: &mut Rng) -> Number {
    (0..digits).map(|_| rng.char('1'..='9')).collect::<String>().parse().unwrap()
}

/// A ring with chords, whose nodes' demands are `apart` orders of magnitude from one to the next.
fn spread(nodes: usize, apart: usize) -> Network {
    let rng = &mut Rng::with_seed(1);
    let mut supplies: Vec<Number> = (1..nodes).map(|node| -number(apart * node, rng)).collect();
    supplies.push(-supplies.iter().cloned().sum::<Number>());
    rng.shuffle(&mut supplies);
    let arcs = (0..4 * nodes).map(|at| {
        let to = if at < nodes { at + 1 } else { rng.usize(..nodes) };
        Arc::new(NodeId::new(at % nodes), NodeId::new(to % nodes)).cost(rng.u32(1..1000))
    });
    assemble(supplies, arcs)
}

/// If every small demand sent in every phase, the sends would be about N² log N.
#[test]
fn sends_are_n_log_n_on_supplies_over_hundreds_of_orders() {
    for (nodes, apart) in [(15, 20), (31, 10), (63, 5), (127, 5), (255, 3)] {
        let options = Options::new().rule(Rule::DualScaling).check_invariants(nodes < 50);
        let solution = spread(nodes, apart).solve_with(&options).unwrap();
        assert_eq!(solution.outcome.status(), "optimal");
        let (n, sends) = (nodes as u64 + 1, solution.work.sends);
        println!("N = {n}, {} orders: {sends} sends, {} pivots", nodes * apart, solution.pivots);
        assert!((n..8 * n * u64::from(n.ilog2())).contains(&sends), "N = {n}: {sends}");
        assert!(solution.pivots <= n * sends);
    }
}

#[test]
fn dual_scaling_pivots_do_not_grow_with_the_supplies() {
    let rng = &mut Rng::with_seed(3);
    let (_, arcs) = parts(&Recipe::new(Family::Dense).nodes(24).build().unwrap());
    let arcs: Vec<Arc> =
        arcs.iter().map(|arc| Arc::new(arc.from, arc.to).cost(rng.u32(1..1000))).collect();
    // The nodes, with the root.
    let n = 25.0_f64;
    for spread in [false, true] {
        let mut counts = Vec::new();
        for digits in [1, 2, 5, 10, 20, 40, 60, 300] {
            // Supplies of one size, or of every size up to it.
            let supply = |node: usize| {
                let digits = if spread { 1 + (digits - 1) * node / 22 } else { digits };
                number(digits, rng) * if node.is_multiple_of(2) { 1 } else { -1 }.into()
            };
            let mut supplies: Vec<Number> = (0..23).map(supply).collect();
            supplies.push(-supplies.iter().cloned().sum::<Number>());
            let options = Options::new().rule(Rule::DualScaling).check_invariants(true);
            let solution = assemble(supplies, arcs.clone()).solve_with(&options).unwrap();
            assert_eq!(solution.outcome.status(), "optimal");
            assert!(solution.pivots as f64 <= n * n * n.log2());
            counts.push(solution.pivots);
        }
        println!("spread {spread}: {counts:?}");
        // From 60 digits on, a spread takes the centred window, where each node is hung anew.
        assert!(counts[7] <= 2 * counts[if spread { 6 } else { 3 }], "{counts:?}");
    }
}

/// Such supplies and capacities take the centred window, with its return arcs.
#[test]
fn numbers_of_every_size_give_the_right_answer_and_a_basis_to_go_on_from() {
    let (rng, mut statuses) = (&mut Rng::with_seed(1), Vec::new());
    for _ in 0..150 {
        let nodes = rng.usize(2..8);
        let (mut supplies, mut arcs) = (vec![Number::ZERO; nodes], Vec::new());
        for _ in 0..rng.usize(1..16) {
            let ([from, to], amount) =
                ([(); 2].map(|()| rng.usize(..nodes)), number(rng.usize(1..90), rng));
            supplies[from] = &supplies[from] + &amount;
            supplies[to] = &supplies[to] - &amount;
            let mut arc = Arc::new(NodeId::new(from), NodeId::new(to)).cost(rng.i32(-2..9));
            arc.capacity = rng.bool().then(|| amount + rng.i32(-1..5).into());
            arcs.extend((rng.u8(..8) > 0).then_some(arc));
        }
        let case = Case::from_bytes(&[]).with(assemble(supplies, arcs));
        let (_replay, options) = (case.replay(Rule::DualScaling), case.options(Rule::DualScaling));
        let expected = properties::answer(&case.solve(&Options::new()).outcome);
        let whole = case.solve(&options.clone().check_invariants(true));
        assert_eq!(properties::answer(&whole.outcome), expected);
        let stopped = case.solve(&options.max_pivots(rng.u64(..=whole.pivots)));
        if let Some(basis) = stopped.outcome.basis() {
            let warm = case.solve(&Options::new().warm_start(basis.clone()));
            assert_eq!(properties::answer(&warm.outcome), expected);
        }
        statuses.push(expected.0);
    }
    for status in ["optimal", "infeasible", "unbounded"] {
        assert!(statuses.iter().filter(|&&found| found == status).count() >= 10, "{status}");
    }
}

#[test]
fn a_checked_run_checks_every_phase_and_an_infeasible_one_ends_early() {
    let solved = |capacity: i64| {
        let columns =
            clusterflow::Columns::new([1000, -1000], [0], [1], [1]).capacities([Some(capacity)]);
        let options = Options::new().rule(Rule::DualScaling).check_invariants(true);
        columns.build().unwrap().solve_with(&options).unwrap()
    };
    let [feasible, infeasible] = [1001, 1].map(|capacity| solved(capacity).work.checked_phases);
    assert!(0 < infeasible && infeasible < feasible, "{feasible}, {infeasible}");
}

#[test]
fn a_large_supply_with_no_way_out_is_found_before_the_small_ones_are_sent() {
    let (mut supplies, arcs) = parts(&spread(20, 1));
    let sends = |supplies: &[Number]| {
        let network = assemble(supplies.to_vec(), arcs.clone());
        let solution = network.solve_with(&Options::new().rule(Rule::DualScaling)).unwrap();
        (solution.outcome.status(), solution.work.sends)
    };
    let (_, whole) = sends(&supplies);
    let stranded = number(60, &mut Rng::with_seed(1));
    supplies.extend([-stranded.clone(), stranded]);
    let (status, early) = sends(&supplies);
    assert!(status == "infeasible" && 2 * early < whole, "{early} of {whole}");
}
