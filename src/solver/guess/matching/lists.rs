//! The pairs that each row may take.

use std::borrow::Cow;

use super::value::{Steps, Value};
use crate::model::Matrix;
use crate::solver::guess::scales;

/// Scales are judged by about so many costs.
const SAMPLE: usize = 64;

/// Some of a row's columns, and their costs.
#[derive(Clone, Copy)]
pub struct Listed<'a, N> {
    pub columns: &'a [u32],
    pub costs: &'a [N],
}

impl<'a, N: Copy> Listed<'a, N> {
    #[inline(always)]
    pub fn pairs(self) -> impl Iterator<Item = (u32, N)> + 'a {
        self.columns.iter().copied().zip(self.costs.iter().copied())
    }
}

/// Rows whose best pairs are listed. Prices only ever fall.
pub trait Rows<N> {
    /// The numbers of rows and of columns.
    fn shape(&self) -> [usize; 2];
    fn listed(&self, row: u32) -> Listed<'_, N>;

    /// No pair that is not listed has a lesser value.
    fn floor(&self, _row: u32) -> Option<N> {
        None
    }

    /// Lists a row anew under these prices, and shows `offer` each pair whose value is below `bar`. That returns the
    /// bar from then on.
    fn read(&mut self, _row: u32, _prices: &[N], _bar: N, _offer: impl FnMut(u32, N) -> N) {}
}

/// All pairs of each row, side by side.
pub struct Lists<'a, N: Clone> {
    pub columns: usize,
    /// Per row, and once more: where its pairs start.
    pub starts: Cow<'a, [usize]>,
    /// Per pair.
    pub places: Cow<'a, [u32]>,
    pub costs: Cow<'a, [N]>,
}

impl<N: Copy> Rows<N> for Lists<'_, N> {
    fn shape(&self) -> [usize; 2] {
        [self.starts.len() - 1, self.columns]
    }

    #[inline(always)]
    fn listed(&self, row: u32) -> Listed<'_, N> {
        let pairs = self.starts[row as usize]..self.starts[row as usize + 1];
        Listed { columns: &self.places[pairs.clone()], costs: &self.costs[pairs] }
    }
}

impl<'a> Lists<'a, f64> {
    /// The matrix is sparse, and stored by rows.
    pub fn of(matrix: &Matrix<'a>) -> Lists<'a, f64> {
        let (starts, places, costs) = matrix.compressed();
        Lists { columns: matrix.shape()[1], starts: starts.into(), places: places.into(), costs }
    }

    pub fn has_many_scales(&self) -> bool {
        let sample = self.costs.iter().step_by((self.costs.len() / SAMPLE) | 1);
        let mut sizes: Vec<f64> =
            sample.map(|cost| cost.abs()).filter(|&size| size > 0.0).collect();
        sizes.sort_unstable_by(f64::total_cmp);
        !sizes.is_empty() && scales::are_many(|share| sizes[(share * sizes.len() as f64) as usize])
    }

    /// A column with no pair has 0.
    pub fn column_minima(&self) -> Vec<f64> {
        let mut minima = vec![f64::INFINITY; self.columns];
        for (&column, &cost) in self.places.iter().zip(self.costs.iter()) {
            minima[column as usize] = cost.min(minima[column as usize]);
        }
        minima.into_iter().map(|least| if least.is_finite() { least } else { 0.0 }).collect()
    }

    /// Just the pairs that cost less.
    pub fn below(&self, bar: f64) -> Lists<'static, f64> {
        let (mut places, mut costs) = (vec![0; self.places.len()], vec![0.0; self.places.len()]);
        let (mut starts, mut count) = (vec![0], 0);
        for row in 0..self.shape()[0] as u32 {
            for (column, cost) in self.listed(row).pairs() {
                (places[count], costs[count]) = (column, cost);
                count += usize::from(cost < bar);
            }
            starts.push(count);
        }
        places.truncate(count);
        costs.truncate(count);
        Lists {
            columns: self.columns,
            starts: starts.into(),
            places: places.into(),
            costs: costs.into(),
        }
    }

    pub fn in_steps<N: Steps>(&self, places: usize) -> Lists<'_, N> {
        self.with_costs(self.costs.iter().map(|&cost| N::of_float(cost, places)).collect())
    }

    pub fn with_costs<'b, N: Clone>(&'b self, costs: Cow<'b, [N]>) -> Lists<'b, N> {
        Lists {
            columns: self.columns,
            starts: self.starts[..].into(),
            places: self.places[..].into(),
            costs,
        }
    }
}

impl<N: Value> Lists<'_, N> {
    pub fn transposed(&self) -> Lists<'static, N> {
        let ([rows, columns], count) = (self.shape(), self.places.len());
        let mut starts = vec![0; columns + 2];
        self.places.iter().for_each(|&column| starts[column as usize + 2] += 1);
        (2..starts.len()).for_each(|column| starts[column] += starts[column - 1]);
        let (mut places, mut costs) = (vec![0; count], vec![N::ZERO; count]);
        for row in 0..rows as u32 {
            for (column, cost) in self.listed(row).pairs() {
                let next = &mut starts[column as usize + 1];
                (places[*next], costs[*next]) = (row, cost);
                *next += 1;
            }
        }
        starts.pop();
        Lists { columns: rows, starts: starts.into(), places: places.into(), costs: costs.into() }
    }

    /// A square problem in which all must be matched, for one in which a column may stay unmatched, and so may a row if
    /// it has an `exit`. It has these pairs and their mirror image. A node that stays unmatched takes its own image.
    pub fn doubled(&self, exit: Option<N>) -> Lists<'static, N> {
        let ([rows, columns], mirror) = (self.shape(), self.transposed());
        let count = 2 * self.places.len() + rows + columns;
        let (mut places, mut costs) = (Vec::with_capacity(count), Vec::with_capacity(count));
        let mut starts = vec![0];
        let halves = [
            (self, 0, columns as u32, exit.map(|exit| exit + exit)),
            (&mirror, columns as u32, 0, Some(N::ZERO)),
        ];
        for (half, first_column, first_image, alone) in halves {
            for row in 0..half.shape()[0] as u32 {
                let listed = half.listed(row);
                places.extend(listed.columns.iter().map(|column| first_column + column));
                places.extend(alone.map(|_| first_image + row));
                costs.extend(listed.costs.iter().chain(&alone));
                starts.push(places.len());
            }
        }
        Lists {
            columns: rows + columns,
            starts: starts.into(),
            places: places.into(),
            costs: costs.into(),
        }
    }
}
