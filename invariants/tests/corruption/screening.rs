//! How many pairs of a matrix floats leave to be judged in integers.

use std::cell::Cell;

use clusterflow_invariants::Exact;
use clusterflow_invariants::matrix::{self, Costs, Counted, Pair};
use dashu_int::IBig;

const SIDE: usize = 100;

/// Beside it, floats lose all small numbers.
const GATE_BITS: usize = 200;

struct Watched {
    rows: Vec<Vec<f64>>,
    exact_reads: Cell<usize>,
}

impl Costs for Watched {
    fn shape(&self) -> [usize; 2] {
        [SIDE; 2]
    }

    fn is_by_columns(&self) -> bool {
        false
    }

    fn line<'a>(&'a self, line: usize, _: &'a mut Vec<f64>) -> &'a [f64] {
        &self.rows[line]
    }

    fn cost(&self, [row, column]: Pair) -> Option<Exact> {
        self.exact_reads.set(self.exact_reads.get() + 1);
        Exact::binary(self.rows[row][column])
    }
}

/// The potential of a row or a column is its level less its index. They must be accepted.
fn exact_reads(levels: [IBig; 2], cost: impl Fn(i32, i32) -> f64) -> usize {
    let indices = || 0..SIDE as i32;
    let rows = indices().map(|row| indices().map(|column| cost(row, column)).collect()).collect();
    let costs = Watched { rows, exact_reads: 0.into() };
    let potentials: Vec<IBig> =
        levels.iter().flat_map(|level| indices().map(move |index| level - index)).collect();
    let plan = Counted { pairs: &[], flow: &[], potentials: &potentials, places: 0 };
    assert_eq!(matrix::cheapest(&costs, plan, &mut |_, _| ()).map(drop), Ok(()));
    costs.exact_reads.get()
}

/// Every other pair is tight between equal levels.
fn tight_or_dearer(row: i32, column: i32) -> f64 {
    f64::from(row - column + column % 2)
}

#[test]
fn floats_clear_ties_among_small_numbers() {
    assert_eq!(exact_reads([IBig::ZERO; 2], tight_or_dearer), 0);
}

#[test]
fn floats_clear_small_costs_between_huge_potentials() {
    let gate = IBig::ONE << GATE_BITS;
    assert_eq!(exact_reads([gate.clone(), gate], tight_or_dearer), 0);
}

#[test]
fn floats_clear_a_huge_cost_that_is_nearly_tight() {
    let (below, cost) = ((IBig::ONE << GATE_BITS) - SIDE, 2_f64.powi(GATE_BITS as i32));
    assert_eq!(exact_reads([IBig::ZERO, below], |_, _| cost), 0);
}

/// So few are not worth a new base.
#[test]
fn floats_clear_one_tie_in_each_line() {
    let cost = |row, column| f64::from(row - column + i32::from(row != column));
    for level in [IBig::ZERO, IBig::ONE << GATE_BITS] {
        assert_eq!(exact_reads([level.clone(), level], cost), 0);
    }
}
