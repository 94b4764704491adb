//! No way of solving returns an answer that has not been proved. Each is spoiled just before its proof, at sizes on
//! both sides of each threshold.

use std::ops::ControlFlow;
use std::thread::sleep;
use std::time::Duration;

use clusterflow::formats;
use clusterflow::generate::{Family, Recipe};
use clusterflow::{
    Arc, ArcId, Detail, Error, Goal, Guess, Matrix, MatrixProblem, Network, NodeId, Number,
    Options, Outcome, Precision, Problem, Rule, Solution, Stage, Supplies, Values,
};
use clusterflow_harness::Hooked;

type Spoil = fn(&mut Outcome, &mut Detail);

const ALWAYS: u64 = u64::MAX;

fn with_last<Id>(values: &Values<Id>, change: impl Fn(Number) -> Number) -> Values<Id> {
    let mut numbers = values.to_vec();
    let last = numbers.pop().map(change);
    numbers.into_iter().chain(last).collect()
}

fn more(number: Number) -> Number {
    &number + &number.abs() + Number::ONE
}

/// Each spoils one part of whatever outcome there is.
const OF_OUTCOMES: [Spoil; 3] = [
    |outcome, _| match outcome {
        Outcome::Optimal(best) => best.objective = more(best.objective.clone()),
        Outcome::Infeasible(cut) => cut.shortfall = more(cut.shortfall.clone()),
        Outcome::Unbounded(found) => found.ray = found.ray.iter().map(|x| -x).collect(),
        _ => {}
    },
    |outcome, _| match outcome {
        Outcome::Optimal(best) => best.potentials = best.potentials.iter().map(|y| -y).collect(),
        Outcome::Infeasible(cut) => cut.multipliers = cut.multipliers.iter().map(|y| -y).collect(),
        Outcome::Unbounded(found) => found.flow = with_last(&found.flow, |_| (-9).into()),
        _ => {}
    },
    |outcome, _| match outcome {
        Outcome::Optimal(best) => best.flow = with_last(&best.flow, more),
        Outcome::Infeasible(cut) => cut.multipliers = cut.multipliers.iter().skip(1).collect(),
        Outcome::Unbounded(found) => found.ray = found.ray.iter().map(|_| 0).collect(),
        _ => {}
    },
];

const OF_DETAILS: Spoil = |_, detail| match detail {
    Detail::Shipped(total) => *total = more(total.clone()),
    Detail::MinimumCut { source_side, .. } => drop(source_side.remove(0)),
    Detail::ShortestPaths { distances, .. } => drop(distances.last_mut().unwrap().take()),
    Detail::NegativeCycle(arcs) | Detail::Matching(arcs) => drop(arcs.pop()),
    Detail::TooFewPartners { partners, .. } => drop(partners.pop()),
    _ => *detail = Detail::Matching(vec![ArcId::new(0)]),
};

fn spoils() -> impl Iterator<Item = (usize, Spoil)> {
    OF_OUTCOMES.into_iter().chain([OF_DETAILS]).enumerate()
}

/// Returns the answer of a solve that is left alone.
fn is_proved(problem: &Problem, options: &Options, name: &str) -> Solution {
    for (index, spoil) in spoils() {
        let result = problem.solve(&options.clone().spoil(spoil, ALWAYS));
        assert!(matches!(result, Err(Error::Check(_))), "spoil {index} of {name} passes");
    }
    let solution = problem.solve(options).unwrap();
    assert_eq!(solution.refusals, 0, "{name}");
    solution
}

#[test]
fn every_call_proves_every_kind_of_outcome() {
    for file in [
        "p min 2 1\nn 1 2\nn 2 -2\na 1 2 0 5 3\n",
        "p min 2 1\nn 1 1/3\nn 2 -1/3\na 1 2 0 5 1e30\n",
        "p min 2 1\nn 1 9\nn 2 -9\na 1 2 0 5 3\n",
        "p min 2 0\nn 1 9\n",
        "p min 1 1\na 1 1 0 inf -1\n",
        "p gmin 2 1\nn 1 2\nn 2 -4\na 1 2 0 5 3 2\n",
        "p gmin 2 1\nn 1 2\nn 2 -5\na 1 2 0 5 3 2\n",
        "p max 2 1\nn 1 s\nn 2 t\na 1 2 5\n",
        "p max 2 1\nn 1 s\nn 2 t\na 1 2 0.5\n",
        "p max 2 1\nn 1 s\nn 2 t\na 1 2 inf\n",
        "p sp 2 1\na 1 2 5\n",
        "p sp 2 1\na 1 2 0.5\n",
        "p sp 2 1\na 1 2 -5\n",
        "p sp 1 1\na 1 1 -5\n",
        "p asn 3 2\nn 1\na 1 2 5\na 1 3 7\n",
        "p asn 4 2\nn 1\nn 2\na 1 3 5\na 2 3 7\n",
    ] {
        let document = formats::read_problem(file.as_bytes()).unwrap();
        let problem = document.problem().unwrap();
        let basis = is_proved(&problem, &Options::new(), file).outcome.basis().cloned();
        let rules =
            Rule::all_for(problem.reduced()).into_iter().map(|rule| Options::new().rule(rule));
        let warm = basis.map(|basis| Options::new().warm_start(basis));
        let checked = [Options::new().check_invariants(true), Options::new().reference(true)];
        for options in rules.chain(warm).chain(checked) {
            is_proved(&problem, &options, file);
            is_proved(&problem, &options.tolerance(1e-9), file);
        }
        for (index, spoil) in spoils() {
            let options = Options::new().spoil(spoil, ALWAYS);
            let observer = |_: &_| ControlFlow::Continue(());
            let results = [
                problem.solve_observed(&options, observer),
                problem.reduced().solve_with(&options),
                problem.reduced().solve_observed(&options, observer),
            ];
            let compared =
                problem.compare(&options).unwrap().rules.into_iter().map(|(_, result)| result);
            for (call, result) in results.into_iter().chain(compared).enumerate() {
                assert!(
                    matches!(result, Err(Error::Check(_))),
                    "spoil {index}, call {call} on {file}"
                );
            }
        }
    }
}

/// Two sources that ship `supply` through one node or round it, to two sinks.
fn crossing(supply: f64, gain: i64) -> (Network, [NodeId; 5]) {
    let float = |float: f64| Number::from_binary(float).unwrap();
    let mut network = Network::new();
    let supplies = [supply, 0.25, 0.0, -0.25, -(supply + 0.1 - 0.1)];
    let nodes @ [a, b, middle, c, d] = supplies.map(|supply| network.add_node(float(supply)));
    for (from, to, cost) in [(a, d, 9), (b, c, 9), (a, middle, 1), (b, middle, 2), (middle, c, 1)] {
        network.add_arc(Arc::new(from, to).cost(cost).capacity(7)).unwrap();
    }
    network.add_arc(Arc::new(middle, d).cost(1).capacity(7).gain(gain)).unwrap();
    (network, nodes)
}

#[test]
fn an_answer_is_proved_after_its_wider_graph_and_its_moves_are_undone() {
    let (mut statuses, mut most_moved) = (Vec::new(), 0.0_f64);
    for (supply, gain) in [(3.0, 1), (0.2, 1), (3.0, 2), (30.0, 1)] {
        let (network, [a, b, middle, c, d]) = crossing(supply, gain);
        let flows = [Supplies::Exact, Supplies::AtMost]
            .map(|supplies| Problem::min_cost_flow(&network, supplies));
        let between = Problem::max_flow_between(&network, &[a, b], &[c, d]);
        for problem in flows.into_iter().chain([between]).map(Result::unwrap) {
            let limited = problem.clone().with_node_capacities([(middle, 2)]).unwrap();
            for options in [Options::new(), Options::new().floats(Precision::Double)] {
                for (problem, name) in [(&problem, "plain"), (&limited, "limited")] {
                    let solution =
                        is_proved(problem, &options, &format!("{name}, {supply}, {gain}"));
                    statuses.push(solution.outcome.status());
                    most_moved = most_moved.max(solution.moved);
                }
            }
        }
    }
    assert!(statuses.contains(&"optimal") && statuses.contains(&"infeasible") && most_moved > 0.0);
}

fn netgen(nodes: usize, degree: usize) -> Network {
    Recipe::new(Family::Netgen).nodes(nodes).arcs(degree * nodes).build().unwrap()
}

fn with_costs(mut network: Network, cost: impl Fn(Number) -> Number) -> Network {
    for (id, arc) in network.clone().arcs() {
        network.set_arc(id, arc.clone().cost(cost(arc.cost))).unwrap();
    }
    network
}

#[test]
fn networks_are_proved_on_both_sides_of_each_threshold() {
    let wide = |cost: Number| cost * Number::from(1_i64 << 60) + Number::ONE;
    for (network, guess) in [
        (netgen(4000, 3), Guess::PathsToDemand),
        (netgen(4200, 3), Guess::CostScaling),
        (netgen(4200, 33), Guess::PathsToDemand),
        (with_costs(netgen(300, 8), wide), Guess::PathsToDemand),
        (with_costs(netgen(450, 210), wide), Guess::PathsToDemand),
    ] {
        let name = format!("{} nodes and {} arcs", network.node_count(), network.arc_count());
        let problem = Problem::min_cost_flow(&network, Supplies::Exact).unwrap();
        assert_eq!(is_proved(&problem, &Options::new(), &name).guess, guess, "{name}");
    }
    for nodes in [30, 5000] {
        let network = netgen(nodes, 4);
        let [source, sink] = [0, nodes - 1].map(NodeId::new);
        let (free, name) =
            (with_costs(network.clone(), |_| Number::ZERO), format!("{nodes} nodes"));
        let problems =
            [Problem::max_flow(&network, source, sink), Problem::shortest_paths(&network, source)];
        let guesses =
            problems.map(|problem| is_proved(&problem.unwrap(), &Options::new(), &name).guess);
        assert_eq!(guesses, [Guess::Pseudoflow, Guess::Dijkstra]);
        let most = Problem::min_cost_flow(&free, Supplies::MaxFlow).unwrap();
        for spoil in [OF_OUTCOMES[0], OF_OUTCOMES[2], OF_DETAILS] {
            assert!(matches!(
                most.solve(&Options::new().spoil(spoil, ALWAYS)),
                Err(Error::Check(_))
            ));
        }
        assert_eq!(most.solve(&Options::new()).unwrap().guess, Guess::Pseudoflow);
    }
}

#[test]
fn a_refused_guess_is_mended_from_its_basis_and_counted() {
    let network = netgen(500, 6);
    let gains = Recipe::new(Family::NetgenGains).nodes(100).build().unwrap();
    let [source, sink] = [0, 499].map(NodeId::new);
    for (problem, tolerance, times) in [
        (Problem::max_flow(&network, source, sink), 0.0, 1),
        (Problem::shortest_paths(&network, source), 0.0, 1),
        (Problem::min_cost_flow(&gains, Supplies::Exact), 1e-9, 1),
        (Problem::min_cost_flow(&gains, Supplies::Exact), 1e-9, 2),
    ] {
        let (problem, options) = (problem.unwrap(), Options::new().tolerance(tolerance));
        let [plain, mended] = [0, times]
            .map(|times| problem.solve(&options.clone().spoil(OF_OUTCOMES[1], times)).unwrap());
        let [right, found] =
            [&plain, &mended].map(|each| each.outcome.objective().unwrap().to_f64());
        assert!((found - right).abs() <= tolerance * right.abs());
        assert_eq!(
            (mended.refusals, mended.guess, mended.reason),
            (times, plain.guess, plain.reason)
        );
        assert!(mended.pivots <= plain.pivots + 2 && !plain.reason.is_empty());
    }
}

#[test]
fn distances_in_floats_and_exact_flow_with_gains_are_proved_at_once() {
    let tenths =
        with_costs(netgen(500, 6), |cost| Number::from_binary(cost.to_f64() / 10.0).unwrap());
    let paths = Problem::shortest_paths(&tenths, NodeId::new(0)).unwrap();
    assert_eq!(
        is_proved(&paths, &Options::new().tolerance(1e-12), "tenths").guess,
        Guess::Dijkstra
    );
    let gains = Recipe::new(Family::NetgenGains).nodes(100).build().unwrap();
    is_proved(&Problem::min_cost_flow(&gains, Supplies::Exact).unwrap(), &Options::new(), "gains");
}

#[test]
fn an_optimum_that_overlooks_a_gain_is_refused() {
    let file = "p gmin 2 2\nn 1 2\nn 2 -2\na 1 2 0 5 3 2\na 1 2 0 5 5 1\n";
    let network = formats::read_problem(file.as_bytes()).unwrap().network;
    let overlooks: Spoil = |outcome, _| {
        let Outcome::Optimal(best) = outcome else { return };
        best.flow = [2, 0].into_iter().collect();
        best.potentials = [0, 3].into_iter().collect();
        best.objective = 6.into();
    };
    assert!(matches!(
        network.solve_with(&Options::new().spoil(overlooks, 1)),
        Err(Error::Check(_))
    ));
    let usual = network.solve_with(&Options::new().floats(Precision::Double)).unwrap();
    assert_eq!((usual.outcome.objective(), usual.tolerance), (Some(&10.into()), Some(1e-9)));
}

/// The sleeps only make the proof outlast the clock's beat and its grace, so a slow machine changes nothing.
#[test]
fn a_proof_that_is_given_up_leaves_a_stop_to_go_on_from() {
    let stop = |progress: &clusterflow::Progress| match progress.stage {
        Stage::Checking => {
            sleep(Duration::from_millis(250));
            ControlFlow::Break(())
        }
        _ => ControlFlow::Continue(()),
    };
    let options = Options::new()
        .progress(Duration::ZERO, stop)
        .spoil(|_, _| sleep(Duration::from_millis(20)), 1);
    let thirds = with_costs(netgen(500, 6), |cost| cost.checked_div(&3.into()).unwrap());
    let [stopped, whole] =
        [&options, &Options::new()].map(|options| thirds.solve_with(options).unwrap());
    assert_eq!(
        (stopped.outcome.status(), stopped.outcome.basis()),
        ("stopped", whole.outcome.basis())
    );

    let costs: Vec<i32> = (0..300 * 300).map(|index| i32::from(index % 301 != 0)).collect();
    let problem =
        MatrixProblem::assignment(Matrix::by_rows(&costs, [300; 2]).unwrap(), Goal::Least);
    let [stopped, whole] =
        [&options, &Options::new()].map(|options| problem.solve(options).unwrap());
    assert_eq!((stopped.solution.outcome.status(), stopped.pairs), ("stopped", whole.pairs));
}

/// The last row is matched with the last column. Each spoil is then caught by another part of the proof.
const OF_PLANS: [Spoil; 3] = [
    // That pair stays tight, and only the pass over all pairs can tell.
    |outcome, _| {
        let Outcome::Optimal(best) = outcome else { return };
        let mut potentials = best.potentials.to_vec();
        for node in [potentials.len() / 2 - 1, potentials.len() - 1] {
            potentials[node] = &potentials[node] - &Number::from(1_i64 << 62);
        }
        best.potentials = potentials.into_iter().collect();
    },
    |outcome, _| {
        let Outcome::Optimal(best) = outcome else { return };
        best.potentials = with_last(&best.potentials, |y| y - Number::ONE);
    },
    |outcome, _| {
        let Outcome::Optimal(best) = outcome else { return };
        best.flow = with_last(&best.flow, more);
    },
];

#[test]
fn matrices_are_proved_on_both_sides_of_each_threshold() {
    for (size, gate) in [(2, 9.0), (22, 9.0), (23, 1e15), (129, 9.0), (501, 9.0), (1500, 9.0)] {
        let cost = |index: usize| match (index / size, index % size) {
            (row, column) if row == column => 0.5,
            (row, column) => {
                if (row + column) % 3 == 0 {
                    gate
                } else {
                    1.5 + (row * column % 7) as f64
                }
            }
        };
        let costs: Vec<f64> = (0..size * size).map(cost).collect();
        let matrix = Matrix::by_rows(&costs, [size; 2]).unwrap();
        let (places, starts): (Vec<_>, Vec<_>) = (
            (0..costs.len()).map(|index| (index % size) as u32).collect(),
            (0..=size).map(|row| row * size).collect(),
        );
        let sparse = MatrixProblem::assignment(
            Matrix::sparse(&costs, &places, &starts, [size; 2]).unwrap(),
            Goal::Least,
        );
        for spoil in OF_PLANS.into_iter().filter(|_| size < 200) {
            assert_eq!(sparse.solve(&Options::new().spoil(spoil, 1)).unwrap().solution.refusals, 1);
            assert!(
                matches!(sparse.solve(&Options::new().spoil(spoil, ALWAYS)), Err(Error::Check(_))),
                "{size}"
            );
        }
        for (problem, guess) in [
            (MatrixProblem::assignment(matrix, Goal::Least), Guess::AugmentingPaths),
            (
                MatrixProblem::partial_assignment(matrix.transposed(), Goal::Least),
                Guess::AugmentingPaths,
            ),
            (MatrixProblem::transport(matrix, 1..=size, 1..=size).unwrap(), Guess::CheapestPairs),
        ] {
            let plain = problem.solve(&Options::new()).unwrap().solution;
            assert_eq!((plain.guess, plain.refusals), (guess, 0), "{size}");
            for (index, spoil) in OF_PLANS.into_iter().enumerate() {
                let mended = problem.solve(&Options::new().spoil(spoil, 1)).unwrap().solution;
                assert!(mended.refusals >= 1, "spoil {index} passes at {size}");
                assert_eq!(mended.outcome.objective(), plain.outcome.objective());
                let ways = [
                    Options::new(),
                    Options::new().rule(Rule::Dantzig),
                    Options::new().tolerance(1e-9),
                ];
                for options in ways.into_iter().filter(|_| size < 100 || (size == 501 && index > 0))
                {
                    let result = problem.solve(&options.spoil(spoil, ALWAYS));
                    assert!(
                        matches!(result, Err(Error::Check(_))),
                        "spoil {index} passes at {size}"
                    );
                }
            }
        }
    }
}

#[test]
fn the_cut_of_a_matrix_is_proved() {
    for size in [2, 40] {
        let cost = |index: usize| if index % size == size - 1 { f64::INFINITY } else { 1.0 };
        let costs: Vec<f64> = (0..size * size).map(cost).collect();
        let matrix = Matrix::by_rows(&costs, [size; 2]).unwrap();
        let transport = MatrixProblem::transport(matrix, 1..=size, 1..=size).unwrap();
        for problem in [MatrixProblem::assignment(matrix, Goal::Least), transport] {
            assert_eq!(
                problem.solve(&Options::new()).unwrap().solution.outcome.status(),
                "infeasible"
            );
            for spoil in OF_OUTCOMES {
                let result = problem.solve(&Options::new().spoil(spoil, ALWAYS));
                assert!(matches!(result, Err(Error::Check(_))), "{size}");
            }
        }
    }
}

/// The first row and the last column have no partner. Together they are a true cut, but no crowded set.
#[test]
fn a_crowded_set_is_read_only_from_a_cut_of_one_sign() {
    let costs = [f64::INFINITY, f64::INFINITY, 1.0, f64::INFINITY];
    let problem = MatrixProblem::assignment(Matrix::by_rows(&costs, [2; 2]).unwrap(), Goal::Least);
    let both: Spoil = |outcome, _| {
        let Outcome::Infeasible(cut) = outcome else { return };
        (cut.multipliers, cut.shortfall) = ([1, 0, 0, -1].into_iter().collect(), 2.into());
    };
    assert!(matches!(problem.solve(&Options::new().spoil(both, ALWAYS)), Err(Error::Check(_))));
}
