//! A small form of the benchmarks' sweep, in counted work: each kind of problem, on each shape, in each kind of numbers, at two
//! sizes. No guess may be refused, and work may not grow as the square of the size.

use clusterflow::{
    Arc, Goal, Matrix, MatrixProblem, Network, NodeId, Number, Options, Precision, Problem,
    Solution,
};
use clusterflow_harness::properties::assemble;
use fastrand::Rng;

const SIZES: [usize; 2] = [400, 4000];

/// Work may grow by this much, unless it stays below the second number for each arc.
const MOST_GROWTH: u64 = 75;
const LITTLE: u64 = 100;

type Ends = Vec<[usize; 2]>;
type Numbers = fn(&mut Rng) -> f64;
/// It gives the earlier neighbours of a node, among so many.
type Shape = fn(usize, usize) -> Vec<usize>;

const SHAPES: [(&str, Shape); 5] = [
    ("path", |node, _| vec![node - 1]),
    ("star", |_, _| vec![0]),
    ("grid", |node, nodes| {
        [1, nodes.isqrt()].iter().filter_map(|&gap| node.checked_sub(gap)).collect()
    }),
    ("band", |node, _| (node.saturating_sub(4)..node).collect()),
    ("components", |node, _| {
        [1, 5].iter().filter(|&&gap| node % 25 >= gap).map(|gap| node - gap).collect()
    }),
];

const NUMBERS: [(&str, Numbers); 5] = [
    ("small integers", |rng| f64::from(rng.u8(1..100))),
    ("50 bits", |rng| rng.u64(1..1 << 50) as f64),
    ("float32", |rng| f64::from(1.0 - rng.f32())),
    ("16 orders", |rng| 10_f64.powf(16.0 * rng.f64() - 8.0)),
    ("penalties", |rng| if rng.u8(..10) == 0 { 1e18 } else { 1.0 - rng.f64() }),
];

fn sweep(solve: impl Fn(usize, &Ends, &mut dyn FnMut() -> f64) -> Solution) {
    let mut cliffs = Vec::new();
    for (shape, neighbours) in SHAPES {
        for (name, numbers) in NUMBERS {
            let [(small, _), (large, arcs)] = SIZES.map(|nodes| {
                let both_ways = |node| {
                    neighbours(node, nodes)
                        .into_iter()
                        .flat_map(move |other| [[node, other], [other, node]])
                };
                let (ends, rng): (Ends, _) =
                    ((1..nodes).flat_map(both_ways).collect(), &mut Rng::with_seed(1));
                let Solution { outcome, refusals, work, .. } =
                    solve(nodes, &ends, &mut || numbers(rng));
                assert_eq!(
                    (outcome.status(), refusals),
                    ("optimal", 0),
                    "{shape}, {name}, {nodes}"
                );
                (work.guess_steps + work.pivot_steps + work.entries, ends.len() as u64)
            });
            if large > (MOST_GROWTH * small).max(LITTLE * arcs) {
                cliffs.push((shape, name, small, large));
            }
        }
    }
    assert!(cliffs.is_empty(), "{cliffs:?}");
}

fn floats() -> Options {
    Options::new().floats(Precision::Double)
}

fn exact(float: f64) -> Number {
    Number::from_binary(float).unwrap()
}

fn arc(&[from, to]: &[usize; 2]) -> Arc {
    Arc::new(NodeId::new(from), NodeId::new(to))
}

#[test]
fn shortest_paths() {
    sweep(|nodes, ends, number| {
        let graph = assemble(
            vec![Number::ZERO; nodes],
            ends.iter().map(|ends| arc(ends).cost(exact(number()))),
        );
        Problem::shortest_paths(&graph, NodeId::new(0)).unwrap().solve(&floats()).unwrap()
    });
}

#[test]
fn maximum_flow() {
    sweep(|nodes, ends, number| {
        let terminals =
            (0..nodes).step_by(20).flat_map(|node| [[nodes, node], [node + 10, nodes + 1]]);
        let arcs =
            ends.iter().copied().chain(terminals).map(|ends| arc(&ends).capacity(exact(number())));
        let graph = assemble(vec![Number::ZERO; nodes + 2], arcs);
        let problem = Problem::max_flow(&graph, NodeId::new(nodes), NodeId::new(nodes + 1));
        problem.unwrap().solve(&floats()).unwrap()
    });
}

#[test]
fn minimum_cost_flow() {
    sweep(|nodes, ends, number| {
        let (rng, mut supplies, mut arcs) = (&mut Rng::with_seed(2), vec![0; nodes], Vec::new());
        for ends @ &[from, to] in ends {
            let (capacity, flow) = (rng.i64(10..20), rng.i64(0..10));
            supplies[from] += flow;
            supplies[to] -= flow;
            arcs.push(arc(ends).cost(exact(number())).capacity(capacity));
        }
        let network = assemble(supplies.into_iter().map(Number::from), arcs);
        let solution = network.solve_with(&floats()).unwrap();
        assert_eq!(solution.work.exact_pivots, 0);
        solution
    });
}

/// A loop at one node in twenty-five generates, and each other arc loses a little.
fn lossy(nodes: usize, ends: &Ends, number: &mut dyn FnMut() -> f64, supply: i64) -> Network {
    let rng = &mut Rng::with_seed(2);
    let mut arcs: Vec<Arc> = ends
        .iter()
        .map(|ends| arc(ends).capacity(60).gain(exact(1.0 - rng.f64() / 1000.0)))
        .collect();
    arcs.extend((0..nodes).step_by(25).map(|node| arc(&[node; 2]).capacity(supply).gain(2)));
    let demands = (0..nodes).map(|_| exact(-0.1 - 0.9 * rng.f64()));
    assemble(demands, arcs.into_iter().map(|arc| arc.cost(exact(number()))))
}

#[test]
fn flow_with_gains() {
    sweep(|nodes, ends, number| lossy(nodes, ends, number, 40).solve_with(&floats()).unwrap());
}

#[test]
fn too_little_supply_with_gains_is_proved_from_floats() {
    let ends = (1..500).flat_map(|node| [[node, node - 1], [node - 1, node]]).collect();
    let solution = lossy(500, &ends, &mut || 1.0, 5).solve_with(&floats()).unwrap();
    assert_eq!((solution.outcome.status(), solution.work.exact_rounds), ("infeasible", 0));
}

#[test]
fn a_lossy_line_needs_no_pivot() {
    let mut arcs = vec![arc(&[0, 0]).cost(1).gain(2)];
    arcs.extend((1..2000).map(|node| arc(&[node - 1, node]).cost(1).gain(exact(0.9999))));
    let solution = assemble(vec![Number::from(-1); 2000], arcs).solve_with(&floats()).unwrap();
    assert_eq!((solution.outcome.status(), solution.pivots), ("optimal", 0));
}

#[test]
fn sparse_assignment() {
    sweep(|nodes, ends, number| {
        let mut pairs: Ends =
            (0..nodes).map(|node| [node; 2]).chain(ends.iter().copied()).collect();
        pairs.sort_unstable();
        let starts: Vec<usize> =
            (0..=nodes).map(|row| pairs.partition_point(|pair| pair[0] < row)).collect();
        let (columns, costs): (Vec<u32>, Vec<f64>) =
            pairs.iter().map(|pair| (pair[1] as u32, number())).unzip();
        let matrix = Matrix::sparse(&costs, &columns, &starts, [nodes; 2]).unwrap();
        MatrixProblem::assignment(matrix, Goal::Least).solve(&floats()).unwrap().solution
    });
}
