//! Answers on a matrix, in both layouts.

use clusterflow_invariants::matrix::{self, Costs, Pair, Plan, Task};
use clusterflow_invariants::{Exact, Place, Property, Violation};

use super::{fails, numbers};

const INF: f64 = f64::INFINITY;

pub struct Rows {
    rows: Vec<Vec<f64>>,
    by_columns: bool,
    is_read_at_once: bool,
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

    fn all_lines<'a>(&'a self, buffer: &'a mut Vec<f64>) -> Option<&'a [f64]> {
        let lines = 0..self.shape()[usize::from(self.by_columns)];
        *buffer = lines.flat_map(|line| self.line(line, &mut Vec::new()).to_vec()).collect();
        self.is_read_at_once.then_some(buffer)
    }

    fn cost(&self, [row, column]: Pair) -> Option<Exact> {
        Exact::binary(self.rows[row][column])
    }
}

/// The verdict and the doubts, which are the same in both layouts, however it is read.
pub fn judged(
    rows: &[&[f64]],
    check: impl Fn(&Rows, matrix::Doubts) -> Result<(), Violation>,
) -> (Result<(), Violation>, Vec<Pair>) {
    let [first, others @ ..] = [0, 1, 2, 3].map(|way| {
        let (by_columns, is_read_at_once) = (way % 2 == 1, way >= 2);
        let (rows, mut doubts) = (rows.iter().map(|row| row.to_vec()).collect(), Vec::new());
        let verdict =
            check(&Rows { rows, by_columns, is_read_at_once }, &mut |pair, _| doubts.push(pair));
        doubts.sort();
        (verdict, doubts)
    });
    others.iter().for_each(|other| assert_eq!(&first, other));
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
        assert_eq!(verdict.clone().unwrap_err().detail, "its pair with column 2 crosses the cut");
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

/// The first row sends 4 by one `pair`, which should be to the first column at the cost 2. The tolerance is an
/// eighth. Returns the keys of the doubts too.
#[allow(deprecated)]
fn transport(other_cost: f64, pair: Pair, objective: i64) -> (Result<(), Violation>, Vec<f64>) {
    let costs =
        Rows { rows: vec![vec![2.0, other_cost]], by_columns: false, is_read_at_once: false };
    let (flow, potentials) = (&numbers(&[4]), &numbers(&[-3, -1, 4]));
    let plan = Plan { pairs: &[pair], flow, potentials, objective: &objective.into() };
    let (supplies, eighth, mut keys) = (numbers(&[4, -4, 0]), Exact::decimal(125, -3), Vec::new());
    let task = Task::Transport(&supplies);
    (matrix::optimal(&costs, task, &plan, &eighth, &mut |_, key| keys.push(key)), keys)
}

#[test]
fn an_allowance_is_of_the_cost_and_the_mean_cost_of_a_unit() {
    // The potentials rise by 7, and an eighth of 6 + 2 is what 6 lacks.
    assert_eq!(transport(6.0, [0, 0], 8), (Ok(()), vec![]));
    let (verdict, keys) = transport(5.875, [0, 0], 8);
    fails(verdict, Property::Slackness, Place::Node(0));
    assert_eq!(keys, [-1.125]);
}

#[test]
fn a_tolerance_covers_the_objective_but_no_row_beyond_the_last() {
    assert_eq!(transport(7.0, [0, 0], 9).0, Ok(()));
    fails(transport(7.0, [0, 0], 10).0, Property::Objective, Place::Whole);
    fails(transport(7.0, [1, 0], 8).0, Property::Shape, Place::Arc(0));
}

#[test]
fn a_forbidden_pair_passes_even_if_its_potentials_overflow() {
    let with = |cost| {
        matching(&[&[cost]], Task::Transport(&numbers(&[0, 0])), &[], &[f64::MIN, f64::MAX], 0.0).0
    };
    assert_eq!(with(INF), Ok(()));
    assert_eq!(with(f64::MAX).map_err(|fault| fault.property), Err(Property::Slackness));
}
