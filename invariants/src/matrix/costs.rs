//! How a matrix is shown to the checks.

use super::clouds::Clouds;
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
    /// If the matrix is small and dense: all [lines](Self::line), one after another. Each float under 2^53 must then be
    /// just the cost.
    fn all_lines<'a>(&'a self, _buffer: &'a mut Vec<f64>) -> Option<&'a [f64]> {
        None
    }
    /// If the matrix is sparse: the places that a line stores. [`line`](Self::line) then has floats for just those, and
    /// all others are forbidden.
    fn places(&self, _line: usize) -> Option<&[u32]> {
        None
    }
    /// If each cost is that of two points: those.
    fn clouds(&self) -> Option<Clouds<'_>> {
        None
    }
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

    /// A float for each place of the line.
    pub fn read(&mut self, line: usize) -> Result<&[f64], Violation> {
        let [_, length] = as_stored(self.costs, self.costs.shape());
        self.floats(line, length)
    }

    /// The places of a line that are not forbidden, each with its float. The matrix may be sparse.
    pub fn allowed(
        &mut self,
        line: usize,
    ) -> Result<impl Iterator<Item = (usize, f64)>, Violation> {
        let (places, [_, length]) =
            (self.costs.places(line), as_stored(self.costs, self.costs.shape()));
        let are_inside =
            places.is_none_or(|places| places.iter().all(|&place| (place as usize) < length));
        require!(are_inside, Shape, Place::Whole, "a line has a place beyond its end");
        let floats =
            self.floats(line, places.map_or(length, <[u32]>::len))?.iter().copied().enumerate();
        let allowed = floats.filter(|&(_, float)| float != f64::INFINITY);
        Ok(allowed.map(move |(index, float)| {
            (places.map_or(index, |places| places[index] as usize), float)
        }))
    }

    #[inline]
    pub fn floats(&mut self, line: usize, count: usize) -> Result<&[f64], Violation> {
        require!(!self.costs.is_abandoned(), Abandoned, Place::Whole, "the check was given up");
        let floats = self.costs.line(line, &mut self.buffer);
        require!(floats.len() == count, Shape, Place::Whole, "a line has the wrong length");
        Ok(floats)
    }
}

/// Turns what is of a row and a column into what is of a line and a place on it, or back.
pub fn as_stored<T>(costs: &dyn Costs, [first, second]: [T; 2]) -> [T; 2] {
    if costs.is_by_columns() { [second, first] } else { [first, second] }
}
