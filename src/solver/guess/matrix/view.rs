//! Some rows and columns of a matrix, and passes over them.

use std::ops::Range;

use super::bands::in_bands;
use crate::model::{Error, Matrix, less_both, two_sum};
use crate::solver::control::Monitor;
use crate::solver::guess::points::{Block, Products, Tree};
use crate::solver::guess::proposal::Prices;
use crate::solver::select;

/// A row or column that costs nothing anywhere, and takes what the other side has left. A partial transport has both, and
/// their pair is forbidden.
pub const DUMMY: usize = usize::MAX;

/// A thread is worth starting for this many entries.
const ENTRIES_PER_THREAD: usize = 1 << 20;

/// A pass polls after about this many entries.
const ENTRIES_PER_POLL: usize = 1 << 16;

#[derive(Clone)]
pub struct View<'a> {
    /// It is stored by rows.
    pub matrix: Matrix<'a>,
    /// The matrix's own indices, in rising order.
    pub rows: Vec<usize>,
    pub columns: Vec<usize>,
    /// Prices that are taken from every cost. That changes no optimum, and leaves floats for digits that were lost.
    pub base: Option<Prices>,
    pub finder: Finder,
}

/// How its cheap pairs are found.
#[derive(Clone)]
pub enum Finder {
    /// By reading each cost.
    Rows,
    /// In a tree of each side's points, but for its dummy.
    Trees(Box<[Tree; 2]>),
    /// By reading rough costs.
    Products(Box<Products>),
}

fn real(lines: &[usize]) -> &[usize] {
    lines.strip_suffix(&[DUMMY]).unwrap_or(lines)
}

impl<'a> View<'a> {
    pub fn new(matrix: Matrix<'a>, [rows, columns]: [Vec<usize>; 2]) -> View<'a> {
        let lines = [real(&rows), real(&columns)];
        let finder = match matrix.points() {
            Some(points) if select::prices_by_trees(&matrix) => {
                Finder::Trees(Box::new([0, 1].map(|side| Tree::new(points, side, lines[side]))))
            }
            Some(points) if select::prices_by_products(&matrix) => {
                Finder::Products(Box::new(Products::new(points, lines)))
            }
            _ => Finder::Rows,
        };
        View { matrix, rows, columns, base: None, finder }
    }

    /// Its costs are never rough.
    pub fn whole(matrix: Matrix<'a>) -> View<'a> {
        let lines = matrix.shape().map(|count| (0..count).collect());
        if select::prices_by_trees(&matrix) {
            return View::new(matrix, lines);
        }
        View::by_rows(matrix, lines)
    }

    /// It reads every cost.
    pub fn by_rows(matrix: Matrix<'a>, [rows, columns]: [Vec<usize>; 2]) -> View<'a> {
        View { matrix, rows, columns, base: None, finder: Finder::Rows }
    }

    /// Some of its own rows and columns.
    pub fn part(&self, [rows, columns]: [&[usize]; 2]) -> View<'a> {
        let chosen = |all: &[usize], some: &[usize]| some.iter().map(|&index| all[index]).collect();
        View::new(self.matrix, [chosen(&self.rows, rows), chosen(&self.columns, columns)])
    }

    pub fn shape(&self) -> [usize; 2] {
        [self.rows.len(), self.columns.len()]
    }

    /// Moves these prices of a side into the base, and leaves of each what that float cannot hold.
    pub fn take_into_base(&mut self, side: usize, prices: &mut [f64]) {
        let shape = self.shape();
        let Prices { rows, columns } = self.base.get_or_insert_with(|| Prices::zeros(shape));
        let base = if side == 0 { rows } else { columns };
        for (base, price) in base.iter_mut().zip(prices).filter(|(_, price)| price.is_finite()) {
            (*base, *price) = two_sum(*base, *price);
        }
        // Rough costs are no finer than the prices were.
        if let Finder::Products(_) = self.finder {
            self.finder = Finder::Rows;
        }
    }

    /// Whether its cheap pairs can still be found under a base. The trees are searched apart from a ceiling.
    pub fn may_have_base(&self) -> bool {
        !(matches!(self.finder, Finder::Trees(_)) && self.matrix.ceiling().is_finite())
    }

    /// Empty if there is none.
    pub fn base_of(&self, side: usize) -> &[f64] {
        self.base.as_ref().map_or(&[], |base| [&base.rows, &base.columns][side])
    }

    /// These prices with the base added back.
    pub fn with_base(&self, mut prices: Prices) -> Prices {
        for (side, prices) in [&mut prices.rows, &mut prices.columns].into_iter().enumerate() {
            prices.iter_mut().zip(self.base_of(side)).for_each(|(price, base)| *price += base);
        }
        prices
    }

    pub fn cost(&self, row: usize, column: usize) -> f64 {
        let given = self.given_cost(row, column);
        let less = |base: &Prices| less_both(given, base.rows[row], base.columns[column]);
        self.base.as_ref().map_or(given, less)
    }

    /// With no base taken from it.
    pub fn given_cost(&self, row: usize, column: usize) -> f64 {
        match [self.rows[row], self.columns[column]] {
            [DUMMY, DUMMY] => f64::INFINITY,
            [DUMMY, _] | [_, DUMMY] => 0.0,
            pair => self.matrix.float(pair),
        }
    }

    /// One of the matrix's pairs in terms of the view, if it is there.
    pub fn place_of(&self, [row, column]: [usize; 2]) -> Option<[usize; 2]> {
        Some([self.rows.binary_search(&row).ok()?, self.columns.binary_search(&column).ok()?])
    }

    /// The other way; `None` for a pair of the dummy.
    pub fn in_matrix(&self, [row, column]: [u32; 2]) -> Option<[usize; 2]> {
        Some([self.rows[row as usize], self.columns[column as usize]])
            .filter(|pair| !pair.contains(&DUMMY))
    }

    /// Shows `visit` each row with its costs. The rows are split into bands, each with a thread and a state
    /// of its own. Returns the states, in the order of the bands.
    pub fn pass<T: Send>(
        &self,
        monitor: &mut Monitor,
        start: impl Fn() -> T + Sync,
        visit: impl Fn(&mut T, usize, &[f64]) + Sync,
    ) -> Result<Vec<T>, Error> {
        let [rows, columns] = self.shape();
        monitor.work.entries += (rows * columns) as u64;
        in_bands(rows, rows * columns / ENTRIES_PER_THREAD, monitor, |band, is_over| {
            let mut state = start();
            self.read(band, is_over, &mut |row, costs| visit(&mut state, row, costs));
            state
        })
    }

    /// Shows `visit` the rows of a band, on this thread.
    pub fn read(
        &self,
        band: Range<usize>,
        is_over: &dyn Fn() -> bool,
        visit: &mut dyn FnMut(usize, &[f64]),
    ) {
        let real = real(&self.columns);
        let has_all =
            real.len() == self.matrix.shape()[1] || matches!(self.finder, Finder::Products(_));
        let (has_dummy, mut block) = (real.len() < self.columns.len(), Block::default());
        let stride = 1 + ENTRIES_PER_POLL / self.matrix.shape()[1].max(1);
        let (mut buffer, mut chosen) = (Vec::new(), Vec::new());
        for row in band.take_while(|row| (row + 1) % stride != 0 || !is_over()) {
            let is_dummy = self.rows[row] == DUMMY;
            let costs = match &self.finder {
                _ if is_dummy => &[][..],
                Finder::Products(products) => {
                    let sign = if self.matrix.is_negated() { -1.0 } else { 1.0 };
                    products.row(row, &mut block, [sign, self.matrix.ceiling()], &mut buffer);
                    &buffer
                }
                _ => self.matrix.row(self.rows[row], &mut buffer),
            };
            if has_all && !has_dummy && !is_dummy && self.base.is_none() {
                visit(row, costs);
                continue;
            }
            chosen.clear();
            if is_dummy {
                chosen.resize(real.len(), 0.0);
            } else if has_all {
                chosen.extend_from_slice(costs);
            } else {
                chosen.extend(real.iter().map(|&own| costs[own]));
            }
            chosen.extend(has_dummy.then(|| self.given_cost(row, real.len())));
            if let Some(base) = &self.base {
                let costs = chosen.iter_mut().zip(&base.columns);
                costs.for_each(|(cost, &other)| *cost = less_both(*cost, base.rows[row], other));
            }
            visit(row, &chosen);
        }
    }
}
