//! The check of a matching in machine integers, against the general one.

use clusterflow_invariants::Exact;
use clusterflow_invariants::matrix::{self, Counted, Matched, Pair, Task};
use clusterflow_invariants::question::Size;
use dashu_int::IBig;

use super::matrices::judged;

/// A matching is planted, with potentials that nearly always prove it. Then one thing may be spoiled.
#[test]
fn it_accepts_just_what_the_general_check_accepts() {
    let (rng, mut verdicts) = (&mut fastrand::Rng::with_seed(1), [0; 2]);
    for _ in 0..6000 {
        let [rows, columns] = [0; 2].map(|_| [rng.usize(1..4), rng.usize(1..40)][rng.usize(..2)]);
        let (places, scale) = [(0, 1), (3, 1), (70, 1 << 60), (1074, 1)][rng.usize(..4)];
        let as_float = |steps: i128| {
            steps as f64 * (-(places as f64) / 2.0).exp2() * (-(places as f64) / 2.0).exp2()
        };
        let (kind, count) = (rng.u8(..3), rows.min(columns));
        let limit = if kind == 2 { 4 * scale } else { 0 };
        let size =
            [Size::Filled, Size::Most, Size::Limited(Exact::binary(as_float(limit)).unwrap())];
        let mut pairs: Vec<Pair> = (0..count).map(|at| [at, count - 1 - at]).collect();
        let mut potentials = vec![0; rows + columns];
        for &[row, column] in &pairs {
            potentials[row] = rng.i128(0..3) * scale;
            potentials[rows + column] = -rng.i128(0..3) * scale;
        }
        let mut cost = |row: usize, column: usize| {
            let tight = as_float(potentials[rows + column] - potentials[row] + limit);
            let others = [tight, tight.next_up(), tight + 1.0, f64::INFINITY];
            if pairs.contains(&[row, column]) { tight } else { others[rng.usize(..4)] }
        };
        let mut costs: Vec<Vec<f64>> =
            (0..rows).map(|row| (0..columns).map(|column| cost(row, column)).collect()).collect();
        let (mut capacities, [row, column]) =
            (Vec::new(), [rng.usize(..rows), rng.usize(..columns)]);
        match rng.u8(..8) {
            0 => {
                potentials[rng.usize(..rows + columns)] += [1, -1, scale, 1 << 126][rng.usize(..4)]
            }
            1 => costs[row][column] = costs[row][column].next_down(),
            2 => costs[row][column] = [-1e300, f64::NAN, f64::NEG_INFINITY][rng.usize(..3)],
            3 => drop(pairs.pop()),
            4 => pairs.push([row, column + rng.usize(..2)]),
            5 => capacities = (0..columns).map(|_| [1, 1, 1, 1, 2, 0][rng.usize(..6)]).collect(),
            _ => {}
        }

        let task = Task::Matching { capacities: &capacities, size: &size[usize::from(kind)] };
        let wide: Vec<IBig> = potentials.iter().map(|&y| y.into()).collect();
        let plan = Counted {
            pairs: &pairs,
            flow: &vec![IBig::ONE; pairs.len()],
            potentials: &wide,
            places,
        };
        let lines: Vec<&[f64]> = costs.iter().map(Vec::as_slice).collect();
        let (verdict, _) = judged(&lines, |costs, _| {
            let matched = Matched { pairs: &pairs, potentials: &potentials, places };
            let quick = matrix::best_matched(costs, task, matched, &mut |_, _| {});
            let general =
                matrix::best(costs, task, (plan, [&IBig::ONE; 2]), &|_| 0.0, &mut |_, _| {});
            let [quick, general] = [quick, general].map(|found| found.ok().map(|found| found.cost));
            assert_eq!(quick, general, "{lines:?} {pairs:?} {potentials:?} {task:?}");
            // Which fault is named depends on the layout.
            quick.map(drop).ok_or_else(|| {
                matrix::best_matched(
                    costs,
                    task,
                    Matched { places: 9999, ..matched },
                    &mut |_, _| {},
                )
                .unwrap_err()
            })
        });
        verdicts[usize::from(verdict.is_ok())] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 1500), "{verdicts:?}");
}
