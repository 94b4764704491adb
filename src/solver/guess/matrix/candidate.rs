//! A pair that has been picked.

use super::view::View;
use crate::solver::guess::proposal::Prices;

/// A pair of a view, with its cost.
#[derive(Clone, Copy)]
pub struct Candidate {
    pub row: u32,
    pub column: u32,
    pub cost: f64,
}

impl Candidate {
    pub fn of(view: &View, [row, column]: [usize; 2]) -> Candidate {
        Candidate { row: row as u32, column: column as u32, cost: view.cost(row, column) }
    }

    /// With no base taken from it.
    pub fn given_cost(&self, view: &View) -> f64 {
        match view.base {
            Some(_) => view.given_cost(self.row as usize, self.column as usize),
            None => self.cost,
        }
    }

    pub fn reduced_cost(&self, prices: &Prices) -> f64 {
        self.cost - prices.columns[self.column as usize] - prices.rows[self.row as usize]
    }
}
