//! A check whose caller no longer wants it gives no verdict.

use std::cell::Cell;

use clusterflow_invariants::Place::Whole;
use clusterflow_invariants::Property::Abandoned;
use clusterflow_invariants::matrix::{self, Costs, Counted, Pair};
use clusterflow_invariants::question::{self, Question};
use clusterflow_invariants::split::Split;
use clusterflow_invariants::{Arc, Exact, Problem, certificate};
use dashu_int::IBig;

use super::{fails, numbers};

/// One unit goes from one node to the other, at no cost.
struct Pipe {
    /// How many more times it says that a verdict is wanted.
    patience: Cell<usize>,
}

fn pipe(patience: usize) -> Pipe {
    Pipe { patience: patience.into() }
}

impl Problem for Pipe {
    fn node_count(&self) -> usize {
        2
    }

    fn arc_count(&self) -> usize {
        1
    }

    fn supply(&self, node: usize) -> Exact {
        [1, -1][node].into()
    }

    fn arc(&self, _: usize) -> Arc {
        Arc::new(0, 1, Exact::ZERO, None, Exact::ZERO)
    }

    fn is_abandoned(&self) -> bool {
        self.patience.replace(self.patience.get().saturating_sub(1)) == 0
    }
}

impl Costs for Pipe {
    fn shape(&self) -> [usize; 2] {
        [1, 1]
    }

    fn is_by_columns(&self) -> bool {
        false
    }

    fn line<'a>(&'a self, _: usize, _: &'a mut Vec<f64>) -> &'a [f64] {
        &[0.0]
    }

    fn cost(&self, _: Pair) -> Option<Exact> {
        Some(Exact::ZERO)
    }

    fn is_abandoned(&self) -> bool {
        Problem::is_abandoned(self)
    }
}

#[test]
fn a_certificate_can_be_given_up() {
    let check = |patience| certificate::feasible(&pipe(patience), &numbers(&[1]));
    assert_eq!(check(9), Ok(Exact::ZERO));
    fails(check(0), Abandoned, Whole);
}

#[test]
fn a_question_can_be_given_up_while_it_is_posed_and_afterwards() {
    let paths = Question::ShortestPaths(0);
    let check = |patience| question::feasible(&pipe(patience), paths, &numbers(&[1]));
    assert_eq!(check(9), Ok(()));
    fails(check(0), Abandoned, Whole);
    fails(check(1), Abandoned, Whole);
}

#[test]
fn a_wider_graph_passes_that_on() {
    let check =
        |patience| certificate::feasible(&Split::new(&pipe(patience), &[])?, &numbers(&[1]));
    assert_eq!(check(9), Ok(Exact::ZERO));
    fails(check(0), Abandoned, Whole);
}

#[test]
fn a_matrix_can_be_given_up() {
    let potentials = &[IBig::ZERO; 2];
    let plan = Counted { pairs: &[[0, 0]], flow: &[IBig::ONE], potentials, places: 0 };
    let check = |patience| matrix::cheapest(&pipe(patience), plan, &mut |_, _| ()).map(drop);
    assert_eq!(check(9), Ok(()));
    fails(check(0), Abandoned, Whole);
}
