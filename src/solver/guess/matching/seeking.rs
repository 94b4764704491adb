//! An assignment as the side that seeks sees it, and the way back to the problem's own terms.

use crate::cluster::NONE;
use crate::model::{Int, Matrix};
use crate::solver::guess::proposal::{Draft, Matched, Prices};

/// A matrix of up to this many entries stays in the cache, where reading whole rows is quicker than keeping lists.
pub const CACHED: usize = 1 << 16;

/// With so many pairs of a row under the ceiling, nearly every row is matched.
const ENOUGH_PAIRS: usize = 10;

#[derive(Clone, Copy)]
pub struct Seeking<'a> {
    pub matrix: Matrix<'a>,
    /// Whether its rows are the problem's columns.
    pub is_transposed: bool,
    /// Per column, or for none: the most rows that it may have.
    pub rooms: &'a [usize],
    pub exit: Option<f64>,
}

/// A matching that seems the cheapest in floats.
pub struct Rough {
    /// Per row: its column or `NONE`, and what that or its exit costs.
    pub partners: Vec<u32>,
    pub paid: Vec<f64>,
    /// Per row: whether it was in a search that went beyond its first row.
    pub is_searched: Vec<bool>,
    /// Per column.
    pub prices: Vec<f64>,
}

/// With no exit, such a matrix may start from its columns' minima, and that saves more than exits do.
fn is_small_square_under_high_ceiling(costs: &Matrix) -> bool {
    let ([rows, columns], ceiling) = (costs.shape(), costs.ceiling());
    let is_small_square = rows == columns && (1..=CACHED).contains(&(rows * columns));
    let lines = [0, rows / 3, 2 * rows / 3];
    let pairs = lines.iter().flat_map(|&row| (0..columns).map(move |column| [row, column]));
    let mut under = pairs.filter(|&pair| costs.float(pair) < ceiling);
    ceiling.is_finite()
        && is_small_square
        && !costs.is_sparse()
        && under.nth(ENOUGH_PAIRS * lines.len()).is_some()
}

impl<'a> Seeking<'a> {
    /// A ceiling on the costs becomes the exit, unless it hardly matters. The smaller side seeks, unless columns have capacities.
    pub fn new(costs: Matrix<'a>, capacities: &'a [usize]) -> Seeking<'a> {
        let [rows, columns] = costs.shape();
        let rooms = if capacities.iter().all(|&room| room == 1) { &[] } else { capacities };
        let keeps_ceiling = rooms.is_empty() && is_small_square_under_high_ceiling(&costs);
        let (matrix, exit) = if keeps_ceiling { (costs, None) } else { costs.apart_from_ceiling() };
        let is_transposed = rooms.is_empty()
            && if rows == columns { matrix.is_by_columns() } else { rows > columns };
        let matrix = if is_transposed { matrix.transposed() } else { matrix };
        Seeking { matrix, is_transposed, rooms, exit }
    }

    /// For pivots to go on from.
    pub fn draft(&self, Rough { partners, paid, prices, .. }: &Rough) -> Draft {
        let value =
            |(&column, paid): (&u32, &f64)| paid - prices.get(column as usize).unwrap_or(&0.0);
        let rows = partners.iter().zip(paid).map(value).collect();
        let prices = Prices { rows, columns: prices.clone() }.or(0.0);
        let mut draft = Draft { pairs: Vec::new(), prices };
        draft.transpose_if(self.is_transposed);
        Draft { pairs: self.pairs(partners), ..draft }
    }

    /// Only then may the prices start anywhere. A column that may keep some room must start at 0.
    pub fn fills_every_column(&self) -> bool {
        let [rows, columns] = self.matrix.shape();
        rows == columns && self.rooms.is_empty() && self.exit.is_none()
    }

    pub fn has_room_for_all(&self) -> bool {
        let room: u64 = self.room_of_each().map(u64::from).sum();
        self.exit.is_some() || room >= self.matrix.shape()[0] as u64
    }

    pub fn room_of_each(&self) -> impl Iterator<Item = u32> {
        let [rows, columns] = self.matrix.shape();
        (0..columns)
            .map(move |column| self.rooms.get(column).map_or(1, |&room| room.min(rows + 1) as u32))
    }

    /// In the problem's own terms.
    fn pairs(&self, partners: &[u32]) -> Vec<[usize; 2]> {
        let mut pairs = Vec::with_capacity(partners.len());
        for (row, &column) in partners.iter().enumerate().filter(|&(_, &column)| column != NONE) {
            pairs.push(if self.is_transposed {
                [column as usize, row]
            } else {
                [row, column as usize]
            });
        }
        if self.is_transposed {
            pairs.sort_unstable_by_key(|&[row, _]| row);
        }
        pairs
    }

    /// In the problem's own terms. `paid` is per row, and all are in steps of 2^−`places`.
    pub fn matched<N: Int>(
        &self,
        partners: &[u32],
        paid: &[N],
        prices: &[N],
        places: usize,
    ) -> Matched<N> {
        let value = |(&column, paid): (&u32, &N)| {
            paid.minus(prices.get(column as usize).unwrap_or(&N::ZERO))
        };
        let values = partners.iter().zip(paid).map(value);
        let mut potentials = Vec::with_capacity(partners.len() + prices.len());
        if self.is_transposed {
            potentials.extend(prices.iter().map(N::negated));
            potentials.extend(values);
        } else {
            potentials.extend(values.map(|value| value.negated()));
            potentials.extend_from_slice(prices);
        }
        Matched { pairs: self.pairs(partners), potentials, places }
    }
}
