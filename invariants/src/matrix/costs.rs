//! How a matrix is shown to the checks.

use crate::violation::require;
use crate::{Exact, Place, Violation};

/// A row and a column, each counted from 0.
pub type Pair = [usize; 2];

/// A matrix of costs, judged where it lies. A *line* is a row, or a column if it is stored by those.
pub trait Costs {
    /// The numbers of rows and of columns.
    fn shape(&self) -> [usize; 2];
    /// Whether its lines are columns.
    fn is_by_columns(&self) -> bool;
    /// For each pair of a line: infinity if it is forbidden, and otherwise a float that is at most its
    /// cost. They may be put in `buffer`.
    fn line<'a>(&'a self, line: usize, buffer: &'a mut Vec<f64>) -> &'a [f64];
    /// The cost of a pair; `None` if it has none.
    fn cost(&self, pair: Pair) -> Option<Exact>;
    /// As for a [`Problem`](crate::Problem::is_abandoned).
    fn is_abandoned(&self) -> bool {
        false
    }
}

/// Hears of the pairs that a refused answer may have overlooked, the more pressing with the lesser keys.
/// If the refusal is about a pair that the answer does not list, that one is among them.
pub type Doubts<'a> = &'a mut dyn FnMut(Pair, f64);

/// Reads a matrix in the order in which it is stored.
pub struct Lines<'a> {
    costs: &'a dyn Costs,
    buffer: Vec<f64>,
}

impl<'a> Lines<'a> {
    pub fn new(costs: &'a dyn Costs) -> Lines<'a> {
        Lines { costs, buffer: Vec::new() }
    }

    pub fn read(&mut self, line: usize) -> Result<&[f64], Violation> {
        require!(!self.costs.is_abandoned(), Abandoned, Place::Whole, "the check was given up");
        let [_, length] = as_stored(self.costs, self.costs.shape());
        let floats = self.costs.line(line, &mut self.buffer);
        require!(floats.len() == length, Shape, Place::Whole, "a line has the wrong length");
        Ok(floats)
    }
}

/// Turns what is of a row and a column into what is of a line and a place on it, or back.
pub fn as_stored<T>(costs: &dyn Costs, [first, second]: [T; 2]) -> [T; 2] {
    if costs.is_by_columns() { [second, first] } else { [first, second] }
}
