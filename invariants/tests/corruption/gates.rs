//! Plans on a matrix with a cost limit, capacities or a mass to move.

use clusterflow_invariants::matrix::{self, Counted, Pair, Task};
use clusterflow_invariants::question::{self, Pairing, Question, Size};
use clusterflow_invariants::{Arc, Exact, Network, Place, Property, Violation};
use dashu_int::IBig;
use fastrand::Rng;

use super::matrices::{Rows, judged};
use super::numbers;

/// A small matrix, and a plan whose pairs are tight under its potentials once `limit` is taken from each cost.
struct Drawn {
    costs: Vec<Vec<f64>>,
    pairs: Vec<Pair>,
    potentials: Vec<i64>,
}

impl Drawn {
    fn new(rng: &mut Rng, limit: i64) -> Drawn {
        let [rows, columns] = [rng.usize(1..4), rng.usize(1..3)];
        let mut potentials: Vec<i64> =
            (0..rows + columns).map(|_| [0, 0, 0, 1, 1, -1][rng.usize(..6)]).collect();
        potentials[rows..].iter_mut().for_each(|y| *y = -*y);
        let mut pairs: Vec<Pair> = (0..rows).map(|row| [row, rng.usize(..columns)]).collect();
        pairs.retain(|_| rng.u8(..4) > 0);
        let mut cost = |row: usize, column: usize| {
            let tight = (limit + potentials[rows + column] - potentials[row]) as f64;
            match pairs.contains(&[row, column]) {
                true => tight,
                false => tight + [-1.0, 0.0, 1.0, 1.0, f64::INFINITY][rng.usize(..5)],
            }
        };
        let costs =
            (0..rows).map(|row| (0..columns).map(|column| cost(row, column)).collect()).collect();
        Drawn { costs, pairs, potentials }
    }

    /// Each pair carries 1, and every mass may move by `leeway`. Returns the largest move.
    fn on_matrix(&self, task: Task, leeway: f64) -> Option<f64> {
        let potentials = &self.potentials.iter().map(|&y| y.into()).collect::<Vec<IBig>>();
        let plan = Counted {
            pairs: &self.pairs,
            flow: &vec![IBig::ONE; self.pairs.len()],
            potentials,
            places: 0,
        };
        let (rows, moved) =
            (self.costs.iter().map(Vec::as_slice).collect::<Vec<_>>(), std::cell::Cell::new(None));
        let _ = judged(&rows, |costs, _| {
            let found =
                matrix::best(costs, task, (plan, [&IBig::ONE; 2]), &|_| leeway, &mut |_, _| ());
            moved.set(found.as_ref().ok().map(|found| found.moved));
            // Which fault is named depends on the layout.
            found
                .map(drop)
                .map_err(|_| Violation::new(Property::Slackness, Place::Whole, String::new()))
        });
        moved.get()
    }

    /// An arc for each pair that is allowed, and the plan's flow on them.
    fn arcs(&self) -> (Vec<Arc>, Vec<Exact>) {
        let rows = self.costs.len();
        let all =
            (0..rows).flat_map(|row| (0..self.costs[row].len()).map(move |column| [row, column]));
        all.filter_map(|pair @ [row, column]| {
            let arc = Arc::new(
                row,
                rows + column,
                Exact::ZERO,
                None,
                Exact::binary(self.costs[row][column])?,
            );
            Some((arc, Exact::from(i64::from(self.pairs.contains(&pair)))))
        })
        .unzip()
    }

    fn cost(&self) -> Exact {
        (self.pairs.iter().map(|&[row, column]| self.costs[row][column]).sum::<f64>() as i64).into()
    }

    fn carried(&self, node: usize) -> i64 {
        self.pairs
            .iter()
            .filter(|&&[row, column]| node == row || node == self.costs.len() + column)
            .count() as i64
    }
}

#[test]
fn a_gated_matching_passes_on_its_matrix_just_if_it_passes_the_kernel() {
    let mut verdicts = [[0; 2]; 3];
    for seed in 0..12_000 {
        let rng = &mut Rng::with_seed(seed);
        let kind = rng.usize(..3);
        let limit = if kind == 2 { rng.i64(-2..3) } else { 0 };
        let size = [Size::Filled, Size::Most, Size::Limited(limit.into())][kind].clone();
        let drawn = Drawn::new(rng, limit);
        let (rows, nodes) = (drawn.costs.len(), drawn.potentials.len());
        let capacities: Vec<usize> = (rows..nodes).map(|_| rng.usize(..4)).collect();
        let passes =
            drawn.on_matrix(Task::Matching { capacities: &capacities, size: &size }, 0.0).is_some();

        let pairing = Pairing {
            left: (0..nodes).map(|node| node < rows).collect(),
            capacities: (rows..).zip(capacities.iter().map(|&most| (most as i64).into())).collect(),
            greatest: false,
            size,
        };
        let (arcs, flow) = drawn.arcs();
        let network = Network::new(vec![Exact::ZERO; nodes], arcs);
        let is_proved_by = |potentials: &[i64]| {
            question::optimal(
                &network,
                Question::Pairs(&pairing),
                &flow,
                &numbers(potentials),
                &drawn.cost(),
            )
            .is_ok()
        };
        // Where a side is filled, the matrix's check also takes an unmatched node whose potential is beyond 0.
        let level = |(node, &y): (usize, &i64)| {
            if drawn.carried(node) > 0 {
                y
            } else if node < rows {
                y.max(0)
            } else {
                y.min(0)
            }
        };
        let levelled: Vec<i64> = drawn.potentials.iter().enumerate().map(level).collect();
        assert!(
            passes == is_proved_by(&drawn.potentials)
                || (kind == 0 && passes && is_proved_by(&levelled)),
            "seed {seed}"
        );
        verdicts[kind][usize::from(passes)] += 1;
    }
    assert!(verdicts.as_flattened().iter().all(|&count| count > 200), "{verdicts:?}");
}

#[test]
fn so_does_a_partial_transport() {
    let mut verdicts = [0; 2];
    for seed in 0..6000 {
        let rng = &mut Rng::with_seed(seed);
        let drawn = Drawn::new(rng, 0);
        let (rows, nodes) = (drawn.costs.len(), drawn.potentials.len());
        let masses: Vec<i64> = (0..nodes)
            .map(|node| (drawn.carried(node) + [0, 0, 0, 0, 1, 1, -1][rng.usize(..7)]).max(0))
            .collect();
        let mass = drawn.pairs.len() as i64 + i64::from(rng.u8(..8) == 0);
        let signed: Vec<i64> =
            (0..nodes).map(|node| if node < rows { masses[node] } else { -masses[node] }).collect();
        let task = Task::PartialTransport { supplies: &numbers(&signed), mass: &mass.into() };
        let passes = drawn.on_matrix(task, 0.0).is_some();

        let (mut arcs, mut flow) = drawn.arcs();
        for (node, &most) in masses.iter().enumerate() {
            let (from, to) = if node < rows { (nodes, node) } else { (node, nodes + 1) };
            arcs.push(Arc::new(from, to, Exact::ZERO, Some(most.into()), Exact::ZERO));
            flow.push(drawn.carried(node).into());
        }
        let network = Network::new(numbers(&[vec![0; nodes], vec![mass, -mass]].concat()), arcs);
        let start = *drawn.potentials[..rows].iter().min().unwrap();
        let potentials = numbers(&[&drawn.potentials[..], &[start, 0]].concat());
        let verdict =
            question::optimal(&network, Question::Balanced, &flow, &potentials, &drawn.cost());
        assert_eq!(passes, verdict.is_ok(), "seed {seed}");
        verdicts[usize::from(passes)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 200), "{verdicts:?}");
}

#[test]
fn only_the_masses_that_a_plan_needs_to_move_count_as_moved() {
    let drawn = Drawn {
        costs: vec![vec![1.0, 5.0], vec![3.0, 5.0]],
        pairs: vec![[0, 0], [1, 0]],
        potentials: vec![-1, -3, 0, 0],
    };
    let moved = |supplies: [f64; 4], mass: f64| {
        let (supplies, mass) =
            (supplies.map(|supply| Exact::binary(supply).unwrap()), Exact::binary(mass).unwrap());
        drawn.on_matrix(Task::PartialTransport { supplies: &supplies, mass: &mass }, 0.25)
    };
    assert_eq!(moved([1.0, 9.0, -9.0, -9.0], 2.0), Some(0.0));
    assert_eq!(moved([1.25, 9.0, -9.0, -9.0], 2.0), Some(0.2));
    assert_eq!(moved([1.0, 9.0, -1.75, -9.0], 2.0), Some(1.0 / 7.0));
    assert_eq!(moved([1.0, 9.0, -9.0, -9.0], 2.5), Some(0.2));
    assert_eq!(moved([2.0, 9.0, -9.0, -9.0], 2.0), None);
    assert_eq!(moved([1.0, 0.5, -9.0, -9.0], 2.0), None);
    assert_eq!(moved([1.0, 9.0, -9.0, -9.0], 3.0), None);
}

#[test]
fn too_much_mass_is_shown_by_lines_that_cover_every_pair() {
    let rows: [&[f64]; 2] = [&[1.0, 1.0], &[1.0, f64::INFINITY]];
    let task = Task::PartialTransport { supplies: &numbers(&[1, 5, -2, -5]), mass: &4.into() };
    let passes = |multipliers: [i64; 4], shortfall: i64| {
        let check = |costs: &Rows, _: matrix::Doubts| {
            matrix::infeasible(
                costs,
                task,
                &numbers(&multipliers),
                &shortfall.into(),
                &mut |_, _| (),
            )
        };
        judged(&rows, check).0.is_ok()
    };
    assert!(passes([0, 1, 1, 0], 1));
    assert!(!passes([0, 1, 1, 0], 2) && !passes([0, 1, 0, 0], 3) && !passes([0, 0, 0, 0], -2));
}
