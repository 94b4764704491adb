//! Answers on a matrix, in both layouts.

use clusterflow_invariants::matrix::{self, Costs, Pair, Plan, Task};
use clusterflow_invariants::{Exact, Place, Property, Violation};

use super::{fails, numbers};

const INF: f64 = f64::INFINITY;

pub struct Rows {
    rows: Vec<Vec<f64>>,
    by_columns: bool,
}

impl Costs for Rows {
    fn shape(&self) -> [usize; 2] {
        [self.rows.len(), self.rows[0].len()]
    }

    fn is_by_columns(&self) -> bool {
        self.by_columns
    }

    fn line<'a>(&'a self, line: usize, buffer: &'a mut Vec<f64>) -> &'a [f64] {
        *buffer = match self.by_columns {
            true => self.rows.iter().map(|row| row[line]).collect(),
            false => self.rows[line].clone(),
        };
        buffer
    }

    fn cost(&self, [row, column]: Pair) -> Option<Exact> {
        Exact::binary(self.rows[row][column])
    }
}

/// The verdict and the doubts, which are the same in both layouts.
pub fn judged(
    rows: &[&[f64]],
    check: impl Fn(&Rows, matrix::Doubts) -> Result<(), Violation>,
) -> (Result<(), Violation>, Vec<Pair>) {
    let [first, second] = [false, true].map(|by_columns| {
        let (rows, mut doubts) = (rows.iter().map(|row| row.to_vec()).collect(), Vec::new());
        let verdict = check(&Rows { rows, by_columns }, &mut |pair, _| doubts.push(pair));
        doubts.sort();
        (verdict, doubts)
    });
    assert_eq!(first, second);
    first
}

/// Each listed pair carries 1.
#[allow(deprecated)]
fn matching(
    rows: &[&[f64]],
    task: Task,
    pairs: &[Pair],
    potentials: &[f64],
    tolerance: f64,
) -> (Result<(), Violation>, Vec<Pair>) {
    let exact = |float: f64| Exact::binary(float).unwrap_or(Exact::ZERO);
    let cost = |&[row, column]: &Pair| exact(rows[row].get(column).copied().unwrap_or(0.0));
    let objective = &pairs.iter().map(cost).fold(Exact::ZERO, |sum, cost| &sum + &cost);
    let potentials: &Vec<_> = &potentials.iter().copied().map(exact).collect();
    let plan = Plan { pairs, flow: &vec![Exact::ONE; pairs.len()], potentials, objective };
    judged(rows, |costs, doubts| matrix::optimal(costs, task, &plan, &exact(tolerance), doubts))
}

#[test]
fn an_unlisted_pair_may_be_cheap_only_within_its_allowance() {
    let with = |cost: f64, tolerance: f64| {
        let rows: [&[f64]; 2] = [&[1.0, 9.0, INF], &[cost, 3.0, 8.0]];
        matching(
            &rows,
            Task::Assignment,
            &[[0, 0], [1, 1]],
            &[-1.0, -3.0, 0.0, 0.0, 0.0],
            tolerance,
        )
    };
    assert_eq!(with(3.0, 0.0), (Ok(()), vec![]));
    let (verdict, doubts) = with(3.0_f64.next_down(), 0.0);
    fails(verdict, Property::Slackness, Place::Node(1));
    assert_eq!(doubts, [[1, 0]]);
    // The mean cost is 2, so a cost of 2 may be off by four times the tolerance.
    assert_eq!(with(2.0, 0.25).0, Ok(()));
    fails(with(2.0, 0.25_f64.next_down()).0, Property::Slackness, Place::Node(1));
    for cost in [f64::NAN, -INF] {
        fails(with(cost, 0.25).0, Property::Shape, Place::Node(1));
    }
}

#[test]
fn a_sum_that_rounds_down_to_the_cost_clears_nothing() {
    let with = |tiny: f64| {
        let rows: [&[f64]; 2] = [&[1.0, 1.0], &[5.0, tiny]];
        matching(&rows, Task::Assignment, &[[0, 0], [1, 1]], &[-1.0, 0.0, 0.0, tiny], 0.0).0
    };
    assert_eq!(with(-1e-30), Ok(()));
    fails(with(1e-30), Property::Slackness, Place::Node(0));
}

#[test]
fn every_place_of_a_long_line_is_looked_at() {
    for column in 1..200 {
        let mut row = [1.0; 200];
        row[column] = 0.5;
        let potentials = [&[-1.0][..], &[0.0; 200]].concat();
        let (verdict, doubts) = matching(&[&row], Task::Assignment, &[[0, 0]], &potentials, 1e-9);
        assert!(verdict.is_err() && doubts == [[0, column]]);
    }
}

#[test]
fn the_listed_pairs_are_judged_as_a_network() {
    let (rows, potentials): (&[&[f64]], _) = (&[&[2.0, INF]], [-2.0, 0.0, 0.0]);
    let with = |supplies: &[i64], pair, tolerance| {
        matching(rows, Task::Transport(&numbers(supplies)), &[pair], &potentials, tolerance).0
    };
    for tolerance in [0.0, 1e-9] {
        assert_eq!(with(&[1, -1, 0], [0, 0], tolerance), Ok(()));
        fails(with(&[2, -2, 0], [0, 0], tolerance), Property::Conservation, Place::Node(0));
        fails(with(&[1, 0, -1], [0, 1], tolerance), Property::Shape, Place::Arc(0));
        fails(with(&[1, 0, -1], [0, 2], tolerance), Property::Shape, Place::Arc(0));
        fails(with(&[1, -1], [0, 0], tolerance), Property::Shape, Place::Whole);
    }
}

#[test]
fn a_matching_that_can_grow_is_not_the_most() {
    let with = |cost| {
        let rows: [&[f64]; 2] = [&[0.0, cost], &[7.0, INF]];
        matching(&rows, Task::MostMatched, &[[0, 0]], &[0.0; 4], 0.0)
    };
    assert_eq!(with(INF), (Ok(()), vec![]));
    let (verdict, doubts) = with(9.0);
    fails(verdict, Property::Application, Place::Whole);
    assert_eq!(doubts, [[0, 1], [1, 0]]);
}

#[test]
fn no_pair_may_cross_a_cut() {
    let with = |cost, multipliers: &[i64], shortfall: i64| {
        judged(&[&[1.0, INF], &[2.0, cost]], |costs, doubts| {
            matrix::infeasible(
                costs,
                Task::Assignment,
                &numbers(multipliers),
                &shortfall.into(),
                doubts,
            )
        })
    };
    for cut in [[1, 1, 1, 0], [0, 0, 0, -1]] {
        assert_eq!(with(INF, &cut, 1), (Ok(()), vec![]));
        let (verdict, doubts) = with(5.0, &cut, 1);
        fails(verdict, Property::Farkas, Place::Node(1));
        assert_eq!(doubts, [[1, 1]]);
        fails(with(INF, &cut, 2).0, Property::Objective, Place::Whole);
    }
    fails(with(INF, &[2, 2, 2, 0], 2).0, Property::Farkas, Place::Node(0));
}

#[test]
#[allow(deprecated)]
fn under_a_tolerance_an_assignment_is_still_judged_in_every_part() {
    let wide: [&[f64]; 2] = [&[1.0, 1.0, 9.0], &[1.0, 1.0, 9.0]];
    let tall: [&[f64]; 3] = [&[1.0, 1.0], &[1.0, 1.0], &[9.0, 9.0]];
    let holds = |rows: &[&[f64]], pairs: &[Pair], potentials: [f64; 5]| {
        matching(rows, Task::Assignment, pairs, &potentials, 1e-9).0.is_ok()
    };
    let (diagonal, right) = ([[0, 0], [1, 1]], [-1.0, -1.0, 0.0, 0.0, 0.0]);
    assert!(
        holds(&wide, &diagonal, right) && holds(&wide, &diagonal, [-3.0, -3.0, -2.0, -2.0, 0.0])
    );
    for pairs in [&[[0, 0]][..], &[[0, 0], [1, 0]], &[[0, 0], [0, 1]]] {
        assert!(!holds(&wide, pairs, right), "{pairs:?}");
    }
    // A matched pair that is not tight, an unmatched column with a price, and a matched one above 0.
    for potentials in
        [[-0.9, -1.0, 0.0, 0.0, 0.0], [-1.0, -1.0, 0.0, 0.0, -1.0], [0.0, 0.0, 1.0, 1.0, 0.0]]
    {
        assert!(!holds(&wide, &diagonal, potentials), "{potentials:?}");
    }
    assert!(holds(&tall, &diagonal, [2.0, 2.0, 0.0, 3.0, 3.0]));
    assert!(!holds(&tall, &diagonal, [-1.0, -1.0, 0.0, 0.0, 0.0]));

    for (flow, objective) in [(1, 2), (2, 1)] {
        let (flow, potentials) = (&numbers(&[flow]), &numbers(&[-1, 0]));
        let plan = Plan { pairs: &[[0, 0]], flow, potentials, objective: &objective.into() };
        let tolerance = &Exact::decimal(1, -9);
        let check = |costs: &Rows, doubts: matrix::Doubts| {
            matrix::optimal(costs, Task::Assignment, &plan, tolerance, doubts)
        };
        assert!(judged(&[&[1.0]], check).0.is_err());
    }
}
