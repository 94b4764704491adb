//! A sparse matrix gets the verdict, and the doubts, of the dense one that forbids what it does not store.

use clusterflow_invariants::matrix::{self, Costs, Counted, Doubts, Pair, Task};
use clusterflow_invariants::{Exact, Place, Property, Violation};
use dashu_int::IBig;

use super::matrices::judged;
use super::{fails, numbers};

struct Sparse {
    columns: usize,
    places: Vec<Vec<u32>>,
    floats: Vec<Vec<f64>>,
}

impl Costs for Sparse {
    fn shape(&self) -> [usize; 2] {
        [self.places.len(), self.columns]
    }

    fn is_by_columns(&self) -> bool {
        false
    }

    fn line<'a>(&'a self, line: usize, _: &'a mut Vec<f64>) -> &'a [f64] {
        &self.floats[line]
    }

    fn places(&self, line: usize) -> Option<&[u32]> {
        Some(&self.places[line])
    }

    fn cost(&self, [row, column]: Pair) -> Option<Exact> {
        Exact::binary(self.floats[row][self.places[row].binary_search(&(column as u32)).ok()?])
    }
}

#[test]
fn it_is_judged_as_the_dense_one_is() {
    let (rng, mut verdicts) = (&mut fastrand::Rng::with_seed(1), [[0; 2]; 3]);
    for _ in 0..500 {
        let [rows, columns] = [rng.usize(1..5), rng.usize(1..5)];
        let potentials: Vec<i64> =
            (0..rows + columns).map(|node| rng.i64(-1..=0) * i64::from(node < rows)).collect();
        let mut cost = |row: usize| {
            [0.0, 0.0, 0.5, -1e-9, f64::INFINITY, f64::INFINITY][rng.usize(..6)]
                - potentials[row] as f64
        };
        let dense: Vec<Vec<f64>> =
            (0..rows).map(|row| (0..columns).map(|_| cost(row)).collect()).collect();
        let mut stored = |row: &Vec<f64>| {
            (0..).zip(row.clone()).filter(|(_, cost)| cost.is_finite() || rng.bool()).unzip()
        };
        let (places, floats) =
            dense.iter().map(&mut stored).unzip::<_, _, Vec<Vec<u32>>, Vec<Vec<f64>>>();
        let sparse = Sparse { columns, places, floats };

        let counts: Vec<IBig> = potentials.iter().map(|&potential| potential.into()).collect();
        let empty = Counted { pairs: &[], flow: &[], potentials: &counts, places: 0 };
        let inside: Vec<i64> =
            (0..rows + columns).map(|node| (node == 0 || rng.bool()).into()).collect();
        let supplies =
            numbers(&(0..rows + columns).map(|node| (node == 0).into()).collect::<Vec<_>>());
        let check = |which: usize, costs: &dyn Costs, doubts: Doubts| -> Result<(), Violation> {
            match which {
                0 => matrix::cheapest(costs, empty, doubts).map(drop),
                1 => matrix::cheapest_matching(costs, empty, true, &mut |_, _| {}).map(drop),
                _ => matrix::infeasible(
                    costs,
                    Task::Transport(&supplies),
                    &numbers(&inside),
                    &Exact::ONE,
                    doubts,
                ),
            }
            .map_err(|fault| Violation::new(fault.property, Place::Whole, String::new()))
        };
        for (which, verdicts) in verdicts.iter_mut().enumerate() {
            let mut doubts = Vec::new();
            let verdict = check(which, &sparse, &mut |pair, _| doubts.push(pair));
            doubts.sort();
            verdicts[usize::from(verdict.is_ok())] += 1;
            let rows: Vec<&[f64]> = dense.iter().map(Vec::as_slice).collect();
            assert_eq!(
                (verdict, doubts),
                judged(&rows, |costs, doubts| check(which, costs, doubts))
            );
        }
    }
    assert!(verdicts.as_flattened().iter().all(|&count| count >= 10), "{verdicts:?}");
}

#[test]
fn its_lines_must_fit_it() {
    let empty = Counted { pairs: &[], flow: &[], potentials: &[IBig::ZERO; 3], places: 0 };
    for (places, floats) in [(vec![2], vec![1.0]), (vec![0, 1], vec![1.0])] {
        let sparse = Sparse { columns: 2, places: vec![places], floats: vec![floats] };
        fails(matrix::cheapest(&sparse, empty, &mut |_, _| {}), Property::Shape, Place::Whole);
    }
}
